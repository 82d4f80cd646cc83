"""Where a family folds, exchanges stability, or has a Hopf bifurcation."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

import sympy as sp

from isocline import budget
from isocline.algebra.polynomials import coefficients, degree, factors, product
from isocline.algebra.resultants import remainder, resultant
from isocline.algebra.ring import Ratio, Ring
from isocline.algebra.signs import Region
from isocline.algebra.system import Step
from isocline.model.expressions import symbols_in
from isocline.names import natural
from isocline.symbolic.coordinates import Coordinate
from isocline.symbolic.stability import Block, Stability, coefficient_names
from isocline.symbolic.tidy import size, tidy

_SHORT = 24  # terms


@dataclass(frozen=True)
class Threshold:
    """The bifurcation needs condition = 0, and for a Hopf point also each of `provided` > 0."""

    kind: str
    block: Block
    in_coefficients: sp.Expr
    """The condition, in the block's a_1 ... a_n."""
    condition: sp.Expr
    """The same in the model's symbols: in the parameters alone if `is_eliminated`."""
    is_eliminated: bool
    solutions: Mapping[sp.Symbol, sp.Expr]
    provided: tuple[sp.Expr, ...] = ()


def _eliminated(
    e: sp.Expr,
    coordinates: Sequence[Coordinate],
    names: Mapping[sp.Symbol, sp.Expr],
    region_of: Callable[[Ring], Region],
) -> sp.Expr | None:
    """The part of e = 0 that can vanish, in the parameters alone; None if that would be long."""
    if size(e) > 300 or any(not c.values and e.has(c.symbol) for c in coordinates):
        return None
    closed = [c for c in coordinates if c.values]
    polynomials = [c.polynomial.xreplace(names) for c in closed]
    ring = Ring([c.symbol for c in coordinates], [e.xreplace(names), *polynomials])
    if any(v < len(coordinates) for inside in ring.inside().values() for v in inside):
        return None
    region = region_of(ring)
    p = ring.poly(e.xreplace(names))
    for c, polynomial in zip(reversed(closed), reversed(polynomials)):
        v, link = ring.index[c.symbol], ring.poly(polynomial)
        if degree(p, v) > 0:
            p = product((f for f in factors(p) if not region.sign(f)), ring.one)
            lead = factors(coefficients(link, v)[-1])
            p = remainder(p, link, v)
            p = resultant(p, link, v) if degree(p, v) > 0 else p
            if p.is_zero() or len(p) > 20 * _SHORT:
                return None
            p = product((f for f in factors(p) if f not in lead), ring.one)
    if p.is_zero() or any(degree(p, v) > 0 for v in range(len(coordinates))):
        return None
    live = [f for f in factors(p) if not region.sign(f)]
    return (
        ring.factored(product(live, ring.one)).as_coeff_Mul()[1]
        if sum(map(len, live)) <= _SHORT
        else None
    )


def _solutions(
    condition: sp.Expr, parameters: Sequence[sp.Symbol], region_of: Callable[[Ring], Region]
) -> dict[sp.Symbol, sp.Expr]:
    """For each parameter that occurs in one factor only, and linearly there."""
    ring, found = Ring((), [condition]), {}
    hidden = {v for inside in ring.inside().values() for v in inside}
    parts = factors(ring.poly(condition))
    for v in (v for v in ring.indices(parameters) if v not in hidden):
        holding = [f for f in parts if degree(f, v) > 0]
        if len(holding) == 1 and degree(holding[0], v) == 1:
            step = Step.solving(holding[0], v)
            value = Ratio.of(step.num, step.den)
            if v not in region_of(ring).positive or (value and region_of(ring).sign(value) >= 0):
                found[ring.symbols[v]] = tidy(ring.factored(value))
    return found


def thresholds(
    stability: Stability,
    coordinates: Sequence[Coordinate],
    stem: str,
    names: Mapping[sp.Symbol, sp.Expr],
    abbreviations: Mapping[sp.Symbol, sp.Expr],
    region_of: Callable[[Ring], Region],
) -> Iterator[Threshold]:
    """Those that the signs do not rule out. `names` are quantities to write out, such as R0."""
    can_fold = any(len(c.values) != 1 for c in coordinates)
    for block in (block for block in stability.blocks if block.coefficients):
        a = coefficient_names(stem, len(block.states))
        written = {name: c.xreplace(stability.entries) for name, c in zip(a, block.coefficients)}
        *determinants, last = block.conditions
        candidates = [("fold" if can_fold and not block.is_invasion else "branch", last, ())]
        is_saddle = len(a) == 2 and last[1] < 0
        if determinants and determinants[-1][0].free_symbols <= set(a) and not is_saddle:
            candidates.append(
                (
                    "hopf",
                    determinants[-1],
                    (a[1],) if len(a) == 3 else tuple(c for c, _ in (*determinants[:-1], last)),
                )
            )
        for kind, (in_coefficients, sign), provided in candidates:
            condition, short = in_coefficients.xreplace(written), None
            if sign or condition == 0:
                continue
            with suppress(budget.OverBudget), budget.cap(1e6):
                short = _eliminated(condition, coordinates, names, region_of)
            if short is None:
                yield Threshold(kind, block, in_coefficients, condition, False, {}, provided)
            elif not short.is_number:
                hidden = symbols_in(e for name, e in abbreviations.items() if short.has(name))
                parameters = sorted(short.free_symbols - hidden, key=natural)
                solutions = _solutions(short, parameters, region_of)
                yield Threshold(kind, block, in_coefficients, short, True, solutions, provided)
