"""Elimination, against SymPy's."""

import sympy as sp
from algebra.strategies import polynomials, x, y
from hypothesis import assume, given

from isocline.algebra.resultants import discriminant, eliminate, remainder, resultant
from isocline.algebra.ring import Ring


@given(polynomials, polynomials)
def test_the_resultant_is_sympys_up_to_sign(f, g):
    assume(sp.degree(f, x) > 0 and sp.degree(g, x) > 0)
    ring = Ring([x, y])
    mine, true = ring.expanded(resultant(ring.poly(f), ring.poly(g), 0)), sp.resultant(f, g, x)
    assert sp.expand(mine**2 - true**2) == 0


@given(polynomials, polynomials)
def test_discriminants_and_remainders(f, g):
    assume(sp.degree(f, x) > 1 and sp.degree(g, x) > 0)
    ring = Ring([x, y])
    assert discriminant(ring.poly(f), 0) ** 2 == ring.poly(sp.discriminant(f, x)) ** 2
    assert remainder(ring.poly(f), ring.poly(g), 0) == ring.poly(sp.prem(f, g, x))


def test_the_linear_subresultant_gives_the_common_root():
    ring = Ring([x, y])
    f, g = (x - y) * (x**3 + y + 1), (x - y) * (x**2 + 2)
    whole, linear = eliminate(ring.poly(f), ring.poly(g), 0)
    assert whole.is_zero() and sp.solve(ring.expanded(linear), x) == [y]
