"""A proof in the making: the checker's own facts, with the steps that led to them.

A fact is a term with the signs that it may have, and `fact(label)` stands for it in later terms. So
a method that gives "a term for p" gives one with the value p, built of facts, whose sign therefore
shows by the rules of signs.
"""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import count
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly_ctx

from isocline import budget
from isocline.algebra.polynomials import Poly, divides, factor
from isocline.proofs.exact import polynomial_term
from isocline.verify.algebra import Facts, Implication, Sign, Step, Suppose
from isocline.verify.relations import EQ, NE, Relation, Signs, product_signs
from isocline.verify.ring import Ratio
from isocline.verify.terms import ONE, ZERO, Term, fact, multiply, number, parts

Refuter = Callable[["Ledger"], bool]
"""It takes steps in the ledger, and says whether they have reached a contradiction."""

_MOST_NESTED = 20  # cases within cases; far more would overflow Python's stack
_COST_OF_A_TERM = 2000  # in FLINT's products of two terms: this one is built in Python
_SIZES_REMEMBERED = 4096  # the facts of one implication, many times over


class Factored(NamedTuple):
    constant: fmpq
    powers: list[tuple[Poly, int]]
    """Irreducible polynomials, with negative exponents for the denominator's."""


@lru_cache(maxsize=_SIZES_REMEMBERED)
def size(term: Term) -> int:
    """Its number of distinct parts."""
    return len(parts([term]))


