"""A candidate on the level set -> its numbers in the problem as it was posed.

That brings back the eliminated states, the sign of a cost, and the division by the discount rate.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import sympy as sp
from flint import arb

from isocline.algebra.inertia import Stability
from isocline.algebra.values import Value, as_ball, value_at
from isocline.control.caveats import NeedsFeedback, Place, Tie, WipesOut
from isocline.control.optimum import Mode, Optimum, Quantities
from isocline.control.steady.candidates import Candidate
from isocline.display import Fact
from isocline.symbolic.pontryagin import Problem

MOST_NAMED = 3  # ties or rivals that get a caveat each; the result keeps all of them
_PRICE_ERROR = 1e-11  # of the largest price: least squares in floats, with room for conditioning


@dataclass(frozen=True)
class Readout:
    problem: Problem
    """With all of its states."""
    mode: Mode
    eliminated: Mapping[sp.Symbol, sp.Expr]

    def point(self, candidate: Candidate) -> dict[sp.Symbol, Value]:
        restored = {x: value_at(e, candidate.point) for x, e in self.eliminated.items()}
        return {**candidate.point, **restored}

    def place(self, candidate: Candidate) -> Place:
        point = self.point(candidate)
        return {s.name: float(point[s]) for s in (*self.problem.controls, *self.problem.states)}

    def objective(self, candidate: Candidate) -> Value:
        gain = sp.Dummy()
        objective = self.problem.sense * gain
        if self.mode is Mode.DISCOUNTED:
            objective /= self.problem.discount  # the present value of that rate, kept for ever
        return value_at(objective, {gain: candidate.gain})

    def prices(self, candidate: Candidate) -> dict[str, float]:
        return {x: self.problem.sense * price for x, price in candidate.prices.items()}

    def quantities(self, candidate: Candidate) -> Quantities:
        quantities = {"objective": self.objective(candidate)}
        quantities |= {s.name: value for s, value in self.point(candidate).items()}
        prices = self.prices(candidate)
        error = _PRICE_ERROR * max(map(abs, prices.values()), default=0)
        quantities |= {f"price_{x}": _within(price, error) for x, price in prices.items()}
        return quantities

    def optimum(self, best: Candidate, ties: Sequence[Candidate]) -> Optimum:
        """Its numbers, and the caveats that they show. It is not yet complete, nor global."""
        place = self.place(best)
        return Optimum(
            model=self.problem.model,
            mode=self.mode,
            objective=float(self.objective(best)) + 0.0,  # adding zero turns -0.0 into 0.0
            controls={u.name: place[u.name] for u in self.problem.controls},
            point={x.name: place[x.name] for x in self.problem.states},
            stability=best.stability,
            adjoints=self.prices(best),
            caveats=self._caveats(best, ties),
            optima=tuple(map(self.quantities, (best, *ties))),
        )

    def _caveats(self, best: Candidate, ties: Sequence[Candidate]) -> tuple[Fact, ...]:
        signed = [x for x in self.problem.states if x in self.problem.model.positive]
        lost = tuple(x.name for x in signed if x not in self.eliminated and best.point[x] == 0)
        caveats: list[Fact] = []
        if lost:
            caveats.append(WipesOut(lost))
        if best.stability is Stability.UNSTABLE:
            caveats.append(NeedsFeedback())
        caveats += [Tie(self.place(tie)) for tie in ties[:MOST_NAMED]]
        return tuple(caveats)


def _within(centre: float, error: float) -> arb:
    spread = as_ball(sp.Rational(error)).union(as_ball(sp.Rational(-error)))
    return as_ball(sp.Rational(centre)) + spread
