"""Refuting inequalities: one of them has the other sign, factor by factor, given the rest.

A polynomial p is shown not to be negative by a positive multiplier m, and products of hypotheses
and squares, such that m p exceeds their sum by terms that are not negative.
"""

import random
from collections.abc import Iterator, Sequence
from functools import cached_property

from flint import fmpq

from isocline import budget
from isocline.algebra import positivity
from isocline.algebra.polynomials import Poly, coefficients, degree, factor, variables
from isocline.algebra.positivity import Product
from isocline.proofs.implications.inequalities import Inequality, closes_on_a_line
from isocline.proofs.implications.ledger import Ledger
from isocline.verify.relations import ANY, EQ, GT, LE, LT, Relation
from isocline.verify.terms import ONE, ZERO, Term, add, multiply, number

# A linear programme has a column for each product, and so grows faster than its polynomial.
_LONGEST_PROGRAMME = 300  # terms
_MOST_PROGRAMMES = 30  # for one implication; a count gives one result on every machine
_MOST_TARGETS = 4  # hypotheses; with more, programmes are spent on the conclusion alone
# Each multiplier costs a further programme, so they are for short polynomials only.
_LONGEST_MULTIPLIED = 29  # terms
_LONGEST_LENDER = 7  # terms of a hypothesis that lends one of them as a multiplier
_MOST_MULTIPLIERS = 4
# The power in Pólya's theorem has a term for each monomial, so it serves few variables only.
_POLYA_POWERS = (1, 3, 8, 20)
_POLYA_VARIABLES = 3
# A discriminant has about the square of its polynomial's terms, and is signed by recursion.
_LONGEST_QUADRATIC = 60  # terms
_MOST_DISCRIMINANTS = 3
_TRIAL_POINTS = 60  # enough that a few meet several hypotheses at once
_OCTAVES = 6  # a trial coordinate lies within so many doublings of 1


def closes_by_signs(ledger: Ledger, listed: Sequence[Inequality], is_thorough: bool) -> bool:
    """Only a thorough search uses linear programming."""
    if is_thorough and _Signer(ledger, listed, is_thorough).points and not ledger.equations():
        return False  # they can all hold
    conclusions = [g for g in listed if g.label in ledger.conclusions]
    hypotheses = [g for g in listed if g.label not in ledger.conclusions]
    if is_thorough and conclusions and len(hypotheses) > _MOST_TARGETS:
        hypotheses = []
    for target in [*conclusions, *hypotheses]:
        budget.spend()
        others = [g for g in listed if g is not target]
        if _Signer(ledger, others, is_thorough).refutes(target):
            return True
    return False


