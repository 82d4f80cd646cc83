"""A polynomial and given ones -> ways to write it as a sum of products that are not negative.

A product holds given polynomials, squares, and terms in the variables that are not negative. These
are proposals: `signs` and `proofs.implications` decide what follows from them.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, combinations_with_replacement, compress, islice

import numpy as np
from flint import fmpq

from isocline import budget
from isocline.algebra.cones import combination
from isocline.algebra.polynomials import Poly, evident_sign, product
from isocline.algebra.roots import simplest_between

Product = tuple[Poly, ...]
"""A term, and then given polynomials, or one polynomial twice."""
_Monomial = tuple[int, ...]

# These limits bound the work of a search that fails. They are counts and not seconds, so that every
# machine gives the same result.
_MAX_MULTIPLIERS = 40  # for one hypothesis; each costs a subtraction from the whole of p
_SPARE_TERMS = 20  # a hypothesis with this many terms beyond twice p's could hardly cancel in p
_SHORT_HYPOTHESIS = 12  # terms; shorter ones are also multiplied in pairs, which squares the length
_ROUNDS = 3  # of making up for the terms that earlier products brought in
_MAX_PRODUCTS = 2000  # each is a column of the linear programme
_MAX_POSITIVE_TERMS = 150  # every two are tried for a square: some 10,000 pairs
_BALANCE = (0.99, 1.01)  # of an irrational ratio: near enough, and wide enough for a short fraction


class _DoubtfulTerms:
    """The terms of a polynomial that may be negative: by their coefficient, or an odd power."""

    def __init__(self, p: Poly, positive: frozenset[int]) -> None:
        self.context = p.context()
        count = self.context.nvars()
        self.is_real = np.array([v not in positive for v in range(count)], bool)
        powers = np.array(p.monoms(), object).astype(int).reshape(-1, count)
        coefficients = p.coeffs()
        is_negative = np.array([c < 0 for c in coefficients], bool)
        is_doubtful = is_negative | self._is_odd_in_a_real(powers)
        self.powers = powers[is_doubtful]
        self.coefficients = list(compress(coefficients, is_doubtful))

    def _is_odd_in_a_real(self, powers: np.ndarray) -> np.ndarray:
        """For each row of exponents."""
        return np.asarray((powers[:, self.is_real] % 2).any(axis=1))

    def over(self, other: _DoubtfulTerms) -> Iterator[Poly]:
        """Positive terms that turn one of the other's into one of these."""
        for monomial, c in zip(self.powers, self.coefficients):
            quotients = monomial - other.powers
            is_term = (quotients >= 0).all(axis=1) & ~self._is_odd_in_a_real(quotients)
            for k in np.flatnonzero(is_term):
                ratio = c / other.coefficients[k]
                if ratio > 0:
                    yield self.context.term(ratio, quotients[k].tolist())


def _usable(given: Sequence[Poly], p: Poly) -> list[Poly]:
    return [g for g in given if len(g) <= 2 * len(p) + _SPARE_TERMS]


def by_one_hypothesis(
    p: Poly, given: Sequence[Poly], positive: frozenset[int]
) -> Iterator[tuple[Poly, Poly]]:
    """A term m and a given g, such that p - m g is zero or has positive terms only."""
    usable = _usable(given, p)
    if not usable:
        return
    doubtful = _DoubtfulTerms(p, positive)
    for g in usable:
        for multiplier in islice(doubtful.over(_DoubtfulTerms(g, positive)), _MAX_MULTIPLIERS):
            rest = p - multiplier * g
            if rest.is_zero() or evident_sign(rest, positive) > 0:
                yield multiplier, g


def by_programming(
    p: Poly, given: Sequence[Poly], positive: frozenset[int]
) -> list[Product] | None:
    """Products whose sum falls short of p by terms that are not negative (Handelman 1988)."""
    products = list(islice(_of_hypotheses(p, given, positive), _MAX_PRODUCTS))
    products += _squares(p, positive)
    expanded = [product(factors, p**0) for factors in products]
    plain_terms = _nonnegative_terms([p, *expanded], positive)
    # Plain terms cost nothing, so that few products are used and the sum tends to be strict.
    costs = [1.0] * len(products) + [0.0] * len(plain_terms)
    columns = [q.to_dict() for q in (*expanded, *plain_terms)]
    weights = combination(columns, p.to_dict(), costs)
    if weights is None:
        return None
    weighted = []
    for k, weight in weights.items():
        if k < len(products):
            term, *others = products[k]
            weighted.append((weight * term, *others))
    return weighted


