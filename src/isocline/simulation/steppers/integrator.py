"""A Run -> its end, and its Status. The compiled methods take the steps; here it is decided which
one goes on whenever it stops.
"""

import math

import numpy as np

from isocline import budget
from isocline.simulation.status import Status
from isocline.simulation.steppers.crossings import cross
from isocline.simulation.steppers.frame import HUGE, Slot, Stop
from isocline.simulation.steppers.run import Run
from isocline.simulation.steppers.taylor import order_for

# Steps times states between two looks at the clock and at Ctrl-C: about a tenth of a second.
_EXPLICIT_WORK, _IMPLICIT_WORK = 1_000_000, 50_000
_PAUSE = 1000  # explicit steps after the implicit method has handed back: twice what its try cost
_MOST_STALLS = 200  # stops in a row that gain no time: no model has so many switches at one instant
_STALL = 1e-12  # of the time: a few thousand units of rounding

_ESCAPED = 10  # times its start: a run that stops at this size has escaped, and not met a pole
_SUDDEN = 1e-7  # of the time. A run that escapes with shorter steps has blown up
SUSPECT_GROWTH = 100  # times its start: a run that ends so large is followed on, loosely
_LOOSE, _LOOKS, _STEPS_A_LOOK = 1e-3, 100, 30  # exponential growth is at HUGE in some 100 steps


def finish(run: Run, first_size: float, seconds: float | None = None) -> Status:
    """To the last time, or as far as the solution goes. `first_size` is that of the state at time
    0, or 1 if that is less.
    """
    try:
        stop = _Driver(run, first_size).to_the_end(seconds)
    except budget.OverBudget:
        return Status.OVER_BUDGET
    if stop is Stop.DONE:
        return Status.UNBOUNDED if _runs_away(run, first_size) else Status.OK
    if not _has_escaped(run, first_size):
        return Status.FAILED
    if run.frame[Slot.STEP] < _SUDDEN * run.time:
        return Status.BLOW_UP
    return Status.UNBOUNDED


_STOPS = list(Stop)


class _Driver:
    def __init__(self, run: Run, first_size: float) -> None:
        self._run, self._first_size = run, first_size
        self._order = order_for(run.tolerances.rtol)
        self._is_implicit = self._is_rough = False
        self._stalls = 0
        self._is_pausing = False

    def to_the_end(self, seconds: float | None) -> Stop:
        run = self._run
        if run.time >= run.slots[Slot.END]:
            return Stop.DONE
        stop = self.advance()
        if stop is not Stop.RUNNING:  # as with most runs, which are over before a clock is set
            return stop
        with budget.limit(seconds):
            while stop is Stop.RUNNING:
                budget.progress("simulating", int(1000 * run.time / run.slots[Slot.END]), 1000)
                budget.spend()
                stop = self.advance()
        return stop

    def advance(self, steps: int | None = None) -> Stop:
        """At most so many steps. It gives RUNNING if the run can go on."""
        run, before = self._run, self._run.time
        if steps is None:
            steps = (_IMPLICIT_WORK if self._is_implicit else _EXPLICIT_WORK) // len(run.y) + 1
        if self._is_pausing:
            stop = self._take_regardless(min(steps, _PAUSE))
        else:
            stop = self._take(steps)
        if stop is Stop.DONE or stop is Stop.FAR:
            return stop
        if run.time - before > _STALL * run.time:
            self._stalls = 0
        else:
            self._stalls += 1
        if self._stalls > _MOST_STALLS:
            return Stop.STUCK
        return self._respond(stop)

    def _take(self, steps: int) -> Stop:
        run, frame, first_row = self._run, self._run.frame, self._run.rows
        kernel = run.equations.kernel(run.form, None if self._is_implicit else self._order)
        run.slots[Slot.STEPS] = steps
        stop = _STOPS[kernel(frame, run.times, run.outputs)]
        taken = steps - int(run.slots[Slot.STEPS])
        run.steps += taken
        if self._is_implicit:
            run.implicit_steps += taken
        if run.form.logs:
            filled = run.outputs[first_row : run.rows]
            logs = list(run.form.logs)
            filled[:, logs] = np.exp(filled[:, logs])
        return stop

    def _take_regardless(self, steps: int) -> Stop:
        """Explicit steps, stiff or not."""
        frame = self._run.frame
        patience, frame[Slot.PATIENCE] = frame[Slot.PATIENCE], math.inf
        stop = self._take(steps)
        frame[Slot.PATIENCE], self._is_pausing = patience, False
        return stop

    def _respond(self, stop: Stop) -> Stop:
        run = self._run
        if stop is Stop.CROSSED:
            cross(run)
        elif stop is Stop.CRASHED:
            run.take_logarithms()
        elif stop is Stop.STIFF:
            self._is_implicit = True
            run.hold_to(run.tolerances.implicit)
        elif stop is Stop.RELAXED:
            self._is_implicit = self._is_rough = False
            self._is_pausing = True
            run.hold_to(run.tolerances.fine)
        elif stop is Stop.STUCK:
            if self._is_rough or _has_escaped(run, self._first_size):
                return stop
            # The solution may have no power series here, as t^(3/2) has none at 0. The implicit
            # method needs none, and hands back once it is past.
            self._is_implicit = self._is_rough = True
            run.hold_to(run.tolerances.rough)
            run.frame[Slot.STEP] = _SUDDEN * (run.time or run.times[-1])
        return Stop.RUNNING


def _has_escaped(run: Run, first_size: float) -> bool:
    size = np.abs(run.state).max()
    return bool(_ESCAPED * first_size < size < math.inf)


def _runs_away(run: Run, first_size: float) -> bool:
    """Whether the largest state goes on growing to the end of the floats."""
    size = max(map(abs, run.outputs[-1].tolist()))
    if size < SUSPECT_GROWTH * first_size:
        return False
    k = np.abs(run.outputs[-1]).argmax()
    beyond = run.onward(np.array([1e300]))
    frame, relative = beyond.frame, run.equations.layout.relative
    frame[Slot.STEP], frame[Slot.LONGEST] = run.frame[Slot.STEP], math.inf
    frame[Slot.PATIENCE], frame[Slot.RTOL] = math.inf, _LOOSE
    frame[relative] = np.where(frame[relative] > 0, _LOOSE, 0)
    beyond.hold_to(run.tolerances.fine)
    driver = _Driver(beyond, first_size)
    for look in range(_LOOKS):
        stop = driver.advance(_STEPS_A_LOOK if look else 1)
        reached = abs(beyond.state[k])
        if reached < size or stop is not Stop.RUNNING:
            break
    # At a blow-up the clock stops first, at some 1e15 times the size.
    return bool(stop is not Stop.DONE and reached > min(HUGE / 10, 1e12 * size))
