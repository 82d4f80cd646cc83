"""The one place where a model and a claim become a Statement."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import sympy as sp

from isocline.errors import InputError, Unsupported
from isocline.model import Model
from isocline.model.declaration import R0
from isocline.model.expressions import excess, is_defined, substituted, symbols_in
from isocline.names import star
from isocline.proofs.levels import Level, level_set
from isocline.proofs.names import Names
from isocline.symbolic.field import no_equilibria
from isocline.symbolic.reproduction import Reproduction, conventions
from isocline.verify.goals import Eventually, Exists, Goal, Has, Holds, Property, Radius
from isocline.verify.relations import EQ, GE, GT, NE, Relation
from isocline.verify.statements import Statement, names_in
from isocline.verify.terms import ZERO, Term, call

TIME = sp.Symbol("t")


def conjuncts(relation: sp.Rel) -> list[sp.Rel]:
    """Simpler relations that together say the same: x < min(a, b) is two, and sqrt(u) < 1 is
    0 <= u < 1.
    """
    if relation.rel_op in ("==", "!="):
        return [relation]
    greater = sp.Gt if relation.rel_op in ("<", ">") else sp.Ge
    gap, marker = excess(relation), sp.Dummy()
    for extreme in sorted(gap.atoms(sp.Min, sp.Max), key=str):
        slope = gap.xreplace({extreme: marker}).diff(marker)
        if slope.is_Rational and (slope > 0) == isinstance(extreme, sp.Min):
            sides = ([side.xreplace({extreme: u}) for side in relation.args] for u in extreme.args)
            return [
                part for pair in sides for part in conjuncts(relation.func(*pair, evaluate=False))
            ]
    for root, bound, sign in ((relation.lts, relation.gts, -1), (relation.gts, relation.lts, 1)):
        if root.is_Pow and root.exp is sp.S.Half and bound.is_Rational and bound > 0:
            if sign > 0:
                return [greater(root.base, bound**2, evaluate=False)]
            return [
                greater(bound**2, root.base, evaluate=False),
                sp.Ge(root.base, 0, evaluate=False),
            ]
    return [relation]


def replaced(e: sp.Basic, values: Mapping[sp.Symbol, sp.Expr]) -> sp.Basic:
    """A relation stays one, even if its sides become numbers."""
    if isinstance(e, sp.Rel):
        return e.func(*(side.xreplace(values) for side in e.args), evaluate=False)
    return e.xreplace(values)


@lru_cache(maxsize=16)
def _usual_r0(model: Model) -> Reproduction:
    number = next(conventions(model))
    if number.expression is None or number.disease_free.equations:
        raise Unsupported("R0 has no closed form, so it cannot stand in a formula.")
    return number


@lru_cache(maxsize=16)
def _names(model: Model, symbols: tuple[sp.Symbol, ...], unsigned: frozenset[sp.Symbol]) -> Names:
    """One for all the questions on a model, so that their terms agree."""
    stars = [star(x) for x in model.states if x in model.positive - unsigned]
    own = (*model.states, *model.parameters, *map(star, model.states), *symbols)
    return Names(own, {*model.positive, *stars, *symbols})


@dataclass(frozen=True)
class Question:
    """What a claim is about. Its methods give the Statement for each kind of goal."""

    model: Model
    present: tuple[sp.Symbol, ...] | None = None
    """The equilibrium, by its states that are not zero."""
    given: tuple[sp.Rel, ...] = ()
    region: tuple[sp.Rel, ...] = ()
    symbols: tuple[sp.Symbol, ...] = ()
    """A paper's own positive constants."""
    at_values: bool = False
    unsigned: frozenset[sp.Symbol] = frozenset()
    """The present states whose sign is in question, so that nothing is assumed of it."""

    def giving(self, relations: Iterable[sp.Rel]) -> Question:
        return replace(self, given=(*self.given, *relations))

    @cached_property
    def names(self) -> Names:
        return _names(self.model, self.symbols, self.unsigned)

    @cached_property
    def values(self) -> dict[sp.Symbol, sp.Expr]:
        if not self.at_values:
            return {}
        self.model.require(symbols_in(self.model.rhs) - {*self.model.states, self.model.time})
        return dict(self.model.values)

    @cached_property
    def rates(self) -> dict[sp.Symbol, sp.Expr]:
        """A parameter that is zero switches its terms off, poles and all."""
        zeros = {p: value for p, value in self.values.items() if value == 0}
        rates = {x: substituted(rate, zeros) for x, rate in self.model.equations.items()}
        if not all(is_defined(substituted(rate, self.values)) for rate in rates.values()):
            raise InputError(
                "at these parameter values the model divides by zero or is not real",
                "Check the values.",
            )
        return rates

    @cached_property
    def point(self) -> dict[sp.Symbol, sp.Expr]:
        if self.present is None:
            return {}
        if not self.model.is_autonomous:
            reason = no_equilibria(self.model)
            raise Unsupported(f"T{reason[1:]}.")
        return {x: star(x) if x in self.present else sp.S.Zero for x in self.model.states}

    @cached_property
    def level(self) -> Level:
        stated = [r for r in (*self.given, *self.region) if isinstance(r, sp.Eq)]
        return level_set(self.model, self.rates, stated, self.symbols)

    def _has_r0(self, e: sp.Basic) -> bool:
        return e.has(R0) and R0 not in (*self.model.states, *self.model.parameters)

    def with_r0(self, e: sp.Basic) -> sp.Basic:
        """With the model's reproduction number for R_0."""
        if not self._has_r0(e):
            return e
        number = _usual_r0(self.model)
        totals = self.level.totals(number.disease_free.totals)
        return replaced(e, {R0: replaced(number.expression, totals)})

    def conditions_of_r0(self, relations: Iterable[sp.Rel]) -> list[sp.Rel]:
        """If a relation speaks of R_0: the conditions under which that is defined."""
        if not any(map(self._has_r0, relations)):
            return []
        number = _usual_r0(self.model)
        totals = self.level.totals(number.disease_free.totals)
        return [replaced(condition, totals) for condition in number.conditions]

    def relations(self, hypotheses: Iterable[sp.Rel]) -> tuple[Relation, ...]:
        hypotheses = list(hypotheses)
        return self.conclusions([*hypotheses, *self.conditions_of_r0(hypotheses)])

    def conclusions(self, relations: Iterable[sp.Rel]) -> tuple[Relation, ...]:
        parts = (part for relation in relations for part in conjuncts(self.with_r0(relation)))
        return tuple(dict.fromkeys(self.names.relation(part) for part in parts))

    def term(self, e: sp.Expr) -> Term:
        return self.names.term(e)

    def names_of(self, values: Mapping[sp.Symbol, sp.Expr]) -> dict[str, Term]:
        return {self.names.name(symbol): self.term(value) for symbol, value in values.items()}

    def rate(self, x: sp.Symbol) -> Term:
        return call("rate", self.term(x))

    def at_rest(self, term: Term) -> Term:
        return call("rest", term) if self.point else term

    def _signs(self, symbols: Iterable[sp.Symbol]) -> list[Relation]:
        return [Relation(self.term(s), GT) for s in symbols]

    def _presence(self) -> list[Relation]:
        signed = [x for x in self.present or () if x not in self.unsigned]
        return [
            Relation(self.term(star(x)), GT if x in self.model.positive else NE) for x in signed
        ]

    def _statement(self, goal: Goal, given: Iterable[sp.Rel], has_level: bool) -> Statement:
        """With the hypotheses on the parameters and the equilibrium."""
        model, name = self.model, self.names.name
        assumed = [r for r in model.assume if not r.has(*model.states) and not self.at_values]
        return Statement(
            {name(x): self.term(rate) for x, rate in self.rates.items()},
            goal,
            (*self.relations(assumed), *self._presence(), *self.relations(given)),
            equilibrium={name(x): self.term(value) for x, value in self.point.items()},
            totals={name(x): self.term(e) for x, e in self.level.dependent.items() if has_level},
        )

    def _closed(self, statement: Statement) -> Statement:
        """With the sign or the value of each constant that it names, and with time."""
        model, name, used = self.model, self.names.name, names_in(statement)
        positive = [p for p in model.parameters if p in model.positive]
        positive += [*self.symbols, *self.level.positive]
        if self.present is None:
            positive += [star(x) for x in model.states if x in model.positive]
        signs = self._signs(
            s for s in dict.fromkeys(positive) if name(s) in used and s not in self.values
        )
        time = model.time or TIME
        is_timed = time not in (*model.states, *model.parameters) and name(time) in used
        return replace(
            statement,
            hypotheses=(*signs, *statement.hypotheses),
            values={
                name(p): self.term(value) for p, value in self.values.items() if name(p) in used
            },
            time=name(time) if is_timed else None,
        )

    def formula(self, goal: Goal, absent: Sequence[sp.Symbol] = ()) -> Statement:
        """A claim on formulas. The states in it range over the interior, but for the `absent`."""
        level, model = self.level, self.model
        given = [r for r in (*self.given, *self.region) if r not in level.stated]
        statement = self._statement(goal, given, has_level=bool(self.point))
        spelt = self._closed(statement).spelt_out()
        free = names_in(spelt.goal, spelt.hypotheses)
        if not self.point and not isinstance(goal, Holds):
            free |= spelt.states
        ranges: list[Relation] = []
        if free & spelt.states:
            ranges += self._signs(
                x for x in model.states if x in model.positive and x not in absent
            )
            ranges += [Relation(self.term(x), EQ) for x in absent]
            ranges += self.relations(r for r in model.assume if r.has(*model.states))
            if self.point or not level.is_arbitrary:
                ranges += [
                    Relation(self.term(x), EQ, self.term(e)) for x, e in level.dependent.items()
                ]
        if spelt.time is not None:
            ranges.append(Relation(self.term(model.time or TIME), GE))
        return self._closed(replace(statement, hypotheses=(*ranges, *statement.hypotheses)))

    def arithmetic(self, hypotheses: Sequence[Relation], goal: Holds) -> Statement:
        """A claim on real numbers, which owes nothing to the model."""
        return Statement(self.names_of(self.rates), goal, tuple(hypotheses))

    def reproduction(self, goal: Radius, point: Mapping[sp.Symbol, sp.Expr]) -> Statement:
        """A claim on R0, at a disease-free state that is given by formulas."""
        statement = self._statement(goal, self.given, has_level=False)
        return self._closed(replace(statement, equilibrium=self.names_of(point)))

    def existence(self, unique: bool, branch: Sequence[sp.Rel] = ()) -> Statement:
        """That the parameters have such an equilibrium."""
        point = {self.names.name(x): self.term(value) for x, value in self.point.items()}
        unknowns = tuple(value.name for value in point.values() if value is not ZERO)
        goal = Exists(unknowns, point, (*self._presence(), *self.relations(branch)), unique)
        given = [r for r in self.given if r not in self.level.stated]
        statement = self._statement(goal, given, has_level=True)
        hypotheses = tuple(r for r in statement.hypotheses if r not in self._presence())
        return self._closed(replace(statement, hypotheses=hypotheses, equilibrium={}))

    def theorem(self, goal: Has | Eventually) -> Statement:
        """A claim on the solutions. A hypothesis in the states is one on all of them."""
        model, level = self.model, self.level
        if not model.is_autonomous and goal != Has(Property.POSITIVE):
            raise Unsupported("The equations depend on time, which these methods do not cover.")
        moving = (*model.states, model.time or TIME)
        moving = tuple(s for s in moving if s not in model.parameters)
        given = [r for r in self.given if r not in level.stated]
        region = [r for r in self.region if r not in level.stated]
        region += [r for r in model.assume if r.has(*model.states)]
        # These two speak of every start, unless the author restricts them.
        is_global = goal in (Has(Property.POSITIVE), Has(Property.BOUNDED))
        has_level = level.is_declared or not is_global
        statement = self._statement(goal, [r for r in given if not r.has(*moving)], has_level)
        statement = replace(
            statement,
            nonnegative=tuple(self.names.name(x) for x in model.states if x in model.positive),
            region=self.relations(region),
            everywhere=self.relations(r for r in given if r.has(*moving)),
        )
        return self._closed(statement)
