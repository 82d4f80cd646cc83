"""A System -> the code of the Radau IIA method of seven stages and order 13, for stiff runs.

It follows Hairer and Wanner (1996, section IV.8): a simplified Newton iteration on the exact
Jacobian J, parted into one linear system (eigenvalue/h - J) for each eigenvalue of the method.

A vector of eight lanes holds a quantity at the start of the step and at its seven stages, so the
rates are computed at all of them at once. Another kind holds four complex numbers, the real parts
first: one for the real eigenvalue, and one for each conjugate pair.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.polynomial import Legendre

from isocline.simulation.steppers import dense, series
from isocline.simulation.steppers.constants import Constants
from isocline.simulation.steppers.elimination import Elimination, Operation, eliminate
from isocline.simulation.steppers.frame import Slot, Stop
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
from isocline.simulation.steppers.tape import tape_of

STAGES = 7
_WIDTH = STAGES + 1
_SWAPPED, _REAL_PARTS, _IMAGINARY_PARTS = (
    [4, 5, 6, 7, 0, 1, 2, 3],
    [0, 1, 2, 3] * 2,
    [4, 5, 6, 7] * 2,
)

_LEAST_RTOL = 1e-13  # Newton's iteration cannot get below the rounding in the rates
_CONVERGED = 0.03  # of the tolerance: what the iteration may leave
_ITERATIONS, _SLOW = 12, 0.9  # it is given up after so many, or if it contracts by less
# The estimate is of order 7. It overstates the error of the dense output by about this factor, and
# that of the step's end by far more.
_SLACK = 20.0
_WATCHED_SHARE = 1e-4  # the most that a watched function's last term may be of its first three
_ROUNDING = 1e-10  # what that of the states and of the clock becomes in such a last term
_SAFETY, _LEAST_FACTOR, _MOST_FACTOR = 0.85, 0.2, 4.0  # of one step to the last
# A step costs some twenty of Taylor's, each of which is stable up to h |J| = 5 or so. It hands back
# when that would have done as well for so many steps in a row.
_MILD, _MILD_STEPS = 60.0, 20


@dataclass(frozen=True)
class _Tableau:
    """Matrices act on the eight lanes."""

    nodes: np.ndarray
    powers: np.ndarray
    """From a polynomial's values at the nodes to its coefficients."""
    slopes: np.ndarray
    """And to the values of its derivative."""
    eigenvalues: np.ndarray
    to_modes: np.ndarray
    from_modes: np.ndarray


