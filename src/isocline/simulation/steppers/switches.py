"""Rates with corners and jumps -> smooth rates, and the functions whose values choose among them.

Each comparison and each floor gives a switch: a function, and two parameters that bound it. While
it stays between them the rates are smooth, so a method only has to stop where it leaves.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np
import sympy as sp
from numpy.typing import ArrayLike


@dataclass(frozen=True)
class Switch:
    """The bounds of a floor are n and n + 1. Those of a comparison's gap are 0 and an infinity, or
    both 0 while the gap is exactly zero.
    """

    function: sp.Expr
    low: sp.Symbol
    high: sp.Symbol
    is_floor: bool

    def bounds_at(self, value: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
        if self.is_floor:
            return np.floor(value), np.floor(value) + 1
        return np.where(np.less(value, 0), -np.inf, 0.0), np.where(
            np.greater(value, 0), np.inf, 0.0
        )

    def bounds_beside(self, level: float, is_above: bool) -> tuple[float, float]:
        width = 1.0 if self.is_floor else np.inf
        if is_above:
            return level, level + width
        return level - width, level

    def fixed_beside(self, level: int, is_above: bool) -> dict[sp.Symbol, sp.Integer]:
        """Numbers for the bounds, which choose the formulas on that side."""
        low = level if is_above else level - 1
        return {self.low: sp.Integer(low), self.high: sp.Integer(low + 1)}


def smoothed(
    rates: Sequence[sp.Expr], variables: Collection[sp.Symbol]
) -> tuple[tuple[sp.Expr, ...], tuple[Switch, ...]]:
    """A switch's function may hold the bounds of those before it."""
    smoothing = _Smoothing(frozenset(variables))
    smooth = tuple(map(smoothing.of, rates))
    return smooth, tuple(smoothing.switches.values())


class _Smoothing:
    def __init__(self, variables: frozenset[sp.Symbol]) -> None:
        self._variables = variables
        self.switches: dict[tuple[sp.Expr, bool], Switch] = {}

    def of(self, e: sp.Basic) -> sp.Basic:
        if not e.has(sp.Rel, sp.floor) or e.free_symbols.isdisjoint(self._variables):
            return e
        e = e.func(*map(self.of, e.args))
        if e.free_symbols.isdisjoint(self._variables):
            return e
        if isinstance(e, sp.floor):
            return self._switch(e.args[0], is_floor=True).low
        if isinstance(e, sp.Rel):
            return self._on_bounds(e)
        return e

    def _switch(self, function: sp.Expr, is_floor: bool) -> Switch:
        if (function, is_floor) not in self.switches:
            k = len(self.switches)
            low, high = sp.Dummy(f"low{k}"), sp.Dummy(f"high{k}")
            self.switches[function, is_floor] = Switch(function, low, high, is_floor)
        return self.switches[function, is_floor]

    def _on_bounds(self, relation: sp.Rel) -> sp.Basic:
        """x > 0 and x < 0 share one switch, as sliding along x = 0 needs."""
        if (relation.lhs - relation.rhs).could_extract_minus_sign():
            relation = relation.reversed
        switch = self._switch(relation.lhs - relation.rhs, is_floor=False)
        is_above, is_below = switch.high > 0, switch.low < 0
        meanings = {
            ">": is_above,
            "<": is_below,
            ">=": ~is_below,
            "<=": ~is_above,
            "==": ~is_below & ~is_above,
            "!=": is_below | is_above,
        }
        return meanings[relation.rel_op]
