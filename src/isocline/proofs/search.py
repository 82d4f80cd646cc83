"""The search for a certificate: methods propose rules, and their premises are proved in turn.

Nothing here is trusted. A slip in a method costs a proof, and never gives a false one.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, fields

from isocline import budget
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


@dataclass(frozen=True)
class Partial:
    """A rule whose premises would hold under further conditions."""

    conditions: tuple[Relation, ...]
    rule: Rule


@dataclass
class Search:
    names: Names
    methods: Callable[[Statement, Search], Proof | None]
    depth: int = THOROUGH
    wants_conditions: bool = False
    partials: list[Partial] = field(default_factory=list)
    preferred: Sequence[Rule] = ()
    """Rules to try before any method."""
    last_failure: Attempt | None = None
    was_cut_short: bool = False
    _attempts: dict[tuple[Implication, int], Attempt] = field(default_factory=dict)
    _proofs: dict[object, Proof | None] = field(default_factory=dict)

    def implication(
        self, implication: Implication, lemmas: Sequence[Term] = (), depth: int | None = None
    ) -> Contradiction | None:
        depth = self.depth if depth is None else depth
        key = (implication, depth)
        if key not in self._attempts:
            try:
                with budget.share(0.5), budget.cap(2e7):
                    self._attempts[key] = attempt(implication, lemmas, depth)
            except budget.OverBudget:
                self.was_cut_short = True
                budget.spend()
                return None
            except Refused:
                return None
        if self._attempts[key].proof is None:
            self.last_failure = self._attempts[key]
        return self._attempts[key].proof

    def prove(self, statement: Statement) -> Proof | None:
        key = tuple(_frozen(getattr(statement, f.name)) for f in fields(statement))
        if key not in self._proofs:
            self._proofs[key] = None  # a goal that leads back to itself is not proved that way
            self._proofs[key] = self.methods(statement, self)
        return self._proofs[key]

    def all_of(self, premises: Sequence[Premise], lemmas: Sequence[Term] = ()) -> Proofs | None:
        """The implications come first, since they fail sooner. The lemmas are for the last."""
        proofs: dict[int, Proof | Contradiction] = {}
        for k, premise in sorted(enumerate(premises), key=lambda p: isinstance(p[1], Statement)):
            proof: Proof | Contradiction | None
            if isinstance(premise, Statement):
                proof = self.prove(premise)
            else:
                proof = self.implication(premise, lemmas if k == len(premises) - 1 else ())
            if proof is None:
                return None
            proofs[k] = proof
        return tuple(proofs[k] for k in range(len(premises)))

    def complete(
        self, statement: Statement, rule: Rule, lemmas: Sequence[Term] = ()
    ) -> Proof | None:
        with suppress(Refused):
            if (proofs := self.all_of(rule.premises(statement), lemmas)) is not None:
                return Proof(rule, proofs)
        return None

    def refute(self, statement: Statement, values: Point) -> Refutation | None:
        with suppress(Refused):
            counterexample = Counterexample(values)
            if (proofs := self.all_of(counterexample.premises(statement))) is not None:
                return Refutation(counterexample, proofs)
        return None


def _frozen(item: object) -> object:
    """Something that can be hashed, and is equal where the items are."""
    if isinstance(item, Mapping):
        return tuple(item.items())
    if hasattr(item, "__dataclass_fields__") and not isinstance(item, Term | Relation):
        return (type(item), *(_frozen(getattr(item, name)) for name in item.__dataclass_fields__))
    if isinstance(item, tuple):
        return tuple(map(_frozen, item))
    return item
