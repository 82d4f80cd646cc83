"""`isocline bifurcations`: find every fold, branch and Hopf point in a range."""

from __future__ import annotations

from argparse import Namespace
from typing import TYPE_CHECKING

import isocline
from isocline.cli import options, output
from isocline.cli.options import Commands, Parser
from isocline.cli.output import Exit, fields

if TYPE_CHECKING:
    from isocline.bifurcation.diagram import Stretch

_EXAMPLES = [
    "isocline bifurcations kadhim2026 --vary beta=0.05:0.4 --plot diagram.png",
    "isocline bifurcations model.toml --vary K=1:10 --vary d=0.1:0.4 --plot curves.png",
]


def declare(commands: Commands) -> Parser:
    parser = options.command(
        commands, "bifurcations", "find every fold, branch and Hopf point in a range", _EXAMPLES
    )
    options.add_model(parser)
    parser.add_argument(
        "--vary",
        action="append",
        required=True,
        metavar="p=LOW:HIGH",
        help="once, or twice for curves",
    )
    parser.add_argument("--plot", metavar="F.png")
    return parser


def _stretch(stretch: Stretch) -> dict[str, object]:
    return {
        "low": stretch.low,
        "high": stretch.high,
        "equilibria": len(stretch.equilibria),
        "stable": [e.present for e in stretch.equilibria if e.stability == "stable"],
    }


def run(arguments: Namespace) -> Exit:
    from isocline.bifurcation.curves import Curves

    model = options.model(arguments)
    vary = options.ranges(arguments.vary, "--vary")
    result = isocline.bifurcations(model, vary, budget=arguments.budget)
    output.plot(arguments, result)
    data = fields(result, "complete", "points", "notes")
    if isinstance(result, Curves):
        data["curves"] = result.curves
    else:
        data["ranges"] = [_stretch(stretch) for stretch in result.ranges]
    output.show(arguments, result, data)
    return Exit.DONE
