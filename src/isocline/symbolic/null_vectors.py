"""A singular matrix -> its null vectors, each component a short formula in those before it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import sympy as sp

from isocline.algebra.ring import scaled
from isocline.budget import spend
from isocline.model.calculus import derivative
from isocline.model.expressions import substituted
from isocline.symbolic.coordinates import inequality
from isocline.symbolic.tidy import has_only_minus_signs, size, tidy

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
        side = sp.Dummy()
        sides[side] = e.xreplace(dict.fromkeys(unknowns, sp.S.Zero))
        rows.append(_Equation(own, {u: derivative(e, u) for u in unknowns if e.has(u)}, side))
    chain = _eliminated(rows, vanishes)
    if chain is None:
        return None
    return {name: tidy(e.xreplace(sides)) for name, e in chain.items()}


@dataclass(frozen=True)
class _Equation:
    """The sum of coefficient * unknown, plus `side`, is zero."""

    own: sp.Symbol
    coefficients: Chain
    side: sp.Expr

    def without(self, unknown: sp.Symbol) -> Chain:
        return {u: c for u, c in self.coefficients.items() if u != unknown}

    def after(self, pivot: "_Equation", unknown: sp.Symbol) -> "_Equation":
        """With the unknown eliminated: by its name, if the pivot's row gives it outright."""
        if unknown not in self.coefficients:
            return self
        c, coefficients = self.coefficients[unknown], self.without(unknown)
        if len(pivot.coefficients) == 1:
            return _Equation(self.own, coefficients, self.side + c * unknown)
        multiple = _quotient(c, -pivot.coefficients[unknown])
        for u, other in pivot.without(unknown).items():
            coefficients[u] = tidy(coefficients.get(u, 0) + multiple * other)
        return _Equation(self.own, coefficients, self.side + multiple * pivot.side)


def _eliminated(rows: Sequence[_Equation], vanishes: Callable[[sp.Expr], bool]) -> Chain | None:
    if not rows:
        return {}
    spend()
    # A pivot on the diagonal is a rate of outflow, which no value of a parameter makes zero.
    pivots = [(row, u) for row in rows for u in row.coefficients]
    pivots.sort(key=lambda p: (len(p[0].coefficients), p[1] != p[0].own, _length(p[0])))
    for pivot, unknown in pivots:
        if not vanishes(pivot.coefficients[unknown]):
            break
    else:
        return None
    later = _eliminated([row.after(pivot, unknown) for row in rows if row is not pivot], vanishes)
    if later is None:
        return None
    others = pivot.without(unknown)
    rest = sp.Add(pivot.side, *(c * u for u, c in others.items()))
    value = _quotient(rest, -pivot.coefficients[unknown])
    if others:
        return later | {unknown: value}
    return {unknown: value} | later


def _length(row: _Equation) -> int:
    return sum(map(size, row.coefficients.values()))


def _quotient(top: sp.Expr, bottom: sp.Expr) -> sp.Expr:
    if has_only_minus_signs(bottom):
        top, bottom = -top, -bottom
    return top / bottom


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
