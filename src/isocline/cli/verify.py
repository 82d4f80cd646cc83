"""`isocline verify`: check a file of certificates, without any search."""

from __future__ import annotations

import json
from argparse import Namespace
from typing import TYPE_CHECKING

import isocline
from isocline.cli import options
from isocline.cli.options import Commands, Parser
from isocline.cli.output import Exit, fields

if TYPE_CHECKING:
    from isocline.proofs.certificates import Verified

_EXAMPLES = ["isocline check paper.toml --certificates paper.json", "isocline verify paper.json"]


def declare(commands: Commands) -> Parser:
    parser = options.command(
        commands, "verify", "check a file of certificates, without any search", _EXAMPLES
    )
    options.add_json(parser)
    parser.add_argument("file", metavar="F.json")
    return parser


def _data(result: Verified) -> dict[str, object]:
    from isocline.verify.wording import report

    data = fields(result, "label", "verdict", "holds", "reason")
    return data | {"statement": report(result._result.statement)}


def run(arguments: Namespace) -> Exit:
    verification = isocline.verify_certificates(arguments.file)
    if arguments.json:  # not by `output.show`, which would import SymPy
        results = [_data(result) for result in verification]
        print(json.dumps({"passed": verification.passed, "results": results}))
    else:
        print(verification)
    if verification.passed:
        return Exit.DONE
    return Exit.FAILS
