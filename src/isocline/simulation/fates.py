"""Where a run ends up. All of it is floating point, with tolerances in the problem's own sizes."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import StrEnum
from itertools import islice
from typing import NamedTuple

import numpy as np

from isocline.algebra.floats import approximate
from isocline.model import Model
from isocline.model.evaluation import as_float, floats
from isocline.simulation.invariant import InvariantSet, invariant_set, slopes
from isocline.simulation.steppers.integrator import Run, Settings, integrator_of
from isocline.simulation.trajectory import ATOL, RTOL
from isocline.steady_states.results import Equilibria, Equilibrium
from isocline.steady_states.totals import broken_by_start

# A run goes in stages, each four times as long as the last, from 25 of its shortest times. The
# last ends after 1e14 of them, beyond which a float cannot add a step to the clock.
_FIRST, _GROWTH, _STAGES = 25.0, 4.0, 22
_LOOKS = 256  # in a stage: enough to measure the swing of a cycle to a few per cent
# A run is given up after a stage of this many steps; an implicit one costs 30 times as much.
_EXPLICIT_STEPS, _IMPLICIT_STEPS = 50_000, 5_000
# Of a state's size: far above the integrator's error, and well within the linear regime.
_NEAR = 1e-4
# With an error of 1e-9, a run comes this near a saddle that repels thrice as fast as it attracts.
_GRAZES = 1e-2
_STILL = 1e-7  # a hundred times the integrator's relative tolerance
_GONE = 1e-9  # of its peak: a state that has fallen so far and goes on falling tends to zero


class End(StrEnum):
    REST = "rest"
    ESCAPES = "escapes"
    OSCILLATES = "oscillates"
    UNSETTLED = "unsettled"
    """Nothing is known."""


@dataclass(frozen=True, eq=False)
class Fate:
    kind: End
    words: str
    point: np.ndarray = field(default_factory=lambda: np.zeros(0))
    """Of rest; else the last state reached."""
    present: tuple[str, ...] | None = None
    equilibrium: Equilibrium | None = None
    """None for a point of a continuum, or one that the list lacks."""
    avoided: tuple[Equilibrium, ...] = ()
    """Of a run that has not come to rest: the equilibria that repel it, or that it cannot reach."""


class _Stage(NamedTuple):
    until: float
    status: str
    states: np.ndarray
    """(looks, states)."""


def fate(model: Model, known: Equilibria) -> Fate:
    """`known` are the model's equilibria."""
    if not model.is_autonomous:
        return Fate(End.UNSETTLED, "is not judged, because the equations depend on the time")
    if (total := broken_by_start(model)) is not None:
        return Fate(End.UNSETTLED, f"starts off the declared total {total.lhs} = {total.rhs}")
    with np.errstate(over="ignore"):  # a state that has no size yet is infinitely far
        return _Judge(model, known, invariant_set(model)).follow()


def _place(point: np.ndarray) -> str:
    return "(" + ", ".join(f"{x:.6g}" for x in point) + ")"