class Ledger:
    def __init__(self, implication: Implication) -> None:
        self.facts = Facts(implication)
        self.steps: list[Step] = []
        self.active = list(self.facts.ring.facts)
        """The labels of the facts that the search still looks at."""
        self.conclusions = list(range(len(implication.conclusions)))
        """Those of the denials of the conclusions."""
        self._nonzero: list[tuple[Poly, Term]] = []
        self._nesting = 0
        # Every fork shares the rest.
        self.open_cases: list[Term] = []
        """What was zero in the cases that could not be refuted."""
        self.equated: list[Poly] = []
        """The factors that equations could make zero."""
        self.cases, self.programmes = count(), count()
        """How many have been tried."""
        self._labels = count(len(self.active))

    # What is known

    @property
    def is_done(self) -> bool:
        return self.facts.is_contradictory

    @property
    def context(self) -> fmpq_mpoly_ctx:
        return self.facts.ring.context

    @property
    def variables(self) -> Sequence[Term]:
        """The name, or the call of a function, that each variable of a polynomial stands for."""
        return self.facts.ring.variables

    @property
    def terms(self) -> Mapping[int, Term]:
        """The term of each fact."""
        return self.facts.ring.facts

    @property
    def newest(self) -> int:
        """At the start of a case, the label of what is supposed."""
        return self.active[-1]

    def value(self, term: Term) -> Ratio:
        """Multiplied out, with the variables that are solved for put in."""
        budget.spend()
        return self.facts.ring.value(term)

    def term(self, p: Poly) -> Term:
        budget.spend(_COST_OF_A_TERM * len(p))
        return polynomial_term(p, self.variables)

    def factored(self, value: Ratio) -> Factored:
        (top, above), (bottom, below) = factor(value.num), factor(value.den)
        return Factored(top / bottom, [*above, *((f, -n) for f, n in below)])

    def signs(self, term: Term) -> Signs:
        """Those that it may have, by the rules of signs, as it is written."""
        return self.facts.sign(term)

    def evident(self, value: Poly | Ratio) -> Signs:
        """Those that it may have, by the signs of its terms."""
        if isinstance(value, Ratio):
            return product_signs(self.facts.evident(value.num), self.facts.evident(value.den) - {0})
        return self.facts.evident(value)

    def is_evident(self, label: int) -> bool:
        """Whether a fact says no more than its terms show."""
        return self.evident(self.value(fact(label))) <= self.signs(fact(label))

    def labels(self, *wanted: Signs) -> list[int]:
        return [k for k in self.active if self.signs(fact(k)) in wanted]

    def equations(self) -> list[int]:
        """The facts that say that something is zero, and do not yet read 0 = 0."""
        return [k for k in self.labels(EQ.signs) if not self.value(fact(k)).num.is_zero()]

    def exclusions(self) -> list[int]:
        """The facts that say only that something is not zero."""
        return self.labels(NE.signs)

    def shortest_first(self, labels: Iterable[int]) -> list[int]:
        return sorted(labels, key=lambda k: size(self.terms[k]))

    # What the search looks at

    def consider(self, new_fact: Term) -> None:
        self.active.append(int(new_fact.number.p))

    def drop(self, label: int) -> None:
        self.active.remove(label)

    def note_equated(self, polys: Iterable[Poly]) -> None:
        self.equated += [p for p in polys if p not in self.equated]

    def forget_polynomials(self) -> None:
        """After a substitution, which changes them all."""
        self._nonzero = []

    # Steps

    def new_label(self) -> int:
        return next(self._labels)

    def take(self, step: Step) -> None:
        """Once there is a contradiction, further steps are not written down."""
        was_done = self.is_done
        self.facts.take(step)
        if not was_done:
            self.steps.append(step)

    def sign(self, value: Term, factor: Term = ONE, plus: Term = ZERO) -> Term:
        """Take a Sign step, and give its fact."""
        label = self.new_label()
        self.take(Sign(label, value, factor, plus))
        return fact(label)

    def closes_at_sight(self, labels: Iterable[int]) -> bool:
        """Whether the terms of one of these facts show it to be false."""
        for label in labels:
            if self.is_done:
                break
            if self.evident(self.value(fact(label))).isdisjoint(self.signs(fact(label))):
                self.sign(fact(label))
        return self.is_done

    def nonzero(self, f: Poly) -> Term | None:
        """A term for the irreducible f that is known not to be zero, if a fact shows that."""
        if 0 not in self.evident(f):
            return self.term(f)
        for known, term in self._nonzero:
            if known == f:
                return term
        for label in self.shortest_first(k for k in self.active if 0 not in self.signs(fact(k))):
            numerator = self.value(fact(label)).num
            if not numerator.is_zero() and divides(f, numerator):
                return self._nonzero_as_factor(f, label)
        return None

    def _nonzero_as_factor(self, f: Poly, multiple: int) -> Term:
        """Were f zero, so would be the fact that is a multiple of it."""
        term, label = self.term(f), self.new_label()
        vanishes = Sign(self.new_label(), fact(multiple), fact(label))
        self.take(Suppose(label, Relation(term, EQ), (vanishes,)))
        self._nonzero.append((f, fact(label)))
        return fact(label)

    def nonzero_product(self, p: Poly) -> Term | None:
        """As `nonzero`, for any polynomial."""
        if p.is_zero():
            return None
        if 0 not in self.evident(p):
            return self.term(p)
        constant, powers = factor(p)
        factors = [number(constant)]
        for f, n in powers:
            term = self.nonzero(f)
            if term is None:
                return None
            factors.append(term**n)
        return multiply(*factors)

    # Trials and cases

    def _fork(self) -> Ledger:
        other = copy.copy(self)
        other.facts, other.steps = self.facts.branch(), []
        other.active, other._nonzero = list(self.active), list(self._nonzero)
        return other

    def tries(self, refuter: Refuter) -> bool:
        """Let it work on a copy, and keep its steps only if they finish the proof."""
        if self.is_done:
            return True
        trial = self._fork()
        if not refuter(trial):
            return False
        self.facts = trial.facts
        self.steps += trial.steps
        return True

    def rule_out(self, relation: Relation, refuter: Refuter) -> Term | None:
        """The fact that denies the relation, if supposing it leads to a contradiction."""
        if self._nesting == _MOST_NESTED:
            return None
        case, label, was_done = self._fork(), self.new_label(), self.is_done
        case._nesting += 1
        case.facts.suppose(label, relation)
        case.active.append(label)
        if not case.is_done and not refuter(case):
            return None
        self.facts.suppose(label, relation.negated())
        if not was_done:
            self.steps.append(Suppose(label, relation, tuple(case.steps)))
        self.active.append(label)
        return fact(label)
