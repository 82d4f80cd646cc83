"""`isocline optimize`: solve the model's control problem."""

from __future__ import annotations

from argparse import Namespace
from typing import TYPE_CHECKING

import isocline
from isocline.cli import options, output
from isocline.cli.options import Commands, Parser
from isocline.cli.output import Exit, fields
from isocline.errors import InputError

if TYPE_CHECKING:
    from isocline.control.optimum import Optimum

_EXAMPLES = [
    "isocline optimize toaha2022 steady --constraint 'z >= 200'",
    "isocline optimize schaefer horizon --until 20 --plot harvest.png",
]


def declare(commands: Commands) -> Parser:
    parser = options.command(commands, "optimize", "solve the model's control problem", _EXAMPLES)
    options.add_model(parser)
    add = parser.add_argument
    add("mode", choices=["steady", "discounted", "horizon", "yield"])
    add("--until", type=options.positive, metavar="T", help="the length of the horizon")
    options.add_repeated(parser, "--bound", "E=0:inf", "change a control's bounds")
    options.add_repeated(parser, "--constraint", "'x >= 1'", "add a constraint")
    add("--out", metavar="F.csv", help="the horizon's controls, states and shadow prices")
    add("--plot", metavar="F.png")
    return parser


def _data(optimum: Optimum) -> dict[str, object]:
    data = fields(optimum, "objective", "controls", "point", "stability", "adjoints")
    data |= fields(optimum, "complete", "warnings", "standing", "is_global")
    if optimum.t is not None:
        data |= fields(optimum, "t", "states", "residual")
        data["final"] = optimum.point
        data["arcs"] = {u: [arc._asdict() for arc in arcs] for u, arcs in optimum.arcs.items()}
    return data


def run(arguments: Namespace) -> Exit:
    model = options.model(arguments)
    if (arguments.out or arguments.plot) and arguments.mode != "horizon":
        raise InputError("--out and --plot are for a horizon", "Use --json for a steady state.")
    optimum = isocline.optimize(
        model,
        arguments.mode,
        bounds=options.ranges(arguments.bound, "--bound", may_be_infinite=True),
        constraints=options.relations(model, arguments.constraint),
        until=arguments.until,
        budget=arguments.budget,
    )
    if optimum.t is not None:
        if arguments.out:
            prices = [(f"price_{x}", values) for x, values in optimum.adjoints.items()]
            paths = [*optimum.controls.items(), *optimum.states.items(), *prices]
            output.write_csv(arguments.out, [("t", optimum.t), *paths])
        output.plot(arguments, optimum)
    output.show(arguments, optimum, _data(optimum))
    return Exit.DONE
