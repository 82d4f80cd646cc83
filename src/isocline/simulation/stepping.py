"""A model, starts and times -> the states at those times.

This is all that the rest of Isocline asks of `steppers`: `Stepper` for one run, and `final_states`
for many. Nothing else knows how a run is stored.
"""

import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from isocline import budget
from isocline.model import Model
from isocline.model.evaluation import as_float, floats
from isocline.simulation.accuracy import Accuracy
from isocline.simulation.cores import worker_count
from isocline.simulation.members import Members, table
from isocline.simulation.status import Status
from isocline.simulation.steppers.equations import Equations, equations_of
from isocline.simulation.steppers.frame import Slot
from isocline.simulation.steppers.integrator import SUSPECT_GROWTH, finish
from isocline.simulation.steppers.run import FIRST_STEP, Run, bounds_at, frame_of
from isocline.simulation.steppers.taylor import order_for
from isocline.simulation.steppers.tolerances import LEAST_IMPLICIT, Tolerances, tolerances_for

_NOISE = 1e3  # times the absolute tolerance: what the errors of many steps may add up to
_LEAST_FALL = 0.1  # of a logarithm in one leg; one that falls by less has come to a halt
_TINIEST = 1e-300  # stands for a state that is too small for a float, but not zero

_FEW = 8  # members; fewer are not worth the lanes
_BATCH = 128  # blocks of members in one call, which then far outlasts Python's part of it
# A member that leaves its lane costs as much as this many steps in it.
_LANE_PATIENCE = 10_000
_MOST_LANE_STEPS = 1_000_000  # a longer run goes on alone, where it has a budget
_STATUS_TEXT = f"U{max(map(len, Status))}"


@dataclass(eq=False, slots=True)
class Leg:
    """A stretch of one run, towards some times that were asked for."""

    status: Status
    _run: Run

    @property
    def states(self) -> np.ndarray:
        """A row for each of the times that it reached."""
        return self._run.outputs[: self._run.rows]

    @property
    def last_time(self) -> float:
        """Of a leg that stopped early: where."""
        return self._run.time

    @property
    def last_state(self) -> np.ndarray:
        return self._run.state

    @property
    def method(self) -> str:
        return "Taylor, then Radau" if self._run.implicit_steps else "Taylor"

    @property
    def steps(self) -> int:
        return self._run.steps

    @property
    def implicit_steps(self) -> int:
        return self._run.implicit_steps