@cache
def _tableau() -> _Tableau:
    """The stages are at the zeros of P_7 - P_6, moved to (0, 1]. Collocation gives the rest."""
    radau = Legendre.basis(STAGES, (0, 1)) - Legendre.basis(STAGES - 1, (0, 1))
    nodes = np.array([0, *np.sort(radau.roots())[:-1], 1])
    gaps = nodes[:, None] - nodes + np.eye(_WIDTH)
    weights = 1 / gaps.prod(
        axis=1
    )  # barycentric, which lose no digits as a Vandermonde matrix does
    slopes = weights / weights[:, None] / gaps - np.eye(_WIDTH)
    slopes -= np.diag(slopes.sum(axis=1))
    lagrange = [np.poly(np.delete(nodes, j))[::-1] * weights[j] for j in range(_WIDTH)]

    eigenvalues, vectors = np.linalg.eig(slopes[1:, 1:])
    kept = np.argsort(eigenvalues.imag)[STAGES // 2 :]  # the real one is first
    left = np.linalg.inv(vectors)[kept]
    right = vectors[:, kept] * [1, 2, 2, 2]  # a conjugate pair adds up to twice a real part
    return _Tableau(
        nodes,
        np.transpose(lagrange),
        slopes,
        np.concatenate([eigenvalues[kept].real, eigenvalues[kept].imag]),
        np.pad(np.vstack([left.real, left.imag]), ((0, 0), (1, 0))),
        np.pad(np.hstack([right.real, -right.imag]), ((1, 0), (0, 0))),
    )


def _applied(matrix: np.ndarray, vector: Value) -> Value:
    code = vector.code
    halves = [code.constant(0), code.constant(0)]  # which are summed side by side
    for j, column in enumerate(matrix.T):
        if column.any():
            lane = vector.shuffled([j] * _WIDTH)
            halves[j % 2] = code.vector(column).times_plus(lane, halves[j % 2])
    return halves[0] + halves[1]


def _define_interpreter(module: Module) -> None:
    """It runs a programme of `elimination` on cells of four complex numbers."""
    code = module.function("interpret", [POINTER, POINTER, WHOLE])
    cells, programme = Array(code.arguments[0], REAL, _WIDTH), Array(code.arguments[1], WHOLE)
    conjugating = code.vector([1] * 4 + [-1] * 4)
    with code.each(code.arguments[2]) as k:
        operation, target, a, b = (programme[k * 4 + field] for field in range(4))
        a, b = cells[a], cells[b]
        crossed = a.shuffled(_SWAPPED) * -conjugating * b.shuffled(_IMAGINARY_PARTS)
        product = a.times_plus(b.shuffled(_REAL_PARTS), crossed)
        cells[target] = (operation > Operation.SUBTRACT).select(product, cells[target] - product)
        with code.when(operation >= Operation.INVERT):
            # Scaled, since the square of 1/h may be beyond the floats.
            size = 1 / (abs(a) + abs(a.shuffled(_SWAPPED)))
            unit = a * size
            squares = unit * unit
            cells[target] = unit * conjugating * size / (squares + squares.shuffled(_SWAPPED))
    code.leave(code.constant(0, WHOLE))


@dataclass(frozen=True)
class Written:
    module: Module
    """Its arguments are those of `dense.Steps`, and then the programmes."""
    programmes: np.ndarray
    room: int


def written(system: System) -> Written:
    elimination = eliminate(series.dependencies(tape_of(system)))
    writer = _Writer(system, elimination)
    writer.write()
    programmes = np.array([*elimination.factoring, *elimination.solving], np.int64)
    return Written(writer.code.module, programmes, writer.room)


class _Writer:
    def __init__(self, system: System, elimination: Elimination) -> None:
        self.system, self.elimination, self.tape = system, elimination, tape_of(system)
        self.n, self.tableau = len(system.states), _tableau()
        self.code = code = Module().function(ENTRY, [POINTER] * 5)
        _define_interpreter(code.module)
        self.steps = dense.Steps(code, system, STAGES)
        self.frame, layout = self.steps.frame, self.steps.layout
        self.y = self.frame.after(layout.y.start)
        self.absolute = self.frame.after(layout.absolute.start)
        self.relative = self.frame.after(layout.relative.start)
        self.low = self.frame.after(layout.low.start)
        given = self.frame.after(layout.parameters.start)
        self.constants = Constants(code, {p: given[k] for k, p in enumerate(system.parameters)})
        series.prepare(self.tape, self.constants)

        self.room = self.steps.size
        self.changes = self._allot(self.n, _WIDTH)  # of each state, from the start to each stage
        self.rates = self._allot(self.n + len(system.watched), _WIDTH)  # and the watched functions
        self.cells = self._allot(self.n + len(elimination.cells), _WIDTH)
        self.jacobian = self._allot(len(elimination.cells), 1)
        self.weights, self.new = self._allot(self.n, 1), self._allot(self.n, 1)

    def _allot(self, count: int, width: int) -> Array:
        array = self.steps.polynomials.after(self.room, width)
        self.room += count * width
        return array

    def write(self) -> None:
        code, steps, frame = self.code, self.steps, self.frame
        last_step = code.variable(0)  # of the polynomials that are in memory; 0 if there are none
        mild_steps = code.variable(0)
        with code.each(len(self.elimination.cells)) as entry:
            self.jacobian[entry] = 0  # those that only fill in stay so
        with code.loop() as loop:
            loop.leave_if(steps.is_over())
            t = steps.t.value
            to_end = frame[Slot.END] - t
            h = steps.step.value.at_most(frame[Slot.LONGEST]).at_most(to_end)
            fastest = self._factor(t, h)
            self._guess(h, last_step.value)
            has_converged = self._iterate(t, h)
            error = self._squared_error(t, h)
            factor = dense.inverse_root(error, 2 * _WIDTH, _SAFETY)
            factor = factor.at_least(_LEAST_FACTOR).at_most(_MOST_FACTOR)
            y = [self.y[i] for i in range(self.n)]
            is_sound = ~dense.is_unsound(self.system, y, [self.new[i] for i in range(self.n)])
            is_sound = is_sound & has_converged
            with code.when(~(is_sound & (error <= 1))):
                steps.step.value = h * is_sound.select(factor.at_most(_SAFETY), 0.5)
                last_step.value = is_sound.select(last_step.value, 0)
                steps.stop_if(dense.is_stuck(t, steps.step.value), Stop.STUCK)
                loop.again()
            self._store_polynomials()
            last_step.value = h
            steps.step.value = (h >= to_end).select(steps.step.value, h * factor)
            mild_steps.value = (h * fastest < _MILD).select(mild_steps.value + 1, 0)
            steps.stop_if(mild_steps.value >= _MILD_STEPS, Stop.RELAXED)
            steps.stop_if(dense.is_stuck(t, steps.step.value), Stop.STUCK)
            self._accept(t, h, to_end, last_step)
        steps.leave()

    def _interpret(self, first: int, count: int) -> None:
        programme = Array(self.code.arguments[4], WHOLE).after(4 * first)
        arguments = [self.cells.pointer, programme.pointer, self.code.constant(count, WHOLE)]
        self.code.call("interpret", arguments, WHOLE)

    def _solve(self) -> None:
        self._interpret(len(self.elimination.factoring), len(self.elimination.solving))

    def _values(self, t: Value, y: list[Value], is_trial: Value | None = None) -> list[Value]:
        for i in sorted(self.system.rooted):
            y[i] = y[i].at_least(self.low[i])
        return series.values(self.tape, self.constants, t, y, is_trial)

    def _factor(self, t: Value, h: Value) -> Value:
        """Factor eigenvalue/h - J, and give the largest entry on the diagonal of J."""
        code, n = self.code, self.n
        at = self._values(t, [self.y[i] for i in range(n)])
        for i, row in enumerate(series.gradients(self.tape, self.constants, at)):
            for j, slope in row.items():
                self.jacobian[self.elimination.cells[i, j] - n] = slope
        with code.each(len(self.elimination.cells)) as entry:
            slope = self.jacobian[entry]
            slope = (abs(slope) < np.inf).select(slope, 0)  # as that of a root at zero is not
            self.cells[entry + n] = code.vector([-1] * 4 + [0] * 4) * slope
        shift, fastest = code.vector(self.tableau.eigenvalues) / h, code.variable(0)
        with code.each(n) as k:
            self.cells[k + n] = self.cells[k + n] + shift
            fastest.value = fastest.value.at_least(abs(self.jacobian[k]))
        self._interpret(0, len(self.elimination.factoring))
        return fastest.value

    def _guess(self, h: Value, last_step: Value) -> None:
        """The last step's polynomials, carried on."""
        s = self.code.vector(self.tableau.nodes).times_plus(h / last_step, 1)
        with self.code.each(self.n) as i:
            values = dense.horner(self.steps.row(i), _WIDTH, s)
            self.changes[i] = (last_step > 0).select(values - values.shuffled([0] * _WIDTH), 0)

    def _defect(self, i: Value, reciprocal: Value) -> Value:
        """The rate less the slope of the polynomial. It is to be zero at the stages."""
        return self.rates[i] - _applied(self.tableau.slopes, self.changes[i]) * reciprocal

    def _iterate(self, t: Value, h: Value) -> Value:
        """Newton's iteration, and whether it converged."""
        code, reciprocal = self.code, 1 / h
        times = code.vector(self.tableau.nodes).times_plus(h, t)
        has_converged, before = code.variable(False, TRUTH), code.variable(np.nan)
        count = code.variable(0)
        with code.loop() as loop:
            if not self.system.watched:  # else they are computed once more, at the solution
                loop.leave_if(has_converged.value)
            stages = [self.changes[i] + self.y[i] for i in range(self.n)]
            at = self._values(times, stages, code.vector(self.tableau.nodes) > 0)
            for k, place in enumerate([*self.tape.rates, *self.tape.watched]):
                self.rates[k] = at[place]
            loop.leave_if(has_converged.value)
            with code.each(self.n) as i:
                self.cells[i] = _applied(self.tableau.to_modes, self._defect(i, reciprocal))
            self._solve()
            size = self._corrected()
            contraction = size / before.value
            is_near = size * contraction < (1 - contraction) * _CONVERGED
            has_converged.value = (size < _CONVERGED) | is_near
            before.value, count.value = size, count.value + 1
            is_hopeless = (contraction > _SLOW) | ~(size < np.inf) | (count.value >= _ITERATIONS)
            loop.leave_if(is_hopeless & ~has_converged.value)
        return has_converged.value

    def _corrected(self) -> Value:
        """Add the correction that is in the cells, and give its size in units of the tolerance."""
        code = self.code
        squares = code.variable(0, REAL, _WIDTH)
        rtol = self.frame[Slot.RTOL]
        loosening = rtol.at_least(_LEAST_RTOL) / rtol
        with code.each(self.n) as i:
            correction = _applied(self.tableau.from_modes, self.cells[i])
            self.changes[i] = change = self.changes[i] + correction
            self.new[i] = new = self.y[i] + change.lane(STAGES)
            size = abs(self.y[i]).at_least(abs(new))
            tolerance = self.relative[i].times_plus(size, self.absolute[i]) * loosening
            self.weights[i] = weight = 1 / tolerance
            squares.value = (correction * weight).times_plus(correction * weight, squares.value)
        return (squares.value.total() * (1 / STAGES)).intrinsic("sqrt")

    def _squared_error(self, t: Value, h: Value) -> Value:
        """From the defect at the start of the step. The real eigenvalue's system damps its stiff
        parts, which do no harm.
        """
        code, reciprocal = self.code, 1 / h
        with code.each(self.n) as i:
            self.cells[i] = self._defect(i, reciprocal) * code.vector([1] + [0] * STAGES)
        self._solve()
        squares, largest = code.variable(0), code.variable(0)
        with code.each(self.n) as i:
            largest.value = largest.value.at_least(abs(self.y[i]))
            error = self.cells[i].lane(0) * self.weights[i] * (1 / _SLACK)
            squares.value = error.times_plus(error, squares.value)
        with code.each(self.n + len(self.system.watched), start=self.n) as k:
            self._store_polynomial(k, self.rates[k].lane(0), self.rates[k] - self.rates[k].lane(0))
            row = self.steps.row(k)
            noise = (largest.value + abs(row[1]) * t * reciprocal) * _ROUNDING
            size = abs(row[0]) + abs(row[1]) + abs(row[2])
            error = row[STAGES] / size.times_plus(_WATCHED_SHARE, noise)
            squares.value = squares.value.at_least(error * error)
        return squares.value

    def _store_polynomial(self, k: Value, start: Value, changes: Value) -> None:
        coefficients = _applied(self.tableau.powers, changes).with_lane(0, start)
        self.steps.row(k).after(0, _WIDTH)[0] = coefficients

    def _store_polynomials(self) -> None:
        with self.code.each(self.n) as i:
            self._store_polynomial(i, self.y[i], self.changes[i])

    def _accept(self, t: Value, h: Value, to_end: Value, last_step: Variable) -> None:
        code, steps = self.code, self.steps
        s, switch = code.constant(1), None
        if self.system.watched:
            s, switch = steps.first_crossing(s)
            with code.when(s < 1):
                last_step.value = code.constant(0)
                with code.each(self.n) as i:
                    self.new[i] = dense.horner(steps.row(i), _WIDTH, s)
        with code.each(self.n) as i:
            self.y[i] = self.new[i].at_least(self.low[i])
        reached = (s * h >= to_end).select(self.frame[Slot.END], s.times_plus(h, t))
        steps.move_to(reached, h, [self.y[i] for i in range(self.n)])
        steps.finish(switch)
