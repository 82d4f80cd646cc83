"""A model's assumptions -> signs of formulas, and the inequalities that must be asked beside them.

The signs are those of `algebra.signs`.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from math import prod

import sympy as sp

from isocline.algebra.ring import factored, is_zero
from isocline.algebra.signs import Assumptions, Hypothesis
from isocline.model import Model
from isocline.model.expressions import excess, is_defined
from isocline.symbolic.coordinates import inequality
from isocline.symbolic.tidy import size, tidy

Numbers = Mapping[sp.Symbol, sp.Expr]

DIGITS = 40
"""For irrational values: the 16 of a float, and room for cancellation and for differences."""
_LONGEST_BOUND = 12  # symbols; substituting a longer one costs more than it proves
_INEQUALITIES = (sp.Lt, sp.Le, sp.Gt, sp.Ge)


@dataclass(frozen=True)
class Requirement:
    """That `quantity` is positive; if not `is_strict`, it may also be zero."""

    quantity: sp.Expr
    is_strict: bool = True


def _is_strict(condition: sp.Rel) -> bool:
    return condition.rel_op in ("<", ">")


def holds(condition: sp.Rel, numbers: Numbers) -> bool | None:
    """None if a symbol has no number. An inequality fails where it is undefined or not real."""
    value = sp.sympify(excess(condition).xreplace(numbers))
    if not is_defined(value):
        return False
    if value.free_symbols:
        return None
    if not value.is_Rational:
        value = value.evalf(DIGITS, chop=True)
    if not value.is_real:
        return False
    if _is_strict(condition):
        return bool(value > 0)
    return bool(value >= 0)


def failing(conditions: Iterable[sp.Rel], numbers: Numbers) -> tuple[sp.Rel, ...]:
    return tuple(c for c in conditions if holds(c, numbers) is False)


@dataclass(frozen=True)
class Premises:
    """The symbols that are positive, and inequalities that are given."""

    positive: frozenset[sp.Symbol]
    facts: tuple[sp.Rel, ...] = ()

    @staticmethod
    def of(model: Model) -> Premises:
        """The inequalities in parameters alone, less any that the model's own values break."""
        negative = {p for p, value in model.values.items() if value.is_negative}
        facts = []
        for fact in model.assume:
            is_usable = isinstance(fact, _INEQUALITIES) and fact.free_symbols <= {*model.parameters}
            if is_usable and holds(fact, model.values) is not False:
                facts.append(fact)
        return Premises(model.positive - negative, tuple(facts))

    def assuming(
        self, facts: Iterable[sp.Rel] = (), positive: Iterable[sp.Symbol] = ()
    ) -> Premises:
        return replace(self, positive=self.positive.union(positive), facts=(*self.facts, *facts))

    @cached_property
    def _assumptions(self) -> Assumptions:
        hypotheses = tuple(
            Hypothesis(excess(fact), _is_strict(fact), is_short=size(fact) <= _LONGEST_BOUND)
            for fact in self.facts
        )
        return Assumptions(self.positive, hypotheses)

    def sign(self, e: sp.Expr, strict: bool = True) -> int:
        """+1 or -1 if that is proved, else 0. If not `strict`, `e` may also be zero."""
        return self._assumptions.sign(e, strict)

    def presumed_sign(self, e: sp.Expr) -> int:
        """The sign that an author means: in 1 - p, p is a fraction. A guide, and no proof."""
        proved = self.sign(e, strict=False)
        if proved:
            return proved
        if e.is_Mul:
            return prod(map(self.presumed_sign, e.args))
        if e.is_Pow and e.exp.is_Integer:
            return self.presumed_sign(e.base) ** abs(int(e.exp))
        if not e.is_Add:
            return 0
        constant, _ = e.as_coeff_Add()
        if constant != 0:
            return int(sp.sign(constant))
        signs = set(map(self.presumed_sign, e.args))
        if len(signs) == 1:
            return signs.pop()
        return 0

    def decided(self, e: sp.Expr) -> sp.Expr:
        """With the cases of a piecewise rate chosen, such as that treatment is below capacity."""
        signs = {test: self.sign(excess(test)) for test in e.atoms(*_INEQUALITIES)}
        return e.xreplace({test: sp.sympify(sign > 0) for test, sign in signs.items() if sign})

    def proves(self, requirement: Requirement) -> bool:
        return self.sign(requirement.quantity, requirement.is_strict) > 0

    def refutes(self, requirement: Requirement) -> bool:
        """Whether it fails throughout, but perhaps for an edge of the assumptions."""
        if is_zero(requirement.quantity):
            return requirement.is_strict
        return self.sign(requirement.quantity, strict=False) < 0

    def conditions(self, requirements: Iterable[Requirement]) -> tuple[sp.Rel, ...]:
        """The requirements that are not proved, less those that follow from shorter ones."""
        distinct = dict.fromkeys(requirements)
        left_open = [r for r in distinct if r.quantity != 0 and not self.proves(r)]
        left_open.sort(key=lambda r: (size(self._condition(r)), not r.is_strict))
        kept: list[sp.Rel] = []
        for requirement in left_open:
            known = self.assuming(kept)
            if not known.proves(requirement):
                kept.append(known._condition(requirement))
        return _without_repeats(kept)

    def _condition(self, requirement: Requirement) -> sp.Rel:
        """Without the factors whose signs are known."""
        rest = sp.S.One
        for factor in sp.Mul.make_args(factored(requirement.quantity)):
            sign = self.sign(factor)
            if sign:
                rest *= sign
            else:
                rest *= factor
        if rest.is_Pow and rest.exp == -1:  # a denominator cannot be zero
            return inequality(tidy(rest.base))
        return inequality(tidy(rest), requirement.is_strict)


def _without_repeats(conditions: list[sp.Rel]) -> tuple[sp.Rel, ...]:
    """Beside a > b, a >= b is one too."""
    strict = {excess(c) for c in conditions if _is_strict(c)}
    needed = [c for c in conditions if _is_strict(c) or excess(c) not in strict]
    return tuple(dict.fromkeys(needed))
