"""Signs that show at a glance, for choosing how to print a formula or to solve an equation.

A factor is signed by its terms, or with the help of one given polynomial. An answer takes
microseconds. Verdicts do not rest on it: their signs are proved in `proofs.implications`.
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from math import prod

from isocline.algebra.polynomials import Poly, evident_sign, factor, product
from isocline.algebra.positivity import by_one_hypothesis
from isocline.algebra.ring import Ratio


@dataclass(frozen=True)
class Region:
    """Where the variables in `positive` and the polynomials in `given` are positive."""

    positive: frozenset[int]
    given: tuple[Poly, ...] = ()
    _known: dict[str, int] = field(default_factory=dict, init=False, compare=False, repr=False)

    def assuming(self, *more: Poly | Ratio) -> Region:
        """Each is stripped of the factors whose signs are known."""
        region = self
        for value in more:
            sign, rest = region.unsigned(value)
            one = (value.num if isinstance(value, Ratio) else value) ** 0
            if rest or sign <= 0:
                region = replace(region, given=(*region.given, sign * product(rest, one)))
        return region

    def unsigned(self, value: Poly | Ratio) -> tuple[int, list[Poly]]:
        """A sign and the factors of unknown sign: their product has the sign of
        `value`, if not 0.
        """
        parts = (value.num, value.den) if isinstance(value, Ratio) else (value,)
        sign, rest = 1, []
        for part in parts:
            if known := evident_sign(part, self.positive):
                sign *= known
                continue
            constant, found = factor(part)
            sign *= (constant > 0) - (constant < 0)
            for f, n in found:
                if n % 2 and not (known := self._factor_sign(f)):
                    rest.append(f)
                elif n % 2:
                    sign *= known
        return sign, rest

    def sign(self, value: Poly | Ratio, strict: bool = True) -> int:
        """+1 or -1 if that shows, else 0. If not `strict`, the value may also be zero."""
        top = value.num if isinstance(value, Ratio) else value
        sign, rest = self.unsigned(value)
        if rest:
            # A hypothesis may sign a product and none of its factors.
            sign *= prod(map(self._factor_sign, rest)) or self._factor_sign(product(rest, top**0))
        if strict and sign and not evident_sign(top, self.positive):
            squares = (f for f, n in factor(top)[1] if n % 2 == 0)
            return sign if all(map(self._factor_sign, squares)) else 0
        return sign

    def _factor_sign(self, f: Poly) -> int:
        if sign := evident_sign(f, self.positive):
            return sign
        key = str(f)
        if key not in self._known:
            self._known[key] = next((s for s in (1, -1) if self._is_positive(s * f)), 0)
        return self._known[key]

    def _is_positive(self, p: Poly) -> bool:
        return any(
            p != multiplier * g or evident_sign(multiplier, self.positive)
            for multiplier, g in by_one_hypothesis(p, self.given, self.positive)
        )
