"""A next-generation matrix -> R0 at numbers, and how it responds to each parameter.

The normalised sensitivity is (p/R0) dR0/dp (Chitnis, Hyman and Cushing 2008).
"""

from typing import NamedTuple

import mpmath
import sympy as sp

from isocline.algebra.ring import factored
from isocline.model.calculus import derivative
from isocline.symbolic.disease_free import DiseaseFree
from isocline.symbolic.premises import DIGITS, Numbers
from isocline.symbolic.tidy import shortest, tidy

# A central difference with the relative step 10^-12 errs by about 10^-24, and loses 12 of the 40
# digits. So all the decimals that are kept are right.
_DECIMALS = 12
_STEP = sp.Rational(1, 10**_DECIMALS)


class Sensitivity(NamedTuple):
    """Each part is None where it is not known."""

    formula: sp.Expr | None
    value: float | None


def radius_at(matrix: sp.Matrix, rest: DiseaseFree, values: Numbers) -> mpmath.mpf | None:
    """The spectral radius. None if a symbol has no value, or an entry is not real."""
    numeric = matrix.xreplace(rest.numbers(values)).evalf(DIGITS)
    if numeric.free_symbols or not all(e.is_real for e in numeric):
        return None
    with mpmath.workdps(DIGITS):
        eigenvalues = mpmath.eig(mpmath.matrix(numeric.tolist()), right=True)[0]
        return max(map(abs, eigenvalues))


def sensitivity_formula(r0: sp.Expr | None, rest: DiseaseFree, p: sp.Symbol) -> sp.Expr | None:
    """None unless R0 is one formula in the parameters, and not zero."""
    if r0 is None or r0 == 0 or r0.has(sp.Max) or rest.equations:
        return None
    powers = r0.as_powers_dict()
    if not all(n.is_number for n in powers.values()):
        return factored(p * derivative(r0, p) / r0)
    # The index of a product is the sum of its factors' indices, and most factors lack p.
    indices = [p * n * derivative(base, p) / base for base, n in powers.items() if base.has(p)]
    return shortest(factored(sp.Add(*indices)), sp.Add(*map(tidy, indices)))


def sensitivity_value(
    matrix: sp.Matrix, rest: DiseaseFree, values: Numbers, p: sp.Symbol, radius: mpmath.mpf | None
) -> float | None:
    """By a central difference, which needs no closed form. `radius` is R0 at the values."""
    if radius is None or radius == 0 or p not in values:
        return None
    above = radius_at(matrix, rest, {**values, p: values[p] * (1 + _STEP)})
    below = radius_at(matrix, rest, {**values, p: values[p] * (1 - _STEP)})
    if above is None or below is None:
        return None
    with mpmath.workdps(DIGITS):
        return round(float((above - below) / (2 * radius) / mpmath.mpf(_STEP)), _DECIMALS)
