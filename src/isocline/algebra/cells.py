"""Polynomials -> a rational point in every open region on which they keep their signs.

This is the open part of a cylindrical algebraic decomposition, which is enough to decide a system
of strict inequalities (McCallum 1993).
"""

from collections.abc import Collection, Iterator, Sequence
from itertools import combinations, pairwise

from flint import fmpq

from isocline.algebra.polynomials import (
    Poly,
    coefficients,
    degree,
    distinct,
    factors,
    specialised,
    univariate,
)
from isocline.algebra.resultants import discriminant, resultant
from isocline.algebra.roots import real_roots, separate, simplest_between
from isocline.budget import spend


def project(polys: Sequence[Poly], v: int) -> list[Poly]:
    """Polynomials free of v, off whose zeros the roots of `polys` in v neither meet nor escape."""
    irreducible = _irreducible(polys)
    moving = [p for p in irreducible if degree(p, v) > 0]
    return [
        *(coefficients(p, v)[-1] for p in irreducible),
        *(discriminant(p, v) for p in moving if degree(p, v) > 1),
        *(resultant(p, q, v) for p, q in combinations(moving, 2)),
    ]


def samples(
    polys: Sequence[Poly], unknowns: Sequence[int], positive: Collection[int]
) -> Iterator[dict[int, fmpq]]:
    """A point of each open cell in which the unknowns in `positive` are so."""
    if not unknowns:
        yield {}
        return
    *others, v = unknowns
    if polys and v in positive:
        polys = [*polys, polys[0].context().gen(v)]
    shadow = []
    if others:
        shadow = project(polys, v)
    for base in samples(shadow, others, positive):
        spend()
        fibre = [specialised(p, base) for p in polys]
        for value in _between_roots(fibre, v):
            if value > 0 or v not in positive:
                yield {**base, v: value}


def _between_roots(polys: Sequence[Poly], v: int) -> list[fmpq]:
    """A short rational in each interval into which the roots cut the line."""
    roots = separate([root for f in _irreducible(polys) for root in real_roots(univariate(f, v))])
    if not roots:
        return [fmpq(1)]
    inner = [simplest_between(a.high, b.low) for a, b in pairwise(roots)]
    return [*inner, fmpq(roots[-1].high.floor() + 1), fmpq(roots[0].low.ceil() - 1)]


def _irreducible(polys: Sequence[Poly]) -> list[Poly]:
    return distinct(f for p in polys if not p.is_zero() for f in factors(p))
