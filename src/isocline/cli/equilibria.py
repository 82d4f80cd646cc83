"""`isocline equilibria`: list every equilibrium, with its stability."""

from __future__ import annotations

from argparse import Namespace

import isocline
from isocline.cli import options, output
from isocline.cli.options import Commands, Parser
from isocline.cli.output import Exit, fields

_EXAMPLES = [
    "isocline equilibria rhiati2025 --scenario setB",
    "isocline equilibria model.toml --set K=6 --digits 50",
]


def declare(commands: Commands) -> Parser:
    parser = options.command(
        commands, "equilibria", "list every equilibrium, with its stability", _EXAMPLES
    )
    options.add_model(parser)
    parser.add_argument("--digits", type=int, metavar="N", help="print N significant digits")
    options.add_repeated(
        parser, "--box", "x=0:10", "where to search, in a model that is not rational"
    )
    return parser


def run(arguments: Namespace) -> Exit:
    ranges = options.ranges(arguments.box, "--box")
    box = {x: (float(low), float(high)) for x, (low, high) in ranges.items()}
    listed = isocline.equilibria(
        options.model(arguments), digits=arguments.digits, box=box, budget=arguments.budget
    )
    data = fields(listed, "complete", "continua", "equilibria", "box", "notes")
    data["laws"] = [{"conserved": law.lhs, "total": law.rhs} for law in listed.laws]
    output.show(arguments, listed, data)
    return Exit.DONE
