"""A trajectory or an ensemble -> blocks."""

from collections.abc import Iterator

import numpy as np
import sympy as sp

from isocline.budget import RAISE_IT
from isocline.phrases import say
from isocline.simulation.ensemble import Ensemble
from isocline.simulation.trajectory import Trajectory
from isocline.writeup.describe.registry import blocks
from isocline.writeup.describe.words import (
    counted,
    rounded,
)
from isocline.writeup.document import Block, Table
from isocline.writeup.math.typeset import number_text

_STOPS = {
    "blow-up": "The solution blows up in finite time, near t = {}.",
    "unbounded": "The solution grows without bound. The run reached t = {}.",
    "failed": (
        "The integration failed at t = {}: the solution meets a pole or a jump, or leaves the "
        "equations' domain."
    ),
    "over budget": "The time ran out at t = {}. " + RAISE_IT,
}


def stop_message(run: Trajectory) -> str | None:
    return _STOPS[run.status].format(number_text(float(run.t[-1]))) if run.status != "ok" else None


@blocks.register
def trajectory_blocks(run: Trajectory) -> Iterator[Block]:
    columns = {
        "t": run.t,
        **dict(zip(run.model.states, run.y)),
        **{sp.Symbol(n): y for n, y in run.outputs.items()},
    }
    shown = (
        range(len(run.t))
        if len(run.t) <= 25
        else np.linspace(0, len(run.t) - 1, 11).round().astype(int)
    )
    yield Table(
        [sp.Symbol("t"), *list(columns)[1:]],
        [[rounded(values[k], 7) for values in columns.values()] for k in shown],
    )
    if message := stop_message(run):
        yield (message,)


@blocks.register
def ensemble_blocks(found: Ensemble) -> Iterator[Block]:
    kinds, counts = np.unique(found.status, return_counts=True)
    yield say(
        "{}: {}.",
        counted(len(found.final), "member"),
        [f"{n:,} {kind}" for kind, n in zip(kinds, counts)],
    )
    if len(finals := found.final[found.status == "ok"]):
        yield Table(
            ["final", *found.model.states],
            [
                [name, *map(rounded, f(finals, axis=0))]
                for name, f in (("least", np.min), ("median", np.median), ("greatest", np.max))
            ],
        )
