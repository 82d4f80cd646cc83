"""Operations on FLINT's multivariate polynomials over Q. A variable is its index in the ring.

Those that can be costly charge the budget first, since a call into FLINT cannot be interrupted.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from math import comb
from typing import TypeAlias

from flint import fmpq, fmpq_mpoly, fmpq_poly

from isocline.algebra.structures import InAlgebra
from isocline.budget import spend

Poly: TypeAlias = fmpq_mpoly
Monomial: TypeAlias = tuple[int, ...]
"""The exponent of each variable."""

# The budget's unit of work is one product of two terms.
_FREE_WORK = 1000  # a product this small is over about as soon as the clock is read
_POWER_COST = 20  # for each term of a power, whose coefficients are long
_FACTORING_COST = 2000  # for each term of what is factored


def variables(p: Poly) -> set[int]:
    return {v for v, d in enumerate(p.degrees()) if d > 0}


def degree(p: Poly, v: int) -> int:
    """In the variable v. That of zero is -1."""
    return int(p.degrees()[v])


def coefficients(p: Poly, v: int) -> list[Poly]:
    """The coefficients of p in the variable v, from the constant up."""
    x = p.context().gen(v)
    rising = []
    while not p.is_zero():
        p, constant = divmod(p, x)
        rising.append(constant)
    return rising


def univariate(p: Poly, v: int) -> fmpq_poly:
    """p, which has no variable but v, in FLINT's type for one variable."""
    dense = [fmpq(0)] * (degree(p, v) + 1)
    for monomial, c in p.terms():
        dense[monomial[v]] = c
    return fmpq_poly(dense)


def distinct(ps: Iterable[Poly]) -> list[Poly]:
    """Each once, in the order given. Polynomials have no hash, so a set will not do."""
    kept: list[Poly] = []
    for p in ps:
        if p not in kept:
            kept.append(p)
    return kept


def multiply(p: Poly, q: Poly) -> Poly:
    work = len(p) * len(q)
    if work > _FREE_WORK:
        spend(work)
    return p * q


def product(ps: Iterable[Poly], one: Poly) -> Poly:
    total = one
    for p in ps:
        total = multiply(total, p)
    return total


def power(p: Poly, n: int) -> Poly:
    if n == 2:
        return multiply(p, p)
    if n > 2 and len(p) > 1:
        spend(_POWER_COST * _most_terms_of_power(p, n))
    return p**n


def _most_terms_of_power(p: Poly, n: int) -> int:
    choices_of_terms = comb(len(p) + n - 1, n)
    count = len(variables(p))
    monomials_within_degree = comb(n * int(p.total_degree()) + count, count)
    return min(choices_of_terms, monomials_within_degree)


def factor(p: Poly) -> tuple[fmpq, list[tuple[Poly, int]]]:
    """The constant, and the irreducible factors with their multiplicities."""
    spend(_FACTORING_COST * len(p))
    constant, powers = p.factor()
    return constant, [(f, int(n)) for f, n in powers]


def factors(p: Poly) -> list[Poly]:
    """The distinct irreducible factors, each with whole coefficients and a positive first one."""
    _, powers = factor(p)
    return [f for f, _ in powers]


def divides(f: Poly, p: Poly) -> bool:
    if p.is_zero():
        return True
    if any(a > b for a, b in zip(f.degrees(), p.degrees())):
        return False
    _, remainder = divmod(p, f)
    return remainder.is_zero()


def evident_sign(p: Poly, positive: Collection[int], nonnegative: Collection[int] = ()) -> int:
    """+1 or -1 if every term of p has that sign, or is zero, and one cannot be zero; else 0."""
    cs = p.coeffs()
    if not cs or min(cs) < 0 < max(cs):
        return 0
    may_vanish = [v for v in variables(p) if v not in positive]
    if may_vanish and not _has_positive_monomials(p, may_vanish, nonnegative):
        return 0
    if cs[0] > 0:
        return 1
    return -1


def _has_positive_monomials(p: Poly, may_vanish: list[int], nonnegative: Collection[int]) -> bool:
    """Whether no monomial can be negative, and one cannot be zero."""
    monomials = p.monoms()
    for v in may_vanish:
        if v not in nonnegative and any(m[v] % 2 for m in monomials):
            return False
    return any(all(m[v] == 0 for v in may_vanish) for m in monomials)


def substitute(p: Poly, v: int, numerator: Poly, denominator: Poly) -> Poly:
    """p at v = numerator/denominator, times denominator to the degree of p. By Horner's rule."""
    if degree(p, v) < 1:
        return p
    *lower, total = coefficients(p, v)
    scale = denominator
    while True:
        total = multiply(total, numerator) + multiply(lower.pop(), scale)
        if not lower:
            return total
        scale = multiply(scale, denominator)


def specialised(p: Poly, values: Mapping[int, fmpq | int]) -> Poly:
    """p with numbers for some of its variables."""
    return p.subs(dict(values.items()))  # FLINT's stubs refuse a mapping whose keys are all indices


def evaluate(p: Poly, point: Sequence[InAlgebra]) -> InAlgebra | fmpq:
    """p at a point whose coordinates lie in any ring that contains Q.

    A constant p gives a rational: add the ring's zero to have an element of the ring.
    """
    total: InAlgebra | fmpq = fmpq(0)
    for monomial, c in p.terms():
        term: InAlgebra | fmpq = c
        for x, e in zip(point, monomial):
            if e:
                term = _raised(x, int(e)) * term
        total = _added(term, total)
    return total


def _added(a: InAlgebra | fmpq, b: InAlgebra | fmpq) -> InAlgebra | fmpq:
    if isinstance(a, fmpq):
        return b + a
    return a + b


def _raised(x: InAlgebra, n: int) -> InAlgebra:
    """By squaring, because Arb's own power is undefined for a ball around zero."""
    if n == 1:
        return x
    half = _raised(x, n // 2)
    if n % 2:
        return half * half * x
    return half * half
