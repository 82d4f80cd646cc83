"""A model and ranges for a few parameters -> its equations with just those parameters left free.

Bifurcation analysis and sweeps start from this.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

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


class SlopesAtRest(NamedTuple):
    """Of the rates of the independent states, valid at the equilibria of one face."""

    jacobian: list[list[Ratio]]
    drift: list[Ratio]
    """The derivative by the first parameter."""


def ranges_of(model: Model, vary: Mapping[str | sp.Symbol, Sequence[object]]) -> list[Range]:
    """From a user's (low, high) for each name."""
    return [_range(find(name, model.parameters, "parameter"), ends) for name, ends in vary.items()]


def _range(p: sp.Symbol, ends: Sequence[object]) -> Range:
    if len(ends) == 2:
        low, high = map(exact, ends)
        if low.is_Rational and high.is_Rational and low < high:
            return Range(p, low, high)
    raise InputError(
        f"the range of {p} is not a low and a higher number", f"Write --vary {p}=1:10."
    )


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
        """With numbers for all other parameters."""
        return at_values(self.model, but=self.parameters)

    @cached_property
    def positive(self) -> frozenset[sp.Symbol]:
        """The non-negative states, and the parameters whose ranges are not negative."""
        parameters = {r.parameter for r in self.ranges if r.low >= 0}
        return self.model.positive.intersection(self.model.states) | parameters

    @cached_property
    def field(self) -> Field:
        """Its variables are the states, and then the parameters."""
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
        formulas = {}
        for law, level in self.totals.items():
            x = states[law.dependent]
            formulas[x] = level + x - law.total(states)
        return formulas

    @cached_property
    def reduced(self) -> dict[sp.Symbol, sp.Expr]:
        """The rates of the independent states, in those states alone."""
        independent = [x for x in self.rates if x not in self.dependent]
        return {x: self.rates[x].xreplace(self.dependent) for x in independent}

    def partials(self, by: tuple[sp.Symbol, ...]) -> tuple[sp.Expr, ...]:
        """The reduced rates, differentiated by each of these states or parameters in turn."""
        if by not in self._partials:
            self._partials[by] = tuple(derivative(e, by[-1]) for e in self.partials(by[:-1]))
        return self._partials[by]

    @cached_property
    def _partials(self) -> dict[tuple[sp.Symbol, ...], tuple[sp.Expr, ...]]:
        return {(): tuple(self.reduced.values())}

    def jacobian_at_rest(self, absent: Sequence[int]) -> SlopesAtRest:
        field = self.field
        rows = [self._gradient_at_rest(i, absent) for i in range(field.size)]
        # A total that moves with the parameter takes its dependent state along.
        pulls = {
            law.dependent: field.ring.ratio(level).derivative(field.size)
            for law, level in self.totals.items()
        }
        drift = []
        for i, row in enumerate(rows):
            if i not in pulls:
                drift.append(sum((row[k] * pull for k, pull in pulls.items()), row[-1]))
        return SlopesAtRest(reduced([row[:-1] for row in rows], list(self.totals)), drift)

    def _gradient_at_rest(self, i: int, absent: Sequence[int]) -> list[Ratio]:
        """Of rate i on a face, by each state and then by the first parameter.

        At an equilibrium (a/b)' is a'/b, and (x g)' is x g' for a state x that is present.
        """
        field = self.field
        rate, x = field.rates[i], field.ring.gens[i]
        factor = field.ring.one
        if i in field.positive and i not in absent and divides(x, rate.num):
            factor = x
        growth = rate.num / factor
        zeros: dict[int | str, int] = dict.fromkeys(absent, 0)
        below = rate.den.subs(zeros)
        slopes = [factor * growth.derivative(j) for j in range(field.size + 1)]
        return [Ratio.of(slope.subs(zeros), below) for slope in slopes]
