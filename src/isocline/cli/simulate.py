"""`isocline simulate`: integrate from the start."""

from __future__ import annotations

from argparse import Namespace

import isocline
from isocline.cli import options, output
from isocline.cli.options import Commands, Parser
from isocline.cli.output import Exit, fields
from isocline.errors import InputError

_EXAMPLES = [
    "isocline simulate lotka_volterra --until 30 --out run.csv --plot run.png",
    "isocline simulate kadhim2026 --until 300 --phase x,y,z --plot portrait.png",
]


def declare(commands: Commands) -> Parser:
    parser = options.command(commands, "simulate", "integrate from the start", _EXAMPLES)
    options.add_model(parser)
    add, positive = parser.add_argument, options.positive
    add("--until", type=positive, required=True, metavar="T")
    add("--points", type=int, default=501, metavar="N", help="output times; default: 501")
    add("--rtol", type=positive, default=1e-9, metavar="R", help="default: 1e-9")
    add("--atol", type=float, default=1e-12, metavar="A", help="default: 1e-12")
    add(
        "--max-step",
        type=positive,
        metavar="H",
        help="default: none; T/1000 if the model is forced",
    )
    add("--out", metavar="F.csv")
    add("--plot", metavar="F.png", help="or .pdf or .svg")
    add("--phase", metavar="x,y[,z]", help="plot a phase portrait, not a time series")
    return parser


def run(arguments: Namespace) -> Exit:
    phase = None
    if arguments.phase:
        if not arguments.plot:
            raise InputError("--phase needs a file to draw in", "Add --plot portrait.png.")
        phase = [name.strip() for name in arguments.phase.split(",")]
    trajectory = isocline.simulate(
        options.model(arguments),
        arguments.until,
        points=arguments.points,
        rtol=arguments.rtol,
        atol=arguments.atol,
        max_step=arguments.max_step,
        budget=arguments.budget,
    )
    if arguments.out:
        states = zip(map(str, trajectory.model.states), trajectory.y)
        output.write_csv(arguments.out, [("t", trajectory.t), *states, *trajectory.outputs.items()])
    output.plot(arguments, trajectory, phase)
    data = fields(trajectory, "final", "status", "method")
    data["t"] = trajectory.t[-1]
    data["outputs"] = {name: values[-1] for name, values in trajectory.outputs.items()}
    output.show(arguments, trajectory, data)
    return Exit.DONE
