"""A disease-free state of an epidemic model, and what it comes to at numbers.

`disease_free_search` lists such states, and `disease_free_choice` picks the one for R0.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

import sympy as sp
from flint import ctx

from isocline.algebra.equations import real_solutions
from isocline.algebra.points import Point
from isocline.algebra.ring import is_rational, to_rational
from isocline.errors import Unsupported
from isocline.model import Model
from isocline.model.expressions import symbols_in
from isocline.names import star
from isocline.symbolic.coordinates import is_positive
from isocline.symbolic.premises import Numbers, Premises, failing, holds

_BITS = 160  # of a root: 48 digits, which is more than the 40 that numbers are then worked in
_WORKING_BITS = 200  # so that rounding leaves those intact


@dataclass(frozen=True)
class DiseaseFree:
    point: Mapping[sp.Symbol, sp.Expr]
    totals: Mapping[sp.Symbol, sp.Expr] = field(default_factory=dict)
    """The symbols that the initial state fixes, as functions of it."""
    starts: Mapping[sp.Symbol, sp.Expr] = field(default_factory=dict)
    equations: tuple[sp.Expr, ...] = ()
    """What the starred symbols in `point` solve, where there is no closed form."""
    conditions: tuple[sp.Rel, ...] = ()
    """What the assumptions leave open of its existence, and of its stability without disease.

    They are (false,) if it is never stable.
    """
    is_decided: bool = True
    """False if the linearisation does not show that the conditions make it stable."""
    on_continuum: bool = False
    """Whether other disease-free states with the same totals lie arbitrarily near."""
    others: tuple[DiseaseFree, ...] = ()
    """The other disease-free states that can be stable."""

    @property
    def unknowns(self) -> list[sp.Symbol]:
        """The coordinates that have no closed form."""
        return [value for x, value in self.point.items() if value == star(x)]

    def premises(self, model: Model) -> Premises:
        """What may be assumed where this state exists and is stable."""
        symbols = [star(x) for x in model.states if x in model.positive]
        symbols += [name for name, total in self.totals.items() if _is_a_plain_sum(total, model)]
        premises = Premises.of(model).assuming(self.conditions, symbols)
        # The sign of a quadratic's root is hard to see again inside a longer sum.
        surds = [value for value in self.point.values() if not is_rational([value])]
        return premises.assuming(is_positive(v) for v in surds if premises.sign(v) > 0)

    def numbers(self, values: Numbers) -> dict[sp.Symbol, sp.Expr]:
        """The values, with those of the totals and of the unknowns where they follow.

        The unknowns are at the largest positive solution that is stable, or else at the largest.
        """
        known = dict(values)
        for name, total in self.totals.items():
            known[name] = sp.sympify(total.xreplace(self.starts).xreplace(values))
        solutions = [known | solution for solution in self._solutions(known)]
        stable = [solution for solution in solutions if not failing(self.conditions, solution)]
        if stable:
            return stable[-1]
        if solutions:
            return solutions[-1]
        return known

    def _solutions(self, known: Numbers) -> list[dict[sp.Symbol, sp.Expr]]:
        """The isolated positive ones, in increasing order; none if they cannot be computed."""
        unknowns = self.unknowns
        if not unknowns:
            return []
        try:
            every = real_solutions([e.xreplace(known) for e in self.equations], unknowns, unknowns)
        except Unsupported:
            return []
        points = [solution for solution in every if isinstance(solution, Point)]
        solutions = []
        with ctx.workprec(_WORKING_BITS):
            for point in sorted(points, key=Point.floats):
                coordinates = [to_rational(ball.mid().fmpq()) for ball in point.enclosure(_BITS)]
                solutions.append(dict(zip(unknowns, coordinates)))
        return solutions

    def is_stable_at(self, values: Numbers) -> bool | None:
        """Whether it exists and its conditions hold. None if the values do not tell."""
        numbers = self.numbers(values)
        verdicts = {holds(condition, numbers) for condition in self.conditions}
        if False in verdicts:
            return False
        if not numbers.keys() >= set(self.unknowns):
            equations = [e.xreplace(numbers) for e in self.equations]
            if is_rational(equations) and symbols_in(equations) == set(self.unknowns):
                return False  # they were solved, and no solution is positive
            return None
        if None in verdicts:
            return None
        return True


def _is_a_plain_sum(total: sp.Expr, model: Model) -> bool:
    """Of states that are never negative."""
    if any(term.could_extract_minus_sign() for term in sp.Add.make_args(total)):
        return False
    return bool(total.free_symbols <= model.positive)
