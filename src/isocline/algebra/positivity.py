"""Ways to write a polynomial as a sum of products that are plainly not negative.

A product holds given polynomials, squares, and terms in the variables that are not negative.
"""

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
_MAX_PRODUCTS = 2000


def by_one_hypothesis(
    p: Poly, given: Sequence[Poly], positive: frozenset[int]
) -> Iterator[tuple[Poly, Poly]]:
    """A term m and a given g, such that p - m g is zero or has positive terms only."""
    usable = [g for g in given if len(g) <= 2 * len(p) + 20]
    if not usable:
        return
    negative = _Doubtful(p, positive)
    for g in usable:
        for multiplier in islice(negative.over(_Doubtful(g, positive)), 40):
            rest = p - multiplier * g
            if rest.is_zero() or evident_sign(rest, positive) > 0:
                yield multiplier, g


def by_programming(
    p: Poly, given: Sequence[Poly], positive: frozenset[int]
) -> list[Product] | None:
    """Products whose sum falls short of p by terms that are not negative (Handelman 1988)."""
    products = [*_of_hypotheses(p, given, positive), *_squares(p, positive)]
    columns = [product(each, p**0) for each in products]
    monomials = {
        m
        for q in (p, *columns)
        for m in q.monoms()
        if all(e % 2 == 0 or v in positive for v, e in enumerate(m))
    }
    columns += [p.context().term(1, m) for m in sorted(monomials)]
    # Plain terms cost nothing, so that few products are used and the sum tends to be strict.
    costs = [float(k < len(products)) for k in range(len(columns))]
    weights = combination([q.to_dict() for q in columns], p.to_dict(), costs)
    if weights is None:
        return None
    return [(w * products[k][0], *products[k][1:]) for k, w in weights.items() if k < len(products)]


def _of_hypotheses(p: Poly, given: Sequence[Poly], positive: frozenset[int]) -> list[Product]:
    """Products that can account for the negative terms of p, and for what those then lack."""
    bases: list[Product] = [(g,) for g in given if len(g) <= 2 * len(p) + 20]
    bases += combinations_with_replacement([g for g in given if len(g) < 12], 2)
    wholes = [product(base, p**0) for base in bases]
    negatives = [_Doubtful(whole, positive) for whole in wholes]
    products: dict[tuple[int, tuple[int, ...]], Product] = {}
    needy, have = [p], set(p.monoms())
    for _ in range(3):
        wanted, needy = needy, []
        for q in wanted:
            budget.spend()
            negative = _Doubtful(q, positive)
            for k, (base, whole) in enumerate(zip(bases, wholes)):
                for multiplier in negative.over(negatives[k]):
                    term = multiplier / multiplier.leading_coefficient()
                    key = (k, term.monomial(0))
                    if key in products:
                        continue
                    products[key] = (term, *base)
                    if len(products) == _MAX_PRODUCTS:
                        return list(products.values())
                    lacking = {m: -c for m, c in (term * whole).terms() if c > 0 and m not in have}
                    if lacking:
                        needy.append(p.context().from_dict(lacking))
    return list(products.values())


class _Doubtful:
    """The terms of a polynomial that may be negative."""

    def __init__(self, p: Poly, positive: frozenset[int]) -> None:
        self.context = p.context()
        self.is_real = np.array([v not in positive for v in range(self.context.nvars())], bool)
        powers = np.array(p.monoms(), object).astype(int).reshape(-1, len(self.is_real))
        cs = p.coeffs()
        kept = np.array([c < 0 for c in cs], bool) | (powers[:, self.is_real] % 2).any(axis=1)
        self.powers, self.coefficients = powers[kept], list(compress(cs, kept))

    def over(self, other: "_Doubtful") -> Iterator[Poly]:
        """Positive terms that turn one of the other's into one of these."""
        for m, c in zip(self.powers, self.coefficients):
            powers = m - other.powers
            is_term = (powers >= 0).all(axis=1) & ~(powers[:, self.is_real] % 2).any(axis=1)
            for k in np.flatnonzero(is_term):
                if (ratio := c / other.coefficients[k]) > 0:
                    yield self.context.term(ratio, powers[k].tolist())


def _squares(p: Poly, positive: frozenset[int]) -> Iterator[Product]:
    """m (a - r b)^2, for each two positive terms whose geometric mean is a term of p."""
    terms, term = p.to_dict(), p.context().term
    plus: Sequence[tuple[int, ...]] = [m for m, c in terms.items() if c > 0][:150]
    for m, n in combinations(plus, 2):
        middle = tuple((a + b) // 2 for a, b in zip(m, n))
        common = tuple(
            min(a, b) if v in positive else min(a, b) // 2 * 2 for v, (a, b) in enumerate(zip(m, n))
        )
        if middle in terms and all(
            (a - c) % 2 == (b - c) % 2 == 0 for a, b, c in zip(m, n, common)
        ):
            left, right = (term(1, [(a - c) // 2 for a, c in zip(k, common)]) for k in (m, n))
            balance = float(terms[n] / terms[m]) ** 0.5
            near = simplest_between(
                *(fmpq(*(balance * s).as_integer_ratio()) for s in (0.99, 1.01))
            )
            for ratio in sorted({fmpq(1), near, abs(terms[middle]) / (2 * terms[m])}):
                root = left + (ratio if terms[middle] > 0 else -ratio) * right
                yield term(1, common), root, root
