"""An unfolding and a point -> the derivatives of the reduced field there, in high precision."""

from collections.abc import Mapping, Sequence
from itertools import product
from typing import NamedTuple, TypeAlias

import mpmath
import sympy as sp
from flint import arb, ctx

from isocline.algebra.intervals import ball
from isocline.steady_states.unfolding import Unfolding

DIGITS = 60  # a coefficient may lose a third of them to cancellation, and still be told from zero
_BITS = 4 * DIGITS  # a digit takes 3.33 bits; the rest is for rounding in the formulas
_GUARD_DIGITS = 5  # for the passage from Arb to mpmath, which goes through decimal text

Vector: TypeAlias = mpmath.matrix


class Eigenpair(NamedTuple):
    value: mpmath.mpc
    right: Vector
    """A column of length 1."""
    left: Vector
    """A row, whose product with `right` is 1."""


def _ordered(variables: Sequence[sp.Symbol]) -> tuple[sp.Symbol, ...]:
    """Mixed derivatives commute, so one order serves for all."""
    return tuple(sorted(variables, key=str))


class Germ:
    """The Taylor coefficients of the field at one point, each computed when it is first needed."""

    def __init__(self, unfolding: Unfolding, point: Mapping[sp.Symbol, arb]) -> None:
        self.unfolding = unfolding
        self.states = tuple(unfolding.reduced)
        self.mp = mpmath.mp.clone()
        self.mp.dps = DIGITS
        self._point = point
        self._partials: dict[tuple[sp.Symbol, ...], Vector] = {}
        self.jacobian = self.mp.matrix([list(self.partial(x)) for x in self.states]).T

    def _midpoint(self, x: arb) -> mpmath.mpf:
        if not x.is_finite():
            return self.mp.zero
        return self.mp.mpf(x.mid().str(DIGITS + _GUARD_DIGITS, radius=False))

    def partial(self, *by: sp.Symbol) -> Vector:
        """The derivative of the field by these variables in turn."""
        by = _ordered(by)
        if by not in self._partials:
            with ctx.workprec(_BITS):
                values = [ball(e, self._point) for e in self.unfolding.partials(by)]
            self._partials[by] = self.mp.matrix([self._midpoint(x) for x in values])
        return self._partials[by]

    def form(self, *vectors: Vector, also: Sequence[sp.Symbol] = ()) -> Vector:
        """The k-th derivative in the states, on k vectors; differentiated further by `also`."""
        size = len(self.states)
        total = self.mp.zeros(size, 1)
        for indices in product(range(size), repeat=len(vectors)):
            by = _ordered([*(self.states[i] for i in indices), *also])
            if any(e != 0 for e in self.unfolding.partials(by)):
                total += self.partial(*by) * self.mp.fprod(v[i] for v, i in zip(vectors, indices))
        return total

    def eigenpair(self, near: complex) -> Eigenpair:
        """For the eigenvalue of the Jacobian that is nearest to this number."""
        if len(self.states) == 1:
            return Eigenpair(self.jacobian[0, 0], self.mp.matrix([1]), self.mp.matrix([[1]]))
        values, lefts, rights = self.mp.eig(self.jacobian, left=True, right=True)
        k = min(range(len(values)), key=lambda k: abs(values[k] - near))
        right = rights[:, k] / self.mp.norm(rights[:, k])
        left = lefts[k, :] / (lefts[k, :] * right)[0]
        return Eigenpair(values[k], right, left)
