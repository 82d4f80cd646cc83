"""Conditions on one real variable, decided at every root and between every two."""

from collections.abc import Sequence
from itertools import pairwise
from typing import cast

from flint import acb, arb, ctx, fmpq_poly, fmpz_poly

from isocline.verify.refusal import Refused, TooLarge
from isocline.verify.relations import Signs

MAX_DEGREE = 400  # isolating roots cannot be interrupted, and slows steeply with the degree
_PRECISIONS = (128, 1024, 8192)  # in bits; a higher one is tried only if roots are very close


def is_empty(conditions: Sequence[tuple[fmpq_poly, Signs]]) -> bool:
    """Whether no real number gives each polynomial one of its signs."""
    polynomials = [p.numer() for p, _ in conditions]  # the denominator is positive
    if any(p.degree() > MAX_DEGREE for p in polynomials):
        raise TooLarge("a polynomial's degree is too high")
    for bits in _PRECISIONS:
        with ctx.workprec(bits):
            patterns = _sign_patterns(polynomials)
        if patterns is not None:
            return not any(
                all(sign in allowed for sign, (_, allowed) in zip(pattern, conditions))
                for pattern in patterns
            )
    raise Refused("two roots are too close to tell apart")


def _real_roots(polynomials: list[fmpz_poly]) -> list[tuple[arb, fmpz_poly]]:
    """Each with its minimal polynomial, in the order of their midpoints."""
    irreducible: list[fmpz_poly] = []
    for p in polynomials:
        irreducible += [f for f, _ in p.factor()[1] if f not in irreducible]
    # Arb isolates every root, and gives an imaginary part of exactly zero to the real ones.
    roots = [(z.real, f) for f in irreducible for z in _complex_roots(f) if z.imag.is_zero()]
    roots.sort(key=lambda root: root[0].mid().fmpq())
    return roots


def _complex_roots(f: fmpz_poly) -> list[acb]:
    # FLINT gives each with its multiplicity, though its stubs say otherwise.
    return [z for z, _ in cast("list[tuple[acb, int]]", f.complex_roots())]


def _sign_patterns(polynomials: list[fmpz_poly]) -> list[list[int]] | None:
    """All that occur along the line; None if the balls are too wide to tell."""
    roots = _real_roots(polynomials)
    places: list[tuple[arb, fmpz_poly | None]] = [*roots]
    if not roots:
        places.append((arb(0), None))
    else:
        first, last = roots[0][0], roots[-1][0]
        places += [(first - abs(first) - 1, None), (last + abs(last) + 1, None)]
    for (a, _), (b, _) in pairwise(roots):
        middle = (a + b) / 2
        if not a < middle < b:
            return None
        places.append((middle, None))
    patterns = []
    for x, minimal in places:
        pattern = []
        for p in polynomials:
            if p.is_zero() or (minimal is not None and p.gcd(minimal).degree() > 0):
                pattern.append(0)
            elif p(x) > 0:
                pattern.append(1)
            elif p(x) < 0:
                pattern.append(-1)
            else:
                return None
        patterns.append(pattern)
    return patterns
