"""`isocline models`: list the bundled models."""

from __future__ import annotations

import textwrap
from argparse import Namespace

import isocline
from isocline.cli import options, output
from isocline.cli.options import Commands, Parser
from isocline.cli.output import Exit, fields

_MARGIN, _WIDTH = 16, 100

_EXAMPLES = ["isocline models"]


def declare(commands: Commands) -> Parser:
    parser = options.command(commands, "models", "list the bundled models", _EXAMPLES)
    options.add_json(parser)
    return parser


def run(arguments: Namespace) -> Exit:
    from isocline.read.load import bundled

    entries, data = [], []
    for model in map(isocline.load, bundled()):
        entry = model.name.ljust(_MARGIN) + model.description
        if model.scenarios:
            entry += f" Scenarios: {', '.join(model.scenarios)}."
        entries.append(textwrap.fill(entry, _WIDTH, subsequent_indent=" " * _MARGIN))
        data.append(
            fields(model, "name", "description", "states") | {"scenarios": list(model.scenarios)}
        )
    output.show(arguments, "\n".join(entries), {"models": data})
    return Exit.DONE
