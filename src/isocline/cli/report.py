"""`isocline report`: write the whole analysis."""

from __future__ import annotations

from argparse import Namespace
from pathlib import Path

import isocline
from isocline.cli import options, output
from isocline.cli.options import Commands, Parser
from isocline.cli.output import Exit

_EXAMPLES = [
    "isocline report hasibuan2023 --out report.html",
    "isocline report model.toml --vary K=1:10 --out report.pdf",
]


def declare(commands: Commands) -> Parser:
    parser = options.command(commands, "report", "write the whole analysis", _EXAMPLES)
    options.add_model(parser)
    add = parser.add_argument
    add("--out", metavar="F.html", help="or .tex or .pdf; default: <name>.html")
    options.add_repeated(parser, "--vary", "p=LOW:HIGH", "the range of a bifurcation diagram")
    add(
        "--until",
        type=options.positive,
        metavar="T",
        help="the length of the runs, and of the horizon",
    )
    return parser


def run(arguments: Namespace) -> Exit:
    path = arguments.out or f"{Path(arguments.model).stem}.html"
    isocline.report(
        arguments.model,
        path,
        values=options.values(arguments),
        initial=options.initial(arguments),
        scenario=arguments.scenario,
        vary=options.ranges(arguments.vary, "--vary"),
        until=arguments.until,
        budget=arguments.budget,
    )
    output.show(arguments, f"Wrote {path}", {"file": path})
    return Exit.DONE
