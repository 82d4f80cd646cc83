"""The quick sign prover: a polynomial or a formula, and assumptions -> +1, -1, or 0 for unknown.

It serves to choose how to print a formula or to solve an equation, and it gives up early. `Region`
signs polynomials, by their terms and one hypothesis at a time. `Assumptions` signs SymPy formulas,
and rests on `Region`. Verdicts rest on neither: their signs are proved in `proofs.implications`.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from math import prod

import sympy as sp

from isocline import budget
from isocline.algebra.polynomials import (
    Poly,
    coefficients,
    degree,
    evident_sign,
    factor,
    product,
    variables,
)
from isocline.algebra.positivity import by_one_hypothesis
from isocline.algebra.ring import Ratio, Ring

# A bound that is substituted leaves a new one behind, as p + q < 1 leaves q < 1.
_SLACKS_PER_HYPOTHESIS = 3


def _parts(value: Poly | Ratio) -> tuple[Poly, ...]:
    """The numerator, and then the denominator if there is one."""
    if isinstance(value, Ratio):
        return value.num, value.den
    return (value,)


@dataclass(frozen=True)
class Region:
    """Where the variables in `positive` and the polynomials in `given` are positive."""

    positive: frozenset[int]
    given: tuple[Poly, ...] = ()
    _factor_signs: dict[str, int] = field(
        default_factory=dict, init=False, compare=False, repr=False
    )

    def assuming(self, *more: Poly | Ratio) -> Region:
        """Where these are positive too. Each is stripped of the factors whose signs are known."""
        region = self
        for value in more:
            sign, unknown = region.unsigned(value)
            if unknown or sign <= 0:
                one = _parts(value)[0] ** 0
                region = replace(region, given=(*region.given, sign * product(unknown, one)))
        return region

    def unsigned(self, value: Poly | Ratio) -> tuple[int, list[Poly]]:
        """A sign, and the factors of unknown sign.

        Their product has the sign of `value`, wherever that is not zero.
        """
        sign, unknown = 1, []
        for part in _parts(value):
            evident = evident_sign(part, self.positive)
            if evident:
                sign *= evident
                continue
            constant, powers = factor(part)
            sign *= (constant > 0) - (constant < 0)
            for f in [f for f, multiplicity in powers if multiplicity % 2]:
                known = self._factor_sign(f)
                if known:
                    sign *= known
                else:
                    unknown.append(f)
        return sign, unknown

    def sign(self, value: Poly | Ratio, strict: bool = True) -> int:
        """+1 or -1 if that shows, else 0. If not `strict`, the value may also be zero."""
        numerator = _parts(value)[0]
        sign, unknown = self.unsigned(value)
        if unknown:
            # A hypothesis may sign a product and none of its factors.
            sign *= self._factor_sign(product(unknown, numerator**0))
        if sign and strict and self._has_a_square_that_may_vanish(numerator):
            return 0
        return sign

    def _has_a_square_that_may_vanish(self, p: Poly) -> bool:
        if evident_sign(p, self.positive):
            return False
        _, powers = factor(p)
        squared = [f for f, multiplicity in powers if multiplicity % 2 == 0]
        return not all(map(self._factor_sign, squared))

    def _factor_sign(self, f: Poly) -> int:
        evident = evident_sign(f, self.positive)
        if evident:
            return evident
        key = str(f)  # FLINT's polynomials cannot be hashed
        if key not in self._factor_signs:
            self._factor_signs[key] = self._sign_by_one_hypothesis(f)
        return self._factor_signs[key]

    def _sign_by_one_hypothesis(self, f: Poly) -> int:
        for sign in (1, -1):
            p = sign * f
            for multiplier, g in by_one_hypothesis(p, self.given, self.positive):
                # p = m g + rest is strictly positive if there is a rest, or if m cannot vanish.
                if p != multiplier * g or evident_sign(multiplier, self.positive):
                    return sign
        return 0


def is_positive_generator(generator: sp.Expr, positive: Collection[sp.Symbol]) -> bool:
    """Whether a ring's variable, such as x or exp(x), is positive where those symbols are."""
    if generator.is_Symbol:
        return generator in positive
    return _is_positive_function(generator, frozenset(generator.free_symbols & set(positive)))


@budget.cached  # SymPy is slow to sign a function, and the same few come up each time
def _is_positive_function(e: sp.Expr, positive: frozenset[sp.Symbol]) -> bool:
    real = {s: sp.Dummy(real=True) for s in e.free_symbols}
    signed = {s: sp.Dummy(positive=True) for s in positive}
    return bool(e.xreplace(real | signed).is_positive)


def _is_square_root(e: sp.Expr) -> bool:
    return bool(e.is_Pow and e.exp == sp.S.Half)


@dataclass(frozen=True)
class Hypothesis:
    """That `quantity` is positive; if not `is_strict`, it may also be zero."""

    quantity: sp.Expr
    is_strict: bool
    is_short: bool
    """Whether it is worth solving for a symbol, and substituting."""