class _Judge:
    def __init__(self, model: Model, known: Equilibria, within: InvariantSet) -> None:
        self.model, self.known, self.within = model, known, within
        self.start = np.array([as_float(value) for value in model.start().values()])
        self.listed = known.having(None)
        self.points = np.array([[float(x) for x in e.point.values()] for e in self.listed]).reshape(
            -1, len(self.start)
        )
        self.peaks = np.abs(self.start)
        self.integrator = integrator_of(model)
        self.p = floats(model, self.integrator.kernel.parameters)
        # A start of size one may end at 4e-8, which the absolute tolerance must still resolve.
        # Much below 1e-6 of its usual size, it would drown in the rounding of the larger states.
        smallest = np.abs(self.points[self.points != 0]).min(initial=1.0)
        largest = max(self.peaks.max(), smallest)
        atol = ATOL * max(min(1.0, 1e3 * smallest / min(1.0, largest)), 1e-6)
        self.settings = self.integrator.settings(self.start, self.p, RTOL, atol, math.inf)

    def follow(self) -> Fate:
        if not self.within.basis:
            return self._rest(self.start, "stays at its start")
        stages: list[_Stage] = []
        for stage in self._stages(self.settings):
            if stage.status in ("unbounded", "blow-up"):
                return self._if_robust(Fate(End.ESCAPES, "grows without bound"), [*stages, stage])
            if stage.status != "ok":
                break
            stages.append(stage)
            self.peaks = np.maximum(self.peaks, np.abs(stage.states).max(axis=0))
            if (end := self._at_listed(stages)) is not None:
                return self._if_robust(end, stages)
            if (end := self._at_unlisted(stages)) is not None:
                return self._if_robust(end, stages)
        if not stages:
            return Fate(End.UNSETTLED, "could not be integrated")
        return self._restless(stages)

    def _if_robust(self, end: Fate, stages: list[_Stage]) -> Fate:
        """A start on a saddle's stable manifold is thrown off it by the integrator's error alone.

        So a run that grazes a saddle must leave it at the same time under a finer tolerance.
        """
        states = np.vstack([stage.states for stage in stages])
        for k, e in enumerate(self.listed):
            if e.stability != "unstable" or e is end.equilibrium:
                continue
            distances = self._distances(k, states)
            has_grazed = np.maximum.accumulate(distances < _GRAZES)
            departures = np.flatnonzero(has_grazed & (distances > 10 * _GRAZES))
            if not len(departures):
                continue
            look, finer = departures[0], self.settings._replace(rtol=RTOL / 100)
            again = np.vstack([s.states for s in islice(self._stages(finer), look // _LOOKS + 1)])
            if (
                look >= len(again)
                or not 0.5 < self._distances(k, again[look]) / distances[look] < 2
            ):
                words = f"comes so near the saddle {_place(self.points[k])} that rounding decides"
                return Fate(End.UNSETTLED, words)
        return end

    def _jacobian(self, point: np.ndarray) -> np.ndarray:
        at = dict(zip((*self.integrator.kernel.parameters, *self.model.states), (*self.p, *point)))
        matrix = [[approximate(e, at) for e in row] for row in slopes(self.model)]
        return np.nan_to_num(np.array(matrix, float), posinf=0, neginf=0)

    def _shortest_time(self) -> float:
        size = np.abs(self.start).max()
        speed = np.abs(self.integrator.rates(0.0, self.start, self.p)).max()
        rate = np.abs(np.linalg.eigvals(self._jacobian(self.start))).max()
        if size > 0:
            rate = max(rate, speed / size)
        return 1 / rate if 0 < rate < math.inf else 1.0

    def _stages(self, settings: Settings) -> Iterator[_Stage]:
        run = Run(self.start.copy(), self.p, np.zeros(1), settings)
        until = _FIRST * self._shortest_time()
        for _ in range(_STAGES):
            last, begin = run, run.times[-1]
            times = np.linspace(begin, until, _LOOKS + 1)[1:]
            run = Run(last.y.copy(), self.p, times, settings, begin)
            run.logged = last.logged.copy()
            status = self.integrator.finish(run, self.start)
            # A logarithm that has stopped falling is a state that is present, however small.
            lingers = last.logged & run.logged & (run.y > last.y - 0.1)
            run.out[:, lingers] = np.maximum(run.out[:, lingers], 1e-300)
            yield _Stage(until, status, run.out[: int(run.clock[2])])
            if run.clock[3] > _EXPLICIT_STEPS or run.implicit_steps > _IMPLICIT_STEPS:
                return
            until *= _GROWTH

    def _distances(self, k: int, states: np.ndarray) -> np.ndarray:
        """From a listed equilibrium, in units of how far each state has to go to matter."""
        point = self.points[k]
        gaps = np.abs(self.points - point)
        # Equilibria that agree in a state to 1e-12 differ there by rounding at most.
        others = np.where(gaps > 1e-12 * np.abs(point), gaps, np.inf).min(axis=0)
        sizes = np.where(point != 0, np.abs(point), np.minimum(self.peaks, others))
        offsets = np.abs(states - point) / (sizes + 1e-300)
        # Near a fold, two equilibria are closer to one another than their size.
        apart = (gaps / (sizes + 1e-300)).clip(max=1).max(axis=1)
        return offsets.max(axis=-1) / min(1.0, 100 * apart[apart > 0].min(initial=1.0))

    def _at_listed(self, stages: list[_Stage]) -> Fate | None:
        for k, e in enumerate(self.listed):
            if self._distances(k, stages[-1].states).min() > _NEAR:
                continue
            if not self.within.holds(e.coordinates):
                if e.stability == "stable":
                    words = "leaves the invariant set of its start, which only rounding can do"
                    return Fate(End.UNSETTLED, words)
                continue
            place = _place(self.points[k])
            words = f"converges to {place}, which is {e.stability}"
            if e.stability == "stable":
                is_end = True
            elif self.within.attracts(e.coordinates):
                is_end = True
                words += " but attracts within the invariant set of this start"
            else:
                is_end = self._creeps_to(k, stages) and not self.within.repels(e.coordinates)
            if is_end:
                return Fate(End.REST, words, self.points[k], e.present, e)
        return None

    def _creeps_to(self, k: int, stages: list[_Stage]) -> bool:
        """With no linear pull, each state must be seen to close in, and not to stop short."""
        # The end of a continuum cannot be told from its neighbours at this distance.
        if len(stages) < 3 or self.listed[k] in self.known.embedded:
            return False
        point, states = self.points[k], stages[-1].states
        offsets = np.abs(states - point)
        is_there = offsets.max(axis=0) <= _STILL * np.abs(point) + self._noise
        is_near = self._distances(k, states).max() < _NEAR
        return bool(is_near and (_is_falling(offsets) | is_there).all())

    @property
    def _noise(self) -> np.ndarray:
        """Below this, a state is the integrator's error. The implicit methods stop at 1e-30."""
        return np.where(
            self.integrator.is_factored, 0, 1e3 * np.maximum(self.settings.floor, 1e-30)
        )

    def _at_unlisted(self, stages: list[_Stage]) -> Fate | None:
        """On a continuum, or at a point that an incomplete list lacks."""
        if self.known.lists_all(None) or len(stages) < 3:
            return None
        states = np.vstack([stage.states for stage in stages[-2:]])
        last, sizes = states[-1], np.abs(states)
        is_still = np.ptp(states, axis=0) <= _STILL * sizes[-1]
        is_noise = sizes[-1] <= self._noise
        is_gone = (sizes[-1] <= _GONE * self.peaks) & (_is_falling(sizes) | is_noise)
        if not (is_still | is_gone).all():
            return None
        point = np.where(is_gone, 0.0, last)
        if not self._is_at_rest(point):
            return None
        # A state that is lost for now returns if it can invade.
        lost = np.flatnonzero(is_gone & self.within.moving)
        if (
            len(lost)
            and np.linalg.eigvals(self._jacobian(point)[np.ix_(lost, lost)]).real.max() > 0
        ):
            return None
        is_listed = any(self._distances(k, point) < _NEAR for k in range(len(self.listed)))
        if is_listed and not self.known.continua:
            return None  # that equilibrium did not pass as the end
        return self._rest(point, "converges to")

    def _is_at_rest(self, point: np.ndarray) -> bool:
        """Whether the terms of each rate cancel, as far as the error of the point allows."""
        rates = self.integrator.rates(0.0, point, self.p)
        reach = np.abs(self._jacobian(point)) @ np.abs(point)
        return bool((np.abs(rates) <= _STILL * reach).all())

    def _rest(self, point: np.ndarray, verb: str) -> Fate:
        present = tuple(x.name for x, value in zip(self.model.states, point) if value != 0)
        for e, place in zip(self.listed, self.points):
            if np.allclose(point, place, rtol=_STILL, atol=0):
                words = f"{verb} {_place(point)}, which is {e.stability}"
                return Fate(End.REST, words, point, present, e)
        words = f"{verb} {_place(point)}"
        if self.known.continua:
            words += ", a point of a continuum of equilibria"
        return Fate(End.REST, words, point, present)

    def _restless(self, stages: list[_Stage]) -> Fate:
        last = stages[-1]
        avoided = tuple(
            e
            for k, e in enumerate(self.listed)
            if not self.within.holds(e.coordinates)
            or (self.within.repels(e.coordinates) and self._distances(k, last.states).max() > _NEAR)
        )
        if len(stages) > 2 and _swings(stages[-2].states, last.states):
            words = f"still oscillates, undamped, at t = {last.until:.3g}"
            return Fate(End.OSCILLATES, words, last.states[-1], avoided=avoided)
        words = f"has not settled at an equilibrium by t = {last.until:.3g}"
        return Fate(End.UNSETTLED, words, last.states[-1], avoided=avoided)


def _is_falling(sizes: np.ndarray) -> np.ndarray:
    """Still, at the end of a stage. Even a decay like t^(-1/4) loses 9 % in this comparison."""
    return np.asarray(sizes[-_LOOKS // 8 :].max(axis=0) <= 0.95 * sizes[-_LOOKS // 2 :].max(axis=0))


def _swings(before: np.ndarray, after: np.ndarray) -> bool:
    """Whether some state goes up and down, about as widely at the end as a stage earlier.

    The slowest damping, t^(-1/2) at a Hopf point, would halve the swing.
    """
    late = after[_LOOKS // 2 :]
    swing, earlier = np.ptp(late, axis=0), np.ptp(before[_LOOKS // 2 :], axis=0)
    turns = (np.diff(np.sign(np.diff(late, axis=0)), axis=0) != 0).sum(axis=0)
    is_wide = swing > _NEAR * np.abs(late).max(axis=0)
    is_main = swing > _GONE * np.abs(late).max()  # and not the rounding of a state near zero
    is_steady = (swing > 0.8 * earlier) & (earlier > 0.5 * swing)
    return bool((is_wide & is_main & is_steady & (turns > 4)).any())
