"""Refuting inequalities: one of them has the other sign, factor by factor, given the rest."""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from flint import fmpq

from isocline import budget
from isocline.algebra import positivity
from isocline.algebra.polynomials import Poly, coefficients, degree, factor, variables
from isocline.algebra.positivity import Product
from isocline.proofs.implications.equations import Equation, reduced, solve_for
from isocline.proofs.implications.ledger import Ledger
from isocline.verify.algebra import Define, Line, Step
from isocline.verify.refusal import Refused
from isocline.verify.relations import ANY, EQ, GE, GT, LE, LT, Relation, product_signs
from isocline.verify.terms import ONE, ZERO, Term, add, fact, multiply, number

_LONGEST_PROGRAMME = 300  # terms of a polynomial that linear programming is asked about
_MOST_PROGRAMMES = 30
_TRIAL_POINTS = 60
_POLYA_POWERS = (1, 3, 8, 20)


@dataclass(frozen=True, eq=False)
class Inequality:
    """A fact without the factors whose signs are known: the polynomial is not negative."""

    label: int
    poly: Poly
    term: Term
    """It has that value, and a known sign."""


def bare(ledger: Ledger, label: int, residual: Sequence[Equation] = ()) -> Term | None:
    """A term for the fact's numerator, without the factors that do not bear on its sign."""
    value, signs = ledger.value(fact(label)), ledger.signs(fact(label))
    if value.num.is_zero():
        return None
    constant, powers = ledger.factored(value)
    scale = [number(1 / abs(constant))]
    for f, n in powers:
        is_signed = ledger.evident(f) != ANY
        if n == 1 and not is_signed:
            continue
        known = ledger.nonzero(f)
        if known is not None:
            scale.append(known ** (-n if is_signed else n % 2 - n))
        elif n < 0 and 0 in signs:
            scale.append(ledger.term(f) ** (n % 2 - n))
        elif n < 0:
            return None
    term: Term | None = multiply(fact(label), *scale)
    for equation in residual:
        p = equation.live[0]
        v = min(
            variables(p),
            key=lambda v: (degree(p, v), ledger.facts.ring.variables[v].op == "name", -v),
        )
        term = term and reduced(ledger, term, equation.zero, v)
    return term


def inequalities(ledger: Ledger, residual: Sequence[Equation] = ()) -> list[Inequality]:
    """Those that say more than their terms show. One may turn out false, and end the proof."""
    listed: list[Inequality] = []
    for label in ledger.labels(GT.signs, GE.signs, LT.signs, LE.signs):
        if ledger.evident(ledger.value(fact(label))) <= ledger.signs(fact(label)):
            continue
        term = bare(ledger, label, residual)
        if term is None:
            continue
        if -1 in ledger.signs(term):
            term = -term
        p = ledger.value(term).num
        if 1 not in ledger.evident(p):
            ledger.consider(ledger.sign(term))
            if ledger.is_done:
                break
        elif ledger.evident(p) <= ledger.signs(term):
            continue
        elif all(
            p != other.poly or ledger.signs(term) < ledger.signs(other.term) for other in listed
        ):
            listed = [other for other in listed if other.poly != p]
            listed.append(Inequality(label, p, term))
    return listed


def closes_by_pairs(ledger: Ledger) -> bool:
    """Whether a conclusion is a hypothesis, up to a factor whose sign shows."""
    for k in ledger.conclusions:
        goal = ledger.value(fact(k))
        for label in ledger.active:
            other = ledger.value(fact(label))
            if label == k or other.num.is_zero() or len(other.num) > len(goal.num):
                continue
            if not divmod(goal.num, other.num)[1].is_zero():
                continue
            signs = product_signs(ledger.evident(goal * other**-1), ledger.signs(fact(label)))
            if not signs & ledger.signs(fact(k)):
                ledger.sign(fact(k), fact(label))
                return ledger.is_done
    return False


