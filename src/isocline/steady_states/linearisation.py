"""An algebraic point of rest of a rational field -> the Equilibrium, with its exact stability."""

from collections.abc import Sequence
from typing import TypeVar

import sympy as sp
from flint import arb, ctx

from isocline import budget
from isocline.algebra.inertia import Inertia, ball_inertia, inertia
from isocline.algebra.matrices import blocks, characteristic
from isocline.algebra.points import BITS, Point
from isocline.algebra.polynomials import evaluate
from isocline.algebra.roots import Algebraic
from isocline.steady_states.digits import bits_for, number
from isocline.steady_states.eigenvalues import eigenvalues
from isocline.steady_states.results import Equilibrium, stability
from isocline.symbolic.conservation import Law, reduced
from isocline.symbolic.field import Field

Scalar = TypeVar("Scalar", arb, Algebraic)

_SECOND_TRY_BITS = 16 * BITS  # still far cheaper than arithmetic in the point's number field
_KEPT_BITS = 4 * BITS  # of enclosures that stand for a point, and cannot be refined later


def _block(matrix: Sequence[Sequence[Scalar]], indices: Sequence[int]) -> list[list[Scalar]]:
    return [[matrix[i][j] for j in indices] for i in indices]


class Linearisation:
    """The Jacobian on a level set, at equilibria only: there the slope of num/den is num'/den."""

    def __init__(self, field: Field, laws: Sequence[Law]) -> None:
        self._denominators = [rate.den for rate in field.rates]
        self._slopes = [[rate.num.derivative(j) for j in range(field.size)] for rate in field.rates]
        self._laws = laws

    def equilibrium(
        self, states: Sequence[sp.Symbol], point: Point, digits: int | None
    ) -> Equilibrium:
        """The point may go on beyond the states, with the values of radicals."""
        enclosure = point.enclosure(bits_for(digits))
        with ctx.workprec(BITS):
            matrix = self._at(enclosure)
            counts = self._inertia(point, matrix)

            def jacobian() -> list[list[arb]]:
                if ctx.prec == BITS:
                    return matrix
                return self._at(point.enclosure(ctx.prec))

            spectrum = eigenvalues(jacobian, counts, digits)
        in_states: Point | list[arb] = point
        if point.size > len(states):
            in_states = point.enclosure(_KEPT_BITS)[: len(states)]
        shown = {x.name: number(value, digits) for x, value in zip(states, enclosure)}
        return Equilibrium(shown, stability(counts), spectrum, in_states, point)

    def _at(self, point: Sequence[Scalar]) -> list[list[Scalar]]:
        # A constant polynomial evaluates to a rational. Adding this zero makes it a Scalar.
        zero = point[0] * 0
        matrix = []
        for slopes, denominator in zip(self._slopes, self._denominators):
            below = zero + evaluate(denominator, point)
            row = [zero] * len(slopes)
            for j, slope in enumerate(slopes):
                if slope:
                    row[j] = (zero + evaluate(slope, point)) / below
            matrix.append(row)
        return reduced(matrix, self._laws)

    def _inertia(self, point: Point, matrix: list[list[arb]]) -> Inertia | None:
        """The sum over the blocks of the block-triangular form; None if the budget runs out."""
        right = axis = 0
        try:
            for indices in blocks([[not x.is_zero() for x in row] for row in matrix]):
                counts = ball_inertia(_block(matrix, indices))
                if counts is None:
                    counts = self._inertia_near_axis(point, indices)
                right += counts.right
                axis += counts.axis
        except budget.OverBudget:
            return None
        return Inertia(right, axis)

    def _inertia_near_axis(self, point: Point, indices: Sequence[int]) -> Inertia:
        """From tighter enclosures if they tell. Only exact arithmetic can show a zero."""
        with ctx.workprec(_SECOND_TRY_BITS):
            counts = ball_inertia(_block(self._at(point.balls()), indices))
        if counts is not None:
            return counts
        one = point.exact[0] * 0 + 1
        polynomial = characteristic(_block(self._at(point.exact), indices), one)
        return inertia(polynomial, Algebraic.sign)