@dataclass(frozen=True)
class Assumptions:
    """Where the symbols in `positive` are positive, and the hypotheses hold.

    A square root counts as positive: the caller vouches that it is real and not zero.
    """

    positive: frozenset[sp.Symbol]
    hypotheses: tuple[Hypothesis, ...] = ()

    def sign(self, e: sp.Expr, strict: bool = True) -> int:
        """+1 or -1 if that shows, else 0. If not `strict`, `e` may also be zero."""
        if e.is_Rational:
            return int(sp.sign(e))
        if e in self.positive or _is_square_root(e):
            return 1
        # By the parts first: multiplying out would hide a factor such as 1 - p.
        sign = self._sign_by_parts(e, strict)
        if sign:
            return sign
        return self._sign_of_whole(e, strict)

    def _sign_by_parts(self, e: sp.Expr, strict: bool) -> int:
        if e.is_Mul:
            return prod(self.sign(part, strict) for part in e.args)
        if e.is_Pow and e.exp.is_Integer:
            return self.sign(e.base, strict) ** abs(int(e.exp))
        if e.is_Add:
            signs = {self.sign(term, strict) for term in e.args}
            if len(signs) == 1:
                return signs.pop()
        return 0

    def _sign_of_whole(self, e: sp.Expr, strict: bool) -> int:
        slacks = [sp.Dummy() for _ in range(_SLACKS_PER_HYPOTHESIS * len(self.hypotheses))]
        ring = Ring(slacks, [e, *(h.quantity for h in self.hypotheses)])
        value = ring.ratio(e)
        if not value:
            return 0
        positive = self._positive_variables(ring)
        usable = [ring.ratio(h.quantity) for h in self.hypotheses if h.is_strict or not strict]
        sign = Region(positive).assuming(*usable).sign(value, strict)
        if sign:
            return sign
        bounds = [
            _Bound(ring.ratio(h.quantity), h.is_strict or not strict)
            for h in self.hypotheses
            if h.is_short
        ]
        sign = _sign_by_slacks(value, bounds, positive, len(slacks))
        if sign:
            return sign
        return self._sign_of_surd(ring, value)

    def _positive_variables(self, ring: Ring) -> frozenset[int]:
        return frozenset(
            v
            for v, generator in enumerate(ring.symbols)
            if _is_square_root(generator) or is_positive_generator(generator, self.positive)
        )

    def _sign_of_surd(self, ring: Ring, value: Ratio) -> int:
        """a + b sqrt(D) has the sign of b if b^2 D > a^2, and that of a if b^2 D < a^2."""
        roots = [generator for generator in ring.symbols if _is_square_root(generator)]
        used = [root for root in roots if degree(value.num, ring.index[root]) > 0]
        if len(used) != 1:
            return 0
        v, radicand = ring.index[used[0]], used[0].base
        if degree(value.num, v) != 1 or radicand.has(*roots):
            return 0
        a, b = map(ring.factored, coefficients(value.num, v))
        if a == 0:
            return 0
        comparison = self.sign(b**2 * radicand - a**2)
        if not comparison:
            return 0
        larger = b if comparison > 0 else a
        return self.sign(larger) * self.sign(ring.factored(value.den))


@dataclass(frozen=True)
class _Bound:
    """That `gap` is positive; if not `is_strict`, it may also be zero."""

    gap: Ratio
    is_strict: bool


def _sign_by_slacks(
    value: Ratio, bounds: Sequence[_Bound], positive: frozenset[int], slacks: int
) -> int:
    """Write each bound k p < c as p = c/(k (1 + t)) with t > 0, and read the sign off the terms.

    This uses many bounds at once, as a determinant in several fractions needs. The first `slacks`
    variables of the ring serve as the t.
    """
    gens = value.num.context().gens()
    waiting = list(bounds)
    may_vanish: set[int] = set()
    for t in range(slacks):
        if not waiting:
            break
        bound = waiting.pop(0)
        gap = bound.gap.num * evident_sign(bound.gap.den, positive, may_vanish)
        p = _bounded_variable(gap, positive, may_vanish, slacks)
        if p is None:
            continue
        c, slope = coefficients(gap, p)
        below = Ratio.of(c, -slope * (1 + gens[t]))
        value = value.at(p, below)
        waiting = [replace(other, gap=other.gap.at(p, below)) for other in waiting]
        waiting.append(_Bound(Ratio.of(c), is_strict=True))  # since p is positive
        if bound.is_strict:
            positive |= {t}
        else:
            may_vanish.add(t)
    return prod(evident_sign(part, positive, may_vanish) for part in _parts(value))


def _bounded_variable(
    gap: Poly, positive: frozenset[int], may_vanish: Collection[int], slacks: int
) -> int | None:
    """A positive p, and no slack, in which the gap reads c - k p with k positive and c not zero."""
    for p in sorted(variables(gap) & positive):
        if p < slacks or degree(gap, p) != 1:
            continue
        c, slope = coefficients(gap, p)
        if not c.is_zero() and evident_sign(slope, positive, may_vanish) < 0:
            return p
    return None
