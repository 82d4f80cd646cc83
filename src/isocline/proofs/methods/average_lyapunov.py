"""Permanence of a system x' = x g, by weights that make sum(p g) positive on the boundary."""

from collections.abc import Iterator

import sympy as sp
from flint import fmpq

from isocline.algebra.cones import combination
from isocline.algebra.ring import factored, to_fmpq, to_rational
from isocline.model.expressions import is_defined, substituted
from isocline.proofs.search import Partial
from isocline.proofs.setting import Setting
from isocline.symbolic.coordinates import inequality
from isocline.symbolic.tidy import shapes, tidy
from isocline.verify.checker import Proof
from isocline.verify.rules.permanence import AverageLyapunov

Growth = dict[sp.Symbol, sp.Expr]


def _growth(setting: Setting) -> Growth | None:
    growth = {
        x: sp.Add(*(c * shape / x for shape, c in shapes(rate, setting.states).items()))
        for x, rate in setting.rates.items()
    }
    origin = dict.fromkeys(setting.states, sp.S.Zero)
    return growth if all(is_defined(substituted(g, origin)) for g in growth.values()) else None


def _in_the_plane(setting: Setting, growth: Growth) -> Iterator[tuple[Growth, sp.Expr]]:
    """On an axis one rate is zero, so the weights matter only at the origin, where one species
    must grow. Each choice comes with that rate.
    """
    origin = dict.fromkeys(growth, sp.S.Zero)
    rates = {x: tidy(substituted(g, origin)) for x, g in growth.items()}
    for x in sorted(rates, key=lambda x: -setting.sign(rates[x])):
        own, other = rates[x], sp.Add(*(rate for y, rate in rates.items() if y != x))
        if setting.is_positive(-own, strict=False):
            continue
        if setting.is_positive(other, strict=False):
            weight = sp.S.One
        elif setting.is_positive(-other):
            weight = -2 * other / own
        else:
            weight = (1 + other**2) / own
        yield dict.fromkeys(growth, sp.S.One) | {x: weight}, own


def _invasions(setting: Setting, growth: Growth) -> list[sp.Expr]:
    """The rate of each species at the other's own equilibrium, where that has a formula."""
    rates = []
    for x, y in zip(growth, reversed(growth)) if len(growth) == 2 else ():
        alone = sp.numer(factored(substituted(growth[x], {y: sp.S.Zero})))
        if alone.has(x) and not alone.diff(x).has(x):
            rest = -alone.xreplace({x: sp.S.Zero}) / alone.diff(x)
            if not setting.is_positive(-rest, strict=False):
                rates.append(tidy(substituted(growth[y], {x: rest, y: sp.S.Zero})))
    return rates


def _by_programming(setting: Setting, growth: Growth) -> Growth | None:
    """At numbers: weights of at least 1 that make the sum at least 1 at every boundary rest."""
    points = [
        setting.by_symbol(rest.point.items()) for rest in setting.rests if not rest.is_interior
    ]
    rates = [[sp.sympify(g.xreplace(point)) for g in growth.values()] for point in points]
    if not rates or not all(rate.is_Rational for row in rates for rate in row):
        return None
    columns = [{k: to_fmpq(row[i]) for k, row in enumerate(rates)} for i in range(len(growth))]
    target = {k: 1 - sum(column[k] for column in columns) for k in range(len(rates))}
    extra = combination([*columns, *({k: fmpq(-1)} for k in target)], target)
    if extra is None:
        return None
    return {x: 1 + to_rational(extra.get(i, fmpq(0))) for i, x in enumerate(growth)}


def by_average_lyapunov(setting: Setting) -> Proof | None:
    """Hofbauer and Sigmund (1998), section 12.2."""
    growth = _growth(setting)
    if growth is None or setting.signed != set(setting.states):
        return None

    def rule(weights: Growth) -> AverageLyapunov:
        return AverageLyapunov(setting.by_name(growth.items()), setting.by_name(weights.items()))

    if len(growth) > 2:
        weights = _by_programming(setting, growth)
        return None if weights is None else setting.complete(rule(weights))
    for weights, at_origin in _in_the_plane(setting, growth):
        if proof := setting.complete(rule(weights)):
            return proof
        needed = [
            e for e in (at_origin, *_invasions(setting, growth)) if not setting.is_positive(e)
        ]
        if needed and not setting.has_numbers:
            conditions = tuple(setting.names.relation(inequality(e)) for e in needed)
            setting.search.partials.append(Partial(conditions, rule(weights)))
    return None
