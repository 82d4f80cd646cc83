"""A trajectory or an ensemble -> blocks; and the wording of what a run was seen to do."""

from collections.abc import Iterator, Sequence

import numpy as np
import sympy as sp

from isocline.budget import RAISE_IT
from isocline.phrases import Phrase, say
from isocline.simulation import accounts
from isocline.simulation.ensemble import Ensemble
from isocline.simulation.status import Status
from isocline.simulation.trajectory import Trajectory
from isocline.writeup.describe.registry import blocks, wording
from isocline.writeup.describe.steady_states import place
from isocline.writeup.describe.words import counted, rounded
from isocline.writeup.document import Block, Table
from isocline.writeup.math.typeset import number_text

_MAX_ROWS = 25  # a screenful; a longer run is shown at each tenth of its length
_SAMPLED_ROWS = 11
_DIGITS = 7  # those that the default tolerance leaves right after a long run

_STOPS = {
    Status.BLOW_UP: "The solution blows up in finite time, near t = {}.",
    Status.UNBOUNDED: "The solution grows without bound. The run reached t = {}.",
    Status.FAILED: (
        "The integration failed at t = {}: the solution meets a pole or a jump, or leaves the "
        "equations' domain."
    ),
    Status.OVER_BUDGET: "The time ran out at t = {}. " + RAISE_IT,
}


def stop_message(run: Trajectory) -> str | None:
    """None for a run with nothing amiss."""
    if run.status is Status.OK:
        return None
    return _STOPS[run.status].format(number_text(float(run.t[-1])))


@blocks.register
def trajectory_blocks(run: Trajectory) -> Iterator[Block]:
    series = dict(zip(run.model.states, run.y))
    series |= {sp.Symbol(name): values for name, values in run.outputs.items()}
    columns = [run.t, *series.values()]
    rows = [[rounded(column[k], _DIGITS) for column in columns] for k in _shown(len(run.t))]
    yield Table([sp.Symbol("t"), *series], rows)
    message = stop_message(run)
    if message is not None:
        yield (message,)


def _shown(count: int) -> Sequence[int]:
    if count <= _MAX_ROWS:
        return range(count)
    return np.linspace(0, count - 1, _SAMPLED_ROWS).round().astype(int).tolist()


@blocks.register
def ensemble_blocks(runs: Ensemble) -> Iterator[Block]:
    statuses, counts = np.unique(runs.status, return_counts=True)
    tally = [f"{count:,} {status}" for status, count in zip(statuses, counts)]
    yield say("{}: {}.", counted(len(runs.final), "member"), tally)
    finals = runs.final[runs.status == Status.OK]
    if len(finals):
        rows = [
            ["least", *map(rounded, finals.min(axis=0))],
            ["median", *map(rounded, np.median(finals, axis=0))],
            ["greatest", *map(rounded, finals.max(axis=0))],
        ]
        yield Table(["final", *runs.model.states], rows)


@wording.register
def _is_forced(fact: accounts.IsForced) -> Phrase:
    return ("is not judged, because the equations depend on the time",)


@wording.register
def _starts_off_total(fact: accounts.StartsOffTotal) -> Phrase:
    return (f"starts off the declared total {fact.total.lhs} = {fact.total.rhs}",)


@wording.register
def _not_integrated(fact: accounts.NotIntegrated) -> Phrase:
    return ("could not be integrated",)


@wording.register
def _escapes(fact: accounts.Escapes) -> Phrase:
    return ("grows without bound",)


@wording.register
def _grazes_saddle(fact: accounts.GrazesSaddle) -> Phrase:
    return (f"comes so near the saddle {place(fact.saddle)} that rounding decides",)


@wording.register
def _leaves_invariant_set(fact: accounts.LeavesInvariantSet) -> Phrase:
    return ("leaves the invariant set of its start, which only rounding can do",)


@wording.register
def _rests(fact: accounts.Rests) -> Phrase:
    verb = "stays at its start" if fact.is_start else "converges to"
    text = f"{verb} {place(fact.place)}"
    if fact.stability is not None:
        return (f"{text}, which is {fact.stability}",)
    if fact.is_on_continuum:
        return (f"{text}, a point of a continuum of equilibria",)
    return (text,)


@wording.register
def _attracted_within_set(fact: accounts.AttractedWithinSet) -> Phrase:
    return (
        f"converges to {place(fact.place)}, which is {fact.stability} but attracts within the "
        "invariant set of this start",
    )


@wording.register
def _oscillates(fact: accounts.Oscillates) -> Phrase:
    return (f"still oscillates, undamped, at t = {fact.until:.3g}",)


@wording.register
def _not_settled(fact: accounts.NotSettled) -> Phrase:
    return (f"has not settled at an equilibrium by t = {fact.until:.3g}",)
