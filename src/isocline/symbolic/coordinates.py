"""A link of a triangular chain -> the formulas and conditions that a paper would print for it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import sympy as sp

from isocline.algebra.polynomials import Poly, coefficients, evident_sign, product
from isocline.algebra.ring import Ratio, Ring
from isocline.algebra.signs import Region
from isocline.algebra.triangular import Link
from isocline.symbolic.tidy import shapes, shortest, size, tidy, times_each_term

LONG = 150
"""A polynomial with more terms would fill a page. It is described, not printed."""
LONGEST_EQUATION = LONG // 3  # terms; equations come in twos and threes
_LONGEST_COMMON_ROOT = LONG // 4  # terms; beyond it, the pair of equations is the shorter account
_SHORT_CONDITION = 10  # symbols; up to here a condition is always worth more than x > 0

Names = Mapping[sp.Symbol, sp.Symbol]
"""How the unknowns are written, as x^* for x."""
Sign = int | None
"""+1 or -1; 0 for what is zero; None for what depends on the parameters."""


@dataclass(frozen=True)
class _Coefficients:
    """Of a polynomial, from the highest power, still in FLINT."""

    ring: Ring
    polys: Sequence[Poly]
    names: Names


@dataclass(frozen=True)
class Coordinate:
    """How one unknown follows from the parameters and the unknowns before it."""

    symbol: sp.Symbol
    degree: int
    """Of its polynomial. It is 0 if there is none, and the unknown is a common root."""
    terms: int
    values: tuple[sp.Expr, ...] = ()
    """Its closed forms, without one that can never be feasible."""
    signs: tuple[Sign, ...] = ()
    """Of the coefficients, from the highest power."""
    conditions: tuple[sp.Basic, ...] = ()
    """Under which it is real and feasible."""
    common_root_of: tuple[sp.Expr, ...] = ()
    """The two equations, if they are short enough to print."""
    _source: _Coefficients | None = field(default=None, repr=False)

    @property
    def coefficients(self) -> list[sp.Expr]:
        """Of its polynomial, from the highest power. They can be very long, so are built late."""
        source = self._source
        if source is None:
            return []
        if self.terms > LONG:
            return [source.ring.expanded(c).xreplace(source.names) for c in source.polys]
        return [readable(source.ring, c, source.names) for c in source.polys]

    @property
    def polynomial(self) -> sp.Expr:
        return sp.Add(*(c * self.symbol**k for k, c in enumerate(reversed(self.coefficients))))

    @property
    def rational_value(self) -> sp.Expr | None:
        """Its closed form, if it solves a linear equation that is not too long."""
        if self.degree == 1 and self.values:
            return self.values[0]
        return None


def readable(ring: Ring, value: Poly | Ratio, names: Names) -> sp.Expr:
    return tidy(ring.factored(value).xreplace(names), tuple(names.values()))


def is_positive(e: sp.Expr) -> sp.Rel:
    """The condition e > 0, as it stands."""
    return sp.Gt(e, 0, evaluate=False)


def inequality(e: sp.Expr, strict: bool = True) -> sp.Rel:
    """e > 0, or e >= 0, with the negative terms moved to the right."""
    greater, less = sp.Gt, sp.Lt
    if not strict:
        greater, less = sp.Ge, sp.Le
    terms = sp.Add.make_args(e)
    plus = [term for term in terms if not term.could_extract_minus_sign()]
    minus = [-term for term in terms if term.could_extract_minus_sign()]
    if not plus:
        return less(sp.Add(*minus), 0, evaluate=False)
    return greater(sp.Add(*plus), sp.Add(*minus), evaluate=False)


def coordinate(link: Link, ring: Ring, region: Region, names: Names) -> Coordinate:
    """`region` says which unknowns must be positive, and which signs need no condition."""
    unknown = ring.symbols[link.variable]
    solver = _Solver(
        ring, region, names, names.get(unknown, unknown), link.variable in region.positive
    )
    polynomial = link.polynomial
    if polynomial is None or (link.pair and len(polynomial) > _LONGEST_COMMON_ROOT):
        return solver.common_root(link.equations)
    return solver.root(polynomial, link.variable)


@dataclass(frozen=True)
class _Roots:
    """The fields of a Coordinate that a closed form fills."""

    values: tuple[sp.Expr, ...]
    conditions: tuple[sp.Basic, ...]


@dataclass(frozen=True)
class _Solver:
    """Solves for one unknown."""

    ring: Ring
    region: Region
    names: Names
    symbol: sp.Symbol
    must_be_positive: bool

    def common_root(self, pair: Sequence[Poly]) -> Coordinate:
        shown: tuple[sp.Expr, ...] = ()
        if all(len(p) <= LONGEST_EQUATION for p in pair):
            shown = tuple(map(self._readable, pair))
        return Coordinate(self.symbol, 0, 0, conditions=self._feasibility(), common_root_of=shown)

    def root(self, polynomial: Poly, v: int) -> Coordinate:
        is_long = len(polynomial) > LONG
        cs = coefficients(polynomial, v)[::-1]
        signs = [self._sign(c, is_long) for c in cs]
        # Authors make the first coefficient positive, or failing that the last one negative.
        if signs[0] == -1 or (signs[0] is None and signs[-1] == 1):
            cs, signs = [-c for c in cs], list(map(_opposite, signs))
        if is_long or len(cs) > 3:
            roots = _Roots((), self._feasibility())
        elif len(cs) == 2:
            roots = self._linear(*cs)
        else:
            roots = self._quadratic(*cs)
        return Coordinate(
            self.symbol,
            degree=len(cs) - 1,
            terms=len(polynomial),
            values=roots.values,
            signs=tuple(signs),
            conditions=roots.conditions,
            _source=_Coefficients(self.ring, cs, self.names),
        )

    def _sign(self, c: Poly, is_long: bool) -> Sign:
        if c.is_zero():
            return 0
        sign = evident_sign(c, self.region.positive)
        if not sign and not is_long:  # a long one is too dear to factor
            sign = self.region.sign(c)
        if not sign:
            return None
        return sign

    def _linear(self, a: Poly, b: Poly) -> _Roots:
        """Of a x + b."""
        value = Ratio.of(-b, a)
        values = (self._readable(value),)
        if not self.must_be_positive:
            return _Roots(values, ())
        return _Roots(values, self._positivity(value))

    def _square_root(self, square: Ratio) -> _Roots:
        root = sp.sqrt(self._readable(square))
        if self.must_be_positive:
            return _Roots((root,), self._positivity(square))
        return _Roots((root, -root), self._positivity(square))

    def _quadratic(self, a: Poly, b: Poly, c: Poly) -> _Roots:
        """Of a x^2 + b x + c. By Vieta, the roots have the product c/a and the sum -b/a."""
        if b.is_zero():
            return self._square_root(Ratio.of(-c, a))
        both = self._quadratic_formula(a, b, c)
        lead, last = self.region.sign(a), self.region.sign(c)
        larger = both[1] if lead < 0 else both[0]
        if lead * last < 0:  # one root of each sign
            if self.must_be_positive:
                return _Roots((larger,), ())
            return _Roots(both, ())
        are_real = self._positivity(b**2 - 4 * a * c, strict=False)
        if not self.must_be_positive:
            return _Roots(both, are_real)
        if lead * last > 0:  # both roots have the sign of their sum
            return _Roots(both, (*are_real, *self._positivity(-lead * b)))
        if lead and self.region.sign(b) == lead:  # their sum is negative: at most one is positive
            return _Roots((larger,), self._positivity(-lead * c))
        return _Roots(both, (*are_real, is_positive(self.symbol)))

    def _quadratic_formula(self, a: Poly, b: Poly, c: Poly) -> tuple[sp.Expr, sp.Expr]:
        """With plus the square root, and with minus."""
        lead, minus_b, minus_c = self._readable(a), self._readable(-b), self._readable(-c)
        root = sp.sqrt(self._tidy(minus_b**2 + 4 * lead * minus_c))
        return (minus_b + root) / (2 * lead), (minus_b - root) / (2 * lead)

    def _feasibility(self) -> tuple[sp.Basic, ...]:
        """What can be asked of an unknown that has no closed form."""
        if self.must_be_positive:
            return (is_positive(self.symbol),)
        return ()

    def _positivity(self, value: Poly | Ratio, strict: bool = True) -> tuple[sp.Basic, ...]:
        """The condition for value > 0: none if it always is, and False if it never is."""
        sign, unknown = self.region.unsigned(value)
        if len(unknown) > 1:
            return (is_positive(self._readable(sign * product(unknown, self.ring.one))),)
        if unknown:
            e = self.ring.expanded(sign * unknown[0]).xreplace(self.names)
            relation = inequality(e, strict)
            return (relation.func(*map(self._tidy, relation.args), evaluate=False),)
        if sign > 0 or (sign == 0 and not strict):
            return ()
        return (sp.false,)

    def _readable(self, value: Poly | Ratio) -> sp.Expr:
        return readable(self.ring, value, self.names)

    def _tidy(self, e: sp.Expr) -> sp.Expr:
        return tidy(e, tuple(self.names.values()))


def _opposite(sign: Sign) -> Sign:
    if sign is None:
        return None
    return -sign


def termwise(
    c: Coordinate,
    equations: Sequence[sp.Expr],
    later: Sequence[sp.Symbol],
    variables: Sequence[sp.Symbol],
) -> Coordinate:
    """With the value read off one of the model's own equations, if that is shorter.

    `later` are the unknowns that are found after it, which its value must not hold.
    """
    if c.rational_value is None:
        return c
    forms = [c.rational_value]
    for e in equations:
        if e.has(c.symbol) and not e.has(*later):
            forms += _read_off(e, c.symbol, variables)
    value = shortest(*forms)
    if sum(map(size, c.conditions)) > max(_SHORT_CONDITION, size(value)):
        return replace(c, values=(value,), conditions=(is_positive(c.symbol),))
    return replace(c, values=(value,))


def _read_off(e: sp.Expr, x: sp.Symbol, variables: Sequence[sp.Symbol]) -> list[sp.Expr]:
    """The root of e = 0, term by term, if e or e/x is linear in x."""
    by_shape = shapes(e, [x])
    if set(by_shape) == {1, x}:
        constant, slope = by_shape[sp.S.One], by_shape[x]
    elif set(by_shape) == {x, x**2}:
        constant, slope = by_shape[x], by_shape[x**2]
    else:
        return []
    numerator = sp.Add(*(c * shape for shape, c in shapes(constant, variables).items()))
    denominator = tidy(-slope, variables)
    # The states among its factors tend to cancel in each term of the numerator.
    states = sp.Mul(*(f for f in sp.Mul.make_args(denominator) if f in variables))
    return [tidy(times_each_term(1 / states, numerator), variables) / (denominator / states)]


def sign_changes(signs: Sequence[Sign]) -> tuple[int, int]:
    """The fewest and the most sign changes that Descartes' rule can see, where None is any sign."""
    # Each way to fill in the signs so far, as its last sign and its count of changes.
    outcomes = {(0, 0)}
    for sign in signs:
        if sign == 0:
            continue
        choices = [1, -1] if sign is None else [sign]
        outcomes = {(new, count + (old * new < 0)) for old, count in outcomes for new in choices}
    counts = [count for _, count in outcomes]
    return min(counts), max(counts)
