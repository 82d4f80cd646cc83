"""The walk through a certificate, and the formulas that the words for every rule need."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import singledispatch

import sympy as sp

from isocline.budget import OverBudget
from isocline.names import fresh
from isocline.phrases import Step, assignments
from isocline.proofs.names import Names
from isocline.symbolic.tidy import size, tidy
from isocline.verify.algebra import Contradiction
from isocline.verify.checker import Proof
from isocline.verify.goals import Point
from isocline.verify.statements import Premise, Statement, names_in
from isocline.verify.terms import Term

Steps = Iterator[Step]
Part = tuple[Premise, Proof | Contradiction]
"""A premise with its proof."""

_LONGEST_NUMBER = 14  # characters; a longer fraction is harder to read than its rounding
_DIGITS = 6  # of a rounding, as elsewhere in a report
_LONGEST_TIDIED = 600  # symbols; tidying is slow, and would leave a longer formula too long to show


@singledispatch
def told(rule: object, writer: Writer) -> Steps:
    """The words for one use of a rule."""
    raise NotImplementedError(f"{type(rule).__name__} has no words in describe.certificates")


@dataclass
class _Record:
    """What one whole argument has done so far."""

    proofs: set[int] = field(default_factory=set)
    has_rounded: bool = False


@dataclass(frozen=True)
class Writer:
    """At one use of a rule: the statement that it proves, and its premises with their proofs."""

    names: Names
    statement: Statement
    parts: Sequence[Part] = ()
    _record: _Record = field(default_factory=_Record)

    # The walk

    def proof(self, statement: Statement, proof: Proof) -> Steps:
        """A lemma that is used twice is told once."""
        if id(proof) in self._record.proofs:
            return
        self._record.proofs.add(id(proof))
        parts = list(zip(proof.rule.premises(statement), proof.premises))
        yield from told(proof.rule, replace(self, statement=statement, parts=parts))

    def lemmas(self, parts: Iterable[Part]) -> Steps:
        """The proofs of those that are statements. The implications go untold."""
        for premise, proof in parts:
            if isinstance(premise, Statement) and isinstance(proof, Proof):
                yield from self.proof(premise, proof)

    # Formulas

    @property
    def has_rounded(self) -> bool:
        return self._record.has_rounded

    def formula(self, term: Term) -> sp.Expr:
        """As it stands, with long fractions rounded."""
        e = self.names.expression(term)
        long = [q for q in e.atoms(sp.Rational) if len(str(q)) > _LONGEST_NUMBER]
        if long:
            self._record.has_rounded = True
        return e.xreplace({q: sp.Float(q, _DIGITS) for q in long})

    def tidied(self, term: Term) -> sp.Expr:
        """Exact, and shortened if that can be done."""
        e = self.names.expression(term)
        if size(e) < _LONGEST_TIDIED and not e.has(sp.Float):
            with suppress(OverBudget):
                return tidy(e, self.states)
        return e

    def place(self, point: Point) -> list[sp.Eq]:
        """A point in numbers."""
        numbers = {}
        for x, term in point.items():
            value = self.names.number(term)
            if isinstance(value, float):
                value = float(f"{value:.{_DIGITS}g}")
            numbers[self.names.symbol(x)] = value
        return assignments(numbers)

    # Symbols

    @property
    def states(self) -> list[sp.Symbol]:
        return self.symbols(self.statement.equations)

    def symbols(self, names: Iterable[str]) -> list[sp.Symbol]:
        return list(map(self.names.symbol, names))

    def fresh(self, *stems: str) -> sp.Symbol:
        """The first of these letters that the equations do not use."""
        return sp.Symbol(fresh(stems, self.statement.states | names_in(self.statement.equations)))
