"""`isocline sweep`: map the regimes over parameters, or the basins over starts."""

from __future__ import annotations

from argparse import Namespace

import isocline
from isocline.cli import options, output
from isocline.cli.options import Commands, Parser
from isocline.cli.output import Exit, fields
from isocline.errors import InputError

_EXAMPLES = [
    "isocline sweep rhiati2025 --vary a=1:10:200 --vary c1=0.2:8:200 --out map.csv --plot map.png",
    "isocline sweep kadhim2026 --vary x=1:60:80 --vary z=0.1:8:80 --until 2000 --plot basins.png",
]


def declare(commands: Commands) -> Parser:
    parser = options.command(
        commands, "sweep", "map the regimes over parameters, or the basins over starts", _EXAMPLES
    )
    options.add_model(parser, has_budget=False)
    add = parser.add_argument
    add(
        "--vary",
        action="append",
        required=True,
        metavar="NAME=LOW:HIGH:COUNT[:log]",
        help="a parameter or a start; or NAME=1,2,5; repeats",
    )
    add("--samples", type=int, metavar="N", help="N random points, not a grid")
    add("--seed", type=int, default=0)
    add(
        "--until",
        type=options.positive,
        metavar="T",
        help="run each point for this long, and see where it ends",
    )
    add("--out", metavar="F.csv", help="stream the rows here; the same command resumes")
    add("--plot", metavar="F.png")
    add("--workers", type=int, metavar="N", help="default: every core")
    add("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    return parser


def _axis(text: str) -> tuple[str, ...] | list[str]:
    """As `sweep` takes it: a tuple is a range, and a list holds the values themselves."""
    if ":" in text:
        return tuple(text.split(":"))
    return text.split(",")


def run(arguments: Namespace) -> Exit:
    texts = options.pairs(arguments.vary, "--vary", "K=1:10:100")
    if arguments.plot and len(texts) > 2:
        raise InputError(
            "a map has one or two axes", "Vary at most two names, or leave out --plot."
        )
    swept = isocline.sweep(
        options.model(arguments),
        {name: _axis(text) for name, text in texts.items()},
        until=arguments.until,
        samples=arguments.samples,
        seed=arguments.seed,
        out=arguments.out,
        workers=arguments.workers,
        scheduler=arguments.scheduler,
    )
    output.plot(arguments, swept)
    output.show(
        arguments, swept, fields(swept, "points", "regimes", "exact") | {"file": arguments.out}
    )
    return Exit.DONE
