"""The search for a certificate: methods propose rules, and their premises are proved in turn.

A premise is an Implication, which goes to `implications`, or a further Statement, which goes back
to the methods. So a Search is handed its methods, and knows none: `methods.new_search` makes one.

Nothing here is trusted. A slip in a method costs a proof, and never gives a false one.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, fields, is_dataclass

from isocline import budget
from isocline.proofs.decision import Doubt
from isocline.proofs.implications import THOROUGH, Attempt, attempt
from isocline.proofs.names import Names
from isocline.verify.algebra import Contradiction, Implication
from isocline.verify.checker import Proof, Refutation
from isocline.verify.goals import Point
from isocline.verify.refusal import Refused
from isocline.verify.relations import Relation
from isocline.verify.rules import Rule
from isocline.verify.rules.logic import Counterexample
from isocline.verify.statements import Premise, Statement
from isocline.verify.terms import Term

Proofs = tuple[Proof | Contradiction, ...]

_IMPLICATION_SHARE = 0.5  # of the time that is left, so that one hard sign cannot take it all
_IMPLICATION_WORK = 2e7  # products of two terms in one step; the checker refuses little more


@dataclass(frozen=True)
class Partial:
    """A rule whose premises would hold under further conditions."""

    conditions: tuple[Relation, ...]
    rule: Rule


@dataclass
class Search:
    """The work on one claim. It remembers what it has proved, and what it could not."""

    names: Names
    methods: Callable[[Statement, Search], Proof | None]
    depth: int = THOROUGH
    """How hard implications are tried."""
    preferred: Sequence[Rule] = ()
    """Rules to try before any method."""
    wants_conditions: bool = False
    """Whether `partials` are worth further work."""
    partials: list[Partial] = field(default_factory=list)
    last_failure: Attempt | None = None
    was_cut_short: bool = False
    _attempts: dict[tuple[Implication, int], Attempt] = field(default_factory=dict)
    _proofs: dict[Hashable, Proof | None] = field(default_factory=dict)

    @property
    def doubt(self) -> Doubt:
        """Why it has found nothing."""
        if self.was_cut_short:
            return Doubt.OVER_BUDGET
        return Doubt.NO_METHOD

    @contextmanager
    def within(self, share: float) -> Iterator[None]:
        """End the block when its share of the time is up, and note that for the reader."""
        try:
            with budget.share(share):
                yield
        except budget.OverBudget:
            self.was_cut_short = True

    def prove(self, statement: Statement) -> Proof | None:
        key = _frozen(statement)
        if key not in self._proofs:
            self._proofs[key] = None  # a goal that leads back to itself is not proved that way
            self._proofs[key] = self.methods(statement, self)
        return self._proofs[key]

    def complete(
        self, statement: Statement, rule: Rule, lemmas: Sequence[Term] = ()
    ) -> Proof | None:
        """A proof by this rule. The lemmas are for its last premise."""
        try:
            proofs = self.all_of(rule.premises(statement), lemmas)
        except Refused:
            return None
        if proofs is None:
            return None
        return Proof(rule, proofs)

    def refute(self, statement: Statement, values: Point) -> Refutation | None:
        """A proof that the statement fails at these values."""
        counterexample = Counterexample(values)
        try:
            proofs = self.all_of(counterexample.premises(statement))
        except Refused:
            return None
        if proofs is None:
            return None
        return Refutation(counterexample, proofs)

    def all_of(self, premises: Sequence[Premise], lemmas: Sequence[Term] = ()) -> Proofs | None:
        """A proof of each, in their order. The lemmas are for the last."""
        proofs: dict[int, Proof | Contradiction] = {}
        # The implications come first, since they fail sooner.
        for k, premise in sorted(enumerate(premises), key=lambda p: isinstance(p[1], Statement)):
            proof: Proof | Contradiction | None
            if isinstance(premise, Statement):
                proof = self.prove(premise)
            elif k == len(premises) - 1:
                proof = self.implication(premise, lemmas)
            else:
                proof = self.implication(premise)
            if proof is None:
                return None
            proofs[k] = proof
        return tuple(proofs[k] for k in range(len(premises)))

    def implication(
        self, implication: Implication, lemmas: Sequence[Term] = (), depth: int | None = None
    ) -> Contradiction | None:
        if depth is None:
            depth = self.depth
        key = (implication, depth)
        if key not in self._attempts:
            try:
                with budget.share(_IMPLICATION_SHARE), budget.cap(_IMPLICATION_WORK):
                    self._attempts[key] = attempt(implication, lemmas, depth)
            except budget.OverBudget:
                self.was_cut_short = True
                budget.spend()  # raises again if more than this share is spent
                return None
            except Refused:
                return None
        outcome = self._attempts[key]
        if outcome.proof is None:
            self.last_failure = outcome
        return outcome.proof


def _frozen(item: object) -> Hashable:
    """Something that can be hashed, and is equal where the items are."""
    if isinstance(item, Term | Relation):
        return item
    if isinstance(item, Mapping):
        return tuple(item.items())
    if isinstance(item, tuple):
        return tuple(map(_frozen, item))
    if is_dataclass(item):
        parts = [getattr(item, f.name) for f in fields(item)]
        return type(item).__name__, tuple(map(_frozen, parts))
    return item
