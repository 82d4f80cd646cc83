"""A statement's setting: for all parameters that meet some hypotheses, or at the model's values."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, islice

import sympy as sp

from isocline import budget
from isocline.algebra.points import Point
from isocline.errors import InputError
from isocline.model import Model
from isocline.model.expressions import excess
from isocline.names import star
from isocline.numeric.equilibria import at_values, equilibria
from isocline.numeric.rest import Equilibria, Equilibrium
from isocline.proofs.implication import conjuncts, holds
from isocline.proofs.proof import Argument, at_parameters, parameters_at
from isocline.proofs.samples import BITS, Margin, Sample, samples
from isocline.symbolic.locus import Chart, Locus

_TRIALS = 40


@dataclass(frozen=True)
class Question:
    """A model without parameters asks at numbers. A hypothesis in the states must hold for all."""

    model: Model
    present: tuple[sp.Symbol, ...] | None = None
    given: tuple[sp.Rel, ...] = ()

    @staticmethod
    def at(model: Model, present: tuple[sp.Symbol, ...] | None = None) -> Question:
        starts = {x: e.xreplace(model.values) for x, e in model.initial.items()}
        numbers = Model(
            model.name,
            at_values(model),
            initial={x: e for x, e in starts.items() if e.is_number},
            real=[x for x in model.states if x in model.real],
        )
        return Question(numbers, present)

    @property
    def is_numeric(self) -> bool:
        return not self.model.parameters

    @cached_property
    def locus(self) -> Locus:
        return Locus(self.model, self.present)

    @cached_property
    def parameters(self) -> Locus:
        """Without the equilibrium."""
        return Locus(self.model)

    @cached_property
    def hypotheses(self) -> list[sp.Expr]:
        """Those on the parameters and the equilibrium."""
        return [h for h in conjuncts(self.given) if not h.has(*self.model.states)]

    @cached_property
    def pointwise(self) -> list[sp.Expr]:
        return [h for h in conjuncts(self.given) if h.has(*self.model.states)]

    @cached_property
    def plain_hypotheses(self) -> list[sp.Expr]:
        """Those on the parameters alone."""
        return [h for h in self.hypotheses if h.free_symbols <= set(self.model.parameters)]

    @cached_property
    def equilibria(self) -> Equilibria:
        return equilibria(self.model)

    def targets(self) -> list[Equilibrium]:
        return [
            e for e in self.equilibria if e.present == tuple(x.name for x in self.present or ())
        ]

    def samples(
        self, margin: Margin | None = None, about: Sequence[sp.Expr] = (), rounds: int = 12
    ) -> Iterator[Sample]:
        """Points that certainly meet every hypothesis."""
        for sample in samples(
            self.locus, about, [*self.hypotheses, *self.pointwise], margin=margin, rounds=rounds
        ):
            if all(self._holds_everywhere(h, sample) for h in self.pointwise):
                yield sample

    def _holds_everywhere(self, h: sp.Expr, sample: Sample) -> bool:
        values = sample.values(h.free_symbols - set(self.model.states))
        return all(isinstance(v, sp.Rational) for v in values.values()) and holds(
            self.parameters, h.xreplace(values), strict=False
        )

    def _own_values(self) -> Iterator[dict[sp.Symbol, sp.Expr]]:
        """The model's values, if they plainly meet the hypotheses."""
        model = self.model
        values = {p: model.values.get(p) for p in model.parameters if sp.Tuple(*model.rhs).has(p)}
        tests = [*(excess(r) for r in (*self.given, *model.assume)), *model.positive & set(values)]
        if None not in values.values() and all(
            sp.sympify(h.xreplace(values)).is_positive for h in tests
        ):
            yield values

    def counterexample(self, refute: Callable[[Question], Argument | None]) -> Argument | None:
        """A refutation at the model's numbers, or at some that meet the hypotheses."""
        if self.is_numeric:
            return refute(self)
        with suppress(budget.OverBudget), budget.share(0.6):
            drawn = (parameters_at(self.model, s) for s in islice(self.samples(), _TRIALS))
            for values in chain(drawn, self._own_values()):
                if all(isinstance(v, sp.Rational) for v in values.values()):
                    with suppress(InputError):
                        if found := refute(
                            Question.at(replace(self.model, initial={}).at(values), self.present)
                        ):
                            return at_parameters(found, values)
        return None


def sample_at(model: Model, e: Equilibrium) -> Sample:
    """An equilibrium at the model's values, so that formulas can be enclosed there."""
    balls = e._exact.enclosure(BITS) if isinstance(e._exact, Point) else e._exact
    return Sample(Chart(model.positive), model.values, dict(zip(map(star, model.states), balls)))


def place(e: Equilibrium) -> sp.Tuple:
    """Exact where it is rational."""
    if isinstance(e._exact, Point) and e._exact.is_rational:
        exact = sp.Tuple(
            *(sp.Rational(int(q.p), int(q.q)) for q in e._exact.rationals[: len(e.point)])
        )
        if len(str(exact)) < 12 * len(exact):
            return exact
    return sp.Tuple(*(sp.Float(f"{x:.6g}") if x else 0 for x in e.point.values()))