def _nonnegative_terms(polys: Sequence[Poly], positive: frozenset[int]) -> list[Poly]:
    """The monomials of these polynomials that cannot be negative."""

    def is_nonnegative(monomial: _Monomial) -> bool:
        return all(power % 2 == 0 or v in positive for v, power in enumerate(monomial))

    monomials = {monomial for q in polys for monomial in q.monoms()}
    context = polys[0].context()
    return [context.term(1, monomial) for monomial in sorted(filter(is_nonnegative, monomials))]


class _Base:
    """One given polynomial, or two, that a term is to multiply."""

    def __init__(self, factors: Product, positive: frozenset[int]) -> None:
        self.factors = factors
        self.expanded = product(factors, factors[0] ** 0)
        self.doubtful = _DoubtfulTerms(self.expanded, positive)
        self._used: set[_Monomial] = set()

    def new_multipliers(self, wanted: _DoubtfulTerms) -> Iterator[Poly]:
        """Monomials, each only once, by which it gets one of the wanted terms."""
        for multiplier in wanted.over(self.doubtful):
            monomial = multiplier.monomial(0)
            if monomial not in self._used:
                self._used.add(monomial)
                yield multiplier / multiplier.leading_coefficient()


def _bases(p: Poly, given: Sequence[Poly], positive: frozenset[int]) -> list[_Base]:
    short = [g for g in given if len(g) < _SHORT_HYPOTHESIS]
    singles = [_Base((g,), positive) for g in _usable(given, p)]
    return singles + [_Base(pair, positive) for pair in combinations_with_replacement(short, 2)]


def _of_hypotheses(p: Poly, given: Sequence[Poly], positive: frozenset[int]) -> Iterator[Product]:
    """Products that can account for the negative terms of p, and for what those then lack."""
    bases, available = _bases(p, given, positive), set(p.monoms())
    debts = [p]
    for _ in range(_ROUNDS):
        due, debts = debts, []
        for debt in due:
            budget.spend()
            wanted = _DoubtfulTerms(debt, positive)
            for base in bases:
                for term in base.new_multipliers(wanted):
                    yield (term, *base.factors)
                    lacking = _lacking(term * base.expanded, available)
                    if not lacking.is_zero():
                        debts.append(lacking)


def _lacking(q: Poly, available: set[_Monomial]) -> Poly:
    """Minus the positive terms of q whose monomials are not available."""
    return q.context().from_dict({m: -c for m, c in q.terms() if c > 0 and m not in available})


def _squares(p: Poly, positive: frozenset[int]) -> Iterator[Product]:
    """m (a - r b)^2, for each two positive terms whose geometric mean is a term of p."""
    terms, context = p.to_dict(), p.context()
    positive_terms = [m for m, c in terms.items() if c > 0][:_MAX_POSITIVE_TERMS]
    for first, second in combinations(positive_terms, 2):
        middle = tuple((i + j) // 2 for i, j in zip(first, second))
        if middle not in terms:
            continue
        common = _common_factor(first, second, positive)
        a, b = _root_of_quotient(first, common), _root_of_quotient(second, common)
        if a is None or b is None:
            continue
        for ratio in _ratios(terms[first], terms[middle], terms[second]):
            root = context.term(1, a) + ratio * context.term(1, b)
            yield context.term(1, common), root, root


def _common_factor(first: _Monomial, second: _Monomial, positive: frozenset[int]) -> _Monomial:
    """The largest that cannot be negative."""
    powers = []
    for v, power in enumerate(map(min, first, second)):
        if v not in positive:
            power -= power % 2
        powers.append(power)
    return tuple(powers)


def _root_of_quotient(monomial: _Monomial, divisor: _Monomial) -> _Monomial | None:
    """None if the quotient is no square."""
    quotient = [i - j for i, j in zip(monomial, divisor)]
    if any(power % 2 for power in quotient):
        return None
    return tuple(power // 2 for power in quotient)


def _ratios(first: fmpq, middle: fmpq, last: fmpq) -> list[fmpq]:
    """Values of r to try, for (a + r b)^2 in first a^2 + middle a b + last b^2.

    They are 1, the one that balances the outer terms, and the one that completes the square.
    """
    balance = float(last / first) ** 0.5
    low, high = (fmpq(*(balance * share).as_integer_ratio()) for share in _BALANCE)
    sizes = sorted({fmpq(1), simplest_between(low, high), abs(middle) / (2 * first)})
    if middle > 0:
        return sizes
    return [-size for size in sizes]
