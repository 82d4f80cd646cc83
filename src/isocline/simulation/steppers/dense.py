"""What both methods do once they have a step's polynomials: find the first crossing, fill the
outputs, and see whether the run can go on.

The polynomials lie in memory, a row each and from the constant up: the states', then the watched
functions'. Their variable is s = (time - t)/scale.
"""

import math
from collections.abc import Sequence

from isocline.simulation.steppers.frame import HUGE, TINY, Layout, Slot, Stop
from isocline.simulation.steppers.ir import (
    POINTER,
    REAL,
    TRUTH,
    WHOLE,
    Array,
    Function,
    Module,
    Value,
    Variable,
)
from isocline.simulation.steppers.system import System

# A crossing is put this far beyond its bound, as a share of the function's change over the step. It
# is above rounding, so that the run does not cross back at once.
_OVERSHOOT = 4e-15
_ADVANCES = 60  # towards a crossing. They converge quadratically, but slowly where it only grazes
# A logarithm may rise freely while its state is too small to matter, and beyond that by a few
# e-foldings in a step: the series of exp(u) about a tiny value does not foresee a revival.
_NEGLIGIBLE, _E_FOLDINGS = -40.0, 5.0
_ONE_AS_BITS = 1023 << 52


def inverse_root(x: Value, n: int, factor: float) -> Value:
    """About factor * x^(-1/n), and at most 7 % more: a float's bits are nearly its logarithm."""
    offset = _ONE_AS_BITS + _ONE_AS_BITS // n + round(math.log2(factor) * 2**52)
    return (offset - (x.bits_as(WHOLE) >> 32) * round(2**32 / n)).bits_as(REAL)


def is_stuck(t: Value, step: Value) -> Value:
    """Whether the step would move the clock by two units of rounding at most."""
    return ~(step > t.times_plus(4e-16, 1e-290))


def is_unsound(system: System, y: Sequence[Value], new: Sequence[Value]) -> Value:
    """Whether a step must be taken again, shorter."""
    size = y[0].code.constant(0)
    for value in new:
        size = size + abs(value)
    unsound = ~(size < math.inf)
    for i in sorted(system.logs):
        unsound = unsound | (new[i] > y[i].at_least(_NEGLIGIBLE) + _E_FOLDINGS)
    for i in sorted(system.factored):
        unsound = unsound | (y[i] * new[i] < 0)
    return unsound


def is_far(system: System, y: Sequence[Value]) -> Value:
    far = y[0].code.constant(False, TRUTH)
    for i, value in enumerate(y):
        if i in system.logs:
            far = far | (value > math.log(HUGE))
        else:
            far = far | (abs(value) > HUGE)
    return far


def has_crashed(system: System, y: Sequence[Value]) -> Value:
    crashed = y[0].code.constant(False, TRUTH)
    for i in sorted(system.factored):
        crashed = crashed | ((y[i] > 0) & (y[i] < TINY))
    return crashed


