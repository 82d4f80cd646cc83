"""A statement as the methods of search see it: in SymPy, with its examples and its equilibria."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import sympy as sp

from isocline.algebra.points import Point
from isocline.errors import InputError
from isocline.model import Model
from isocline.model.calculus import per_capita
from isocline.model.expressions import is_defined
from isocline.names import star
from isocline.proofs.locus import Locus
from isocline.proofs.names import simplified
from isocline.proofs.samples import Margin, Sample, exact_point, in_turns, samples
from isocline.steady_states.equilibria import equilibria
from isocline.steady_states.results import Equilibria
from isocline.verify import constants
from isocline.verify.checker import Proof
from isocline.verify.goals import Divides, Exists, Holds, Radius
from isocline.verify.refusal import Refused
from isocline.verify.relations import EQ, GE, GT, LE, LT, NE, Relation
from isocline.verify.rules import Rule
from isocline.verify.rules.logic import unfolded
from isocline.verify.statements import Statement, names_in, placed
from isocline.verify.terms import ONE, ZERO, Term, substitute

if TYPE_CHECKING:
    from isocline.proofs.search import Search

Place = dict[str, Term]
"""An exact number for each name."""
_BOUNDARY_ROUNDS = 8
_MOST_BOUNDARIES = 12


def are_true(relations: Iterable[Relation], place: Place) -> bool:
    """False also where one is undefined."""
    try:
        return all(map(constants.is_true, placed(relations, place)))
    except Refused:
        return False


@dataclass(frozen=True)
class Rest:
    """An equilibrium of a system that has numbers for all its parameters."""

    point: Place
    stability: str
    is_interior: bool


class Setting:
    def __init__(self, statement: Statement, search: Search, is_generic: bool = False) -> None:
        """The statement is spelt out."""
        self.statement, self.search, self._is_generic = statement, search, is_generic
        self.names = search.names
        self.term, self.expression = self.names.term, self.names.expression

    def about(self, statement: Statement) -> Setting:
        return Setting(statement, self.search, self._is_generic)

    def assuming(self, *relations: Relation) -> Setting:
        return self.about(
            replace(self.statement, hypotheses=(*self.statement.hypotheses, *relations))
        )

    def complete(self, rule: Rule, lemmas: Sequence[Term] = ()) -> Proof | None:
        return self.search.complete(self.statement, rule, lemmas)

    # The system

    @cached_property
    def states(self) -> tuple[sp.Symbol, ...]:
        return tuple(map(self.names.symbol, self.statement.equations))

    @cached_property
    def signed(self) -> frozenset[sp.Symbol]:
        """The states that are not negative."""
        return frozenset(map(self.names.symbol, self.statement.nonnegative))

    def star(self, state: str) -> sp.Symbol:
        return star(self.names.symbol(state))

    def by_symbol(self, terms: Iterable[tuple[str, Term]]) -> dict[sp.Symbol, sp.Expr]:
        return {self.names.symbol(x): self.expression(term) for x, term in terms}

    def by_name(self, expressions: Iterable[tuple[sp.Symbol, sp.Expr]]) -> dict[str, Term]:
        return {self.names.name(x): self.term(e) for x, e in expressions}

    @cached_property
    def rates(self) -> dict[sp.Symbol, sp.Expr]:
        return self.by_symbol(self.statement.equations.items())

    @cached_property
    def point(self) -> dict[sp.Symbol, sp.Expr]:
        return self.by_symbol(self.statement.equilibrium.items())

    @cached_property
    def has_numbers(self) -> bool:
        """Whether every parameter of the flow has a value."""
        return names_in(self.statement.equations, self.statement.totals) <= self.statement.moving

    def per_capita(self, term: Term, names: Iterable[str]) -> Term:
        """Without those of these names that are factors of it."""
        e = self.expression(term)
        for name in sorted(names):
            e = per_capita(e, self.names.symbol(name))
        return self.term(e)

    # Signs

    def implies(self, where: Iterable[Relation], conclusion: Relation) -> bool:
        return (
            self.search.implication(self.statement.implies(where, conclusion), depth=1) is not None
        )

    def is_positive(self, e: sp.Expr, strict: bool = True) -> bool:
        """Under the hypotheses, and at every interior state."""
        if not is_defined(sp.sympify(e)):
            return False
        return self.implies(
            self.statement.open_orthant, Relation(self.term(e), GT if strict else GE)
        )

    def sign(self, e: sp.Expr) -> int:
        """0 if neither sign is proved."""
        return next((sign for sign in (1, -1) if self.is_positive(sign * e)), 0)

    # Points that meet the hypotheses

    @cached_property
    def free(self) -> list[str]:
        """The names that a counterexample must give values to."""
        statement, goal = self.statement, self.statement.goal
        if isinstance(goal, Holds | Divides | Radius):
            return sorted(names_in(statement.known, unfolded(statement)))
        unknowns = goal.unknowns if isinstance(goal, Exists) else ()
        return sorted(names_in(statement) - statement.moving - set(unknowns))

    def _is_tight(self, relation: Relation, others: Sequence[Relation]) -> bool:
        """Whether it is an equation, or plainly can hold only as one, as h <= r beside h >= r."""
        if 0 not in relation.signs:
            return False
        gap, signs = self.expression(relation.gap), set(relation.signs)
        for other in (r for r in others if r.gap.names == relation.gap.names):
            if self.expression(other.gap) == gap:
                signs &= other.signs
            elif self.expression(other.gap) == -gap:
                signs &= {-sign for sign in other.signs}
        return signs == {0}

    def _locus(self, relations: Sequence[Relation]) -> Locus:
        positive, facts, equations, nonzero = set(), [], [], []
        for relation in (r for r in relations if r.gap.names):
            gap = self.expression(relation.gap)
            if self._is_tight(relation, relations):
                equations.append(gap)
            elif relation.comparison is NE:
                nonzero.append(gap)
            elif gap.is_Symbol and 1 in relation.signs:
                positive.add(gap)
            elif not gap.is_number:
                facts.append(gap if 1 in relation.signs else -gap)
        stars = tuple(value for value in self.point.values() if value.is_Symbol)
        return Locus(
            frozenset(positive),
            tuple(facts),
            tuple(dict.fromkeys(e for e in equations if e != 0)),
            tuple(e for e in nonzero if e.is_Symbol),
            stars,
            self._is_generic,
        )

    @cached_property
    def locus(self) -> Locus:
        """Where the hypotheses hold, the weak ones strictly."""
        return self._locus(self.statement.known)

    def samples(
        self, conditions: Sequence[sp.Expr] = (), margin: Margin | None = None, rounds: int = 12
    ) -> Iterator[Sample]:
        about = [self.names.symbol(name) for name in self.free]
        return samples(self.locus, about, conditions, margin=margin, rounds=rounds)

    def place(self, sample: Sample, wanted: Iterable[str] | None = None) -> Place:
        values = sample.place(self.names)
        return {name: values.get(name, ONE) for name in (self.free if wanted is None else wanted)}

    def examples(
        self, conditions: Sequence[Relation] = (), margin: Margin | None = None, rounds: int = 12
    ) -> Iterator[Place]:
        """Values that are checked to meet the hypotheses and the conditions. Those at which weak
        inequalities are equalities take turns with the others.
        """
        relations = [*self.statement.known, *conditions]
        if not are_true((r for r in relations if not r.gap.names), {}):
            return
        wanted = sorted({*self.free, *names_in(tuple(conditions))})
        weak = [r for r in relations if r.comparison in (LE, GE) and r.gap.names]
        boundaries = [[relation] for relation in reversed(weak)][:_MOST_BOUNDARIES]
        if len(weak) > 1:
            boundaries.append(weak)
            boundaries += [[a, b] for k, a in enumerate(weak[-4:]) for b in weak[-4:][:k]]

        def search(tight: Sequence[Relation]) -> Iterator[Place]:
            def closed(relation: Relation) -> Relation:
                return Relation(relation.gap, EQ) if relation in tight else relation

            # Conditions change from claim to claim, so only equations among them shape the chart.
            equations = [r for r in map(closed, conditions) if r.comparison is EQ]
            locus = self._locus([*map(closed, self.statement.known), *equations])
            extra = self._locus([r for r in map(closed, conditions) if r.comparison is not EQ])
            locus = replace(locus, positive=locus.positive | extra.positive)
            if not all(map(is_defined, extra.facts)):
                return
            about = [self.names.symbol(name) for name in wanted]
            limit = min(rounds, _BOUNDARY_ROUNDS) if tight else rounds
            for sample in samples(locus, about, extra.facts, margin=margin, rounds=limit):
                if are_true(relations, place := self.place(sample, wanted)):
                    yield place

        yield from in_turns(map(search, [[], *boundaries]))

    def interior_start(self) -> Place | None:
        """With numbers for the parameters: a start that is on no boundary."""
        statement = self.statement
        strictly = [Relation(r.gap, GT if 1 in r.signs else LT) for r in statement.region]
        for start in self.examples((*statement.open_orthant, *statement.level, *strictly)):
            return {x: start.get(x, ONE) for x in statement.equations}
        return None

    # With numbers for the parameters

    @cached_property
    def listing(self) -> Equilibria | None:
        """The equilibria on the level set, in the independent states."""
        rates = self.by_symbol(self.statement.reduced.items())
        if not self.has_numbers or not rates or any(rate.has(sp.Float) for rate in rates.values()):
            return None
        with suppress(InputError):
            return equilibria(
                Model("numbers", rates, real=[x for x in rates if x not in self.signed])
            )
        return None

    @cached_property
    def rests(self) -> list[Rest]:
        """Those that are known exactly, the stable ones first."""
        statement, listed = self.statement, []
        for e in self.listing or ():
            if not isinstance(e._exact, Point):
                continue
            point = dict(zip(statement.reduced, exact_point(e._exact)))
            point |= {
                x: simplified(substitute(total, point)) for x, total in statement.totals.items()
            }
            point = {x: point[x] for x in statement.equations}
            if are_true(statement.orthant, point):
                is_interior = all(point[x] is not ZERO for x in statement.nonnegative)
                listed.append(Rest(point, e.stability, is_interior))
        return sorted(listed, key=lambda rest: rest.stability != "stable")
