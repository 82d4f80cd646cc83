"""The derivative of a Lyapunov function along the flow, as a form in the deviations.

Each term dV/dx_i * f_i is split into two factors. Each factor is its value at the equilibrium,
which the equilibrium equations often make zero, plus divided differences times deviations.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

import sympy as sp

from isocline.algebra.ring import Ring, factored, is_rational, is_zero
from isocline.model.calculus import derivative
from isocline.model.expressions import is_defined, substituted
from isocline.symbolic.tidy import shapes, tidy

Point = Mapping[sp.Symbol, sp.Expr]
Form = dict[tuple[sp.Symbol, ...], sp.Expr]
"""Coefficients, by the states whose deviations they multiply: none, one or two."""


@dataclass(frozen=True)
class Lyapunov:
    name: str
    parts: tuple[tuple[sp.Expr, sp.Expr], ...]
    """The function, as pairs of a weight and a summand."""
    terms: tuple[tuple[sp.Expr, sp.Expr], ...]
    """The derivative, as pairs of a coefficient and a product of deviations."""
    weights: tuple[sp.Symbol, ...] = ()
    """Those that are left free."""

    @property
    def function(self) -> sp.Expr:
        return sp.Add(*(weight * summand for weight, summand in self.parts))

    @property
    def derivative(self) -> sp.Expr:
        return sp.Add(*(c * deviations for c, deviations in self.terms))


def volterra(x: sp.Symbol, rest: sp.Expr) -> sp.Expr:
    return x - rest - rest * sp.log(x / rest)


def _differences(e: sp.Expr, point: Point, last: sp.Symbol) -> dict[sp.Symbol, sp.Expr]:
    """G with e(x) - e(x*) = sum G_j (x_j - x_j*), moving one state at a time and `last` last."""
    found: dict[sp.Symbol, list[sp.Expr]] = {}
    for shape, c in shapes(e, tuple(point)).items():
        for x in sorted((x for x in point if shape.has(x)), key=lambda x: x == last):
            moved = substituted(shape, {x: point[x]})
            quotient = (shape - moved) / (x - point[x])
            found.setdefault(x, []).append(
                c * (factored(quotient) if is_rational([shape]) or moved == 0 else quotient)
            )
            shape = moved
    return {x: sp.Add(*terms) for x, terms in found.items()}


def _contribution(slope: sp.Expr, x: sp.Symbol, rate: sp.Expr, point: Point) -> Form:
    """slope * rate, where the slope is dV/dx."""
    per_capita = sp.Add(*(c * shape / x for shape, c in shapes(rate, tuple(point)).items()))
    if point[x] == 0:
        is_split = is_defined(substituted(per_capita, point)) and substituted(slope, point) != 0
    else:
        is_split = not is_defined(substituted(slope, {x: sp.S.Zero}))
    left, right = (sp.expand_mul(slope * x), per_capita) if is_split else (slope, rate)
    lefts: Form = {
        (): substituted(left, point),
        **{(y,): g for y, g in _differences(left, point, x).items()},
    }
    rights: Form = {(y,): g for y, g in _differences(right, point, x).items()}
    if is_split and point[x] == 0:  # the invasion rate; for a present state this is zero
        rights[()] = substituted(right, point)
    order = list(point).index
    form: Form = {}
    for mine, a in lefts.items():
        for theirs, b in rights.items():
            key = tuple(sorted(mine + theirs, key=order))
            form[key] = form.get(key, 0) + (
                0 if is_zero(a) else sp.Add(*(a * t for t in sp.Add.make_args(b)))
            )
    return form


def _grouped(forms: Sequence[Form], point: Point) -> tuple[tuple[sp.Expr, sp.Expr], ...]:
    variables = (*point, *(v for v in point.values() if v != 0))
    order = list(point).index
    keys = sorted(
        {key for form in forms for key in form},
        key=lambda key: (-len(key), len(set(key)), [order(x) for x in key]),
    )
    totals = ((sp.Add(*(form.get(key, 0) for form in forms)), key) for key in keys)
    return tuple(
        (tidy(c, variables), sp.Mul(*(x - point[x] for x in key)))
        for c, key in totals
        if not is_zero(c)
    )


def own(
    name: str, function: sp.Expr, equations: Mapping[sp.Symbol, sp.Expr], point: Point
) -> Lyapunov:
    """The user's function about the equilibrium `point`."""
    forms = [
        _contribution(derivative(function, x), x, rate, point) for x, rate in equations.items()
    ]
    return Lyapunov(name, ((sp.S.One, function),), _grouped(forms, point))


def _cancelling(
    forms: Mapping[sp.Symbol, Form], point: Point
) -> dict[sp.Symbol, tuple[sp.Symbol, sp.Expr]]:
    """Weights that cancel cross terms: for each state, the state it is tied to and their ratio."""
    tied = {x: (x, sp.S.One) for x in point}
    for x, y in combinations(point, 2):
        a, b = (sp.S(forms[s].get((x, y), 0)) for s in (x, y))
        if tied[x][0] == tied[y][0] or is_zero(a) or is_zero(b):
            continue
        ratio = factored(-a / b)
        ring = Ring((), [ratio])
        is_positive = not ratio.could_extract_minus_sign() or any(
            len(p) > 1 and min(p.coeffs()) < 0 < max(p.coeffs()) for p in (ring.ratio(ratio).num,)
        )
        if not ratio.has(*point) and is_positive:
            (root, mine), (old, theirs) = tied[x], tied[y]
            tied = {
                s: (root, factored(w * mine * ratio / theirs)) if r == old else (r, w)
                for s, (r, w) in tied.items()
            }
    return tied


def weighted(
    name: str,
    equations: Mapping[sp.Symbol, sp.Expr],
    point: Point,
    signed: frozenset[sp.Symbol],
    stem: str,
) -> Lyapunov:
    """The Volterra or the quadratic function; Volterra's is linear in the absent states."""

    def part(x: sp.Symbol) -> sp.Expr:
        if name == "quadratic" or x not in signed:
            return sp.Mul(sp.S.Half, (x - point[x]) ** 2, evaluate=False)
        return x if point[x] == 0 else volterra(x, point[x])

    forms = {
        x: _contribution(derivative(part(x), x), x, rate, point) for x, rate in equations.items()
    }
    tied = _cancelling(forms, point)
    roots = list(dict.fromkeys(root for root, _ in tied.values()))
    free = {root: sp.Symbol(f"{stem}{k}") if k else sp.S.One for k, root in enumerate(roots)}
    weights = {x: free[root] * ratio for x, (root, ratio) in tied.items()}
    scaled = [
        {key: sp.Add(*(weights[x] * t for t in sp.Add.make_args(c))) for key, c in form.items()}
        for x, form in forms.items()
    ]
    parts = tuple((weights[x], part(x)) for x in point)
    return Lyapunov(name, parts, _grouped(scaled, point), tuple(free.values())[1:])
