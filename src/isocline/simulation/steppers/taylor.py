"""A System -> the code of Taylor's method for it (Jorba and Zou 2005).

A step sums the solution's own power series, as far as its last two terms allow. So nearly no step
is wasted, and the sum is also the dense output.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from isocline.simulation.steppers import dense, series
from isocline.simulation.steppers.constants import Constants
from isocline.simulation.steppers.frame import Layout, Slot, Stop
from isocline.simulation.steppers.ir import POINTER, Array, Module, Value, Variable
from isocline.simulation.steppers.machine import ENTRY
from isocline.simulation.steppers.system import System
from isocline.simulation.steppers.tape import Call, Tape, tape_of

_SAFETY = 0.9  # the last term is then about a third of the tolerance, and the next far less
# A step is at most ten times the last, since a series that vanishes says nothing. One that is a
# tenth of its scale is tried again at its own, since the tolerance was measured on that scale.
_GROWTH = 10.0
# The last term over the one before is about 0.15 where accuracy limits the step. Where stability
# does, it is over 0.4: the series of exp(-z) to order p is stable up to z = 0.37 p + 1.3.
_STIFF_RATIO = 0.33
_STIFF_STEP = 3.5  # at a low order, accuracy allows more
_FLAT, _BEND = 15.0, 5.0  # beyond 15, exp(-u) and 1 - tanh(u) are under a millionth
_MEMORY, _STIFF_COUNT = 0.9, 7.0  # twelve stiff steps in a row, or most of many
_LONGEST_UNROLLED = 6000  # instructions, which take about half a second to compile


@lru_cache(maxsize=64)
def order_for(rtol: float) -> int:
    """The work is least near -log(rtol)/2 + 3. Only even ones serve, so few are compiled."""
    return min(max(2 * math.ceil(-math.log(rtol) / 4 + 1), 8), 20)


def _is_unrolled(tape: Tape, order: int) -> bool:
    return order * (tape.convolutions * order / 2 + 2 * len(tape.nodes)) < _LONGEST_UNROLLED


def room(system: System, order: int) -> int:
    """The numbers that one lane needs to work in."""
    rows = len(system.states) + len(system.watched)
    return rows * (order + 1) + series.table_size(tape_of(system), order)


@dataclass(frozen=True)
class Attempt:
    """The series at a point, and the step that they allow, in units of their scale."""

    states: list[list[Value]]
    watched: list[list[Value]]
    s: Value
    to_end: Value
    is_misscaled: Value
    is_stiff: Value


class Method:
    """What one run and many in lanes share. It is made before the loop over the steps."""

    def __init__(
        self, system: System, order: int, frame: Array, parameters: Sequence[Value], work: Array
    ) -> None:
        self._system, self._order, self._frame = system, order, frame
        self._layout, self._tape = Layout(len(system.states)), tape_of(system)
        self._memory = None if _is_unrolled(self._tape, order) else work
        self._constants = Constants(frame.pointer.code, dict(zip(system.parameters, parameters)))
        series.prepare(self._tape, self._constants)

    def attempt(self, t: Value, scale: Value, y: Sequence[Value]) -> Attempt:
        tape, order, frame = self._tape, self._order, self._frame
        at = series.values(tape, self._constants, t, y)
        table = series.expand(tape, self._constants, at, scale, order, self._memory)
        states = [[table[i, k] for k in range(order + 1)] for i in range(len(y))]
        watched = [[table[w, k] for k in range(order)] for w in tape.watched]

        before_last, last = self._last_terms(states, watched)
        accurate = dense.inverse_root(last, order, _SAFETY)
        accurate = accurate.at_most(dense.inverse_root(before_last, order - 1, _SAFETY))
        reciprocal = 1 / scale
        to_end = (frame[Slot.END] - t) * reciprocal
        limit = to_end.at_most(frame[Slot.LONGEST] * reciprocal).at_most(_GROWTH)
        for node in tape.nodes:
            if isinstance(node, Call) and node.name in ("pow", "exp", "tanh"):
                value, slope = table[node.argument, 0], table[node.argument, 1]
                limit = limit.at_most(_foreseen(node.name, value, slope))
        s = limit.at_most(accurate)
        is_stiff = last * s > before_last * max(_STIFF_RATIO, _STIFF_STEP / order)
        return Attempt(states, watched, s, to_end, accurate < 1 / _GROWTH, is_stiff)

    def _last_terms(
        self, states: list[list[Value]], watched: list[list[Value]]
    ) -> tuple[Value, Value]:
        """The largest of each of the last two orders, in units of the tolerance."""
        frame, layout = self._frame, self._layout
        before_last, last = [], []
        for i, cs in enumerate(states):
            size = abs(cs[0]) + abs(cs[1])  # with the change, since a state may start at zero
            tolerance = frame[layout.relative.start + i].times_plus(
                size, frame[layout.absolute.start + i]
            )
            weight = 1 / tolerance
            before_last.append(abs(cs[-2]) * weight)
            last.append(abs(cs[-1]) * weight)
        largest = _largest(before_last)
        for cs in watched:  # an unused one may be NaN, which `at_least` passes over
            weight = 1 / frame[Slot.RTOL].times_plus(abs(cs[0]) + abs(cs[1]) + abs(cs[2]), 1e-300)
            largest = largest.at_least((abs(cs[-1]) + abs(cs[-2])) * weight)
        return largest, _largest(last)

    def summed(self, attempt: Attempt, s: Value) -> list[Value]:
        new = [polynomial(cs, s) for cs in attempt.states]
        for i in sorted(self._system.clipped):
            new[i] = new[i].at_least(self._frame[self._layout.low.start + i])
        return new


def _foreseen(function: str, u: Value, slope: Value) -> Value:
    """How far the series of a function of u can be trusted, as u moves towards zero.

    That of a root may pass smoothly through zero, where the root itself does not. Those of exp and
    tanh are flat far out, and show no sign of a pulse or a front that lies ahead.
    """
    distance = abs(u)
    if function != "pow":
        distance = (distance - _FLAT).at_least(_BEND)
    return (u * slope < 0).select(distance / abs(slope), _GROWTH)


def _largest(values: Sequence[Value]) -> Value:
    """By halves, which takes fewer comparisons in a row."""
    if len(values) == 1:
        return values[0]
    half = len(values) // 2
    return _largest(values[:half]).at_least(_largest(values[half:]))


def polynomial(coefficients: Sequence[Value], s: Value) -> Value:
    """Horner's rule on the even and the odd half, which can be summed side by side."""
    square = s * s
    halves = []
    for half in (coefficients[0::2], coefficients[1::2]):
        total = half[-1]
        for c in reversed(half[:-1]):
            total = total.times_plus(square, c)
        halves.append(total)
    even, odd = halves
    return odd.times_plus(s, even)


