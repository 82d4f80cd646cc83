"""Which states the equations keep from going negative, read from the signs of their terms."""

from collections.abc import Collection, Mapping

import sympy as sp

from isocline.budget import OverBudget
from isocline.model.expressions import is_defined, substituted
from isocline.symbolic.tidy import shapes


def _premises(
    e: sp.Expr, kept: Collection[sp.Symbol], variables: Collection[sp.Symbol]
) -> set[sp.Expr] | None:
    """Functions of the parameters such that e >= 0 if they are, and the kept states
    are; or None.
    """
    found: set[sp.Expr] = set()
    for shape, coefficient in shapes(e, variables).items():
        if coefficient.is_number:
            if not coefficient.is_nonnegative:
                return None
        elif coefficient.could_extract_minus_sign() and not coefficient.has(sp.Add):
            return None
        found.add(coefficient)
        for base, exponent in (factor.as_base_exp() for factor in sp.Mul.make_args(shape)):
            if not (base in kept or base.is_positive or exponent.is_even):
                if not base.is_Add or (inner := _premises(base, kept, variables)) is None:
                    return None
                found |= inner
    return found


def kept_states(
    equations: Mapping[sp.Symbol, sp.Expr], time: sp.Symbol
) -> tuple[list[sp.Symbol], list[sp.Expr]]:
    """The largest set of states whose rates are not negative at zero, and the premises of that."""
    kept, variables = list(equations), (*equations, time)
    while True:
        found = {}
        for x in kept:
            try:
                inflow = substituted(equations[x], {x: sp.S.Zero})
                premises = _premises(inflow, kept, variables) if is_defined(inflow) else None
            except (OverBudget, TypeError):
                premises = None
            if premises is not None:
                found[x] = premises
        if len(found) == len(kept):
            return kept, sorted(
                {c for cs in found.values() for c in cs if not c.is_number}, key=str
            )
        kept = list(found)