class Stepper:
    """Runs a model from its own start, at its own values."""

    def __init__(self, model: Model, accuracy: Accuracy) -> None:
        self._equations = equations = equations_of(model)
        start, parameters = start_of(model), floats(model, equations.parameters)
        self._size = float(np.abs(start).max(initial=1.0))
        self._tolerances = tolerances_for(equations, start[:, None], parameters, accuracy)
        self._frame = frame_of(equations, self._tolerances, 0.0, start, parameters)

    def _run(self, times: np.ndarray) -> Run:
        return Run(self._equations, self._tolerances, self._frame.copy(), times)

    def solve(self, times: np.ndarray, seconds: float | None = None) -> Leg:
        """A whole run, from time 0."""
        run = self._run(times)
        return Leg(finish(run, self._size, seconds), run)

    def at_start(self) -> Leg:
        """A leg of no length, to go on from."""
        return Leg(Status.OK, self._run(np.zeros(1)))

    def onward(self, leg: Leg, times: np.ndarray) -> Leg:
        """From the end of a finished leg. A state that is too small for a float is not lost."""
        before = leg._run
        run = before.onward(times)
        run.hold_to(self._tolerances.fine)
        status = finish(run, self._size)
        # A logarithm that has stopped falling is a state that is present, however small.
        lingers = [i for i in before.form.logs if run.y[i] > before.y[i] - _LEAST_FALL]
        run.outputs[:, lingers] = np.maximum(run.outputs[:, lingers], _TINIEST)
        return Leg(status, run)

    @property
    def noise(self) -> np.ndarray:
        """For each state, the size below which it is mere error. One with x' = x g has none."""
        tolerances = np.maximum(self._tolerances.fine, LEAST_IMPLICIT)
        return np.where(self._equations.is_factored, 0, _NOISE * tolerances)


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
    # Here a member is a column, since NumPy is slow to reduce many short rows.
    equations, starts = equations_of(model), np.ascontiguousarray(members.starts.T)
    parameters = _parameter_columns(model, equations, members)
    first_sizes = np.abs(starts).max(axis=0, initial=1.0)
    is_usable = np.isfinite(first_sizes)
    tolerances = tolerances_for(equations, np.where(is_usable, starts, 0), parameters, accuracy)
    reached, states = np.zeros(len(first_sizes)), starts.copy()
    if len(reached) >= _FEW:
        threads = worker_count(workers)
        reached, states = _in_lanes(equations, tolerances, starts, parameters, until, threads)
    status = np.full(len(reached), Status.OK, _STATUS_TEXT)
    status[~is_usable], states[:, ~is_usable] = Status.FAILED, np.nan
    has_grown = np.abs(states).max(axis=0, initial=0) >= SUSPECT_GROWTH * first_sizes
    for k in np.flatnonzero(is_usable & ((reached < until) | has_grown)):
        own = parameters[:, k % parameters.shape[1]]
        frame = frame_of(equations, tolerances, reached[k], states[:, k], own)
        run = Run(equations, tolerances, frame, np.array([until]))
        frame[Slot.STEP] = FIRST_STEP * until  # a member that has grown may be at the end already
        status[k] = finish(run, first_sizes[k], seconds)
        states[:, k] = run.outputs[0] if run.rows else np.nan
    return np.ascontiguousarray(states.T), status


def _parameter_columns(model: Model, equations: Equations, members: Members) -> np.ndarray:
    """A column for each member; or one column, if all members share it."""
    fixed = tuple(p for p in equations.parameters if p not in members.values)
    values = dict(zip(fixed, floats(model, fixed))) | members.values
    count = 1
    if any(own.size > 1 for own in members.values.values()):
        count = len(members.starts)
    return table([values[p] for p in equations.parameters], count).T


def _in_lanes(
    equations: Equations,
    tolerances: Tolerances,
    starts: np.ndarray,
    parameters: np.ndarray,
    until: float,
    workers: int,
) -> tuple[np.ndarray, np.ndarray]:
    """The time that each member got to, and its state there."""
    kernel = equations.in_lanes(order_for(tolerances.rtol))
    (n, count), width = starts.shape, kernel.width
    rows = [np.zeros(1), *starts, *parameters, *bounds_at(equations, 0.0, starts, parameters)]
    blocks = np.empty((math.ceil(count / width), len(rows), width))
    frame = frame_of(equations, tolerances, 0.0, starts[:, 0], parameters[:, 0])
    frame[Slot.END], frame[Slot.STEP] = until, FIRST_STEP * until
    frame[Slot.PATIENCE], frame[Slot.STEPS] = _LANE_PATIENCE, _MOST_LANE_STEPS
    size = min(_BATCH, math.ceil(len(blocks) / workers))
    for k, row in enumerate(rows):  # the last block is filled up with repetitions
        blocks[:, k] = row if row.size == 1 else np.resize(row, (len(blocks), width))

    def advance(first: int) -> int:
        part, own = blocks[first : first + size], frame.copy()
        own[Slot.ROW] = len(part)
        kernel(own, part)
        return first

    pool = ThreadPoolExecutor(workers)
    each = pool.map if workers > 1 else map  # one worker needs no thread
    try:
        for done in each(advance, range(0, len(blocks), size)):
            budget.progress("simulating", done, len(blocks))
    finally:
        pool.shutdown(cancel_futures=True)  # so that Ctrl-C does not wait for every batch
    ends = blocks[:, : 1 + n].transpose(1, 0, 2).reshape(1 + n, -1)[:, :count]
    return ends[0], ends[1:]
