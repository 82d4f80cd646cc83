"""A Shorthand -> the Jacobian in the names of the totals and the forces, by the chain rule."""

import sympy as sp

from isocline.model.calculus import derivative
from isocline.model.where import Formulas
from isocline.symbolic.shorthand import Shorthand
from isocline.symbolic.tidy import common_factor_out, shortest, tidy


def short_jacobian(short: Shorthand) -> sp.Matrix:
    model, names = short.model, {**short.totals, **short.forces}
    rates = [short.rate(rate) for rate in model.written.values()]
    return sp.Matrix([[_slope(rate, x, names) for x in model.states] for rate in rates])


def _slope(e: sp.Expr, x: sp.Symbol, names: Formulas, own: sp.Symbol | None = None) -> sp.Expr:
    """de/dx, with each name a function of the states. `own` is the name of e, if it has one."""
    total = _partial(e, x, own)
    for name, meaning in names.items():
        if e.has(name):
            inner = common_factor_out(_slope(meaning, x, names, name))
            total += common_factor_out(_partial(e, name, own)) * inner
    return total


def _partial(e: sp.Expr, x: sp.Symbol, own: sp.Symbol | None) -> sp.Expr:
    """Through the name where that is shorter: a force changes with N at the rate -lambda/N."""
    slope = derivative(e, x)
    if own is None or slope == 0:
        return slope
    return shortest(slope, own * tidy(slope / e))
