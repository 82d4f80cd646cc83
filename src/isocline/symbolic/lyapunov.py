"""A Lyapunov function -> its derivative along the flow, as a form in the deviations x - x^*.

Each term dV/dx_i * f_i is split into two factors. Each factor is its value at the equilibrium,
which the equilibrium equations often make zero, plus divided differences times deviations. Whether
the form is negative is for `proofs` to say.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

import sympy as sp

from isocline.algebra.ring import Ring, factored, is_rational, is_zero
from isocline.display import Word
from isocline.model.calculus import along, derivative
from isocline.model.expressions import is_defined, substituted
from isocline.names import STAR
from isocline.symbolic.field import Equations, Point
from isocline.symbolic.tidy import shapes, tidy, times_each_term

_Deviations = tuple[sp.Symbol, ...]
"""The states whose deviations are multiplied: none, one or two, in the model's order."""
_Form = dict[_Deviations, sp.Expr]
"""The coefficient of each product of deviations."""


class Standard(Word):
    """The functions that are tried at every equilibrium."""

    VOLTERRA = "volterra"
    """The sum of x - x^* - x^* log(x/x^*), and of x for an absent state (Goh 1977)."""
    QUADRATIC = "quadratic"


@dataclass(frozen=True)
class Lyapunov:
    name: str
    """The user's, or a `Standard`."""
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


def names_equilibrium(function: sp.Expr) -> bool:
    return any(s.name.endswith(STAR) for s in function.free_symbols)


def uncentred(name: str, function: sp.Expr, equations: Equations) -> Lyapunov:
    """The user's function that names no equilibrium, and so has no deviations."""
    rate = tidy(along(function, equations), tuple(equations))
    return Lyapunov(name, ((sp.S.One, function),), ((rate, sp.S.One),))


def own(name: str, function: sp.Expr, equations: Equations, point: Point) -> Lyapunov:
    """The user's function about the equilibrium `point`."""
    forms = [_contribution(function, x, rate, point) for x, rate in equations.items()]
    return Lyapunov(name, ((sp.S.One, function),), _grouped(forms, point))


def weighted(
    kind: Standard, equations: Equations, point: Point, positive: frozenset[sp.Symbol], stem: str
) -> Lyapunov:
    """A standard function, with weights that cancel what cross terms they can.

    The weights that remain free are named by `stem`.
    """
    summands = {x: _summand(kind, x, point[x], x in positive) for x in point}
    forms = {x: _contribution(summands[x], x, rate, point) for x, rate in equations.items()}
    ties = _cancelling(forms, point)
    # The function can be scaled, so the first free weight is 1.
    first, *others = dict.fromkeys(tie.root for tie in ties.values())
    free = {root: sp.Symbol(f"{stem}{k}") for k, root in enumerate(others, 1)}
    scales = {first: sp.S.One, **free}
    weights = {x: scales[tie.root] * tie.ratio for x, tie in ties.items()}
    scaled = [_scaled(form, weights[x]) for x, form in forms.items()]
    parts = tuple((weights[x], summands[x]) for x in point)
    return Lyapunov(kind, parts, _grouped(scaled, point), tuple(free.values()))


def _summand(kind: Standard, x: sp.Symbol, rest: sp.Expr, is_positive: bool) -> sp.Expr:
    if kind is Standard.QUADRATIC or not is_positive:
        return sp.Mul(sp.S.Half, (x - rest) ** 2, evaluate=False)
    if rest == 0:
        return x
    return x - rest - rest * sp.log(x / rest)


def _scaled(form: _Form, weight: sp.Expr) -> _Form:
    return {deviations: times_each_term(weight, c) for deviations, c in form.items()}


def _contribution(function: sp.Expr, x: sp.Symbol, rate: sp.Expr, point: Point) -> _Form:
    """dV/dx * x'. Where that is simpler, it is taken as (x dV/dx) * (x'/x)."""
    slope = derivative(function, x)
    # Unlike `per_capita`, this also divides the terms that have no factor x, such as births.
    growth = sp.Add(*(c * shape / x for shape, c in shapes(rate, tuple(point)).items()))
    if not _is_per_head(slope, growth, x, point):
        return _product(_expansion(slope, point, x), _differences(rate, point, x), point)
    left = _expansion(sp.expand_mul(slope * x), point, x)
    if point[x] == 0:  # its growth at the equilibrium is its rate of invasion, and not zero
        return _product(left, _expansion(growth, point, x), point)
    return _product(left, _differences(growth, point, x), point)