def shorter(attempt: Attempt, scale: Value) -> Value:
    """The scale for another attempt. After an unsound step, it allows half of that step at most."""
    s = attempt.s.code.constant(1).at_most(attempt.s)
    return scale * attempt.is_misscaled.select(s, s * (0.5 / _GROWTH))


def counted(stiffness: Variable, attempt: Attempt) -> Value:
    """Count this step, and tell whether stability has limited enough of the last ones."""
    one = attempt.s.code.constant(1)
    stiffness.value = stiffness.value.times_plus(_MEMORY, attempt.is_stiff.select(one, 0))
    return stiffness.value > _STIFF_COUNT


def module(system: System, order: int) -> Module:
    """For one run. Its arguments are those that `dense.Steps` describes."""
    code = Module().function(ENTRY, [POINTER] * 4)
    steps = dense.Steps(code, system, order)
    frame, layout = steps.frame, steps.layout
    parameters = [frame[layout.parameters.start + k] for k in range(len(system.parameters))]
    method = Method(system, order, frame, parameters, steps.polynomials.after(steps.size))
    state = [Variable(frame[k]) for k in range(layout.y.start, layout.y.stop)]
    stiffness = code.variable(0)
    with code.loop() as loop:
        loop.leave_if(steps.is_over())
        t, scale, y = steps.t.value, steps.step.value, [x.value for x in state]
        attempt = method.attempt(t, scale, y)
        _store(steps, attempt, order)
        s, switch = attempt.s, None
        if system.watched:
            s, switch = steps.first_crossing(s)
        new = method.summed(attempt, s)
        with code.when(attempt.is_misscaled | dense.is_unsound(system, y, new)):
            steps.step.value = shorter(attempt, scale)
            steps.stop_if(dense.is_stuck(t, steps.step.value), Stop.STUCK)
            loop.again()
        for variable, value in zip(state, new):
            variable.value = value
        is_last = s >= attempt.to_end
        step = is_last.select(scale, attempt.s * scale)  # the last may be cut to nearly nothing
        steps.step.value = step
        is_long = frame[Slot.END] - t > frame[Slot.PATIENCE] * step
        steps.stop_if(counted(stiffness, attempt) & is_long, Stop.STIFF)
        steps.stop_if(dense.is_stuck(t, step), Stop.STUCK)
        steps.move_to(is_last.select(frame[Slot.END], s.times_plus(scale, t)), scale, new)
        steps.finish(switch)
    for i, variable in enumerate(state):
        frame[layout.y.start + i] = variable.value
    steps.leave()
    return code.module


def _store(steps: dense.Steps, attempt: Attempt, order: int) -> None:
    for i, coefficients in enumerate([*attempt.states, *attempt.watched]):
        row = steps.row(i)
        row[order] = 0  # a watched function has one order less
        for k, c in enumerate(coefficients):
            row[k] = c
