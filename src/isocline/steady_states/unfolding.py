"""A model with one or two parameters left free, as bifurcation analysis needs it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, NamedTuple

import sympy as sp

from isocline.algebra.polynomials import divides
from isocline.algebra.ring import Ratio, is_rational
from isocline.errors import InputError
from isocline.model import Model
from isocline.model.calculus import derivative
from isocline.model.evaluation import at_values
from isocline.model.expressions import exact
from isocline.names import find
from isocline.steady_states.totals import totals_of
from isocline.symbolic.conservation import Law, laws, reduced
from isocline.symbolic.field import Field, require_autonomous


class Range(NamedTuple):
    parameter: sp.Symbol
    low: sp.Rational
    high: sp.Rational


def ranges_of(model: Model, vary: Mapping[Any, Sequence[Any]]) -> list[Range]:
    ranges = []
    for name, ends in vary.items():
        p = find(name, model.parameters, "parameter")
        low, high = map(exact, ends) if len(ends) == 2 else (sp.S.One, sp.S.Zero)
        if not (low.is_Rational and high.is_Rational and low < high):
            raise InputError(
                f"the range of {p} is not a low and a higher number", f"Write --vary {p}=1:10."
            )
        ranges.append(Range(p, low, high))
    return ranges


@dataclass(frozen=True, eq=False)
class Unfolding:
    model: Model
    ranges: Sequence[Range]

    def __post_init__(self) -> None:
        require_autonomous(self.model)

    @cached_property
    def parameters(self) -> tuple[sp.Symbol, ...]:
        return tuple(r.parameter for r in self.ranges)

    @cached_property
    def rates(self) -> dict[sp.Symbol, sp.Expr]:
        return at_values(self.model, but=self.parameters)

    @cached_property
    def positive(self) -> frozenset[sp.Symbol]:
        return self.model.positive.intersection(self.model.states) | {
            r.parameter for r in self.ranges if r.low >= 0
        }

    @cached_property
    def field(self) -> Field:
        return Field.of(self.rates, self.positive, more=self.parameters)

    @cached_property
    def totals(self) -> dict[Law, sp.Expr]:
        """A level that the varied parameters set moves with them."""
        return totals_of(self.model, laws(self.field), self.parameters)

    @cached_property
    def is_rational(self) -> bool:
        return is_rational([*self.rates.values(), *self.totals.values()])

    @cached_property
    def dependent(self) -> dict[sp.Symbol, sp.Expr]:
        """The states that conservation fixes, in terms of the others."""
        states = self.model.states
        return {
            states[law.dependent]: total + states[law.dependent] - law.total(states)
            for law, total in self.totals.items()
        }

    @cached_property
    def reduced(self) -> dict[sp.Symbol, sp.Expr]:
        return {
            x: rate.xreplace(self.dependent)
            for x, rate in self.rates.items()
            if x not in self.dependent
        }

    def jacobian_at_rest(self, absent: Sequence[int]) -> tuple[list[list[Ratio]], list[Ratio]]:
        """On a face, in the independent states; and the derivative by the first parameter.

        At an equilibrium (x g)' is x g' for a present state, and (a/b)' is a'/b.
        """
        field, zeros, rows = self.field, dict.fromkeys(absent, 0), []
        for i, (rate, x) in enumerate(zip(field.rates, field.ring.gens)):
            x = (
                x
                if i in field.positive and i not in absent and divides(x, rate.num)
                else field.ring.one
            )
            rows.append(
                [
                    Ratio.of((x * (rate.num / x).derivative(j)).subs(zeros), rate.den.subs(zeros))
                    for j in range(field.size + 1)
                ]
            )
        # A total that moves with the parameter takes its dependent state along.
        pulls = {
            law.dependent: field.ring.ratio(total).derivative(field.size)
            for law, total in self.totals.items()
        }
        drift = [
            sum((row[k] * pull for k, pull in pulls.items()), row[-1])
            for x, row in zip(self.model.states, rows)
            if x not in self.dependent
        ]
        return reduced([row[:-1] for row in rows], list(self.totals)), drift

    @cache  # noqa: B019 (an unfolding lives for one analysis, and there are few)
    def partials(self, by: tuple[sp.Symbol, ...]) -> tuple[sp.Expr, ...]:
        return (
            tuple(derivative(e, by[-1]) for e in self.partials(by[:-1]))
            if by
            else tuple(self.reduced.values())
        )
