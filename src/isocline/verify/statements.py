"""A statement: the whole meaning of a claim on a system of ODEs."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, fields, is_dataclass, replace
from functools import cached_property
from typing import TypeVar, cast

from isocline.verify.algebra import Implication
from isocline.verify.goals import Goal, Has, Point, Property
from isocline.verify.matrices import Matrix
from isocline.verify.refusal import require
from isocline.verify.relations import EQ, GE, GT, NE, Relation, analytic, exist
from isocline.verify.ring import Ring
from isocline.verify.terms import OPERATORS, Term, add, derivative, name, parts, rewrite, substitute

Item = TypeVar("Item")


def changed(item: Item, change: Callable[[Term], Term]) -> Item:
    """A copy, with `change` applied to every term that it holds."""
    copy: object = item
    if isinstance(item, Term):
        copy = change(item)
    elif isinstance(item, tuple):
        copy = tuple(changed(part, change) for part in item)
    elif isinstance(item, Mapping):
        copy = {key: changed(part, change) for key, part in item.items()}
    elif is_dataclass(item):
        changes = {f.name: changed(getattr(item, f.name), change) for f in fields(item)}
        copy = replace(item, **changes)  # type: ignore[type-var]  # it is an instance, not a class
    return cast(Item, copy)


def terms_in(item: object) -> list[Term]:
    listed: list[Term] = []

    def note(term: Term) -> Term:
        listed.append(term)
        return term

    changed(item, note)
    return listed


def names_in(*items: object) -> frozenset[str]:
    return frozenset().union(*(term.names for term in terms_in(items)))


@dataclass(frozen=True)
class Statement:
    """For all real values of the names, if the hypotheses hold then so does the goal."""

    equations: Mapping[str, Term]
    """The rate of each state."""
    goal: Goal
    hypotheses: tuple[Relation, ...] = ()
    values: Point = field(default_factory=dict)
    """The parameters that are fixed."""
    equilibrium: Point = field(default_factory=dict)
    """If given, it is a further hypothesis that this point is defined, has the totals, and makes
    every rate zero.
    """
    time: str | None = None
    nonnegative: tuple[str, ...] = ()
    totals: Point = field(default_factory=dict)
    """A level set, as some states in terms of the others: R is N - S - I."""
    region: tuple[Relation, ...] = ()
    everywhere: tuple[Relation, ...] = ()
    """Hypotheses on the states: each holds at every interior start."""
    exceptions: tuple[Term, ...] = ()
    """Polynomials in the parameters. Where one is zero nothing is claimed: the rest are generic."""
    confined: tuple[Relation, ...] = ()
    """No part of a claim: a closed set that a rule has shown no solution from a start to leave."""

    @cached_property
    def states(self) -> frozenset[str]:
        return frozenset(self.equations)

    @cached_property
    def moving(self) -> frozenset[str]:
        if self.time:
            return self.states | {self.time}
        return self.states

    @cached_property
    def coordinates(self) -> frozenset[str]:
        """The names in the equilibrium that are not parameters."""
        return names_in(self.equilibrium) - names_in(self.equations, self.totals)

    def spelt_out(self) -> Statement:
        """Without operators, and with the values put in. Rules see only this form."""
        self._require_sound_parts()
        plain = changed(self, lambda term: rewrite(term, self._operate))
        generic = (*plain.hypotheses, *(Relation(p, NE) for p in self.exceptions))
        plain = replace(plain, hypotheses=generic, values={}, exceptions=())
        return changed(plain, lambda term: substitute(term, self.values))

    def _require_sound_parts(self) -> None:
        raw = terms_in((self.equations, self.values, self.equilibrium, self.totals))
        require(all(part.op not in OPERATORS for part in parts(raw)), "an operator is misplaced")
        require(bool(self.states) and not self.confined, "the statement is malformed")
        require(self.time not in self.states, "time is no state")
        require(self.states >= {*self.nonnegative, *self.totals}, "a state is unknown")
        require(not names_in(self.values), "a value is not a number")
        require(self.moving.isdisjoint(self.values), "only parameters have values")
        for p in self.exceptions:
            variables = self.moving | set(self.values) | self.coordinates
            require(
                p.is_polynomial and p.names.isdisjoint(variables), "an exception is not generic"
            )
            require(not Ring([p]).value(p).num.is_zero(), "an exception holds always")
        for formula in self.totals.values():
            require(formula.names.isdisjoint(self.totals), "the totals depend on one another")
            require(self.is_affine(formula), "a total is not linear")
        if self.equilibrium:
            self.require_point(self.equilibrium)
            self.require_autonomous()

    def _operate(self, term: Term) -> Term:
        match term.op, term.args:
            case "rate", (x,):
                require(x.op == "name" and x.name in self.states, "only a state has a rate")
                return self.equations[x.name]
            case "diff", (function, x):
                require(x.op == "name", "a derivative is by a name")
                return derivative(function, x.name)
            case "along", (function,):
                return self.along(function)
            case "rest", (function,):
                return substitute(function, self.equilibrium)
        return term

    def at(self, values: Point) -> Statement:
        return changed(self, lambda term: substitute(term, values))

    # The flow

    def along(self, function: Term) -> Term:
        """Its derivative along solutions."""
        slopes = [(derivative(function, x), rate) for x, rate in self.equations.items()]
        total = [slope * rate for slope, rate in slopes if not slope.is_zero]
        if self.time is not None:
            total.append(derivative(function, self.time))
        return add(*total)

    @cached_property
    def reduced(self) -> Mapping[str, Term]:
        """The equations of the independent states, on the level set."""
        rates = self.equations.items()
        return {x: substitute(rate, self.totals) for x, rate in rates if x not in self.totals}

    def is_affine(self, term: Term) -> bool:
        if self.time in term.names:
            return False
        jumps = [p for p in parts([term]) if p.op not in ("name", "sum", "product")]
        if any(not part.names.isdisjoint(self.states) for part in jumps):
            return False
        return all(derivative(term, x).names.isdisjoint(self.states) for x in self.states)

    def require_autonomous(self, *terms: Term) -> None:
        require(self.time not in names_in(self.equations, terms), "the rule cannot cover time")

    def require_constant(self, *items: object) -> None:
        require(self.moving.isdisjoint(names_in(items)), "a constant depends on the states")

    def require_point(self, point: Point) -> None:
        require(set(point) == self.states, "a point needs one coordinate for each state")
        self.require_constant(point)

    # Sets of states

    @cached_property
    def orthant(self) -> tuple[Relation, ...]:
        return tuple(Relation(name(x), GE) for x in self.nonnegative)

    @cached_property
    def open_orthant(self) -> tuple[Relation, ...]:
        return tuple(Relation(name(x), GT) for x in self.nonnegative)

    @cached_property
    def level(self) -> tuple[Relation, ...]:
        return tuple(Relation(name(x), EQ, formula) for x, formula in self.totals.items())

    @cached_property
    def resting(self) -> tuple[Relation, ...]:
        return (*(Relation(rate, EQ) for rate in self.equations.values()), *self.level)

    # Premises

    @cached_property
    def known(self) -> tuple[Relation, ...]:
        if not self.equilibrium:
            return self.hypotheses
        return (*self.hypotheses, *placed(self.resting, self.equilibrium))

    def implies(self, where: Iterable[Relation], *conclusions: Relation) -> Implication:
        return Implication((*self.known, *where), conclusions)

    def analytic(self, where: Iterable[Relation], terms: Iterable[Term]) -> list[Implication]:
        """That the terms are defined there, and analytic in the states."""
        where = tuple(where)
        return [self.implies(where, condition) for condition in analytic(terms, self.states)]

    def surely(self, where: Iterable[Relation], *relations: Relation) -> list[Implication]:
        """That each relation is defined there, and holds."""
        where = tuple(where)
        conditions = analytic([relation.gap for relation in relations], frozenset())
        return [self.implies(where, relation) for relation in (*conditions, *relations)]

    def rests_at(self, point: Point) -> tuple[Relation, ...]:
        """That it is an equilibrium. A coordinate that no rate names must be defined too."""
        self.require_point(point)
        return (*placed(self.resting, point), *exist(point.values()))

    def having(self, wanted: Property) -> Statement:
        return replace(self, goal=Has(wanted))

    def require_goal(self, *goals: Goal) -> None:
        require(self.goal in goals, "the rule does not prove this kind of goal")


Premise = Statement | Implication


def placed(relations: Iterable[Relation], point: Point) -> tuple[Relation, ...]:
    return tuple(r.changed(lambda term: substitute(term, point)) for r in relations)


def jacobian(rates: Mapping[str, Term], point: Point) -> Matrix:
    return [[substitute(derivative(rate, x), point) for x in rates] for rate in rates.values()]
