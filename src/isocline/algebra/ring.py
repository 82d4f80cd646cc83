"""The bridge between SymPy, which users see, and FLINT, which does the polynomial work."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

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


def to_fmpq(number: sp.Rational) -> fmpq:
    return fmpq(number.p, number.q)


def to_rational(number: fmpq) -> sp.Rational:
    return sp.Rational(int(number.p), int(number.q))


@dataclass(frozen=True)
class Ratio:
    """A rational function in lowest terms."""

    num: Poly
    den: Poly

    @staticmethod
    def of(num: Poly, den: Poly | None = None) -> Ratio:
        if den is None:
            return Ratio(num, num.context().constant(1))
        if den.is_zero():
            raise ZeroDivisionError
        if not den.is_constant():
            spend(50 * (len(num) + len(den)))
            common = num.gcd(den)
            num, den = num / common, den / common
        scale = den.leading_coefficient()
        return Ratio(num, den) if scale == 1 else Ratio(num / scale, den / scale)

    def __bool__(self) -> bool:
        return not self.num.is_zero()

    def __len__(self) -> int:
        return len(self.num) + len(self.den)

    def __neg__(self) -> Ratio:
        return Ratio(-self.num, self.den)

    def _lifted(self, other: Any) -> Ratio:
        return other if isinstance(other, Ratio) else Ratio.of(self.den**0 * other)

    def __add__(self, other: Any) -> Ratio:
        other = self._lifted(other)
        if self.den == other.den:
            return Ratio.of(self.num + other.num, self.den)
        common = self.den.gcd(other.den)
        mine, theirs = self.den / common, other.den / common
        total = multiply(self.num, theirs) + multiply(other.num, mine)
        return Ratio.of(total, multiply(self.den, theirs))

    def __sub__(self, other: Ratio) -> Ratio:
        return self + -other

    def __mul__(self, other: Any) -> Ratio:
        other = self._lifted(other)
        return Ratio.of(multiply(self.num, other.num), multiply(self.den, other.den))

    __radd__, __rmul__ = __add__, __mul__

    def __truediv__(self, other: Ratio) -> Ratio:
        return self * other**-1

    def __pow__(self, n: int) -> Ratio:
        base = self if n >= 0 else Ratio.of(self.den, self.num)
        return Ratio(power(base.num, abs(n)), power(base.den, abs(n)))

    def derivative(self, v: int) -> Ratio:
        top = multiply(self.num.derivative(v), self.den) - multiply(
            self.num, self.den.derivative(v)
        )
        return Ratio.of(top, multiply(self.den, self.den))

    def at(self, v: int, value: Ratio) -> Ratio:
        """With the variable v replaced by `value`."""
        above, below = max(degree(self.num, v), 0), degree(self.den, v)
        if not above and not below:
            return self
        num, den = (substitute(p, v, value.num, value.den) for p in (self.num, self.den))
        if above > below:
            return Ratio.of(num, multiply(den, power(value.den, above - below)))
        return Ratio.of(multiply(num, power(value.den, below - above)), den)


def as_powers(e: sp.Expr) -> list[tuple[sp.Expr, int]]:
    """A non-rational expression as a product of whole powers, so that exp(-2x) = exp(x)^-2."""
    if not (e.is_Pow or isinstance(e, sp.exp)):
        return [(e, 1)]
    base, exponent = e.as_base_exp()
    found = []
    for term in sp.Add.make_args(sp.expand_mul(exponent)):
        c, rest = term.as_coeff_Mul(rational=True)
        small = abs(c.p) <= 64
        found.append((base ** (rest / c.q), c.p) if small else (base**term, 1))
    return found


def generators(e: sp.Expr) -> Iterator[sp.Expr]:
    """The symbols and the non-rational parts in which `e` is a rational function."""
    if e.is_Add or e.is_Mul:
        for argument in e.args:
            yield from generators(argument)
    elif e.is_Pow and e.exp.is_Integer:
        yield from generators(e.base)
    elif not e.is_Rational:
        for part, _ in as_powers(e):
            yield from (
                [part]
                if as_powers(part) == [(part, 1)] and not _is_compound(part)
                else generators(part)
            )


def _is_compound(e: sp.Expr) -> bool:
    return bool(e.is_Add or e.is_Mul or e.is_Rational or (e.is_Pow and e.exp.is_Integer))


def is_rational(expressions: Iterable[sp.Expr]) -> bool:
    return all(g.is_Symbol for e in expressions for g in generators(e))


class Ring:
    """Q[symbols], extended by all that `expressions` need. exp(x) counts as one more variable."""

    def __init__(self, symbols: Iterable[sp.Expr], expressions: Iterable[sp.Expr] = ()) -> None:
        first = list(dict.fromkeys(symbols))
        found = {g for e in expressions for g in generators(e)}
        found |= {s for g in found for s in g.free_symbols}
        rest = sorted(found - set(first), key=lambda g: (not g.is_Symbol, natural(g)))
        self.symbols: tuple[sp.Expr, ...] = (*first, *rest)
        self.index = {s: v for v, s in enumerate(self.symbols)}
        self.context = fmpq_mpoly_ctx.get(("v", max(1, len(self.symbols))), "lex")
        self.gens: tuple[Poly, ...] = self.context.gens()
        self.zero, self.one = self.context.constant(0), self.context.constant(1)

    def indices(self, symbols: Iterable[sp.Expr]) -> tuple[int, ...]:
        return tuple(self.index[s] for s in symbols if s in self.index)

    def inside(self) -> dict[int, set[int]]:
        """For each non-rational variable, the variables that it is a function of."""
        atoms = (s for s in self.symbols if not s.is_Symbol)
        return {self.index[s]: set(self.indices(s.free_symbols)) for s in atoms}

    def ratio(
        self,
        e: sp.Expr,
        values: Mapping[sp.Expr, Any] | None = None,
        poles: list[Poly] | None = None,
    ) -> Ratio:
        """`e` with numbers for `values`. Each polynomial that it divides by is added to `poles`."""
        value = self._convert(e, values or {}, [] if poles is None else poles)
        return value if isinstance(value, Ratio) else Ratio(self.one * value, self.one)

    def poly(self, e: sp.Expr) -> Poly:
        """The numerator of `e`."""
        return self.ratio(e).num

    def _convert(self, e: sp.Expr, values: Mapping[sp.Expr, Any], poles: list[Poly]) -> Any:
        """A number, a polynomial or a Ratio: the cheapest that holds the value."""
        if e.is_Rational:
            return fmpq(e.p, e.q)
        if e in values:
            return values[e]
        if e in self.index:
            return self.gens[self.index[e]]
        if e.is_Add:
            first, *parts = self._alike([self._convert(a, values, poles) for a in e.args])
            return sum(parts, first)
        own: list[Poly] = []
        if e.is_Mul:
            parts = [self._convert(a, values, own) for a in e.args]
        else:
            pairs = [(e.base, int(e.exp))] if e.is_Pow and e.exp.is_Integer else as_powers(e)
            if pairs == [(e, 1)]:
                raise KeyError(e)
            parts = [self._power(self._convert(b, values, own), n, own) for b, n in pairs]
        total, *rest = self._alike(parts)
        for part in rest:
            total = multiply(total, part) if type(total) is type(part) is Poly else total * part
        if total:  # a term that a zero parameter switches off has no poles
            poles += own
        return total

    def _alike(self, parts: list[Any]) -> list[Any]:
        if any(isinstance(p, Ratio) for p in parts):
            return [p if isinstance(p, Ratio) else Ratio(self.one * p, self.one) for p in parts]
        return parts

    def _power(self, base: Any, n: int, poles: list[Poly]) -> Any:
        if isinstance(base, fmpq):
            spend(abs(n) * base.height_bits())
            return base**n
        if n >= 0:
            return base**n if isinstance(base, Ratio) else power(base, n)
        base = base if isinstance(base, Ratio) else Ratio(base, self.one)
        poles.append(base.num)
        return base**n

    def expanded(self, p: Poly) -> sp.Expr:
        used = sorted(variables(p))
        spend(200 * len(p))
        return sp.Add(
            *(
                sp.Mul(to_rational(c), *(self.symbols[v] ** int(m[v]) for v in used if m[v]))
                for m, c in p.terms()
            )
        )

    def factored(self, value: Poly | Ratio) -> sp.Expr:
        value = value if isinstance(value, Ratio) else Ratio.of(value)
        (top, above), (bottom, below) = factor(value.num), factor(value.den)
        constant, parts = top / bottom, []
        for f, n in [*above, *((f, -n) for f, n in below)]:
            if _minus_share(f) > 0.5:
                f, constant = -f, constant * (-1) ** abs(n)
            parts.append((f, n))
        # A minus sign in front goes into a difference: (K - x), not -(x - K).
        differences = [k for k, (f, n) in enumerate(parts) if n % 2 and _minus_share(f) >= 1 / 3]
        if constant < 0 and differences:
            k = max(differences, key=lambda k: _minus_share(parts[k][0]))
            parts[k], constant = (-parts[k][0], parts[k][1]), -constant
        return scaled(to_rational(constant), sp.Mul(*(self.expanded(f) ** n for f, n in parts)))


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
    ring = Ring((), [e])
    return ring.factored(ring.ratio(e))
