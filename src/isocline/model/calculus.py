"""Derivatives of a model's formulas: the one Jacobian, and the one growth rate per head."""

from collections.abc import Iterable, Mapping
from functools import lru_cache

import sympy as sp

Jacobian = tuple[tuple[sp.Expr, ...], ...]


def derivative(e: sp.Expr, x: sp.Symbol) -> sp.Expr:
    """de/dx, away from any jump."""
    steps = {f: sp.Dummy() for f in e.atoms(sp.floor)}
    slope = e.xreplace(steps).diff(x).xreplace({d: f for f, d in steps.items()})
    # SymPy differentiates x^n to n x^n / x, which is 0/0 at x = 0.
    return (
        sp.powsimp(slope, deep=True, combine="exp")
        if any(not p.exp.is_number for p in slope.atoms(sp.Pow))
        else slope
    )


def jacobian(functions: Iterable[sp.Expr], variables: Iterable[sp.Symbol]) -> Jacobian:
    """A row for each function. It is as SymPy gives it: `symbolic` shortens it for print."""
    return _jacobian(tuple(functions), tuple(variables))


@lru_cache(maxsize=256)
def _jacobian(functions: tuple[sp.Expr, ...], variables: tuple[sp.Symbol, ...]) -> Jacobian:
    return tuple(tuple(derivative(f, x) for x in variables) for f in functions)


def along(function: sp.Expr, flow: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr:
    """The derivative of `function` along the flow."""
    return sp.Add(*(derivative(function, x) * rate for x, rate in flow.items()))


def per_capita(e: sp.Expr, x: sp.Symbol) -> sp.Expr:
    """e/x if x divides every term, else e."""
    if e.is_Add:
        terms = [per_capita(term, x) for term in e.args]
        return sp.Add(*terms) if all(new != old for new, old in zip(terms, e.args)) else e
    for k, factor in enumerate(factors := sp.Mul.make_args(e)):
        base, exponent = factor.as_base_exp()
        is_power = base == x and (exponent - 1).is_nonnegative
        inner = factor / x if is_power else per_capita(factor, x) if factor.is_Add else factor
        if inner != factor:
            return sp.Mul(*factors[:k], inner, *factors[k + 1 :])
    return e
