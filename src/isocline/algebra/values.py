"""Real numbers as a verdict needs them: a rational where that is known, and else an enclosure."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import TypeAlias

import sympy as sp
from flint import arb, ctx

from isocline import budget
from isocline.algebra.intervals import ball
from isocline.algebra.points import Point
from isocline.algebra.polynomials import evaluate
from isocline.algebra.ring import Ring, is_rational, to_rational
from isocline.algebra.roots import Algebraic

Value: TypeAlias = sp.Rational | arb

BITS = 200  # 60 digits: a formula may lose half of them and still outdo any printed number
_LOW_DEGREE = 12  # above it, exact coordinates cost more than the solving did


def rational_part(number: Algebraic) -> sp.Rational | None:
    """The number itself, if it is rational."""
    if number.value.degree() > 0:
        return None
    return to_rational(number.value[0])


def coordinates(point: Point, bits: int = BITS) -> list[Value]:
    """Rationals where they are cheap to recognise, and else enclosures to this many bits."""
    if point.is_rational:
        return [to_rational(q) for q in point.rationals]
    values: list[Value] = []
    for x in point.enclosure(bits):
        if x.is_zero():
            values.append(sp.S.Zero)
        else:
            values.append(x)
    if point.root.minimal.degree() > _LOW_DEGREE:
        return values
    with suppress(budget.OverBudget):  # the enclosures are right without it
        for k, number in enumerate(point.exact):
            rational = rational_part(number)
            if rational is not None:
                values[k] = rational
    return values


def as_ball(value: Value) -> arb:
    """At Arb's working precision."""
    if isinstance(value, arb):
        return value
    return ball(value, {})


def value_at(e: sp.Expr, point: Mapping[sp.Symbol, Value]) -> Value:
    """The enclosure is not finite where `e` is undefined or not real."""
    balls = {s: value for s, value in point.items() if isinstance(value, arb)}
    rationals = {s: value for s, value in point.items() if s not in balls}
    try:
        e = sp.sympify(e.xreplace(rationals))
    except TypeError:  # a condition compares 0/0
        return arb.nan()
    if e.is_Rational:
        return e
    with ctx.workprec(max(ctx.prec, BITS)):
        return ball(e, balls)


def rational_at(e: sp.Expr, symbols: Sequence[sp.Symbol], point: Point) -> sp.Rational | None:
    """The value of a rational function at an algebraic point, if that value is rational."""
    if not is_rational([e]):
        return None
    ratio = Ring(symbols).ratio(e)
    zero = point.exact[0] * 0
    numerator = zero + evaluate(ratio.num, point.exact)
    denominator = zero + evaluate(ratio.den, point.exact)
    if not denominator:
        return None
    return rational_part(numerator / denominator)


def sign_of(value: Value) -> int | None:
    """None if an enclosure holds zero and other numbers."""
    if value > 0:
        return 1
    if value < 0:
        return -1
    if value == 0:
        return 0
    return None


def compared(a: Value, b: Value) -> int | None:
    """The sign of a - b; None if their enclosures overlap."""
    if not isinstance(a, arb) and not isinstance(b, arb):
        return sign_of(a - b)
    with ctx.workprec(max(ctx.prec, BITS)):
        return sign_of(as_ball(a) - as_ball(b))


def is_finite(value: Value) -> bool:
    return not isinstance(value, arb) or value.is_finite()