class Signer:
    """Signs polynomials, given some inequalities."""

    def __init__(self, ledger: Ledger, given: Sequence[Inequality], is_thorough: bool) -> None:
        self.ledger, self.given, self.is_thorough = ledger, given, is_thorough
        signs = [ledger.facts.signs.get(v, ANY) for v in ledger.facts.ring.variables]
        self.positive = frozenset(v for v, own in enumerate(signs) if -1 not in own)

    @cached_property
    def points(self) -> list[list[fmpq]]:
        """A few at which all that is given holds, to spare searches that must fail."""
        draw, size = random.Random(0), self.ledger.context.nvars()
        trials = (
            [
                fmpq(2) ** draw.randint(-6, 6)
                * fmpq(draw.randint(8, 15), 8)
                * (1 if v in self.positive else draw.choice((1, -1)))
                for v in range(size)
            ]
            for _ in range(_TRIAL_POINTS)
        )
        return [point for point in trials if all(g.poly(*point) > 0 for g in self.given)]

    def _written(self, product: Product) -> Term:
        term, *others = product
        if (
            len(others) == 2
            and others[0] == others[1]
            and all(g.poly != others[0] for g in self.given)
        ):
            return self.ledger.term(term) * self.ledger.term(others[0]) ** 2
        given = (next(g.term for g in self.given if g.poly == p) for p in others)
        return multiply(self.ledger.term(term), *given)

    def _sums(self, p: Poly) -> Iterator[tuple[Poly, list[Product]]]:
        """A positive multiplier m, and products that m p exceeds."""
        one, given = p**0, [g.poly for g in self.given]
        if -1 not in self.ledger.evident(p):
            yield one, []
        for pair in positivity.by_one_hypothesis(p, given, self.positive):
            yield one, [pair]
        if not self.is_thorough or len(p) > _LONGEST_PROGRAMME:
            return
        if any(p(*point) < 0 for point in self.points):
            return
        # m p may have a certificate where p has none, for a positive term m of a hypothesis.
        leads = [
            g.context().term(1, m)
            for g in given
            if len(g) < 8
            for m, c in g.terms()
            if c > 0 and any(m)
        ]
        leads = [m for m in leads if self.ledger.evident(m) == GT.signs and len(p) < 30]
        for multiplier in (one, *leads[:4]):
            if next(self.ledger.programmes) > _MOST_PROGRAMMES:
                return
            products = positivity.by_programming(multiplier * p, given, self.positive)
            if products is not None:
                yield multiplier, products
        used = variables(p)
        if len(used) <= 3 and used <= self.positive:  # Pólya's theorem
            total = sum((p.context().gen(v) for v in used), one)
            for power in _POLYA_POWERS:
                if -1 not in self.ledger.evident(total**power * p):
                    yield total**power, []

    def not_negative(self, p: Poly, term: Term) -> Term | None:
        """A fact that p >= 0, strict if that is found. `term` has the value p."""
        ledger, weak = self.ledger, None
        for multiplier, products in self._sums(p):
            summands = [self._written(product) for product in products]
            scale = ledger.term(multiplier)
            known = ledger.sign(term, ONE / scale, add(*summands))
            if ledger.signs(known) == EQ.signs:
                self._each_is_zero(scale * known, summands)
            if 0 not in ledger.signs(known):
                return known
            if -1 not in ledger.signs(known):
                weak = known
        return self._on_a_line(p, term) or weak or self._by_discriminant(p, term)

    def _each_is_zero(self, zero: Term, summands: list[Term]) -> None:
        ledger = self.ledger
        rest = zero - add(*summands)
        ledger.consider(ledger.sign(rest))
        for k, summand in enumerate(summands):
            others = add(*summands[:k], *summands[k + 1 :])
            if not ledger.is_done:
                ledger.consider(ledger.sign(summand, plus=zero - others))

    def _on_a_line(self, p: Poly, term: Term) -> Term | None:
        if len(variables(p)) != 1:
            return None
        if p.total_degree() == 1 and all(variables(g.poly) != variables(p) for g in self.given):
            return None
        for failure in (LE, LT):
            if denial := self.ledger.rule_out(Relation(term, failure), closes_on_a_line):
                return denial
        return None

    def _by_discriminant(self, p: Poly, term: Term) -> Term | None:
        """4 a (a v^2 + b v + c) = (2 a v + b)^2 + (4 a c - b^2)."""
        if not self.is_thorough or len(p) > 60 or any(p(*point) < 0 for point in self.points):
            return None
        ledger = self.ledger
        for v in [v for v in variables(p) if degree(p, v) == 2][:3]:
            c, b, a = coefficients(p, v)
            if any((4 * a * c - b * b)(*point) < 0 for point in self.points):
                continue
            lead = self.by_factors(a)
            if lead is None or ledger.signs(lead) != GT.signs:
                continue
            if rest := self.by_factors(4 * a * c - b * b):
                square = ledger.term(2 * a * p.context().gen(v) + b) ** 2
                return ledger.sign(term, ONE / (number(4) * lead), square + rest)
        return None

    def by_factors(self, p: Poly) -> Term | None:
        """A term for p that is known not to be negative."""
        if p.is_zero():
            return ZERO
        constant, powers = factor(p)
        written = [number(constant)]
        for f, n in powers:
            known = self._signed(f)
            if known is None and n % 2:
                return None
            written.append((known or self.ledger.nonzero(f) or self.ledger.term(f)) ** n)
        product = multiply(*written)
        return product if -1 not in self.ledger.signs(product) else None

    def _signed(self, f: Poly) -> Term | None:
        if len(self.ledger.evident(f)) == 1:
            return self.ledger.term(f)
        for sign in (1, -1):
            if known := self.not_negative(sign * f, self.ledger.term(sign * f)):
                return number(sign) * known
        return None

    def refutes(self, target: Inequality) -> bool:
        """If only the weak sign is found, the ledger learns that the target is zero."""
        ledger, p = self.ledger, -target.poly
        _, powers = factor(p)
        if (len(powers) > 1 or powers[0][1] > 1) and (product := self.by_factors(p)):
            ledger.consider(ledger.sign(-target.term, product))
        elif known := self.not_negative(p, -target.term):
            ledger.consider(known)
        return ledger.is_done


