"""`simulate`: a model and an end time -> one Trajectory."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import ArrayLike

from isocline.display import Displayed
from isocline.errors import InputError
from isocline.model import Model
from isocline.model.declaration import Values
from isocline.model.evaluation import evaluator
from isocline.simulation.accuracy import ATOL, RTOL, Accuracy, longest_step, require_end_time
from isocline.simulation.status import Status
from isocline.simulation.stepping import Stepper

MAX_POINTS = 10_000_000  # 80 MB for each state
_CACHED_POINTS = 10_000


@dataclass(frozen=True, eq=False)
class Trajectory(Displayed):
    """y[i] is state i at the times t. A run that stops early ends with the last state it had."""

    model: Model
    t: np.ndarray
    y: np.ndarray
    status: Status
    method: str
    steps: int
    _accuracy: Accuracy = field(repr=False)

    @property
    def final(self) -> dict[str, float]:
        names = [x.name for x in self.model.states]
        return dict(zip(names, self.y[:, -1].tolist()))

    @cached_property
    def outputs(self) -> dict[str, np.ndarray]:
        formulas = self.model.outputs
        values = evaluator(self.model, list(formulas.values()))(self.t, self.y)
        return dict(zip(map(str, formulas), values))

    def __getitem__(self, name: object) -> np.ndarray:
        """A state or an output over time."""
        states = dict(zip(map(str, self.model.states), self.y))
        return (self.outputs | states)[str(name)]

    def __call__(self, times: ArrayLike) -> np.ndarray:
        """The states at any times of the run, to the full order of the method."""
        # The run is made again. With the same end it takes the same steps.
        ordered, places = np.unique(np.append(times, self.t[-1]), return_inverse=True)
        if not 0 <= ordered[0] <= ordered[-1] <= self.t[-1]:  # NaN is sorted last
            raise InputError(f"the run covers the times from 0 to {self.t[-1]:g} only")
        again = _run(self.model, ordered, self._accuracy)
        return again.y[:, places[:-1].reshape(np.shape(times))]


def simulate(
    model: Model,
    until: float,
    values: Values | None = None,
    *,
    initial: Values | Sequence[float] | None = None,
    scenario: str | None = None,
    points: int = 501,
    rtol: float = RTOL,
    atol: float = ATOL,
    max_step: float | None = None,
    budget: float | None = None,
) -> Trajectory:
    """Integrate from time 0, and report the states at `points` evenly spaced times."""
    model = model.at(values, _by_name(model, initial), scenario)
    if not 2 <= points <= MAX_POINTS:
        raise InputError(f"the number of points must be between 2 and {MAX_POINTS:,}")
    require_end_time(until)
    accuracy = Accuracy(rtol, atol, longest_step(model, until, max_step))
    if points > _CACHED_POINTS:
        times = _even_times(until, points)
    else:
        times = _cached_times(until, points).copy()
    return _run(model, times, accuracy, budget)


def _by_name(model: Model, initial: Values | Sequence[float] | None) -> Values | None:
    if initial is None or isinstance(initial, Mapping):
        return initial
    if len(initial) != len(model.states):
        raise InputError(
            f"the model has {len(model.states)} states, but {len(initial)} starts are given"
        )
    return dict(zip(model.states, initial))


def _even_times(until: float, points: int) -> np.ndarray:
    """Dividing last keeps round times round: `linspace` would give 0.30000000000000004."""
    times = np.arange(0.0, points)
    times *= float(until)
    times /= points - 1
    times[-1] = until
    return times


_cached_times = lru_cache(maxsize=16)(_even_times)  # making them takes a tenth of a short run


@lru_cache(maxsize=64)
def _stepper(model: Model, accuracy: Accuracy) -> Stepper:
    """Preparing a short run takes longer than making it."""
    return Stepper(model, accuracy)


def _run(
    model: Model, times: np.ndarray, accuracy: Accuracy, seconds: float | None = None
) -> Trajectory:
    if not model.states:
        return Trajectory(model, times, np.empty((0, len(times))), Status.OK, "none", 0, accuracy)
    leg = _stepper(model, accuracy).solve(times, seconds)
    states = leg.states
    if len(states) < len(times):
        times = times[: len(states)]
        is_earlier = times != leg.last_time
        times = np.append(times[is_earlier], leg.last_time)
        states = np.vstack([states[is_earlier], leg.last_state])
    return Trajectory(model, times, states.T, leg.status, leg.method, leg.steps, accuracy)
