"""SymPy's formulas, which users see -> FLINT's rational functions, which do the work; and back."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import TypeAlias

import sympy as sp
from flint import fmpq, fmpq_mpoly_ctx

from isocline.algebra.polynomials import (
    Poly,
    degree,
    factor,
    multiply,
    power,
    substitute,
    variables,
)
from isocline.budget import spend
from isocline.names import natural

# In the budget's units of work, for each term.
_GCD_COST = 50
_SYMPY_COST = 200

_LARGEST_MULTIPLE = 64  # as a power of exp(x/1000), exp(0.731 x) would have the degree 731
_MOSTLY_MINUS = 1 / 2  # of its terms: such a factor reads better with its sign changed
_SOME_MINUS = 1 / 3  # of its terms: such a factor still reads well with its sign changed


def to_fmpq(number: sp.Rational) -> fmpq:
    return fmpq(number.p, number.q)


def to_rational(number: fmpq) -> sp.Rational:
    return sp.Rational(int(number.p), int(number.q))


@dataclass(frozen=True)
class Ratio:
    """A rational function in lowest terms, whose denominator has the leading coefficient 1."""

    num: Poly
    den: Poly

    @staticmethod
    def of(num: Poly, den: Poly | None = None) -> Ratio:
        """num/den, brought to that form."""
        if den is None:
            return Ratio(num, num.context().constant(1))
        if den.is_zero():
            raise ZeroDivisionError
        if not den.is_constant():
            spend(_GCD_COST * (len(num) + len(den)))
            common = num.gcd(den)
            num, den = num / common, den / common
        scale = den.leading_coefficient()
        if scale == 1:
            return Ratio(num, den)
        return Ratio(num / scale, den / scale)

    def __bool__(self) -> bool:
        return not self.num.is_zero()

    def __len__(self) -> int:
        """Its number of terms, above and below."""
        return len(self.num) + len(self.den)

    def __neg__(self) -> Ratio:
        return Ratio(-self.num, self.den)

    def _lifted(self, other: Element | int) -> Ratio:
        if isinstance(other, Ratio):
            return other
        return Ratio.of(self.den**0 * other)

    def __add__(self, other: Element | int) -> Ratio:
        other = self._lifted(other)
        if self.den == other.den:
            return Ratio.of(self.num + other.num, self.den)
        common = self.den.gcd(other.den)
        mine, theirs = self.den / common, other.den / common
        total = multiply(self.num, theirs) + multiply(other.num, mine)
        return Ratio.of(total, multiply(self.den, theirs))

    def __radd__(self, other: Poly | fmpq | int) -> Ratio:
        return self + other

    def __sub__(self, other: Element | int) -> Ratio:
        return self + -other

    def __mul__(self, other: Element | int) -> Ratio:
        other = self._lifted(other)
        return Ratio.of(multiply(self.num, other.num), multiply(self.den, other.den))

    def __rmul__(self, other: Poly | fmpq | int) -> Ratio:
        return self * other

    def __truediv__(self, other: Element | int) -> Ratio:
        return self * self._lifted(other) ** -1

    def __pow__(self, n: int) -> Ratio:
        if n < 0:
            return Ratio.of(self.den, self.num) ** -n
        return Ratio(power(self.num, n), power(self.den, n))

    def derivative(self, v: int) -> Ratio:
        gain = multiply(self.num.derivative(v), self.den)
        loss = multiply(self.num, self.den.derivative(v))
        return Ratio.of(gain - loss, multiply(self.den, self.den))

    def at(self, v: int, value: Ratio) -> Ratio:
        """With the variable v replaced by `value`."""
        above, below = max(degree(self.num, v), 0), degree(self.den, v)
        if above == below == 0:
            return self
        # Each comes multiplied by value.den to its own degree, and the difference is put back.
        num = substitute(self.num, v, value.num, value.den)
        den = substitute(self.den, v, value.num, value.den)
        if above > below:
            return Ratio.of(num, multiply(den, power(value.den, above - below)))
        return Ratio.of(multiply(num, power(value.den, below - above)), den)


Element: TypeAlias = fmpq | Poly | Ratio
"""A rational function, in the cheapest type that holds it."""


def as_powers(e: sp.Expr) -> list[tuple[sp.Expr, int]]:
    """A non-rational expression as a product of whole powers, so that exp(-2x) = exp(x)^-2."""
    if not (e.is_Pow or isinstance(e, sp.exp)):
        return [(e, 1)]
    base, exponent = e.as_base_exp()
    powers = []
    for term in sp.Add.make_args(sp.expand_mul(exponent)):
        c, rest = term.as_coeff_Mul(rational=True)
        if abs(c.p) <= _LARGEST_MULTIPLE:
            powers.append((base ** (rest / c.q), c.p))
        else:
            powers.append((base**term, 1))
    return powers


def generators(e: sp.Expr) -> Iterator[sp.Expr]:
    """The symbols and the non-rational parts in which `e` is a rational function."""
    if e.is_Add or e.is_Mul:
        for argument in e.args:
            yield from generators(argument)
    elif _is_whole_power(e):
        yield from generators(e.base)
    elif not e.is_Rational:
        for part, _ in as_powers(e):
            if _is_generator(part):
                yield part
            else:
                yield from generators(part)


def _is_whole_power(e: sp.Expr) -> bool:
    return bool(e.is_Pow and e.exp.is_Integer)


def _is_generator(e: sp.Expr) -> bool:
    if e.is_Add or e.is_Mul or e.is_Rational or _is_whole_power(e):
        return False
    return as_powers(e) == [(e, 1)]


def is_rational(expressions: Iterable[sp.Expr]) -> bool:
    """Whether all are rational functions of their symbols, with rational coefficients."""
    return all(g.is_Symbol for e in expressions for g in generators(e))


class Ring:
    """Q[symbols], extended by all that `expressions` need. exp(x) counts as one more variable."""

    def __init__(self, symbols: Iterable[sp.Expr], expressions: Iterable[sp.Expr] = ()) -> None:
        first = list(dict.fromkeys(symbols))
        needed = {g for e in expressions for g in generators(e)}
        needed |= {s for g in needed for s in g.free_symbols}
        rest = sorted(needed - set(first), key=lambda g: (not g.is_Symbol, natural(g)))
        self.symbols: tuple[sp.Expr, ...] = (*first, *rest)
        self.index = {s: v for v, s in enumerate(self.symbols)}
        self.context = fmpq_mpoly_ctx.get(("v", max(1, len(self.symbols))), "lex")
        self.gens = self.context.gens()
        self.zero = self.context.constant(0)
        self.one = self.context.constant(1)

    def indices(self, symbols: Iterable[sp.Expr]) -> tuple[int, ...]:
        """Of those that are in the ring."""
        return tuple(self.index[s] for s in symbols if s in self.index)

    def inside(self) -> dict[int, set[int]]:
        """For each non-rational variable, the variables that it is a function of."""
        calls = [s for s in self.symbols if not s.is_Symbol]
        return {self.index[call]: set(self.indices(call.free_symbols)) for call in calls}

    # From SymPy

    def ratio(
        self,
        e: sp.Expr,
        values: Mapping[sp.Expr, Element] | None = None,
        poles: list[Poly] | None = None,
    ) -> Ratio:
        """`e` with `values` put in. Each polynomial that it divides by is added to `poles`.

        Raises KeyError if `e` needs a variable that the ring lacks.
        """
        if poles is None:
            poles = []
        return self._as_ratio(self._convert(e, values or {}, poles))

    def poly(self, e: sp.Expr) -> Poly:
        """The numerator of `e`."""
        return self.ratio(e).num

    def _convert(self, e: sp.Expr, values: Mapping[sp.Expr, Element], poles: list[Poly]) -> Element:
        if e.is_Rational:
            return to_fmpq(e)
        if e in values:
            return values[e]
        if e in self.index:
            return self.gens[self.index[e]]
        if e.is_Add:
            return self._sum([self._convert(term, values, poles) for term in e.args])
        own_poles: list[Poly] = []
        total = self._product(self._factors(e, values, own_poles))
        if total:  # a term that a zero parameter switches off has no poles
            poles += own_poles
        return total

    def _factors(
        self, e: sp.Expr, values: Mapping[sp.Expr, Element], poles: list[Poly]
    ) -> list[Element]:
        if e.is_Mul:
            return [self._convert(argument, values, poles) for argument in e.args]
        if _is_whole_power(e):
            return [self._power(self._convert(e.base, values, poles), int(e.exp), poles)]
        powers = as_powers(e)
        if powers == [(e, 1)]:
            raise KeyError(e)
        return [self._power(self._convert(base, values, poles), n, poles) for base, n in powers]

    def _as_ratio(self, value: Element) -> Ratio:
        if isinstance(value, Ratio):
            return value
        return Ratio(self.one * value, self.one)

    def _alike(self, parts: list[Element]) -> list[Element]:
        """All as Ratios, if one is."""
        if any(isinstance(part, Ratio) for part in parts):
            return [self._as_ratio(part) for part in parts]
        return parts

    def _sum(self, terms: list[Element]) -> Element:
        total, *rest = self._alike(terms)
        for term in rest:
            total = total + term
        return total

    def _product(self, parts: list[Element]) -> Element:
        total, *rest = self._alike(parts)
        for part in rest:
            if isinstance(total, Poly) and isinstance(part, Poly):
                total = multiply(total, part)
            else:
                total = total * part
        return total

    def _power(self, base: Element, n: int, poles: list[Poly]) -> Element:
        if isinstance(base, fmpq):
            spend(abs(n) * base.height_bits())
            return base**n
        if isinstance(base, Poly) and n >= 0:
            return power(base, n)
        ratio = self._as_ratio(base)
        if n < 0:
            poles.append(ratio.num)
        return ratio**n

    # To SymPy

    def expanded(self, p: Poly) -> sp.Expr:
        spend(_SYMPY_COST * len(p))
        used = sorted(variables(p))
        terms = []
        for monomial, c in p.terms():
            powers = [self.symbols[v] ** int(monomial[v]) for v in used if monomial[v]]
            terms.append(sp.Mul(to_rational(c), *powers))
        return sp.Add(*terms)

    def factored(self, value: Poly | Ratio) -> sp.Expr:
        """As a product of irreducible factors, with few minus signs."""
        if not isinstance(value, Ratio):
            value = Ratio.of(value)
        top, above = factor(value.num)
        bottom, below = factor(value.den)
        powers = [*above, *((f, -n) for f, n in below)]
        constant, powers = _with_few_minuses(top / bottom, powers)
        return scaled(to_rational(constant), sp.Mul(*(self.expanded(f) ** n for f, n in powers)))


def _with_few_minuses(
    constant: fmpq, powers: list[tuple[Poly, int]]
) -> tuple[fmpq, list[tuple[Poly, int]]]:
    """The same product, with the signs of its factors as a person would choose them."""
    turned = []
    for f, n in powers:
        if _minus_share(f) > _MOSTLY_MINUS:
            f = -f
            constant *= (-1) ** abs(n)
        turned.append((f, n))
    # A minus sign in front goes into a difference: (K - x), not -(x - K).
    differences = [k for k, (f, n) in enumerate(turned) if n % 2 and _minus_share(f) >= _SOME_MINUS]
    if constant < 0 and differences:
        best = max(differences, key=lambda k: _minus_share(turned[k][0]))
        f, n = turned[best]
        turned[best] = (-f, n)
        constant = -constant
    return constant, turned


def _minus_share(p: Poly) -> float:
    return sum(c < 0 for c in p.coeffs()) / len(p)


def scaled(constant: sp.Rational, e: sp.Expr) -> sp.Expr:
    """constant * e, without SymPy's habit of multiplying out 2*(a + b)."""
    if e.is_Add and abs(constant) not in (0, 1):
        return sp.Mul(constant, e, evaluate=False)
    return constant * e


def is_zero(e: sp.Expr) -> bool:
    """Whether `e` vanishes as a rational function of its symbols and non-rational parts."""
    return not Ring((), [e]).ratio(e)


def factored(e: sp.Expr) -> sp.Expr:
    """As a product of irreducible factors in its symbols and non-rational parts."""
    ring = Ring((), [e])
    return ring.factored(ring.ratio(e))
