"""Dulac's criterion, with B = x^a y^b times some of the model's denominators."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations, product

import numpy as np
import sympy as sp

from isocline.algebra.floats import approximate
from isocline.model.calculus import along, derivative
from isocline.proofs.methods.followers import followers
from isocline.proofs.setting import Setting
from isocline.verify.checker import Proof
from isocline.verify.relations import GT, LT, Relation
from isocline.verify.rules.plane import Dulac, Power
from isocline.verify.statements import placed
from isocline.verify.terms import Term


def _exponents(
    parts: list[sp.Expr], states: tuple[sp.Symbol, ...]
) -> Iterator[tuple[sp.Rational, ...]]:
    """At numbers: the (a, b) that keep a u + b v + w furthest below zero on a grid."""
    from scipy.optimize import linprog

    known = dict(zip(states, (g.ravel() for g in np.meshgrid(*[np.geomspace(1e-5, 1e6, 90)] * 2))))
    u, v, w, _ = np.broadcast_arrays(*(approximate(e, known) for e in parts), known[states[0]])
    scale = np.abs(u) + np.abs(v) + np.abs(w) + 1e-300
    if np.isfinite(scale).all():
        best = linprog(
            [0, 0, -1],
            np.stack([u / scale, v / scale, np.ones_like(u)], 1),
            -w / scale,
            bounds=[(-50, 50), (-50, 50), (-1e-9, 1)],
        )
        for limit in (1, 10, 1000) if best.status == 0 else ():
            yield tuple(sp.Rational(Fraction(a).limit_denominator(limit)) for a in best.x[:2])


def _denominators(setting: Setting, rates: dict[sp.Symbol, sp.Expr]) -> list[sp.Expr]:
    powers = {p for rate in rates.values() for p in rate.atoms(sp.Pow)}
    sums = {p.base for p in powers if p.exp.is_negative and p.base.is_Add and p.base.has(*rates)}
    return [base for base in sorted(sums, key=str)[:3] if setting.is_positive(base)]


def _functions(setting: Setting, rates: dict[sp.Symbol, sp.Expr]) -> Iterator[tuple[Power, ...]]:
    (x, f), (y, g) = rates.items()
    is_signed = setting.signed >= {x, y}
    below = _denominators(setting, rates)
    for chosen in (subset for k in range(len(below) + 1) for subset in combinations(below, k)):
        exponents: list[tuple[sp.Rational, ...]] = (
            list(product((-1, 0, -2, 1), repeat=2)) if is_signed else [(0, 0)]
        )
        if is_signed and setting.has_numbers:
            rest = derivative(f, x) + derivative(g, y) + sum(along(d, rates) / d for d in chosen)
            exponents += _exponents([f / x, g / y, sp.sympify(rest)], (x, y))
        for pair in exponents:
            powers = [*((s, n) for s, n in zip((x, y), pair) if n), *((d, 1) for d in chosen)]
            yield tuple(Power(setting.term(base), setting.term(n)) for base, n in powers)


def by_dulac(setting: Setting) -> Proof | None:
    statement = setting.statement
    rates = setting.by_symbol(statement.reduced.items())
    following = followers(setting, rates)
    dropped = tuple(map(setting.names.name, following))
    rates = {x: rate for x, rate in rates.items() if x not in following}
    if len(rates) == 1:
        return setting.complete(Dulac(followers=dropped))
    if len(rates) != 2:
        return None
    inside = placed((*statement.open_orthant, *statement.region), statement.totals)
    for powers in _functions(setting, rates):
        divergence = Dulac(powers, followers=dropped).divergence(statement)
        signs = [
            sign
            for sign in (LT, GT)
            if next(
                setting.examples(
                    [*inside, *statement.everywhere, Relation(divergence, sign)], rounds=7
                ),
                None,
            )
            is not None
        ]
        if len(signs) != 1:
            continue
        for sample in _samples(setting, list(rates)):
            if proof := setting.complete(Dulac(powers, signs == [LT], sample, dropped)):
                return proof
    return None


def _samples(setting: Setting, states: list[sp.Symbol]) -> Iterator[dict[str, Term]]:
    """States that may be interior for all parameters; the checker asks for one."""
    for size in (1, 2, sp.Rational(1, 7)):
        yield setting.by_name((x, size) for x in states)
    origin = dict.fromkeys(setting.states, sp.S.Zero)
    for wall in (*setting.statement.level, *setting.statement.region):
        room = setting.expression(wall.right).xreplace(origin)
        yield setting.by_name((x, room / 4) for x in states)
