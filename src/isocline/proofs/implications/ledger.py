"""A proof in the making: the checker's own facts, with the steps that led to them."""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterable
from functools import lru_cache
from itertools import count
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly_ctx

from isocline import budget
from isocline.algebra.polynomials import Poly, divides, factor
from isocline.verify.algebra import Facts, Implication, Sign, Step, Suppose
from isocline.verify.relations import EQ, NE, Relation, Signs, product_signs
from isocline.verify.ring import Ratio
from isocline.verify.terms import ONE, ZERO, Term, add, fact, multiply, number, parts

Refuter = Callable[["Ledger"], bool]
_MOST_NESTED = 20  # cases within cases; far more would overflow Python's stack


class Factored(NamedTuple):
    constant: fmpq
    powers: list[tuple[Poly, int]]
    """Irreducible polynomials, with negative exponents for the denominator's."""


@lru_cache(maxsize=4096)
def size(term: Term) -> int:
    return len(parts([term]))


class Ledger:
    def __init__(self, implication: Implication) -> None:
        self.facts = Facts(implication)
        self.steps: list[Step] = []
        self.active = list(self.facts.ring.facts)
        """The facts that the search still looks at."""
        self.conclusions = range(len(implication.conclusions))
        self.open_cases: list[Term] = []
        """Shared with every fork: what was zero in the cases that could not be refuted."""
        self.equated: list[Poly] = []
        """Shared likewise: the factors that equations on the way to this case could make zero."""
        self.cases, self.programmes = count(), count()
        """Shared likewise: how many have been tried."""
        self._labels = count(len(self.active))
        self._nonzero: list[tuple[Poly, Term]] = []
        self._nesting = 0

    @property
    def is_done(self) -> bool:
        return self.facts.is_contradictory

    @property
    def context(self) -> fmpq_mpoly_ctx:
        return self.facts.ring.context

    def label(self) -> int:
        return next(self._labels)

    def value(self, term: Term) -> Ratio:
        budget.spend()
        return self.facts.ring.value(term)

    def signs(self, term: Term) -> Signs:
        return self.facts.sign(term)

    def evident(self, value: Poly | Ratio) -> Signs:
        if isinstance(value, Ratio):
            return product_signs(self.facts.evident(value.num), self.facts.evident(value.den) - {0})
        return self.facts.evident(value)

    def shortest_first(self, labels: Iterable[int]) -> list[int]:
        return sorted(labels, key=lambda k: size(self.facts.ring.facts[k]))

    def term(self, p: Poly) -> Term:
        budget.spend(2000 * len(p))
        variables = self.facts.ring.variables
        return add(
            *(
                multiply(number(c), *(variables[v] ** int(e) for v, e in enumerate(m) if e))
                for m, c in p.terms()
            )
        )

    def factored(self, value: Ratio) -> Factored:
        (top, above), (bottom, below) = factor(value.num), factor(value.den)
        return Factored(top / bottom, [*above, *((f, -n) for f, n in below)])

    # Steps

    def take(self, step: Step) -> None:
        """Once there is a contradiction, further steps are not written down."""
        was_done = self.is_done
        self.facts.take(step)
        if not was_done:
            self.steps.append(step)

    def sign(self, value: Term, factor: Term = ONE, plus: Term = ZERO) -> Term:
        """Take a Sign step, and give its fact."""
        label = self.label()
        self.take(Sign(label, value, factor, plus))
        return fact(label)

    def consider(self, new: Term) -> None:
        self.active.append(int(new.number.p))

    def fork(self) -> Ledger:
        other = copy.copy(self)
        other.facts, other.steps = self.facts.branch(), []
        other.active, other._nonzero = list(self.active), list(self._nonzero)
        return other

    def tries(self, refuter: Refuter) -> bool:
        """Let it work on a copy, and keep its steps only if they finish the proof."""
        trial = self.fork()
        if not (trial.is_done or refuter(trial)):
            return False
        self.facts = trial.facts
        self.steps += trial.steps
        return True

    def rule_out(self, relation: Relation, refuter: Refuter) -> Term | None:
        """The fact that denies the relation, if supposing it leads to a contradiction."""
        if self._nesting == _MOST_NESTED:
            return None
        inside, label, was_done = self.fork(), self.label(), self.is_done
        inside._nesting += 1
        inside.facts.suppose(label, relation)
        inside.active.append(label)
        if not inside.is_done and not refuter(inside):
            return None
        self.facts.suppose(label, relation.negated())
        if not was_done:
            self.steps.append(Suppose(label, relation, tuple(inside.steps)))
        self.active.append(label)
        return fact(label)

    def meets(self, polys: Iterable[Poly]) -> None:
        self.equated += [p for p in polys if p not in self.equated]

    def forget_polynomials(self) -> None:
        """After a substitution, which changes them all."""
        self._nonzero = []

    def nonzero(self, f: Poly) -> Term | None:
        """A term for the irreducible f that is known not to be zero, if a fact shows that."""
        if 0 not in self.evident(f):
            return self.term(f)
        for known, term in self._nonzero:
            if known == f:
                return term
        for label in self.shortest_first(k for k in self.active if 0 not in self.signs(fact(k))):
            value = self.value(fact(label))
            if value.num.is_zero() or not divides(f, value.num):
                continue
            own = self.term(f)
            new = self.label()
            inside = Sign(self.label(), fact(label), fact(new))
            self.take(Suppose(new, Relation(own, EQ), (inside,)))
            self._nonzero.append((f, fact(new)))
            return fact(new)
        return None

    def nonzero_product(self, p: Poly) -> Term | None:
        """The same for any polynomial."""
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

    def closes_at_sight(self, labels: Iterable[int]) -> bool:
        """Whether the terms of some fact show it to be false."""
        for label in labels:
            if self.is_done:
                break
            if not self.evident(self.value(fact(label))) & self.signs(fact(label)):
                self.sign(fact(label))
        return self.is_done

    def labels(self, *wanted: Signs) -> list[int]:
        return [k for k in self.active if self.signs(fact(k)) in wanted]

    def equations(self) -> list[int]:
        """The facts that say that something is zero, and do not yet read 0 = 0."""
        return [k for k in self.labels(EQ.signs) if not self.value(fact(k)).num.is_zero()]

    def exclusions(self) -> list[int]:
        return self.labels(NE.signs)
