"""The field in which the coefficients of a Lyapunov function lie.

For all parameters it is that of the rational functions on a chart. At numbers it is the number
field of one equilibrium. In either the equilibrium's equations hold identically, so that they need
no handling anywhere else.
"""

from collections.abc import Callable, Sequence
from typing import Protocol, TypeVar

import sympy as sp
from flint import fmpq

from isocline.algebra.cones import weights_on
from isocline.algebra.floats import approximate
from isocline.algebra.points import Point
from isocline.algebra.polynomials import product
from isocline.algebra.ring import Ratio, to_rational
from isocline.algebra.roots import Algebraic
from isocline.proofs.locus import Arithmetic
from isocline.proofs.samples import Sample, generic_floats
from isocline.symbolic.coordinates import inequality

Scalar = TypeVar("Scalar", Ratio, Algebraic)


class Ground(Protocol[Scalar]):
    """A constant outside the field raises KeyError."""

    zero: Scalar
    one: Scalar

    def value(self, symbol: sp.Expr) -> Scalar:
        """Of a parameter, or of a coordinate of the equilibrium."""

    def approximate(self, x: Scalar) -> float:
        """At the point where the linear programme is solved."""

    def sign(self, x: Scalar) -> int:
        """0 if it is not known."""

    def shown(self, x: Scalar) -> sp.Expr:
        """In the parameters and the coordinates."""

    def cost(self, x: Scalar) -> int:
        """Its length, to choose pivots by."""

    def condition(self, x: Scalar) -> sp.Basic:
        """That x is positive, where its sign is not known."""


class OnChart:
    """Rational functions on a chart. `proved_sign` is asked for a sign that does not show."""

    def __init__(
        self, on: Arithmetic, sample: Sample, proved_sign: Callable[[sp.Expr], int], seed: int
    ) -> None:
        self._on, self._proved_sign = on, proved_sign
        self.zero, self.one = on(sp.S.Zero), on(sp.S.One)
        known = generic_floats(sample, seed)
        # In fractions, since a long polynomial in floats could lose its sign to cancellation.
        self._point = []
        for symbol in on.ring.symbols:
            value = 1.0  # for a state, which no coefficient holds
            if symbol.free_symbols <= set(known):
                value = float(approximate(symbol, known))
            self._point.append(fmpq(*value.as_integer_ratio()))

    def value(self, symbol: sp.Expr) -> Ratio:
        return self._on(symbol)

    def approximate(self, x: Ratio) -> float:
        return float(x.num(*self._point) / x.den(*self._point))

    def sign(self, x: Ratio) -> int:
        at_a_glance = self._on.region.sign(x)
        if at_a_glance != 0:
            return at_a_glance
        return self._proved_sign(self.shown(x))

    def shown(self, x: Ratio) -> sp.Expr:
        return self._on.shown(x)

    def cost(self, x: Ratio) -> int:
        return len(x)

    def condition(self, x: Ratio) -> sp.Basic:
        """On the factors whose signs are not known; as a paper would put it, if there is one."""
        sign, doubtful = self._on.region.unsigned(x)
        if not doubtful:
            return sp.Gt(self.shown(x), 0, evaluate=False)
        e = self._on.shown(sign * product(doubtful, self._on.ring.one))
        top, bottom = sp.fraction(sp.together(e))
        if len(doubtful) == 1 and all(map(self._is_plainly_positive, sp.Mul.make_args(bottom))):
            return inequality(sp.expand(top))
        return sp.Gt(e, 0, evaluate=False)

    def _is_plainly_positive(self, factor: sp.Expr) -> bool:
        return factor.as_base_exp()[0] in self._on.chart.positive or bool(factor.is_positive)


class AtPoint:
    """The algebraic numbers of one equilibrium, whose coordinates have these names."""

    def __init__(self, coordinates: Sequence[sp.Expr], point: Point) -> None:
        self._values = dict(zip(coordinates, point.exact))
        self.zero = point.exact[0] * 0
        self.one = self.zero + 1

    def value(self, symbol: sp.Expr) -> Algebraic:
        return self._values[symbol]

    def approximate(self, x: Algebraic) -> float:
        return float(x)

    def sign(self, x: Algebraic) -> int:
        return x.sign()

    def shown(self, x: Algebraic) -> sp.Expr:
        """As a polynomial in one of the coordinates."""
        if x.value.degree() < 1:
            return to_rational(x.value[0])
        for symbol, coordinate in self._values.items():
            powers = [self.one]
            while len(powers) < x.root.minimal.degree():
                powers.append(powers[-1] * coordinate)
            weights = weights_on(dict(enumerate(map(_as_vector, powers))), _as_vector(x), fmpq(0))
            if weights is not None:
                return sp.Add(*(to_rational(w) * symbol**k for k, w in weights.items()))
        raise KeyError("no one coordinate generates the field")

    def cost(self, x: Algebraic) -> int:
        return int(x.value.length())

    def condition(self, x: Algebraic) -> sp.Basic:
        return sp.S(x.sign() > 0)


def _as_vector(x: Algebraic) -> dict[int, fmpq]:
    return dict(enumerate(x.value.coeffs()))
