"""Bifurcations along a parameter -> the branches of equilibria and the cycles between them.

All of it is floating point, and only for the picture: no verdict rests on it.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from isocline import budget
from isocline.algebra.inertia import Stability
from isocline.bifurcation.continuation import Curve, Sheet
from isocline.bifurcation.diagram import Bifurcations, Stretch
from isocline.model import Model
from isocline.simulation.status import Status
from isocline.simulation.trajectory import simulate
from isocline.steady_states.equilibria import equilibria
from isocline.steady_states.results import Equilibrium
from isocline.steady_states.unfolding import Unfolding

_SECONDS = 40  # for a whole picture, which usually takes one or two
_SECONDS_AT_A_VALUE = 2  # for the equilibria at one sample, so that one cannot take it all
_STEP = 0.03  # of a stretch, along a branch: its corners do not show

_SAMPLES = 70  # of the parameter: the dots for cycles then nearly touch
_NUDGE = 1.02  # a start 2 % off the equilibrium
_SEED = 1e-3  # of an absent state, so that it can invade
_RTOL = 1e-7  # far below a pixel
# A run settles for 150 turns, or for 30 e-foldings if it spirals out slowly. Near a Hopf point
# that has no bound, hence the most.
_FEWEST_TURNS, _E_FOLDINGS, _MOST_TURNS = 150, 30, 3000
# A large cycle is slower than the spiral inside it, yet each half of the watch must hold a turn.
_WATCHED_TURNS = 40
_LOOKS = 4000  # 100 to a turn, which finds the peak of a sine to 0.05 %
_VISIBLE = 1e-3  # of the largest state: a smaller swing is less than a pixel
_STEADY = 0.1  # a swing that changes by more from one half to the other is a transient


@dataclass(frozen=True, eq=False)
class Branch:
    stability: str
    values: np.ndarray
    """Of the parameter."""
    states: np.ndarray
    """(states, values)."""


@dataclass(frozen=True, eq=False)
class Cycle:
    """The extremes of each state on a lasting oscillation, at one value of the parameter."""

    value: float
    lowest: np.ndarray
    highest: np.ndarray


@dataclass(frozen=True)
class Tracing:
    branches: tuple[Branch, ...]
    cycles: tuple[Cycle, ...]
    is_cut_short: bool


def traced(bifurcations: Bifurcations) -> Tracing:
    branches: list[Branch] = []
    cycles: list[Cycle] = []
    try:
        with budget.limit(_SECONDS):
            for stretch in bifurcations.ranges:
                for equilibrium in stretch.equilibria:
                    branches.append(_branch(bifurcations._unfolding, stretch, equilibrium))
            for cycle in _cycles(bifurcations):
                cycles.append(cycle)
    except budget.OverBudget:
        return Tracing(tuple(branches), tuple(cycles), is_cut_short=True)
    return Tracing(tuple(branches), tuple(cycles), is_cut_short=False)


def _branch(unfolding: Unfolding, stretch: Stretch, equilibrium: Equilibrium) -> Branch:
    """By pseudo-arclength continuation. Inside a stretch its stability does not change."""
    point = dict(equilibrium.point)
    sheet = Sheet(unfolding, point, [(stretch.low, stretch.high)])
    start = sheet.coordinates(point, [float(stretch.sample)])
    path = np.array(Curve(sheet.rates).both_ways(start, sheet.is_inside, _STEP))
    known = sheet.known(_between_folds(path, start).T)
    reached = known[unfolding.parameters[0]]
    order = np.argsort(reached)
    # The last step each way goes past the end of the stretch, and is cut there.
    values = np.clip(reached, stretch.low, stretch.high)
    states = [np.interp(values, reached[order], known[x][order]) for x in unfolding.model.states]
    return Branch(equilibrium.stability, values, np.array(states))


def _between_folds(path: np.ndarray, start: np.ndarray) -> np.ndarray:
    """The part around `start` on which the parameter, the last coordinate, is monotone.

    At a fold the path turns back along its twin, which is traced from its own equilibrium.
    """
    if len(path) == 1:
        return path
    middle = int(np.abs(path - start).sum(axis=1).argmin())
    directions = np.sign(np.diff(path[:, -1]))
    onward = directions[min(middle, len(directions) - 1)]
    backward_steps = np.flatnonzero(directions != onward)
    first = backward_steps[backward_steps < middle].max(initial=-1) + 1
    last = backward_steps[backward_steps >= middle].min(initial=len(path))
    return path[first : last + 1]


def _cycles(bifurcations: Bifurcations) -> Iterator[Cycle]:
    """Those that attract a run from beside an equilibrium that spirals out."""
    stretches = bifurcations.ranges
    samples = np.linspace(stretches[0].low, stretches[-1].high, _SAMPLES + 2)[1:-1]
    for value in samples.tolist():
        stretch = next(s for s in stretches if s.low <= value <= s.high)
        if not any(e.stability != Stability.STABLE and _spirals(e) for e in stretch.equilibria):
            continue
        model = bifurcations.model.at({bifurcations.parameter: value})
        for focus in equilibria(model, budget=_SECONDS_AT_A_VALUE):
            if focus.stability != Stability.UNSTABLE or not _spirals(focus):
                continue
            start = _start(model, focus, has_totals=bool(bifurcations._unfolding.totals))
            states = _settled(model, start, focus.eigenvalues[0])
            if states is not None and _is_lasting(states):
                yield Cycle(value, states.min(axis=1), states.max(axis=1))


def _spirals(equilibrium: Equilibrium) -> bool:
    """Whether its rightmost eigenvalue is complex."""
    return bool(equilibrium.eigenvalues) and equilibrium.eigenvalues[0].imag != 0


def _start(model: Model, focus: Equilibrium, has_totals: bool) -> list[float]:
    if has_totals:  # a nudge would change them
        return [float(value) for value in model.start().values()]
    point = np.array(list(focus.point.values()))
    return np.where(point == 0, _SEED, point * _NUDGE).tolist()


def _settled(model: Model, start: list[float], eigenvalue: complex) -> np.ndarray | None:
    """Some turns of a run after its transient, as (states, times). None if it stops early."""
    period = 2 * np.pi / abs(eigenvalue.imag)
    until = max(_FEWEST_TURNS * period, _E_FOLDINGS / eigenvalue.real)
    until = min(until, _MOST_TURNS * period)
    transient = simulate(model, until, initial=dict(zip(model.states, start)), points=2, rtol=_RTOL)
    if transient.status != Status.OK:
        return None
    end = dict(zip(model.states, transient.y[:, -1].tolist()))
    return simulate(model, _WATCHED_TURNS * period, initial=end, points=_LOOKS, rtol=_RTOL).y


def _is_lasting(states: np.ndarray) -> bool:
    early, late = (np.ptp(half, axis=1).max() for half in np.array_split(states, 2, axis=1))
    is_visible = late > _VISIBLE * np.abs(states).max()
    return bool(is_visible and abs(late - early) < _STEADY * late)
