"""A statement as a method of proof sees it: in SymPy, with its signs, examples and equilibria."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property

import sympy as sp

from isocline.model.expressions import is_defined
from isocline.names import star
from isocline.proofs.exact import Place
from isocline.proofs.examples import Domain
from isocline.proofs.implications import SHALLOW
from isocline.proofs.locus import Locus
from isocline.proofs.rests import Rest, equilibria_on_level, exact_rests
from isocline.proofs.samples import ROUNDS, Margin
from isocline.proofs.search import Search
from isocline.steady_states.results import Equilibria
from isocline.verify.checker import Proof
from isocline.verify.relations import GE, GT, LT, Relation
from isocline.verify.rules import Rule
from isocline.verify.statements import Statement, names_in
from isocline.verify.terms import ONE, Term


class Setting:
    """The statement is spelt out: the parameters that have values are numbers in it.

    `term` and `expression` convert between SymPy and the checker, as `names` does for the rest.
    """

    def __init__(self, statement: Statement, search: Search, is_generic: bool = False) -> None:
        self.statement, self.search, self.names = statement, search, search.names
        self.term, self.expression = self.names.term, self.names.expression
        self.domain = Domain(statement, self.names, is_generic)

    def about(self, statement: Statement) -> Setting:
        """Another statement, in the same search."""
        return Setting(statement, self.search, self.domain.is_generic)

    def assuming(self, *relations: Relation) -> Setting:
        hypotheses = (*self.statement.hypotheses, *relations)
        return self.about(replace(self.statement, hypotheses=hypotheses))

    def complete(self, rule: Rule, lemmas: Sequence[Term] = ()) -> Proof | None:
        """A proof by this rule, if it fits the statement and all its premises can be proved.

        The lemmas are a hint: terms that are not negative, and add up to the last premise.
        """
        return self.search.complete(self.statement, rule, lemmas)

    def complete_any(self, rules: Iterable[Rule]) -> Proof | None:
        """A proof by the first of these rules that gives one."""
        for rule in rules:
            proof = self.complete(rule)
            if proof is not None:
                return proof
        return None

    # The system

    @cached_property
    def states(self) -> tuple[sp.Symbol, ...]:
        return tuple(map(self.names.symbol, self.statement.equations))

    @cached_property
    def signed(self) -> frozenset[sp.Symbol]:
        """The states that are not negative."""
        return frozenset(map(self.names.symbol, self.statement.nonnegative))

    @cached_property
    def rates(self) -> dict[sp.Symbol, sp.Expr]:
        return self.names.by_symbol(self.statement.equations.items())

    @cached_property
    def point(self) -> dict[sp.Symbol, sp.Expr]:
        """The equilibrium that the statement is about, if any."""
        return self.names.by_symbol(self.statement.equilibrium.items())

    @cached_property
    def origin(self) -> dict[sp.Symbol, sp.Expr]:
        return dict.fromkeys(self.states, sp.S.Zero)

    @cached_property
    def stars(self) -> dict[str, Term]:
        """The point x*, for a statement that has no equilibrium and needs one."""
        return self.names.by_name((x, star(x)) for x in self.states)

    @property
    def has_numbers(self) -> bool:
        """Whether every parameter of the flow has a value."""
        return names_in(self.statement.equations, self.statement.totals) <= self.statement.moving

    @property
    def needs_walls(self) -> bool:
        """Whether it has yet to be shown that the signed states keep their signs.

        The method `within_walls` shows that, and then asks for the goal again.
        """
        return bool(self.signed) and not self.statement.confined

    @property
    def is_in_orthant(self) -> bool:
        """Whether every state is signed, and has been shown to stay so."""
        return self.signed == set(self.states) and bool(self.statement.confined)

    # Signs

    def implies(self, where: Iterable[Relation], conclusion: Relation) -> bool:
        """Whether a short search proves it. False says nothing."""
        implication = self.statement.implies(where, conclusion)
        return self.search.implication(implication, depth=SHALLOW) is not None

    def is_positive(self, e: sp.Expr) -> bool:
        """Whether that is proved, under the hypotheses and at every interior state."""
        if not is_defined(sp.sympify(e)):
            return False
        return self.implies(self.statement.open_orthant, Relation(self.term(e), GT))

    def is_nonnegative(self, e: sp.Expr) -> bool:
        if not is_defined(sp.sympify(e)):
            return False
        return self.implies(self.statement.open_orthant, Relation(self.term(e), GE))

    def sign(self, e: sp.Expr) -> int:
        """0 if neither sign is proved."""
        if self.is_positive(e):
            return 1
        if self.is_positive(-e):
            return -1
        return 0

    # Points that meet the hypotheses

    @property
    def locus(self) -> Locus:
        return self.domain.locus

    def examples(
        self,
        conditions: Sequence[Relation] = (),
        margin: Margin | None = None,
        rounds: int = ROUNDS,
    ) -> Iterator[Place]:
        """Exact values that meet the hypotheses and the conditions, the smallest first."""
        return self.domain.examples(conditions, margin, rounds)

    def has_example(self, conditions: Sequence[Relation] = (), rounds: int = ROUNDS) -> bool:
        """False says only that none was drawn."""
        return next(self.examples(conditions, rounds=rounds), None) is not None

    def state_meeting(self, conditions: Sequence[Relation], rounds: int = ROUNDS) -> Place | None:
        """With numbers for the parameters: a state at which the conditions hold."""
        place = next(self.examples(conditions, rounds=rounds), None)
        if place is None:
            return None
        return {x: place.get(x, ONE) for x in self.statement.equations}

    def interior_start(self) -> Place | None:
        """With numbers for the parameters: a start that is on no boundary."""
        statement = self.statement
        inside = map(_strictly, statement.region)
        return self.state_meeting([*statement.open_orthant, *statement.level, *inside])

    # Equilibria, with numbers for the parameters

    @cached_property
    def listing(self) -> Equilibria | None:
        """Those on the level set, in the independent states."""
        if not self.has_numbers:
            return None
        return equilibria_on_level(self.statement, self.names)

    @cached_property
    def rests(self) -> list[Rest]:
        """Those that are known exactly, the stable ones first."""
        if self.listing is None:
            return []
        return exact_rests(self.statement, self.listing)


def _strictly(relation: Relation) -> Relation:
    if 1 in relation.signs:
        return Relation(relation.gap, GT)
    return Relation(relation.gap, LT)
