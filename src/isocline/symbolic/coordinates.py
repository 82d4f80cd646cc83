"""A triangular chain -> the formulas and conditions that a paper would print for it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import sympy as sp

from isocline.algebra.polynomials import Poly, coefficients, evident_sign, product
from isocline.algebra.ring import Ratio, Ring
from isocline.algebra.signs import Region
from isocline.algebra.triangular import Link
from isocline.symbolic.tidy import shapes, shortest, size, tidy

_SHORT_CONDITION = 10
LONG = 150
"""A polynomial with more terms is described, not printed."""


@dataclass(frozen=True)
class Coordinate:
    """How one unknown follows from the parameters and the unknowns before it."""

    symbol: sp.Symbol
    degree: int
    terms: int
    values: tuple[sp.Expr, ...] = ()
    """Its closed forms, without one that can never be feasible."""
    signs: tuple[int | None, ...] = ()
    """Of the coefficients from the highest power: +1, -1, 0 if zero, None if it depends."""
    conditions: tuple[sp.Basic, ...] = ()
    """Under which it is real and feasible."""
    common_root_of: tuple[sp.Expr, ...] = ()
    _source: tuple[Ring, Sequence[Poly], Mapping[sp.Symbol, sp.Symbol]] | None = field(
        default=None, repr=False
    )

    @property
    def coefficients(self) -> list[sp.Expr]:
        """Of its polynomial, from the highest power; built on demand, since they
        can be very long.
        """
        if self._source is None:
            return []
        ring, polys, names = self._source
        if self.terms > LONG:
            return [ring.expanded(c).xreplace(names) for c in polys]
        return [readable(ring, c, names) for c in polys]

    @property
    def polynomial(self) -> sp.Expr:
        return sp.Add(*(c * self.symbol**k for k, c in enumerate(reversed(self.coefficients))))


def readable(ring: Ring, value: Poly | Ratio, names: Mapping[sp.Symbol, sp.Symbol]) -> sp.Expr:
    return tidy(ring.factored(value).xreplace(names), tuple(names.values()))


def inequality(e: sp.Expr, strict: bool = True) -> sp.Rel:
    """e > 0, with the negative terms moved to the right."""
    minus = [-t for t in sp.Add.make_args(e) if t.could_extract_minus_sign()]
    plus = [t for t in sp.Add.make_args(e) if not t.could_extract_minus_sign()]
    if not plus:
        return (sp.Lt if strict else sp.Le)(sp.Add(*minus), 0, evaluate=False)
    return (sp.Gt if strict else sp.Ge)(sp.Add(*plus), sp.Add(*minus), evaluate=False)


def positivity(
    value: Poly | Ratio,
    ring: Ring,
    region: Region,
    names: Mapping[sp.Symbol, sp.Symbol],
    strict: bool = True,
) -> tuple[sp.Basic, ...]:
    """The condition for value > 0: none if it always is, and False if it never is."""
    sign, rest = region.unsigned(value)
    if not rest:
        return () if sign > 0 or (sign == 0 and not strict) else (sp.false,)
    if len(rest) > 1:
        return (sp.Gt(readable(ring, sign * product(rest, ring.one), names), 0, evaluate=False),)
    e = ring.expanded(sign * rest[0]).xreplace(names)
    relation = inequality(e, strict)
    return (
        relation.func(
            *(tidy(side, tuple(names.values())) for side in relation.args), evaluate=False
        ),
    )


def _quadratic(
    cs: Sequence[Poly],
    ring: Ring,
    region: Region,
    names: Mapping[sp.Symbol, sp.Symbol],
    symbol: sp.Symbol,
    is_positive: bool,
) -> tuple[tuple[sp.Expr, ...], tuple[sp.Basic, ...]]:
    a = readable(ring, cs[0], names)
    if cs[1].is_zero():
        root = sp.sqrt(readable(ring, Ratio.of(-cs[2], cs[0]), names))
        return (root,) if is_positive else (root, -root), positivity(
            Ratio.of(-cs[2], cs[0]), ring, region, names
        )
    minus_b = readable(ring, -cs[1], names)
    root = sp.sqrt(tidy(minus_b**2 + 4 * a * readable(ring, -cs[2], names), tuple(names.values())))
    values = tuple((minus_b + s * root) / (2 * a) for s in (1, -1))
    lead, last = region.sign(cs[0]), region.sign(cs[2])
    if lead * last < 0:  # one root of each sign
        return (values[lead < 0],) if is_positive else values, ()
    is_real = positivity(cs[1] ** 2 - 4 * cs[0] * cs[2], ring, region, names, strict=False)
    if not is_positive:
        return values, is_real
    if lead * last > 0:  # both roots have the sign of their sum
        return values, (*is_real, *positivity(-lead * cs[1], ring, region, names))
    if lead and region.sign(cs[1]) == lead:  # at most one is positive
        return (values[lead < 0],), positivity(-lead * cs[2], ring, region, names)
    return values, (*is_real, sp.Gt(symbol, 0, evaluate=False))


def coordinate(
    link: Link, ring: Ring, region: Region, names: Mapping[sp.Symbol, sp.Symbol]
) -> Coordinate:
    """`names` renames the unknowns, as x to x^*."""
    symbol = names.get(ring.symbols[link.variable], ring.symbols[link.variable])
    is_positive = link.variable in region.positive
    feasible = (sp.Gt(symbol, 0, evaluate=False),) if is_positive else ()
    if link.polynomial is None or (link.pair and len(link.polynomial) > LONG // 4):
        pair = tuple(readable(ring, p, names) for p in link.pair or () if len(p) <= LONG // 3)
        return Coordinate(
            symbol, 0, 0, conditions=feasible, common_root_of=pair if len(pair) == 2 else ()
        )
    cs = coefficients(link.polynomial, link.variable)[::-1]
    is_long = len(link.polynomial) > LONG
    signs = [
        0
        if c.is_zero()
        else (evident_sign(c, region.positive) if is_long else region.sign(c)) or None
        for c in cs
    ]
    if signs[0] == -1 or (signs[0] is None and signs[-1] == 1):
        cs, signs = [-c for c in cs], [s and -s for s in signs]
    values: tuple[sp.Expr, ...] = ()
    if len(cs) == 2 and not is_long:
        value = Ratio.of(-cs[1], cs[0])
        values, feasible = (
            (readable(ring, value, names),),
            positivity(value, ring, region, names) if is_positive else (),
        )
    elif len(cs) == 3 and not is_long:
        values, feasible = _quadratic(cs, ring, region, names, symbol, is_positive)
    return Coordinate(
        symbol,
        len(cs) - 1,
        len(link.polynomial),
        values,
        tuple(signs),
        feasible,
        _source=(ring, cs, names),
    )


def termwise(
    c: Coordinate,
    equations: Sequence[sp.Expr],
    later: Sequence[sp.Symbol],
    variables: Sequence[sp.Symbol],
) -> Coordinate:
    """With the value read off one of the model's own equations, if that is shorter."""
    if c.degree != 1 or not c.values:
        return c
    forms = [c.values[0]]
    for e in (e for e in equations if e.has(c.symbol) and not e.has(*later)):
        for power in (0, 1):
            terms = {shape / c.symbol**power: k for shape, k in shapes(e, [c.symbol]).items()}
            if set(terms) == {1, c.symbol}:
                gathered = sp.Add(
                    *(k * shape for shape, k in shapes(terms[sp.S.One], variables).items())
                )
                slope = tidy(-terms[c.symbol], variables)
                own = sp.Mul(*(f for f in sp.Mul.make_args(slope) if f in variables))
                forms.append(
                    tidy(sp.Add(*(t / own for t in sp.Add.make_args(gathered))), variables)
                    / (slope / own)
                )
    value = shortest(*forms)
    is_long = sum(map(size, c.conditions)) > max(_SHORT_CONDITION, size(value))
    return replace(
        c,
        values=(value,),
        conditions=(sp.Gt(c.symbol, 0, evaluate=False),) if is_long else c.conditions,
    )


def sign_changes(signs: Sequence[int | None]) -> tuple[int, int]:
    """The fewest and the most sign changes that Descartes' rule can see, where None is any sign."""
    reach = {0: (0, 0)}
    for sign in (s for s in signs if s != 0):
        reach = {
            new: (
                min(low + (old * new < 0) for old, (low, _) in reach.items()),
                max(high + (old * new < 0) for old, (_, high) in reach.items()),
            )
            for new in ([sign] if sign else [1, -1])
        }
    return min(low for low, _ in reach.values()), max(high for _, high in reach.values())
