"""The one place where a model and a claim become a Statement.

What is built here is trusted: the checker decides the Statement, and never sees the claim.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import sympy as sp

from isocline import budget
from isocline.errors import InputError, Unsupported
from isocline.model import Model
from isocline.model.declaration import R0
from isocline.model.expressions import is_defined, substituted, symbols_in
from isocline.names import star
from isocline.proofs.conjuncts import conjuncts
from isocline.proofs.levels import Level, level_set
from isocline.proofs.names import Names
from isocline.symbolic.field import no_equilibria
from isocline.symbolic.reproduction import Reproduction, conventions
from isocline.verify.goals import Eventually, Exists, Goal, Has, Holds, Property, Radius
from isocline.verify.relations import EQ, GE, GT, NE, Relation
from isocline.verify.statements import Statement, names_in
from isocline.verify.terms import ZERO, Term, call

TIME = sp.Symbol("t")
_MODELS_REMEMBERED = 16  # a paper has one model, at a few sets of values


def replaced(e: sp.Basic, values: Mapping[sp.Symbol, sp.Expr]) -> sp.Basic:
    """A relation stays one, even if its sides become numbers."""
    if isinstance(e, sp.Rel):
        return e.func(*(side.xreplace(values) for side in e.args), evaluate=False)
    return e.xreplace(values)


@budget.cached
def _usual_r0(model: Model) -> Reproduction:
    number = next(conventions(model))
    if number.expression is None or number.disease_free.equations:
        raise Unsupported("R0 has no closed form, so it cannot stand in a formula.")
    return number


@lru_cache(maxsize=_MODELS_REMEMBERED)
def _names(model: Model, symbols: tuple[sp.Symbol, ...], unsigned: frozenset[sp.Symbol]) -> Names:
    """One for all the questions on a model, so that their terms agree."""
    stars = [star(x) for x in model.states if x in model.positive - unsigned]
    own = (*model.states, *model.parameters, *map(star, model.states), *symbols)
    return Names(own, {*model.positive, *stars, *symbols})


@dataclass(frozen=True)
class Question:
    """What a claim is about. Its last methods give the Statement for each kind of goal."""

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

    # The system

    @cached_property
    def names(self) -> Names:
        return _names(self.model, self.symbols, self.unsigned)

    @cached_property
    def values(self) -> dict[sp.Symbol, sp.Expr]:
        """The parameters that are fixed: all or none."""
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
        """The equilibrium: x* for a state that is present, and 0 for one that is not."""
        if self.present is None:
            return {}
        if not self.model.is_autonomous:
            reason = str(no_equilibria(self.model))
            raise Unsupported(f"{reason[0].upper()}{reason[1:]}.")
        origin = dict.fromkeys(self.model.states, sp.S.Zero)
        return origin | {x: star(x) for x in self.present}

    @cached_property
    def level(self) -> Level:
        stated = [r for r in (*self.given, *self.region) if isinstance(r, sp.Eq)]
        return level_set(self.model, self.rates, stated, self.symbols)

    @property
    def _time(self) -> sp.Symbol:
        """A formula may name the time although the model does not."""
        return self.model.time or TIME

    @property
    def _signed_states(self) -> list[sp.Symbol]:
        return [x for x in self.model.states if x in self.model.positive]

    @property
    def _assumed_of_states(self) -> list[sp.Rel]:
        return [r for r in self.model.assume if r.has(*self.model.states)]

    def _beside_totals(self, relations: Iterable[sp.Rel]) -> list[sp.Rel]:
        return [relation for relation in relations if relation not in self.level.stated]

    # R_0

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

    # The pieces of a goal

    def relations(self, hypotheses: Iterable[sp.Rel]) -> tuple[Relation, ...]:
        """To assume something of R_0 is also to assume that it is defined."""
        hypotheses = list(hypotheses)
        return self.conclusions([*hypotheses, *self.conditions_of_r0(hypotheses)])

    def conclusions(self, relations: Iterable[sp.Rel]) -> tuple[Relation, ...]:
        parts = (part for relation in relations for part in conjuncts(self.with_r0(relation)))
        return tuple(dict.fromkeys(map(self.names.relation, parts)))

    def term(self, e: sp.Expr) -> Term:
        return self.names.term(e)

    def names_of(self, values: Mapping[sp.Symbol, sp.Expr]) -> dict[str, Term]:
        return self.names.by_name(values.items())

    def rate(self, x: sp.Symbol) -> Term:
        """The right side of its equation, which the checker looks up itself."""
        return call("rate", self.term(x))

    def at_rest(self, term: Term) -> Term:
        """Its value at the equilibrium, if there is one."""
        if not self.point:
            return term
        return call("rest", term)

    # The pieces of a statement

    def _positive(self, symbols: Iterable[sp.Symbol]) -> list[Relation]:
        return [Relation(self.term(s), GT) for s in symbols]

    def _presence(self) -> list[Relation]:
        """x* > 0 for each state that is present; x* != 0 if it may have either sign."""
        relations = []
        for x in self.present or ():
            if x in self.unsigned:
                continue
            if x in self.model.positive:
                relations.append(Relation(self.term(star(x)), GT))
            else:
                relations.append(Relation(self.term(star(x)), NE))
        return relations

    def _statement(self, goal: Goal, given: Iterable[sp.Rel], has_level: bool) -> Statement:
        """With the hypotheses on the parameters and the equilibrium."""
        assumed = []
        if not self.at_values:
            assumed = [r for r in self.model.assume if not r.has(*self.model.states)]
        statement = Statement(
            self.names_of(self.rates),
            goal,
            (*self.relations(assumed), *self._presence(), *self.relations(given)),
            equilibrium=self.names_of(self.point),
        )
        if has_level:
            return replace(statement, totals=self.names_of(self.level.dependent))
        return statement

    def _positive_constants(self) -> list[sp.Symbol]:
        """Those that have no value."""
        positive = [p for p in self.model.parameters if p in self.model.positive]
        positive += [*self.symbols, *self.level.positive]
        if self.present is None:  # otherwise `_presence` gives their signs
            positive += map(star, self._signed_states)
        return [s for s in dict.fromkeys(positive) if s not in self.values]

    def _closed(self, statement: Statement) -> Statement:
        """With the sign or the value of each constant that it names, and with time."""
        name, used = self.names.name, names_in(statement)
        signs = self._positive(s for s in self._positive_constants() if name(s) in used)
        values = {p: value for p, value in self.values.items() if name(p) in used}
        time = None
        is_taken = self._time in (*self.model.states, *self.model.parameters)
        if not is_taken and name(self._time) in used:
            time = name(self._time)
        hypotheses = (*signs, *statement.hypotheses)
        return replace(statement, hypotheses=hypotheses, values=self.names_of(values), time=time)

    def _interior(self, absent: Sequence[sp.Symbol]) -> list[Relation]:
        """Where the states in a formula range."""
        ranges = self._positive(x for x in self._signed_states if x not in absent)
        ranges += [Relation(self.term(x), EQ) for x in absent]
        ranges += self.relations(self._assumed_of_states)
        if self.point or not self.level.is_arbitrary:
            for x, total in self.level.dependent.items():
                ranges.append(Relation(self.term(x), EQ, self.term(total)))
        return ranges

    # Statements

    def formula(self, goal: Goal, absent: Sequence[sp.Symbol] = ()) -> Statement:
        """A claim on formulas. The states in it range over the interior, but for the `absent`."""
        given = self._beside_totals([*self.given, *self.region])
        statement = self._statement(goal, given, has_level=bool(self.point))
        spelt = self._closed(statement).spelt_out()
        names_states = not spelt.states.isdisjoint(names_in(spelt.goal, spelt.hypotheses))
        # A goal on the Jacobian, away from any equilibrium, holds the states without naming them.
        hides_states = not self.point and not isinstance(goal, Holds)
        ranges: list[Relation] = []
        if names_states or hides_states:
            ranges += self._interior(absent)
        if spelt.time is not None:
            ranges.append(Relation(self.term(self._time), GE))
        return self._closed(replace(statement, hypotheses=(*ranges, *statement.hypotheses)))

    def arithmetic(self, hypotheses: Sequence[Relation], goal: Holds) -> Statement:
        """A claim on real numbers, which owes nothing to the model."""
        return Statement(self.names_of(self.rates), goal, tuple(hypotheses))

    def reproduction(self, goal: Radius | Holds, point: Mapping[sp.Symbol, sp.Expr]) -> Statement:
        """A claim on R0 or its matrices, at a disease-free state that is given by formulas."""
        statement = self._statement(goal, self.given, has_level=False)
        return self._closed(replace(statement, equilibrium=self.names_of(point)))

    def existence(self, unique: bool, branch: Sequence[sp.Rel] = ()) -> Statement:
        """That the parameters have such an equilibrium. Its signs are concluded, not assumed."""
        point, presence = self.names_of(self.point), self._presence()
        unknowns = tuple(value.name for value in point.values() if value is not ZERO)
        goal = Exists(unknowns, point, (*presence, *self.relations(branch)), unique)
        statement = self._statement(goal, self._beside_totals(self.given), has_level=True)
        hypotheses = tuple(r for r in statement.hypotheses if r not in presence)
        return self._closed(replace(statement, hypotheses=hypotheses, equilibrium={}))

    def theorem(self, goal: Has | Eventually) -> Statement:
        """A claim on the solutions. A hypothesis in the states is one on all of them."""
        model, level = self.model, self.level
        if not model.is_autonomous and goal != Has(Property.POSITIVE):
            raise Unsupported("The equations depend on time, which these methods do not cover.")
        moving = [s for s in (*model.states, self._time) if s not in model.parameters]
        given = self._beside_totals(self.given)
        on_parameters = [r for r in given if not r.has(*moving)]
        on_states = [r for r in given if r.has(*moving)]
        # These two speak of every start, unless the author restricts them.
        is_global = goal in (Has(Property.POSITIVE), Has(Property.BOUNDED))
        statement = replace(
            self._statement(goal, on_parameters, has_level=level.is_declared or not is_global),
            nonnegative=tuple(map(self.names.name, self._signed_states)),
            region=self.relations([*self._beside_totals(self.region), *self._assumed_of_states]),
            everywhere=self.relations(on_states),
        )
        return self._closed(statement)
