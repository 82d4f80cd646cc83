"""A relation -> simpler relations that together say the same.

Papers write `x < min(a, b)`, and R0 is often a square root. The search does better without either.
"""

import sympy as sp

from isocline.model.expressions import excess


def conjuncts(relation: sp.Rel) -> list[sp.Rel]:
    if isinstance(relation, sp.Eq | sp.Ne):
        return [relation]
    parts = _for_each_argument(relation)
    if parts:
        return [conjunct for part in parts for conjunct in conjuncts(part)]
    return _without_square_root(relation)


def _for_each_argument(inequality: sp.Rel) -> list[sp.Rel]:
    """x < min(a, b) is x < a and x < b. Nothing for x < max(a, b), which is an alternative."""
    gap, marker = excess(inequality), sp.Dummy()
    for extreme in sorted(gap.atoms(sp.Min, sp.Max), key=str):
        slope = gap.xreplace({extreme: marker}).diff(marker)
        if slope.is_Rational and (slope > 0) == isinstance(extreme, sp.Min):
            return [_with(inequality, extreme, argument) for argument in extreme.args]
    return []


def _with(inequality: sp.Rel, old: sp.Expr, new: sp.Expr) -> sp.Rel:
    sides = [side.xreplace({old: new}) for side in inequality.args]
    return inequality.func(*sides, evaluate=False)


def _without_square_root(inequality: sp.Rel) -> list[sp.Rel]:
    """sqrt(u) < 2 is 0 <= u < 4, and sqrt(u) > 2 is u > 4."""
    lesser, greater = inequality.lts, inequality.gts
    exceeds = sp.Gt if isinstance(inequality, sp.Lt | sp.Gt) else sp.Ge
    if _is_square_root(lesser) and _is_positive_number(greater):
        u = lesser.base
        return [exceeds(greater**2, u, evaluate=False), sp.Ge(u, 0, evaluate=False)]
    if _is_square_root(greater) and _is_positive_number(lesser):
        return [exceeds(greater.base, lesser**2, evaluate=False)]
    return [inequality]


def _is_square_root(e: sp.Expr) -> bool:
    return bool(e.is_Pow and e.exp is sp.S.Half)


def _is_positive_number(e: sp.Expr) -> bool:
    return bool(e.is_Rational and e > 0)
