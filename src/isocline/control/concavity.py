"""Control problems in which a local optimum is global: linear equations and a concave gain."""

import sympy as sp

from isocline.symbolic.pontryagin import Problem


def _signed(problem: Problem) -> dict[sp.Symbol, sp.Symbol]:
    """Symbols that carry the signs that the variables have inside the feasible set."""
    positive = [x for x in problem.states if x in problem.model.positive]
    positive += [u for u, (low, _) in problem.bounds.items() if low >= 0]
    positive.append(problem.model.time)
    real = {s: sp.Dummy(real=True) for s in (*problem.states, *problem.controls)}
    return real | {s: sp.Dummy(positive=True) for s in positive}


def _hessian(problem: Problem, e: sp.Expr, variables: tuple[sp.Symbol, ...]) -> sp.Matrix:
    return sp.hessian(e, variables).xreplace(_signed(problem))


def _is_concave(problem: Problem, e: sp.Expr) -> bool:
    if e.has(sp.Piecewise, sp.floor):  # the curvature of a corner is not in the Hessian
        return False
    variables = (*problem.states, *problem.controls)
    # Nor is that of a pole inside the feasible set, or of a root of a square.
    for power in e.atoms(sp.Pow):
        is_smooth = power.exp.is_Integer and power.exp > 0
        is_inside = power.base.xreplace(_signed(problem)).is_positive
        if power.base.has(*variables) and not (is_smooth or is_inside):
            return False
    hessian = _hessian(problem, e, variables)
    if not hessian.free_symbols:
        return bool(hessian.is_negative_semidefinite)
    return bool(hessian.is_diagonal()) and all(h.is_nonpositive for h in hessian.diagonal())


def is_concave(problem: Problem) -> bool:
    is_linear = all(
        _is_concave(problem, rate) and _is_concave(problem, -rate)
        for rate in problem.equations.values()
    )
    return is_linear and all(_is_concave(problem, e) for e in (problem.gain, *problem.constraints))


def has_one_optimum(problem: Problem) -> bool:
    """For a concave problem: whether the gain is strictly concave in the controls alone."""
    if any(problem.gain.diff(u).has(*problem.states) for u in problem.controls):
        return False
    hessian = _hessian(problem, problem.gain, problem.controls)
    if not hessian.free_symbols:
        return bool(hessian.is_negative_definite)
    return all(h.is_negative for h in hessian.diagonal())