def closes_by_signs(ledger: Ledger, listed: Sequence[Inequality], is_thorough: bool) -> bool:
    if is_thorough and Signer(ledger, listed, True).points and not ledger.equations():
        return False  # they can all hold
    conclusions = [target for target in listed if target.label in ledger.conclusions]
    others = [target for target in listed if target not in conclusions]
    if is_thorough and conclusions and len(others) > 4:
        others = []
    for target in [*conclusions, *others]:
        budget.spend()
        if Signer(ledger, [g for g in listed if g is not target], is_thorough).refutes(target):
            return True
    return False


def closes_on_a_line(ledger: Ledger) -> bool:
    """Whether the facts in some one variable cannot all hold."""
    by_variable: dict[int, list[int]] = {}
    for label in ledger.active:
        value = ledger.value(fact(label))
        used = variables(value.num) | variables(value.den)
        if len(used) == 1 and not ledger.evident(value) <= ledger.signs(fact(label)):
            by_variable.setdefault(used.pop(), []).append(label)
    for v, labels in by_variable.items():
        own = ledger.sign(ledger.facts.ring.variables[v])
        if _takes(ledger, Line((*labels, int(own.number.p)))):
            return True
    return False


def _takes(ledger: Ledger, step: Step) -> bool:
    try:
        ledger.take(step)
    except Refused:
        return False
    return True


def absorb(ledger: Ledger, inequality: Inequality) -> bool:
    """Make an inequality the sign of a new variable s.

    v > b becomes v = b + s, and 0 < v < b becomes v = b/(1 + s).
    """
    p, options = inequality.poly, []
    for v in (v for v in variables(p) if degree(p, v) == 1):
        constant, slope = coefficients(p, v)
        variable = ledger.facts.ring.variables[v]
        own, rising, level = ledger.signs(variable), ledger.evident(slope), ledger.evident(constant)
        if rising == GT.signs and (own == ANY or 1 not in level):
            options.append((0, len(slope), v, ledger.term(slope)))
        elif rising == LT.signs and own == ANY:
            options.append((0, len(slope), v, ledger.term(-slope)))
        elif rising == LT.signs and own == GT.signs and -1 not in level:
            options.append((1, len(slope), v, ledger.term(-slope) * variable))
    if not options or not ledger.facts.spare:
        return False
    *_, v, scale = min(options, key=lambda option: option[:3])
    label = ledger.label()
    ledger.take(Define(label, ledger.facts.spare[0], inequality.term / scale))
    ledger.active.remove(inequality.label)
    below = ledger.term(ledger.value(fact(label)).den)
    return solve_for(ledger, fact(label) * below, v)
