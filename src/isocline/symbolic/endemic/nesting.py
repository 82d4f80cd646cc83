"""A polynomial -> a short formula for it, by factoring and Horner's rule in several variables."""

import sympy as sp

from isocline.algebra.polynomials import Poly, factor, variables
from isocline.algebra.ring import Ratio, Ring, scaled, to_rational
from isocline.symbolic.tidy import size

_FEW_TERMS = 12  # up to here every variable is tried first, and beyond only the most frequent


def nested_ratio(ring: Ring, value: Ratio) -> sp.Expr:
    above, below = nested(ring, value.num), nested(ring, value.den)
    if above.could_extract_minus_sign() and not above.is_Add:
        above, below = -above, nested(ring, -value.den)
    return above / below


def nested(ring: Ring, p: Poly, is_thorough: bool = True) -> sp.Expr:
    if len(p) <= 1:
        return ring.expanded(p)
    constant, powers = factor(p)
    oriented = []
    for f, n in powers:
        if all(c < 0 for c in f.coeffs()):
            f, constant = -f, constant * (-1) ** n
        oriented.append((f, n))
    # A minus sign in front goes into a difference.
    for k, (f, n) in enumerate(oriented):
        if constant < 0 and n % 2 and any(c < 0 for c in f.coeffs()):
            oriented[k], constant = (-f, n), -constant
    parts = [_horner(ring, f, is_thorough) ** n for f, n in oriented]
    return scaled(to_rational(constant), sp.Mul(*parts))


def _horner(ring: Ring, p: Poly, is_thorough: bool) -> sp.Expr:
    counts = {v: sum(monomial[v] > 0 for monomial in p.monoms()) for v in sorted(variables(p))}
    shared = sorted((v for v in counts if counts[v] > 1), key=lambda v: -counts[v])
    if not shared:
        return ring.expanded(p)
    if not is_thorough or len(p) > _FEW_TERMS:
        shared = shared[:1]
    forms = []
    for v in shared:
        without = p.subs({v: 0})
        forms.append(nested(ring, p - without, False) + nested(ring, without, False))
    return min(forms, key=size)