def _is_per_head(slope: sp.Expr, growth: sp.Expr, x: sp.Symbol, point: Point) -> bool:
    """Whether V is logarithmic in a present state, or linear in an absent one that has a growth."""
    if point[x] != 0:
        return not is_defined(substituted(slope, {x: sp.S.Zero}))
    return is_defined(substituted(growth, point)) and substituted(slope, point) != 0


def _expansion(e: sp.Expr, point: Point, last: sp.Symbol) -> _Form:
    """e itself: its value at the equilibrium, and its differences."""
    return {(): substituted(e, point), **_differences(e, point, last)}


def _differences(e: sp.Expr, point: Point, last: sp.Symbol) -> _Form:
    """G with e(x) - e(x*) = sum G_j (x_j - x_j*), moving one state at a time and `last` last."""
    terms: dict[sp.Symbol, list[sp.Expr]] = {}
    for shape, c in shapes(e, tuple(point)).items():
        moving = [x for x in point if shape.has(x)]
        for x in sorted(moving, key=lambda x: x == last):
            moved = substituted(shape, {x: point[x]})
            quotient = (shape - moved) / (x - point[x])
            if is_rational([shape]) or moved == 0:  # the division comes out
                quotient = factored(quotient)
            terms.setdefault(x, []).append(c * quotient)
            shape = moved
    return {(x,): sp.Add(*own_terms) for x, own_terms in terms.items()}


def _product(left: _Form, right: _Form, point: Point) -> _Form:
    states = list(point)
    form: _Form = {}
    for first, a in left.items():
        if is_zero(a):
            continue
        for second, b in right.items():
            deviations = tuple(sorted(first + second, key=states.index))
            form[deviations] = form.get(deviations, sp.S.Zero) + times_each_term(a, b)
    return form


def _grouped(forms: Sequence[_Form], point: Point) -> tuple[tuple[sp.Expr, sp.Expr], ...]:
    """Their sum, as `Lyapunov.terms`: the squares, then the cross terms, then the linear ones."""
    states = list(point)
    variables = (*states, *(value for value in point.values() if value != 0))

    def place(deviations: _Deviations) -> tuple[int, int, list[int]]:
        return -len(deviations), len(set(deviations)), [states.index(x) for x in deviations]

    terms = []
    for deviations in sorted(set().union(*forms), key=place):
        c = sp.Add(*(form.get(deviations, sp.S.Zero) for form in forms))
        if not is_zero(c):
            terms.append((tidy(c, variables), sp.Mul(*(x - point[x] for x in deviations))))
    return tuple(terms)


@dataclass(frozen=True)
class _Tie:
    """A state's weight is `ratio` times that of the state `root`."""

    root: sp.Symbol
    ratio: sp.Expr


def _cancelling(forms: Mapping[sp.Symbol, _Form], point: Point) -> dict[sp.Symbol, _Tie]:
    """Ties between the weights that cancel cross terms, along a spanning forest of the states."""
    ties = {x: _Tie(x, sp.S.One) for x in point}
    for x, y in combinations(point, 2):
        of_x, of_y = ties[x], ties[y]
        if of_x.root == of_y.root:
            continue
        ratio = _cancelling_ratio(forms[x].get((x, y), sp.S.Zero), forms[y].get((x, y), sp.S.Zero))
        if ratio is None or ratio.has(*point):
            continue
        for state, tie in list(ties.items()):
            if tie.root == of_y.root:
                ties[state] = _Tie(of_x.root, factored(tie.ratio * of_x.ratio * ratio / of_y.ratio))
    return ties


def _cancelling_ratio(a: sp.Expr, b: sp.Expr) -> sp.Expr | None:
    """The w with a + w b = 0; None if there is none, or if it is plainly negative."""
    if is_zero(a) or is_zero(b):
        return None
    ratio = factored(-a / b)
    if not ratio.could_extract_minus_sign():
        return ratio
    coefficients = Ring((), [ratio]).poly(ratio).coeffs()
    if min(coefficients) < 0 < max(coefficients):  # it holds a difference, of either sign
        return ratio
    return None