class Steps:
    """The part of a method's main function that takes a step's polynomials and moves the run on.

    The function's arguments are the frame, the output times, the outputs, and room to work in.
    """

    def __init__(self, code: Function, system: System, degree: int) -> None:
        self._code, self._system, self._stride = code, system, degree + 1
        self.frame, self._times, self._outputs, self.polynomials = map(Array, code.arguments[:4])
        self.layout = Layout(len(system.states))
        self.size = (len(system.states) + len(system.watched)) * self._stride
        self.t, self.step = Variable(self.frame[Slot.TIME]), Variable(self.frame[Slot.STEP])
        self._steps = Variable(self.frame[Slot.STEPS])
        self._due = Variable(self._times[self.frame[Slot.ROW].converted(WHOLE)])
        self._stop = code.variable(Stop.RUNNING, WHOLE)
        _define_outputs(code.module, self.layout, self._stride)
        if system.watched:
            _define_crossing(code.module, self._stride)

    def row(self, k: int | Value) -> Array:
        return self.polynomials.after(k * self._stride)

    def stop_if(self, test: Value, reason: Stop) -> None:
        """Of several reasons, the last that is given stands."""
        code = self._code
        self._stop.value = test.select(code.constant(reason, WHOLE), self._stop.value)

    def is_over(self) -> Value:
        """Count one more attempt at a step, unless there is a reason to stop."""
        steps = self._steps.value
        is_over = (self._stop.value > Stop.RUNNING) | (steps <= 0)
        self._steps.value = is_over.select(steps, steps - 1)
        return is_over

    def leave(self) -> None:
        self.frame[Slot.TIME], self.frame[Slot.STEP] = self.t.value, self.step.value
        self.frame[Slot.STEPS] = self._steps.value
        self._code.leave(self._stop.value)

    def first_crossing(self, s: Value) -> tuple[Value, Value]:
        """The s up to which every watched function stays within its bounds, and the Slot.SWITCH of
        the one that then leaves; or -1.
        """
        code, count = self._code, len(self._system.watched)
        reach, switch = Variable(s), code.variable(-1)
        first = self.layout.parameters.start + len(self._system.parameters) - 2 * count
        with code.each(2 * count) as bound:
            sign = (bound & 1).converted(REAL).times_plus(-2, 1)
            row = self.row((bound >> 1) + len(self._system.states))
            arguments = [row.pointer, self.frame[bound + first], sign, reach.value]
            signed = code.call("crossing", arguments, REAL)
            with code.when(abs(signed) < reach.value):
                reach.value = abs(signed)
                switch.value = (signed > 0).select(bound.converted(REAL), -1)
        return reach.value, switch.value

    def move_to(self, t: Value, scale: Value, y: Sequence[Value]) -> None:
        """Accept the step that ends at this time and state."""
        code = self._code
        with code.when(self._due.value <= t):
            pointers = [
                a.pointer for a in (self.frame, self._times, self._outputs, self.polynomials)
            ]
            self._due.value = code.call("outputs", [*pointers, self.t.value, scale, t], REAL)
        self.t.value = t
        self.stop_if(has_crashed(self._system, y), Stop.CRASHED)
        self.stop_if(is_far(self._system, y), Stop.FAR)

    def finish(self, switch: Value | None) -> None:
        """These reasons outweigh any other."""
        if switch is not None:
            self.frame[Slot.SWITCH] = switch
            self.stop_if(switch >= 0, Stop.CROSSED)
        self.stop_if(self.t.value >= self.frame[Slot.END], Stop.DONE)


def horner(row: Array, stride: int, s: Value) -> Value:
    total = row[stride - 1]
    for k in reversed(range(stride - 1)):
        total = total.times_plus(s, row[k])
    return total


def _define_outputs(module: Module, layout: Layout, stride: int) -> None:
    """It fills the outputs up to a time, and gives the time of the next."""
    code = module.function("outputs", [POINTER] * 4 + [REAL] * 3, REAL)
    frame, times, outputs, polynomials = map(Array, code.arguments[:4])
    t, scale, until = code.arguments[4:]
    row = Variable(frame[Slot.ROW].converted(WHOLE))
    with code.loop():
        time = times[row.value]
        with code.when(time > until):
            code.leave(time)
        s = (time - t) / scale
        with code.each(layout.states) as i:
            value = horner(polynomials.after(i * stride), stride, s)
            outputs[row.value * layout.states + i] = value.at_least(frame[i + layout.low.start])
        row.value = row.value + 1
        frame[Slot.ROW] = row.value.converted(REAL)
        with code.when(time >= frame[Slot.END]):
            code.leave(time)


def _define_crossing(module: Module, stride: int) -> None:
    """It gives the first s before `reach` at which g = sign * (polynomial - bound) falls below
    zero; or `reach`; or minus the s up to which it is sure that g does not.

    With |g''| <= M, the parabola g + g' d - M d^2/2 lies below g, so its root is safe to advance
    to. No crossing is passed over, however briefly g is negative.
    """
    code = module.function("crossing", [POINTER, REAL, REAL, REAL], REAL)
    row, (bound, sign, reach) = Array(code.arguments[0]), code.arguments[1:]
    change, curvature = code.constant(0), code.constant(0)
    for k in reversed(range(1, stride)):
        change = (change + abs(row[k])) * reach
        if k > 1:
            curvature = curvature.times_plus(reach, abs(row[k]) * (k * (k - 1)))
    start = sign * (row[0] - bound)
    with code.when(~(start < change) | ~(change > 0)):  # this also passes over NaN
        code.leave(reach)
    start = start.at_least(0) + change * _OVERSHOOT
    s = code.variable(0)
    with code.each(_ADVANCES):
        value, slope = code.constant(0), code.constant(0)
        for k in reversed(range(1, stride)):
            value = (value + row[k]) * s.value
            slope = slope.times_plus(s.value, row[k] * k)
        g, slope = sign.times_plus(value, start) / change, sign * slope / change
        with code.when(g < _OVERSHOOT / 2):
            code.leave(s.value.at_least(1e-300))
        bend = curvature / change
        root = slope.times_plus(slope, 2 * bend * g).intrinsic("sqrt")
        s.value = s.value + (slope < 0).select(2 * g / (root - slope), (slope + root) / bend)
        with code.when(~(s.value < reach)):
            code.leave(reach)
    code.leave(-s.value)
