"""A model, starts and times -> the states at those times.

This is all that the rest of Isocline asks of `steppers`: `Stepper` for one run, and `final_states`
for many. Nothing else knows how a run is stored.
"""

import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from isocline import budget
from isocline.codegen.kernel import LANES
from isocline.model import Model
from isocline.model.evaluation import as_float, floats
from isocline.simulation.accuracy import Accuracy
from isocline.simulation.cores import worker_count
from isocline.simulation.members import Members, table
from isocline.simulation.status import Status
from isocline.simulation.steppers.compiled import compiled
from isocline.simulation.steppers.integrator import PATIENCE, Integrator, integrator_of
from isocline.simulation.steppers.run import Run, Settings

_TIME, _ROWS, _STEPS = 0, 2, 3  # places in a run's clock

_LEAST_TOLERANCE = 1e-30  # the implicit methods take no smaller absolute one
_NOISE = 1e3  # times the absolute tolerance: what the errors of many steps may add up to
_LEAST_FALL = 0.1  # of a logarithm in one leg; one that falls by less has come to a halt
_TINIEST = 1e-300  # stands for a state that is too small for a float, but not zero

_FEW = 8  # members; fewer are not worth the lanes
_BATCH = 64 * LANES  # members in one call, so that the lanes are seldom idle
_SUSPECT_GROWTH = 100  # as in the integrator, which tests a run that has grown so much for escape
_STATUS_TEXT = f"U{max(map(len, Status))}"


@dataclass(eq=False, slots=True)
class Leg:
    """A stretch of one run, towards some times that were asked for."""

    status: Status
    _run: Run

    @property
    def states(self) -> np.ndarray:
        """A row for each of the times that it reached."""
        return self._run.out[: int(self._run.clock[_ROWS])]

    @property
    def last_time(self) -> float:
        """Of a leg that stopped early: where."""
        return float(self._run.clock[_TIME])

    @property
    def last_state(self) -> np.ndarray:
        return self._run.state

    @property
    def method(self) -> str:
        return self._run.method

    @property
    def steps(self) -> int:
        return int(self._run.clock[_STEPS])

    @property
    def implicit_steps(self) -> int:
        return self._run.implicit_steps


class Stepper:
    """Runs a model from its own start, at its own values."""

    def __init__(self, model: Model, accuracy: Accuracy) -> None:
        self._integrator = integrator_of(model)
        self._parameters = floats(model, self._integrator.kernel.parameters)
        self._start = start_of(model)
        self._settings = _settings(self._integrator, self._start, self._parameters, accuracy)

    def solve(self, times: np.ndarray) -> Leg:
        """A whole run, from time 0."""
        self._integrator.calls += 1  # a model that is run again is worth compiling
        run = Run(self._start.copy(), self._parameters, times, self._settings)
        return Leg(self._integrator.finish(run, self._start), run)

    def at_start(self) -> Leg:
        """A leg of no length, to go on from."""
        return Leg(
            Status.OK, Run(self._start.copy(), self._parameters, np.zeros(1), self._settings)
        )

    def onward(self, leg: Leg, times: np.ndarray) -> Leg:
        """From the end of a finished leg. A state that is too small for a float is not lost."""
        before = leg._run
        run = Run(before.y.copy(), self._parameters, times, self._settings, before.times[-1])
        run.logged = before.logged.copy()
        status = self._integrator.finish(run, self._start)
        # A logarithm that has stopped falling is a state that is present, however small.
        lingers = before.logged & run.logged & (run.y > before.y - _LEAST_FALL)
        run.out[:, lingers] = np.maximum(run.out[:, lingers], _TINIEST)
        return Leg(status, run)

    @property
    def noise(self) -> np.ndarray:
        """For each state, the size below which it is mere error. One with x' = x g has none."""
        tolerances = np.maximum(self._settings.floor, _LEAST_TOLERANCE)
        return np.where(self._integrator.is_factored, 0, _NOISE * tolerances)


def start_of(model: Model) -> np.ndarray:
    return np.array([as_float(value) for value in model.start().values()])


def final_states(
    model: Model,
    members: Members,
    until: float,
    accuracy: Accuracy,
    workers: int | None,
    seconds: float | None,
) -> tuple[np.ndarray, np.ndarray]:
    """The state of each member at `until`, or NaN if it did not get there; and its status.

    The members go together in SIMD lanes. One that leaves its lane early is finished on its own,
    within `seconds`.
    """
    integrator, starts = integrator_of(model), members.starts
    parameters = _parameter_rows(model, integrator, members)
    is_usable = np.isfinite(starts).all(axis=1)
    settings = _settings(integrator, starts[is_usable].T, parameters.T, accuracy)
    states, reached = starts.copy(), np.zeros(len(starts))
    integrator.calls += 1
    if len(states) >= _FEW:
        _in_lanes(integrator, states, parameters, reached, until, settings, worker_count(workers))
    status = np.full(len(states), Status.OK, _STATUS_TEXT)
    status[~is_usable], states[~is_usable] = Status.FAILED, np.nan
    first_sizes = np.maximum(1.0, np.abs(starts).max(axis=1))
    has_grown = np.abs(states).max(axis=1) >= _SUSPECT_GROWTH * first_sizes
    for k in np.flatnonzero(is_usable & ((reached < until) | has_grown)):
        own = parameters[k % len(parameters)]
        run = Run(states[k].copy(), own, np.array([until]), settings, reached[k])
        with budget.limit(seconds):
            status[k] = integrator.finish(run, starts[k])
        states[k] = np.nan
        if run.clock[_ROWS]:
            states[k] = run.out[0]
    return states, status


def _settings(
    integrator: Integrator, starts: np.ndarray, parameters: np.ndarray, accuracy: Accuracy
) -> Settings:
    return integrator.settings(
        starts, parameters, accuracy.rtol, accuracy.atol, accuracy.longest_step
    )


def _parameter_rows(model: Model, integrator: Integrator, members: Members) -> np.ndarray:
    """A row for each member; or one row, if all members share it."""
    order = integrator.kernel.parameters
    fixed = tuple(p for p in order if p not in members.values)
    columns = dict(zip(fixed, floats(model, fixed))) | members.values
    rows = 1
    if any(column.size > 1 for column in members.values.values()):
        rows = len(members.starts)
    return table([columns[p] for p in order], rows)


def _in_lanes(
    integrator: Integrator,
    states: np.ndarray,
    parameters: np.ndarray,
    reached: np.ndarray,
    until: float,
    settings: Settings,
    workers: int,
) -> None:
    """Advance `states` in place, and put the time that each got to in `reached`."""
    options = (until, *settings, PATIENCE)
    kernel = compiled(integrator.kernel.source, "ensemble", states, parameters, reached, *options)
    size = min(_BATCH, math.ceil(len(states) / workers))

    def advance(first: int) -> int:
        part = slice(first, first + size)
        own = parameters[part] if len(parameters) > 1 else parameters
        kernel(states[part], own, reached[part], *options)
        return first

    pool = ThreadPoolExecutor(workers)
    each = pool.map if workers > 1 else map  # one worker needs no thread
    try:
        for done in each(advance, range(0, len(states), size)):
            budget.progress("simulating", done, len(states))
    finally:
        pool.shutdown(cancel_futures=True)  # so that Ctrl-C does not wait for every batch
