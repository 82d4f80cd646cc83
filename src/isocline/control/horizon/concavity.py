"""A control problem at numbers -> whether every local optimum is global, and whether it is unique.

That holds if the equations are linear, and the gain and the constraints are concave: Mangasarian
(1966). The tests here are sufficient only: False means that it is not shown.
"""

from collections.abc import Sequence

import sympy as sp

from isocline.model.calculus import derivative
from isocline.symbolic.pontryagin import Problem


def is_concave(problem: Problem) -> bool:
    rates = list(problem.equations.values())
    # A rate is linear if both it and its negative are concave.
    formulas = [*rates, *(-rate for rate in rates), problem.gain, *problem.constraints]
    return all(_is_concave(problem, e) for e in formulas)


def has_one_optimum(problem: Problem) -> bool:
    """For a concave problem: whether the gain is strictly concave in the controls alone."""
    if any(derivative(problem.gain, u).has(*problem.states) for u in problem.controls):
        return False
    hessian = _hessian(problem, problem.gain, problem.controls)
    if not hessian.free_symbols:
        return bool(hessian.is_negative_definite)
    return all(h.is_negative for h in hessian.diagonal())


def _is_concave(problem: Problem, e: sp.Expr) -> bool:
    if not _is_smooth(problem, e):
        return False
    hessian = _hessian(problem, e, (*problem.states, *problem.controls))
    if not hessian.free_symbols:
        return bool(hessian.is_negative_semidefinite)
    return bool(hessian.is_diagonal()) and all(h.is_nonpositive for h in hessian.diagonal())


def _is_smooth(problem: Problem, e: sp.Expr) -> bool:
    """Inside the feasible set. The Hessian misses a corner, a pole, and the root of a square."""
    if e.has(sp.Piecewise, sp.floor):
        return False
    for power in e.atoms(sp.Pow):
        is_polynomial = power.exp.is_Integer and power.exp > 0
        if is_polynomial or not power.base.has(*problem.states, *problem.controls):
            continue
        if not power.base.xreplace(_with_signs(problem)).is_positive:
            return False
    return True


def _hessian(problem: Problem, e: sp.Expr, variables: Sequence[sp.Symbol]) -> sp.Matrix:
    return sp.hessian(e, variables).xreplace(_with_signs(problem))


def _with_signs(problem: Problem) -> dict[sp.Symbol, sp.Symbol]:
    """Symbols that carry the signs that the variables have inside the feasible set."""
    positive = [x for x in problem.states if x in problem.model.positive]
    positive += [u for u, (low, _) in problem.bounds.items() if low >= 0]
    positive.append(problem.model.time)
    real = {s: sp.Dummy(real=True) for s in (*problem.states, *problem.controls)}
    return real | {s: sp.Dummy(positive=True) for s in positive}
