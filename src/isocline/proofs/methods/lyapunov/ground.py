"""The field in which a certificate's numbers lie: functions on a chart, or one point's algebraic
numbers.
"""

from collections.abc import Callable, Sequence
from typing import Any, Protocol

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


class Ground(Protocol):
    zero: Any

    def value(self, symbol: sp.Expr) -> Any: ...
    def approximate(self, x: Any) -> float: ...
    def sign(self, x: Any) -> int:
        """0 if it is not known."""

    def shown(self, x: Any) -> sp.Expr: ...
    def cost(self, x: Any) -> int: ...
    def condition(self, x: Any) -> sp.Basic:
        """That x is positive, where its sign is not known."""


class OnChart:
    def __init__(
        self, arithmetic: Arithmetic, sample: Sample, sign: Callable[[sp.Expr], int], seed: int
    ) -> None:
        self._on, self.zero, self._sign = arithmetic, arithmetic(sp.S.Zero), sign
        known = generic_floats(sample, seed)
        self._point = [
            fmpq(
                *float(
                    approximate(s, known) if s.free_symbols <= set(known) else 1.0
                ).as_integer_ratio()
            )
            for s in arithmetic.ring.symbols
        ]

    def value(self, symbol: sp.Expr) -> Ratio:
        return self._on(symbol)

    def approximate(self, x: Ratio) -> float:
        return float(x.num(*self._point) / x.den(*self._point))

    def sign(self, x: Ratio) -> int:
        return self._on.region.sign(x) or self._sign(self.shown(x))

    def shown(self, x: Ratio) -> sp.Expr:
        return self._on.shown(x)

    def cost(self, x: Ratio) -> int:
        return len(x)

    def condition(self, x: Ratio) -> sp.Basic:
        sign, rest = self._on.region.unsigned(x)
        e = self._on.shown(sign * product(rest, self._on.ring.one) if rest else x)
        top, bottom = sp.fraction(sp.together(e))
        is_plain = all(
            f.as_base_exp()[0] in self._on.chart.positive or f.is_positive
            for f in sp.Mul.make_args(bottom)
        )
        return (
            inequality(sp.expand(top))
            if is_plain and len(rest) == 1
            else sp.Gt(e, 0, evaluate=False)
        )


class AtPoint:
    def __init__(self, coordinates: Sequence[sp.Expr], point: Point) -> None:
        self._values, self.zero = dict(zip(coordinates, point.exact)), point.exact[0] * 0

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
            powers = [self.zero + 1]
            while len(powers) < x.root.minimal.degree():
                powers.append(powers[-1] * coordinate)
            columns = {k: dict(enumerate(power.value.coeffs())) for k, power in enumerate(powers)}
            weights = weights_on(columns, dict(enumerate(x.value.coeffs())), fmpq(0))
            if weights is not None:
                return sp.Add(*(to_rational(w) * symbol**k for k, w in weights.items()))
        raise KeyError("no one coordinate generates the field")

    def cost(self, x: Algebraic) -> int:
        return int(x.value.length())

    def condition(self, x: Algebraic) -> sp.Basic:
        return sp.S(x.sign() > 0)
