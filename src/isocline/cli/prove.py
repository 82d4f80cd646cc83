"""`isocline prove`: prove a theorem, or refute it."""

from __future__ import annotations

from argparse import Namespace
from typing import TYPE_CHECKING

import isocline
from isocline.cli import options, output
from isocline.cli.options import Commands, Parser
from isocline.cli.output import Exit, fields

if TYPE_CHECKING:
    from isocline.proofs.prove import Proof

_STATEMENTS = [
    "positive",
    "bounded",
    "permanent",
    "no-cycles",
    "globally-stable",
    "stable",
    "unstable",
]

_EXAMPLES = [
    "isocline prove hasibuan2023 globally-stable --for-all",
    "isocline prove lemnaouar2019 globally-stable --present x,y --scenario fig2",
]


def declare(commands: Commands) -> Parser:
    parser = options.command(commands, "prove", "prove a theorem, or refute it", _EXAMPLES)
    options.add_model(parser)
    add = parser.add_argument
    add("statement", choices=_STATEMENTS)
    add(
        "--present",
        metavar="x,y",
        help="the equilibrium, by its states that are not zero; '' for the origin",
    )
    add("--for-all", action="store_true", help="for all parameters, not only the model's values")
    options.add_repeated(parser, "--given", "'a > b'", "a hypothesis, with --for-all")
    add("--out", metavar="F.tex", help="also write the proof as .tex, .pdf or .html")
    options.add_certificates(parser)
    options.add_repeated(parser, "--region", "'S + I <= N'", "the starts that it speaks of")
    return parser


def _data(proof: Proof) -> dict[str, object]:
    witness = None
    if proof.verdict == "refuted":
        witness = {**proof.witness, "command": proof.command}
    return {
        **fields(proof, "verdict", "standing", "statement", "present", "conditions"),
        "vacuous": proof.is_vacuous,
        "certificate": proof.certificate or None,
        "witness": witness,
        "text": str(proof),
    }


def run(arguments: Namespace) -> Exit:
    model = options.model(arguments)
    options.require_document(arguments.out)
    proof = isocline.prove(
        model,
        arguments.statement,
        given=options.relations(model, arguments.given, are_hypotheses=True),
        region=options.relations(model, arguments.region, are_hypotheses=True),
        present=arguments.present,
        for_all=arguments.for_all,
        budget=arguments.budget,
        certificates=arguments.certificates,
    )
    if arguments.out:
        isocline.report(proof, arguments.out)
    output.show(arguments, proof, _data(proof))
    return Exit.DONE
