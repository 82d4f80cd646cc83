"""Equations -> the states that they keep from going negative, read from the signs of their terms.

A state stays non-negative if its rate is not negative where it is zero (Nagumo 1942). Simulations
ask this, so the parameters may have any sign: what is needed of them is tested at their values.
"""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import sympy as sp

from isocline.algebra.signs import Assumptions
from isocline.budget import OverBudget
from isocline.model.expressions import is_defined, substituted
from isocline.symbolic.field import Equations
from isocline.symbolic.tidy import shapes


class Kept(NamedTuple):
    """These states stay non-negative, if they start so and no premise is negative."""

    states: list[sp.Symbol]
    premises: list[sp.Expr]
    """Functions of the parameters."""


def kept_states(equations: Equations, time: sp.Symbol) -> Kept:
    """The largest such set. A state that fails is dropped, and the others are tried again."""
    states, variables = list(equations), (*equations, time)
    while True:
        premises = {}
        for x in states:
            own = _premises_of_inflow(equations[x], x, states, variables)
            if own is not None:
                premises[x] = own
        if len(premises) == len(states):
            return Kept(states, sorted(set().union(*premises.values()), key=str))
        states = list(premises)


def _premises_of_inflow(
    rate: sp.Expr, x: sp.Symbol, kept: Sequence[sp.Symbol], variables: Collection[sp.Symbol]
) -> set[sp.Expr] | None:
    try:
        inflow = substituted(rate, {x: sp.S.Zero})
        if is_defined(inflow):
            return _premises(inflow, Assumptions(frozenset(kept)), variables)
    except (OverBudget, TypeError):  # SymPy raises TypeError where a case compares with 1/0
        pass
    return None


def _premises(
    e: sp.Expr, kept: Assumptions, variables: Collection[sp.Symbol]
) -> set[sp.Expr] | None:
    """Functions of the parameters such that e >= 0 if they and the kept states are; or None."""
    premises: set[sp.Expr] = set()
    for shape, coefficient in shapes(e, variables).items():
        if _is_a_loss(coefficient):
            return None
        if not coefficient.is_number:
            premises.add(coefficient)
        for factor in sp.Mul.make_args(shape):
            own = _premises_of_factor(factor, kept, variables)
            if own is None:
                return None
            premises |= own
    return premises


def _is_a_loss(coefficient: sp.Expr) -> bool:
    """Whether it is a number that may be negative, or minus a product of parameters."""
    if coefficient.is_number:
        return not coefficient.is_nonnegative
    return coefficient.could_extract_minus_sign() and not coefficient.has(sp.Add)


def _premises_of_factor(
    factor: sp.Expr, kept: Assumptions, variables: Collection[sp.Symbol]
) -> set[sp.Expr] | None:
    base, exponent = factor.as_base_exp()
    if exponent.is_even or base.is_positive:
        return set()
    if base.is_Add:  # a denominator such as K + x
        return _premises(base, kept, variables)
    # The sign is shown for positive states. It holds at zero too, unless a function jumps there.
    if not base.has(sp.Function) and kept.sign(base, strict=False) > 0:
        return set()
    return None
