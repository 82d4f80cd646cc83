"""A model and its equilibria -> where its runs end. This is the one judge of that.

`fate` follows one run until it can tell. `fates_at` tells where many runs stand at a given time.
Both read the last stretch of a run by the rule in `tails`. All of it is floating point, with
tolerances in the problem's own sizes.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import islice

import numpy as np

from isocline.algebra.inertia import Stability
from isocline.display import Fact, Word
from isocline.model import Model
from isocline.simulation import accounts, tails
from isocline.simulation.accuracy import ATOL, RTOL, Accuracy
from isocline.simulation.ensemble import ensemble
from isocline.simulation.invariant import invariant_set
from isocline.simulation.landmarks import Landmark, landmarks
from isocline.simulation.members import Members
from isocline.simulation.stages import LOOKS, Flow, Stage, stages
from isocline.simulation.status import Status
from isocline.simulation.stepping import Stepper, start_of
from isocline.steady_states.results import Equilibria, Equilibrium
from isocline.steady_states.totals import broken_by_start

# Distances from a landmark, in its own units.
_NEAR = 1e-4  # far above the integrator's error, and well within the linear regime
# With an error of 1e-9, a run comes this near a saddle that repels thrice as fast as it attracts.
_GRAZES = 1e-2
_HAS_LEFT = 10 * _GRAZES
_FINER_RTOL = RTOL / 100  # if the error threw a run off a saddle, this changes it beyond doubt
_SAME_DEPARTURE = 2.0  # the most by which that may change the distance, as a factor
_LEAST_STAGES = 3  # before a trend is believed: the first stage holds the transient

# A start of size one may end at 4e-8, which the absolute tolerance must still resolve. Much below
# 1e-6 of its usual size, it would drown in the rounding of the larger states.
_RESOLVED, _LEAST_ATOL_FACTOR = 1e3, 1e-6

# For `fates_at`.
_GLANCE_RTOL = 1e-8  # ample for the coarse tolerance, and cheaper than the default
_GLANCE = 0.0618  # of the run's length; unround, so that it is no multiple of a period
# Of an attractor's coordinate and of the state's scale: several times what a run at rest may drift.
_NEAR_ATTRACTOR, _NEAR_ATTRACTOR_SLACK = 1e-2, 1e-3


class End(Word):
    REST = "rest"
    ESCAPES = "escapes"
    OSCILLATES = "oscillates"
    UNSETTLED = "unsettled"
    """Nothing is known."""


@dataclass(frozen=True, eq=False)
class Fate:
    kind: End
    account: Fact
    point: np.ndarray = field(default_factory=lambda: np.zeros(0))
    """Of rest; else the last state reached."""
    present: tuple[str, ...] | None = None
    equilibrium: Equilibrium | None = None
    """None for a point of a continuum, or one that the list lacks."""
    avoided: tuple[Equilibrium, ...] = ()
    """Of a run that has not come to rest: the equilibria that repel it, or that it cannot reach."""

    @property
    def words(self) -> str:
        """They follow "The run"."""
        return str(self.account)


@dataclass(frozen=True, eq=False)
class Fates:
    """Each array has a row for each run."""

    final: np.ndarray
    status: np.ndarray
    is_at_rest: np.ndarray
    is_present: np.ndarray
    """Of a run at rest, for each state."""
    is_at_attractor: np.ndarray
    """For each of the attractors that were given."""


def fate(model: Model, known: Equilibria) -> Fate:
    """Of the run from the model's start. `known` are the model's equilibria."""
    if not model.is_autonomous:
        return Fate(End.UNSETTLED, accounts.IsForced())
    total = broken_by_start(model)
    if total is not None:
        return Fate(End.UNSETTLED, accounts.StartsOffTotal(total))
    with np.errstate(over="ignore"):  # a state that has no size yet is infinitely far
        return _Judge(model, known).follow()


def fates_at(
    model: Model, members: Members, until: float, attractors: Sequence[np.ndarray] = ()
) -> Fates:
    """In one thread. A run is at rest if a further stretch of time leaves it where it is."""

    def run(starts: np.ndarray, time: float) -> tuple[np.ndarray, np.ndarray]:
        runs = ensemble(model, time, members.values, initial=starts, rtol=_GLANCE_RTOL, workers=1)
        return runs.final, runs.status

    final, status = run(members.starts, until)
    later = np.full_like(final, np.nan)  # a forced run is never at rest
    if model.is_autonomous:
        later, _ = run(final, _GLANCE * until)
    tail = tails.glanced(members.starts, final, later)
    # One glance cannot show that a state stays away, so one that is gone must be still too.
    is_at_rest = (status == Status.OK) & tail.is_still.all(axis=1)
    is_present = ~tail.is_gone
    is_at_attractor = np.zeros((len(final), len(attractors)), bool)
    for k, point in enumerate(attractors):
        reach = _NEAR_ATTRACTOR * np.abs(point) + _NEAR_ATTRACTOR_SLACK * tail.scale
        agrees = (np.abs(later - point) <= reach) & (is_present == (point != 0))
        is_at_attractor[:, k] = is_at_rest & agrees.all(axis=1)
    return Fates(final, status, is_at_rest, is_present, is_at_attractor)


class _Judge:
    """Follows one run stage by stage, and after each asks whether it has arrived."""

    def __init__(self, model: Model, known: Equilibria) -> None:
        self._model, self._known = model, known
        self._within = invariant_set(model)
        self._landmarks = landmarks(known)
        self._start = start_of(model)
        self._accuracy = Accuracy(atol=_absolute_tolerance(self._start, self._landmarks))
        self._stepper = Stepper(model, self._accuracy)
        self._flow = Flow(model)
        self._stages: list[Stage] = []
        self._peaks = np.abs(self._start)

    def follow(self) -> Fate:
        if not self._within.basis:
            return self._rest(self._start, is_start=True)
        for stage in stages(self._stepper, self._flow.shortest_time(self._start)):
            if stage.status in (Status.UNBOUNDED, Status.BLOW_UP):
                self._stages.append(stage)
                return self._if_robust(Fate(End.ESCAPES, accounts.Escapes()))
            if stage.status is not Status.OK:
                break
            self._stages.append(stage)
            self._peaks = np.maximum(self._peaks, np.abs(stage.states).max(axis=0))
            end = self._at_landmark()
            if end is None:
                end = self._at_unlisted_point()
            if end is not None:
                return self._if_robust(end)
        if not self._stages:
            return Fate(End.UNSETTLED, accounts.NotIntegrated())
        return self._restless()

    def _at_landmark(self) -> Fate | None:
        for mark in self._landmarks:
            if mark.distances(self._stages[-1].states, self._peaks).min() > _NEAR:
                continue
            end = self._end_near(mark)
            if end is not None:
                return end
        return None

    def _end_near(self, mark: Landmark) -> Fate | None:
        """Of a run that has come near it; None if it may only be passing."""
        e, within, place = mark.equilibrium, self._within, _place(mark.point)
        is_stable = e.stability is Stability.STABLE
        if not within.holds(e.coordinates):
            if is_stable:
                return Fate(End.UNSETTLED, accounts.LeavesInvariantSet())
            return None
        arrival = Fate(End.REST, accounts.Rests(place, e.stability), mark.point, e.present, e)
        if is_stable:
            return arrival
        if within.attracts(e.coordinates):
            return replace(arrival, account=accounts.AttractedWithinSet(place, e.stability))
        if self._creeps_to(mark) and not within.repels(e.coordinates):
            return arrival
        return None

    def _creeps_to(self, mark: Landmark) -> bool:
        """With no linear pull, each state must be seen to close in, and not to stop short."""
        if len(self._stages) < _LEAST_STAGES:
            return False
        # The end of a continuum cannot be told from its neighbours at this distance.
        if mark.equilibrium in self._known.embedded:
            return False
        states = self._stages[-1].states
        offsets = np.abs(states - mark.point)
        error = tails.FINE.still * np.abs(mark.point) + self._stepper.noise
        closes_in = tails.is_falling(offsets) | (offsets.max(axis=0) <= error)
        return bool(closes_in.all() and mark.distances(states, self._peaks).max() < _NEAR)

    def _at_unlisted_point(self) -> Fate | None:
        """On a continuum, or at a point that an incomplete list lacks."""
        if self._known.lists_all(None) or len(self._stages) < _LEAST_STAGES:
            return None
        states = _joined(self._stages[-2:])
        tail = tails.watched(states, self._peaks, self._stepper.noise)
        if not (tail.is_still | tail.is_gone).all():
            return None
        point = np.where(tail.is_gone, 0.0, states[-1])
        if not self._is_at_rest(point) or self._can_be_invaded(point, tail.is_gone):
            return None
        is_listed = any(mark.distances(point, self._peaks) < _NEAR for mark in self._landmarks)
        if is_listed and not self._known.continua:
            return None  # that equilibrium did not pass as the end
        return self._rest(point)

    def _is_at_rest(self, point: np.ndarray) -> bool:
        """Whether the terms of each rate cancel, as far as the error of the point allows."""
        reach = np.abs(self._flow.jacobian(point)) @ np.abs(point)
        return bool((np.abs(self._flow.rates(point)) <= tails.FINE.still * reach).all())

    def _can_be_invaded(self, point: np.ndarray, is_gone: np.ndarray) -> bool:
        """Whether the states that are lost for now would grow again from there."""
        lost = np.flatnonzero(is_gone & self._within.moving)
        if not len(lost):
            return False
        growth = self._flow.jacobian(point)[np.ix_(lost, lost)]
        return bool(np.linalg.eigvals(growth).real.max() > 0)

    def _rest(self, point: np.ndarray, is_start: bool = False) -> Fate:
        present = tuple(x.name for x, value in zip(self._model.states, point) if value != 0)
        account = accounts.Rests(_place(point), is_start=is_start)
        for mark in self._landmarks:
            if np.allclose(point, mark.point, rtol=tails.FINE.still, atol=0):
                e = mark.equilibrium
                return Fate(End.REST, replace(account, stability=e.stability), point, present, e)
        account = replace(account, is_on_continuum=bool(self._known.continua))
        return Fate(End.REST, account, point, present)

    def _if_robust(self, end: Fate) -> Fate:
        """A start on a saddle's stable manifold is thrown off it by the integrator's error alone.

        So a run that grazes a saddle must leave it at the same time under a finer tolerance.
        """
        states = _joined(self._stages)
        for mark in self._landmarks:
            e = mark.equilibrium
            if e.stability is not Stability.UNSTABLE or e is end.equilibrium:
                continue
            distances = mark.distances(states, self._peaks)
            has_grazed = np.maximum.accumulate(distances < _GRAZES)
            departures = np.flatnonzero(has_grazed & (distances > _HAS_LEFT))
            if not len(departures):
                continue
            look = departures[0]
            if not self._departs_again(mark, look, distances[look]):
                return Fate(End.UNSETTLED, accounts.GrazesSaddle(_place(mark.point)))
        return end

    def _departs_again(self, saddle: Landmark, look: int, distance: float) -> bool:
        """Whether a finer run is about as far from the saddle at that look."""
        finer = Stepper(self._model, self._accuracy._replace(rtol=_FINER_RTOL))
        again = stages(finer, self._flow.shortest_time(self._start))
        states = _joined(list(islice(again, look // LOOKS + 1)))
        if look >= len(states):
            return False
        ratio = saddle.distances(states[look], self._peaks) / distance
        return bool(1 / _SAME_DEPARTURE < ratio < _SAME_DEPARTURE)

    def _restless(self) -> Fate:
        last = self._stages[-1]
        avoided = tuple(mark.equilibrium for mark in self._landmarks if self._avoids(mark))
        has_trend = len(self._stages) >= _LEAST_STAGES
        if has_trend and tails.swings(self._stages[-2].states, last.states):
            return Fate(
                End.OSCILLATES, accounts.Oscillates(last.until), last.states[-1], avoided=avoided
            )
        return Fate(
            End.UNSETTLED, accounts.NotSettled(last.until), last.states[-1], avoided=avoided
        )

    def _avoids(self, mark: Landmark) -> bool:
        point = mark.equilibrium.coordinates
        if not self._within.holds(point):
            return True
        is_away = mark.distances(self._stages[-1].states, self._peaks).max() > _NEAR
        return bool(is_away) and self._within.repels(point)


def _absolute_tolerance(start: np.ndarray, marks: Sequence[Landmark]) -> float:
    """Fine enough for the smallest coordinate of any equilibrium."""
    coordinates = np.abs([mark.point for mark in marks])
    smallest = coordinates[coordinates != 0].min(initial=1.0)
    largest = max(np.abs(start).max(), smallest)
    factor = _RESOLVED * smallest / min(1.0, largest)
    return float(ATOL * np.clip(factor, _LEAST_ATOL_FACTOR, 1.0))


def _joined(run: Sequence[Stage]) -> np.ndarray:
    return np.vstack([stage.states for stage in run])


def _place(point: np.ndarray) -> accounts.Place:
    return tuple(point.tolist())
