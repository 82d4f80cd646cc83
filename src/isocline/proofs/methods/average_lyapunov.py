"""Permanence of a system x' = x g, by weights p that make sum(p g) positive on the boundary.

The product of the x^p is then an average Lyapunov function: Hofbauer and Sigmund (1998), section
12.2.
"""

from collections.abc import Iterator

import sympy as sp
from flint import fmpq

from isocline.algebra.cones import combination
from isocline.algebra.ring import factored, to_fmpq, to_rational
from isocline.model.calculus import per_capita
from isocline.model.expressions import is_defined, substituted
from isocline.proofs.methods.table import proves
from isocline.proofs.search import Partial
from isocline.proofs.setting import Setting
from isocline.symbolic.coordinates import inequality
from isocline.symbolic.tidy import shapes, tidy
from isocline.verify.checker import Proof
from isocline.verify.goals import Property
from isocline.verify.rules.permanence import AverageLyapunov

ByState = dict[sp.Symbol, sp.Expr]


@proves(Property.PERMANENT)
def by_average_lyapunov(setting: Setting) -> Proof | None:
    growth = _growth(setting)
    if growth is None or setting.signed != set(setting.states):
        return None
    if len(growth) <= 2:
        return _in_the_plane(setting, growth)
    weights = _by_programming(setting, growth)
    if weights is None:
        return None
    return setting.complete(_rule(setting, growth, weights))


def _rule(setting: Setting, growth: ByState, weights: ByState) -> AverageLyapunov:
    by_name = setting.names.by_name
    return AverageLyapunov(by_name(growth.items()), by_name(weights.items()))


def _growth(setting: Setting) -> ByState | None:
    """The rates per head. None if a state has an inflow, or one is undefined at the origin."""
    growth = {}
    for x, rate in setting.rates.items():
        terms = {shape: c for shape, c in shapes(rate, setting.states).items() if c != 0}
        if any(per_capita(shape, x) == shape for shape in terms):
            return None
        growth[x] = sp.Add(*(c * per_capita(shape, x) for shape, c in terms.items()))
        if not is_defined(substituted(growth[x], setting.origin)):
            return None
    return growth


def _in_the_plane(setting: Setting, growth: ByState) -> Proof | None:
    """At an equilibrium on an axis one rate is zero, so the weights matter only at the origin.

    There one species must grow, and outweigh the other. A choice that fails is noted, with the
    conditions under which it would serve.
    """
    at_origin = {x: tidy(substituted(g, setting.origin)) for x, g in growth.items()}
    for x in sorted(growth, key=lambda x: -setting.sign(at_origin[x])):
        if setting.is_nonnegative(-at_origin[x]):
            continue
        other = sp.Add(*(rate for y, rate in at_origin.items() if y != x))
        weights = dict.fromkeys(growth, sp.S.One) | {x: _outweighing(setting, at_origin[x], other)}
        rule = _rule(setting, growth, weights)
        proof = setting.complete(rule)
        if proof is not None:
            return proof
        _note_conditions(setting, rule, [at_origin[x], *_invasions(setting, growth)])
    return None


def _outweighing(setting: Setting, own: sp.Expr, other: sp.Expr) -> sp.Expr:
    """A positive p with p own + other > 0, wherever own > 0."""
    if setting.is_nonnegative(other):
        return sp.S.One
    if setting.is_positive(-other):
        return -2 * other / own
    return (1 + other**2) / own


def _note_conditions(setting: Setting, rule: AverageLyapunov, rates: list[sp.Expr]) -> None:
    """The rule would serve if these rates were all positive."""
    unproved = [rate for rate in rates if not setting.is_positive(rate)]
    if unproved and not setting.has_numbers:
        conditions = tuple(setting.names.relation(inequality(rate)) for rate in unproved)
        setting.search.partials.append(Partial(conditions, rule))


def _invasions(setting: Setting, growth: ByState) -> Iterator[sp.Expr]:
    """The rate of each species at the other's own equilibrium, where that has a formula."""
    if len(growth) != 2:
        return
    for resident, invader in zip(growth, reversed(growth)):
        alone = sp.numer(factored(substituted(growth[resident], {invader: sp.S.Zero})))
        slope = alone.diff(resident)
        if not alone.has(resident) or slope.has(resident):
            continue
        rest = -alone.xreplace({resident: sp.S.Zero}) / slope
        if not setting.is_nonnegative(-rest):
            yield tidy(substituted(growth[invader], {resident: rest, invader: sp.S.Zero}))


def _by_programming(setting: Setting, growth: ByState) -> ByState | None:
    """At numbers: weights of at least 1 that make the sum at least 1 at every boundary rest.

    This is Jansen's (1987) linear programme. Its unknowns are each weight's excess over 1, and each
    sum's.
    """
    rows = []
    for rest in setting.rests:
        if not rest.is_interior:
            point = setting.names.by_symbol(rest.point.items())
            rows.append([sp.sympify(g.xreplace(point)) for g in growth.values()])
    if not rows or not all(rate.is_Rational for row in rows for rate in row):
        return None
    species = [dict(enumerate(map(to_fmpq, column))) for column in zip(*rows)]
    surpluses = [{k: fmpq(-1)} for k in range(len(rows))]
    target = {k: to_fmpq(1 - sp.Add(*row)) for k, row in enumerate(rows)}
    excess = combination([*species, *surpluses], target)
    if excess is None:
        return None
    return {x: 1 + to_rational(excess.get(i, fmpq(0))) for i, x in enumerate(growth)}
