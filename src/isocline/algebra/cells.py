"""A rational point in every open region on which some polynomials keep their signs.

This is the open part of a cylindrical decomposition. It decides systems of strict inequalities.
"""

from collections.abc import Collection, Iterator, Sequence
from itertools import combinations, pairwise

from flint import fmpq

from isocline.algebra.polynomials import Poly, coefficients, degree, distinct, factors, univariate
from isocline.algebra.resultants import discriminant, resultant
from isocline.algebra.roots import real_roots, separate, simplest_between
from isocline.budget import spend


def _irreducible(polys: Sequence[Poly]) -> list[Poly]:
    return distinct(f for p in polys if not p.is_zero() for f in factors(p))


def project(polys: Sequence[Poly], v: int) -> list[Poly]:
    """Polynomials free of v, off whose zeros the roots of `polys` in v neither meet nor escape."""
    polys = _irreducible(polys)
    moving = [p for p in polys if degree(p, v) > 0]
    return [
        *(coefficients(p, v)[-1] for p in polys),
        *(discriminant(p, v) for p in moving if degree(p, v) > 1),
        *(resultant(p, q, v) for p, q in combinations(moving, 2)),
    ]


def samples(
    polys: Sequence[Poly], unknowns: Sequence[int], positive: Collection[int]
) -> Iterator[dict[int, fmpq]]:
    if not unknowns:
        yield {}
        return
    *others, v = unknowns
    if polys and v in positive:
        polys = [*polys, polys[0].context().gen(v)]
    for point in samples(project(polys, v) if others else [], others, positive):
        spend()
        fibre = _irreducible([p.subs(point) for p in polys])
        roots = separate([r for f in fibre for r in real_roots(univariate(f, v))])
        values = [simplest_between(a.high, b.low) for a, b in pairwise(roots)]
        values += (
            [fmpq(roots[-1].high.floor() + 1), fmpq(roots[0].low.ceil() - 1)]
            if roots
            else [fmpq(1)]
        )
        yield from ({**point, v: value} for value in values if value > 0 or v not in positive)
