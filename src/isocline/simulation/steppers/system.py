"""Smooth equations as a method takes them, and the forms that a run may change to on its way."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import sympy as sp

from isocline.model.calculus import along, derivative, per_capita
from isocline.simulation.steppers.switches import Switch


@dataclass(frozen=True, eq=False)
class System:
    states: tuple[sp.Symbol, ...]
    rates: tuple[sp.Expr, ...]
    parameters: tuple[sp.Symbol, ...]
    """The model's, and then the two bounds of each watched function."""
    time: sp.Symbol
    watched: tuple[sp.Expr, ...]
    factored: frozenset[int]
    """The states whose equations are x' = x g. They keep their signs, and may crash."""
    clipped: frozenset[int]
    """The other states that the equations may keep from going negative."""
    logs: frozenset[int] = frozenset()
    """The states that stand for their logarithms."""

    @cached_property
    def drifts(self) -> tuple[sp.Expr, ...]:
        """The rate of each watched function."""
        flow = dict(zip(self.states, self.rates))
        return tuple(along(w, flow) + derivative(w, self.time) for w in self.watched)

    @cached_property
    def rooted(self) -> frozenset[int]:
        """The clipped states under a root, where rounding must not leave them negative."""
        bases = [p.base for e in self.rates for p in e.atoms(sp.Pow) if not p.exp.is_Integer]
        return frozenset(i for i in self.clipped if any(b.has(self.states[i]) for b in bases))

    def in_logarithms(self, logs: frozenset[int]) -> System:
        """x' = x g becomes u' = g for x = exp(u), which no crash takes out of the floats."""
        grown = {self.states[i]: Grown(self.states[i]) for i in logs}
        rates = list(self.rates)
        for i in logs:
            growth = per_capita(rates[i], self.states[i])
            if growth == rates[i]:  # sliding has hidden the factor
                growth = rates[i] / self.states[i]
            rates[i] = growth
        return replace(
            self,
            rates=tuple(rate.xreplace(grown) for rate in rates),
            watched=tuple(w.xreplace(grown) for w in self.watched),
            factored=self.factored - logs,
            logs=logs,
        )

    def sliding(self, j: int, switch: Switch, level: int) -> System:
        """On a surface that attracts from both sides, the field is the mixture of the two that is
        tangent to it (Filippov 1988). What is then watched is the share of the upper one: the
        solution leaves where that reaches 0 or 1.
        """
        above, below = (switch.fixed_beside(level, is_above) for is_above in (True, False))
        rise = self.drifts[j].xreplace(below)
        share = rise / (rise - self.drifts[j].xreplace(above))
        rates = []
        for rate in self.rates:
            upper, lower = rate.xreplace(above), rate.xreplace(below)
            rates.append(lower + share * (upper - lower))
        watched = [w.xreplace(above) for w in self.watched]
        watched[j] = share
        return replace(self, rates=tuple(rates), watched=tuple(watched))


class Grown(sp.Function):
    """exp(u), which SymPy must not merge: exp(u) exp(v) would cost a third call of exp."""
