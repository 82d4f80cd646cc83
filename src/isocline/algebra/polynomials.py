"""Operations on FLINT's multivariate polynomials over Q. A variable is its index in the ring."""

from collections.abc import Collection, Iterable, Sequence
from math import comb
from typing import Any, TypeAlias

from flint import fmpq_mpoly, fmpq_poly

from isocline.budget import spend

Poly: TypeAlias = fmpq_mpoly
_FACTORING_COST = 2000  # a term to factor costs about as much as this many products of terms


def variables(p: Poly) -> set[int]:
    return {v for v, d in enumerate(p.degrees()) if d > 0}


def degree(p: Poly, v: int) -> int:
    return int(p.degrees()[v])


def multiply(p: Poly, q: Poly) -> Poly:
    work = len(p) * len(q)
    if work > 1000:
        spend(work)
    return p * q


def power(p: Poly, n: int) -> Poly:
    if n > 2 and len(p) > 1:
        dense = comb(n * int(p.total_degree()) + len(variables(p)), len(variables(p)))
        spend(20 * min(comb(len(p) + n - 1, n), dense))
    return multiply(p, p) if n == 2 else p**n


def product(ps: Iterable[Poly], one: Poly) -> Poly:
    for p in ps:
        one = multiply(one, p)
    return one


def coefficients(p: Poly, v: int) -> list[Poly]:
    """The coefficients of p in the variable v, from the constant up."""
    x, found = p.context().gen(v), []
    while not p.is_zero():
        p, constant = divmod(p, x)
        found.append(constant)
    return found


def substitute(p: Poly, v: int, numerator: Poly, denominator: Poly) -> Poly:
    """p at v = numerator/denominator, times denominator to the degree of p."""
    if degree(p, v) < 1:
        return p
    *lower, total = coefficients(p, v)
    scale = denominator
    for index, c in enumerate(reversed(lower)):
        if index:
            scale = multiply(scale, denominator)
        total = multiply(total, numerator) + multiply(c, scale)
    return total


def factor(p: Poly) -> tuple[Any, list[tuple[Poly, int]]]:
    """The constant, and the irreducible factors with their multiplicities."""
    spend(_FACTORING_COST * len(p))
    constant, found = p.factor()
    return constant, [(f, int(n)) for f, n in found]


def factors(p: Poly) -> list[Poly]:
    """The distinct irreducible factors, each with whole coefficients and a positive first one."""
    return [f for f, _ in factor(p)[1]]


def distinct(ps: Iterable[Poly]) -> list[Poly]:
    found: list[Poly] = []
    for p in ps:
        if p not in found:
            found.append(p)
    return found


def divides(f: Poly, p: Poly) -> bool:
    if p.is_zero():
        return True
    return all(a <= b for a, b in zip(f.degrees(), p.degrees())) and divmod(p, f)[1].is_zero()


def evident_sign(p: Poly, positive: Collection[int], nonnegative: Collection[int] = ()) -> int:
    """+1 or -1 if every term of p has that sign, or is zero, and one cannot be zero; else 0."""
    cs = p.coeffs()
    if not cs or min(cs) < 0 < max(cs):
        return 0
    unsigned = [v for v in variables(p) if v not in positive]
    if unsigned:
        powers = [[monomial[v] for v in unsigned] for monomial in p.monoms()]
        is_odd = any(e % 2 for row in powers for v, e in zip(unsigned, row) if v not in nonnegative)
        if is_odd or all(any(row) for row in powers):
            return 0
    return 1 if cs[0] > 0 else -1


def evaluate(p: Poly, point: Sequence[Any]) -> Any:
    """p at a point whose coordinates lie in any ring that contains Q."""
    total = 0
    for monomial, term in p.terms():
        for x, e in zip(point, monomial):
            if e:
                term = (x if e == 1 else _raised(x, int(e))) * term
        total = term + total
    return total


def _raised(x: Any, n: int) -> Any:
    # Arb's own power is undefined for a ball around zero.
    if n == 1:
        return x
    half = _raised(x, n // 2)
    return half * half * x if n % 2 else half * half


def univariate(p: Poly, v: int) -> fmpq_poly:
    dense = [0] * (degree(p, v) + 1)
    for monomial, c in p.terms():
        dense[monomial[v]] = c
    return fmpq_poly(dense)
