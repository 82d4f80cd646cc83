"""Derivatives of a model's formulas: the one Jacobian, and the one growth rate per head."""

from collections.abc import Iterable, Mapping
from functools import lru_cache

import sympy as sp

Jacobian = tuple[tuple[sp.Expr, ...], ...]

_CACHE_SIZE = 256  # a model's own Jacobian, and one for each face of its orthant


def derivative(e: sp.Expr, x: sp.Symbol) -> sp.Expr:
    """de/dx, away from any jump."""
    constants = {step: sp.Dummy() for step in e.atoms(sp.floor)}
    steps = {constant: step for step, constant in constants.items()}
    slope = e.xreplace(constants).diff(x).xreplace(steps)
    if all(power.exp.is_number for power in slope.atoms(sp.Pow)):
        return slope
    # SymPy differentiates x^n to n x^n / x, which is 0/0 at x = 0.
    return sp.powsimp(slope, deep=True, combine="exp")


def jacobian(functions: Iterable[sp.Expr], variables: Iterable[sp.Symbol]) -> Jacobian:
    """A row for each function. It is as SymPy gives it: `symbolic` shortens it for print."""
    return _jacobian(tuple(functions), tuple(variables))


@lru_cache(maxsize=_CACHE_SIZE)
def _jacobian(functions: tuple[sp.Expr, ...], variables: tuple[sp.Symbol, ...]) -> Jacobian:
    return tuple(tuple(derivative(f, x) for x in variables) for f in functions)


def along(function: sp.Expr, flow: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr:
    """The derivative of `function` along the flow, by the chain rule. Time is held fixed."""
    return sp.Add(*(derivative(function, x) * rate for x, rate in flow.items()))


def per_capita(e: sp.Expr, x: sp.Symbol) -> sp.Expr:
    """e/x if x divides every term, else e. Nothing is expanded, so the author's form is kept."""
    quotient = _divided(e, x)
    if quotient is None:
        return e
    return quotient


def _divided(e: sp.Expr, x: sp.Symbol) -> sp.Expr | None:
    """e/x, if x shows as a factor."""
    if e.is_Add:
        terms = [_divided(term, x) for term in e.args]
        if any(term is None for term in terms):
            return None
        return sp.Add(*terms)
    if e.is_Mul:
        for k, factor in enumerate(e.args):
            quotient = _divided(factor, x)
            if quotient is not None:
                return sp.Mul(*e.args[:k], quotient, *e.args[k + 1 :])
        return None
    base, exponent = e.as_base_exp()
    if base == x and (exponent - 1).is_nonnegative:
        return e / x
    return None
