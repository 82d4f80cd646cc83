"""A singular matrix -> its null vectors, each component a short formula in those before it."""

from collections.abc import Callable, Mapping, Sequence

import sympy as sp

from isocline.algebra.ring import scaled
from isocline.budget import spend
from isocline.model.calculus import derivative
from isocline.model.expressions import substituted
from isocline.symbolic.coordinates import inequality
from isocline.symbolic.tidy import collected, has_only_minus_signs, size, tidy

Chain = dict[sp.Symbol, sp.Expr]
"""Names with their formulas. Each formula may use the names before it."""


def components(stem: str, count: int) -> tuple[sp.Symbol, ...]:
    return tuple(sp.Symbol(f"{stem}{k + 1}") for k in range(count))


def written_out(chain: Mapping[sp.Symbol, sp.Expr]) -> Chain:
    """Each formula without the names before it."""
    values: Chain = {}
    for name, e in chain.items():
        values[name] = sp.sympify(e.xreplace(values))
    return values


def in_steps(equations: Chain, vanishes: Callable[[sp.Expr], bool]) -> Chain | None:
    """The solution of linear equations, one to each unknown. None if they are singular.

    This is Gauss's elimination, which takes first what needs no substitution. `vanishes` tells a
    zero pivot, since names can hide one.
    """
    # The right-hand sides are put in last, so that they are not multiplied out on the way.
    unknowns, sides, rows = list(equations), {}, []
    for own, e in equations.items():
        side, name = e.xreplace(dict.fromkeys(unknowns, sp.S.Zero)), sp.Dummy()
        linear = sp.Add(*(derivative(e, u) * u for u in unknowns))
        sides[name] = side
        rows.append((own, linear + name))
    chain = _eliminated(rows, unknowns, vanishes)
    if chain is None:
        return None
    return {name: tidy(e.xreplace(sides)) for name, e in chain.items()}


def _eliminated(
    equations: Sequence[tuple[sp.Symbol, sp.Expr]],
    unknowns: Sequence[sp.Symbol],
    vanishes: Callable[[sp.Expr], bool],
) -> Chain | None:
    if not unknowns:
        return {}
    spend()
    # A pivot on the diagonal is a rate of outflow, which no value of a parameter makes zero.
    pivots = []
    for k, (own, e) in enumerate(equations):
        held = [u for u in unknowns if e.has(u) and not vanishes(derivative(e, u))]
        pivots += [((len(held), u != own, size(e)), k, u, held) for u in held]
    if not pivots:
        return None
    _, k, unknown, held = min(pivots, key=lambda pivot: pivot[0])
    _, equation = equations[k]
    absent = {u: sp.S.Zero for u in unknowns if u == unknown or u not in held}
    value = _quotient(equation.xreplace(absent), -derivative(equation, unknown))
    rest = [*equations[:k], *equations[k + 1 :]]
    others = [u for u in unknowns if u != unknown]
    if len(held) > 1:
        rest = [(own, collected(e.xreplace({unknown: value}), others)) for own, e in rest]
    later = _eliminated(rest, others, vanishes)
    if later is None:
        return None
    if len(held) > 1:
        return later | {unknown: value}
    return {unknown: value} | later


def _quotient(top: sp.Expr, bottom: sp.Expr) -> sp.Expr:
    top, bottom = tidy(top), tidy(bottom)
    if has_only_minus_signs(bottom):
        top, bottom = -top, -bottom
    return tidy(top / bottom)


def directional(
    f: sp.Expr,
    point: Mapping[sp.Symbol, sp.Expr],
    direction: Mapping[sp.Symbol, sp.Expr],
    order: int = 1,
) -> sp.Expr:
    """Df(w), or D²f(w, w), at the point. Taken along a line, it keeps the sums of `f` together."""
    t = sp.Dummy()
    e = f.xreplace({x: value + t * direction.get(x, 0) for x, value in point.items()})
    for _ in range(order):
        e = derivative(e, t)
    return substituted(e, {t: sp.S.Zero})


def with_number_out(e: sp.Expr) -> sp.Expr:
    """2 (a + b) for 2a + 2b, in each sum: a second derivative leaves many such numbers."""
    number, rest = e.as_content_primitive(clear=False)
    return scaled(number, rest)


def as_inequality(e: sp.Expr) -> sp.Rel:
    """e > 0, with the negative terms on the right, and a common factor out of each side."""
    plain = inequality(sp.Add(*map(_with_sign_out, sp.Add.make_args(e))))
    return plain.func(tidy(plain.lhs), tidy(plain.rhs), evaluate=False)


def _with_sign_out(term: sp.Expr) -> sp.Expr:
    """-c (a + b) for c (-a - b)."""
    factors = []
    for factor in sp.Mul.make_args(term):
        if factor.is_Add and has_only_minus_signs(factor):
            factors += [sp.S.NegativeOne, -factor]
        else:
            factors.append(factor)
    return sp.Mul(*factors)
