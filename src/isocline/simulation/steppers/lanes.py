"""A System -> the code of Taylor's method for many runs at once, each in a lane of a vector.

Each lane has its own step, and what it computes does not depend on its neighbours. A run that
crashes, escapes, turns stiff or comes near a switch stops there, to be finished on its own.
"""

from collections.abc import Sequence

from isocline.simulation.steppers import dense, taylor
from isocline.simulation.steppers.frame import Slot
from isocline.simulation.steppers.ir import (
    POINTER,
    REAL,
    TRUTH,
    WHOLE,
    Array,
    Module,
    Value,
    Variable,
)
from isocline.simulation.steppers.machine import ENTRY
from isocline.simulation.steppers.system import System


def module(system: System, order: int, width: int) -> Module:
    """Its arguments are the frame, the blocks of members, and room to work in.

    A block has a vector for the time, one for each state, and one for each parameter. The frame's
    ROW is the number of blocks.
    """
    code = Module().function(ENTRY, [POINTER] * 3)
    frame = Array(code.arguments[0])
    blocks, work = (Array(pointer, REAL, width) for pointer in code.arguments[1:])
    n, m = len(system.states), len(system.parameters)
    with code.each(frame[Slot.ROW].converted(WHOLE)) as b:
        block = blocks.after(b * (1 + n + m))
        parameters = [block[1 + n + k] for k in range(m)]
        method = taylor.Method(system, order, frame, parameters, work)
        bounds = parameters[m - 2 * len(system.watched) :]
        _advance(system, method, frame, block, bounds)
    code.leave(code.constant(0, WHOLE))
    return code.module


def _advance(
    system: System, method: taylor.Method, frame: Array, block: Array, bounds: Sequence[Value]
) -> None:
    code, width = frame.pointer.code, block.width
    time, step = Variable(block[0]), Variable(frame[Slot.STEP].spread(width))
    state = [Variable(block[1 + i]) for i in range(len(system.states))]
    is_busy, stiffness = code.variable(True, TRUTH, width), code.variable(0, REAL, width)
    steps = Variable(frame[Slot.STEPS])
    with code.loop() as loop:
        t, scale, y = time.value, step.value, [x.value for x in state]
        attempt = method.attempt(t, scale, y)
        new = method.summed(attempt, attempt.s)
        is_repeated = attempt.is_misscaled | dense.is_unsound(system, y, new)
        busy = is_busy.value & (is_repeated | _is_clear(attempt, bounds))
        is_taken = busy & ~is_repeated
        for variable, old, value in zip(state, y, new):
            variable.value = is_taken.select(value, old)
        is_last = attempt.s >= attempt.to_end
        reached = is_last.select(frame[Slot.END], attempt.s.times_plus(scale, t))
        time.value = is_taken.select(reached, t)
        following = is_repeated.select(taylor.shorter(attempt, scale), attempt.s * scale)
        is_long = frame[Slot.END] - t > frame[Slot.PATIENCE] * following
        is_hard = is_last | dense.is_far(system, new) | dense.has_crashed(system, new)
        is_hard = is_hard | (taylor.counted(stiffness, attempt) & is_long)
        busy = busy & ~(is_taken & is_hard) & ~dense.is_stuck(t, following)
        # An idle lane keeps its scale, lest its numbers become denormal and slow the others.
        is_busy.value, step.value = busy, busy.select(following, scale)
        steps.value = steps.value - 1
        loop.leave_if(~busy.any() | (steps.value <= 0))
    block[0] = time.value
    for i, variable in enumerate(state):
        block[1 + i] = variable.value


def _is_clear(attempt: taylor.Attempt, bounds: Sequence[Value]) -> Value:
    """Whether the size of its terms shows that no watched function reaches a bound in the step."""
    code = attempt.s.code
    is_clear = code.constant(True, TRUTH)
    for (start, *cs), low, high in zip(attempt.watched, bounds[0::2], bounds[1::2]):
        change = taylor.polynomial([code.constant(0), *map(abs, cs)], attempt.s)
        is_clear = is_clear & ~((start - change < low) | (start + change > high))
    return is_clear