class _Signer:
    """Signs polynomials, given some inequalities."""

    def __init__(self, ledger: Ledger, given: Sequence[Inequality], is_thorough: bool) -> None:
        self.ledger, self.given, self.is_thorough = ledger, given, is_thorough
        signs = [ledger.facts.signs.get(variable, ANY) for variable in ledger.variables]
        self.positive = frozenset(v for v, own in enumerate(signs) if -1 not in own)

    def refutes(self, target: Inequality) -> bool:
        """If only the weak sign is found, the ledger learns that the target is zero."""
        ledger, p = self.ledger, -target.poly
        _, powers = factor(p)
        is_irreducible = [n for _, n in powers] == [1]
        product = None if is_irreducible else self._by_factors(p)
        if product is not None:
            ledger.consider(ledger.sign(-target.term, product))
            return ledger.is_done
        known = self._not_negative(p, -target.term)
        if known is not None:
            ledger.consider(known)
        return ledger.is_done

    # Points, to spare searches that must fail

    @cached_property
    def points(self) -> list[list[fmpq]]:
        """A few at which all that is given holds."""
        draw, points = random.Random(0), []
        for _ in range(_TRIAL_POINTS):
            point = [self._coordinate(draw, v) for v in range(self.ledger.context.nvars())]
            if all(g.poly(*point) > 0 for g in self.given):
                points.append(point)
        return points

    def _coordinate(self, draw: random.Random, v: int) -> fmpq:
        """A short binary fraction, which is cheap to evaluate at."""
        size = fmpq(2) ** draw.randint(-_OCTAVES, _OCTAVES) * fmpq(draw.randint(8, 15), 8)
        if v in self.positive:
            return size
        return size * draw.choice((1, -1))

    def _is_seen_negative(self, p: Poly) -> bool:
        return any(p(*point) < 0 for point in self.points)

    # A product

    def _by_factors(self, p: Poly) -> Term | None:
        """A term for p that is known not to be negative."""
        if p.is_zero():
            return ZERO
        constant, powers = factor(p)
        written = [number(constant)]
        for f, n in powers:
            term = self._signed(f)
            if term is None and n % 2:
                return None
            if term is None:  # a square needs no sign, but is strict only if this is not zero
                term = self.ledger.nonzero(f) or self.ledger.term(f)
            written.append(term**n)
        product = multiply(*written)
        if -1 in self.ledger.signs(product):
            return None
        return product

    def _signed(self, f: Poly) -> Term | None:
        """A term for f that is known not to be negative, or not to be positive."""
        if len(self.ledger.evident(f)) == 1:
            return self.ledger.term(f)
        for sign in (1, -1):
            known = self._not_negative(sign * f, self.ledger.term(sign * f))
            if known is not None:
                return number(sign) * known
        return None

    # A sum

    def _not_negative(self, p: Poly, term: Term) -> Term | None:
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
        on_a_line = self._on_a_line(p, term)
        if on_a_line is not None:
            return on_a_line
        if weak is not None:
            return weak
        return self._by_discriminant(p, term)

    def _sums(self, p: Poly) -> Iterator[tuple[Poly, list[Product]]]:
        """A positive multiplier m, and products that m p exceeds. The cheapest come first."""
        one, given = p**0, [g.poly for g in self.given]
        if -1 not in self.ledger.evident(p):
            yield one, []
        for pair in positivity.by_one_hypothesis(p, given, self.positive):
            yield one, [pair]
        if not self.is_thorough or len(p) > _LONGEST_PROGRAMME or self._is_seen_negative(p):
            return
        for multiplier in (one, *self._multipliers(p)):
            if next(self.ledger.programmes) > _MOST_PROGRAMMES:
                return
            products = positivity.by_programming(multiplier * p, given, self.positive)
            if products is not None:
                yield multiplier, products
        for multiplier in self._polya_multipliers(p):
            yield multiplier, []

    def _multipliers(self, p: Poly) -> list[Poly]:
        """m p may have a certificate where p has none, for a positive term m of a hypothesis."""
        if len(p) > _LONGEST_MULTIPLIED:
            return []
        monomials = []
        for g in self.given:
            if len(g.poly) <= _LONGEST_LENDER:
                monomials += [m for m, c in g.poly.terms() if c > 0 and any(m)]
        terms = [self.ledger.context.term(1, m) for m in monomials]
        return [m for m in terms if self.ledger.evident(m) == GT.signs][:_MOST_MULTIPLIERS]

    def _polya_multipliers(self, p: Poly) -> Iterator[Poly]:
        """Powers of 1 + the sum of the variables that leave p no negative term (Pólya 1928)."""
        used = variables(p)
        if len(used) > _POLYA_VARIABLES or not used <= self.positive:
            return
        total = sum((p.context().gen(v) for v in used), p**0)
        for power in _POLYA_POWERS:
            if -1 not in self.ledger.evident(total**power * p):
                yield total**power

    def _written(self, product: Product) -> Term:
        """As a term whose sign shows: in the facts that it uses, or as a square."""
        monomial, *others = product
        given = [g.poly for g in self.given]
        if len(others) == 2 and others[0] == others[1] and others[0] not in given:
            return self.ledger.term(monomial) * self.ledger.term(others[0]) ** 2
        facts = [self.given[given.index(p)].term for p in others]
        return multiply(self.ledger.term(monomial), *facts)

    def _each_is_zero(self, zero: Term, summands: list[Term]) -> None:
        """A sum that is zero, of parts that are not negative, gives an equation for each part."""
        ledger = self.ledger
        ledger.consider(ledger.sign(zero - add(*summands)))
        for k, summand in enumerate(summands):
            if ledger.is_done:
                return
            others = add(*summands[:k], *summands[k + 1 :])
            ledger.consider(ledger.sign(summand, plus=zero - others))

    # Polynomials of a special form

    def _on_a_line(self, p: Poly, term: Term) -> Term | None:
        """One in one variable, by its real roots."""
        if len(variables(p)) != 1:
            return None
        if p.total_degree() == 1 and all(variables(g.poly) != variables(p) for g in self.given):
            return None  # its terms have said all that can be said
        for failure in (LE, LT):
            denial = self.ledger.rule_out(Relation(term, failure), closes_on_a_line)
            if denial is not None:
                return denial
        return None

    def _by_discriminant(self, p: Poly, term: Term) -> Term | None:
        """A quadratic in v, by 4 a (a v^2 + b v + c) = (2 a v + b)^2 + (4 a c - b^2)."""
        if not self.is_thorough or len(p) > _LONGEST_QUADRATIC or self._is_seen_negative(p):
            return None
        ledger = self.ledger
        quadratic_in = [v for v in variables(p) if degree(p, v) == 2]
        for v in quadratic_in[:_MOST_DISCRIMINANTS]:
            c, b, a = coefficients(p, v)
            room = 4 * a * c - b * b
            if self._is_seen_negative(room):
                continue
            lead = self._by_factors(a)
            if lead is None or ledger.signs(lead) != GT.signs:
                continue
            rest = self._by_factors(room)
            if rest is not None:
                square = ledger.term(2 * a * p.context().gen(v) + b) ** 2
                return ledger.sign(term, ONE / (number(4) * lead), square + rest)
        return None
