"""Operations on polynomials, against SymPy's."""

from math import prod

import pytest
import sympy as sp
from algebra.strategies import nonzero_polynomials, polynomials, small, x, y
from flint import arb, fmpq
from hypothesis import given

from isocline.algebra.polynomials import (
    coefficients,
    degree,
    divides,
    evaluate,
    evident_sign,
    factor,
    specialised,
    substitute,
)
from isocline.algebra.ring import Ring, to_fmpq

RING = Ring([x, y])


@given(nonzero_polynomials)
def test_coefficients_and_factors(e):
    p = RING.poly(e)
    assert [RING.expanded(c) for c in coefficients(p, 0)] == sp.Poly(e, x).all_coeffs()[::-1]
    constant, powers = factor(p)
    assert constant * prod(f**n for f, n in powers) == p
    assert sorted(n for _, n in powers) == sorted(n for _, n in sp.factor_list(e)[1])
    assert all(divides(f, p) and not divides(f, p + 1) for f, _ in powers)


@given(nonzero_polynomials)
def test_substitution_clears_just_its_denominator(e):
    p = RING.poly(e)
    cleared = (y**2 + 3) ** degree(p, 0) * e.subs(x, (y - 1) / (y**2 + 3))
    assert substitute(p, 0, RING.poly(y - 1), RING.poly(y**2 + 3)) == RING.poly(cleared)


@given(polynomials, small, small)
def test_a_value_is_the_same_in_every_ring(e, a, b):
    p, expected = RING.poly(e), to_fmpq(e.subs({x: a, y: b}))
    assert evaluate(p, [fmpq(a), fmpq(b)]) == expected
    assert specialised(p, {0: a, 1: b}) == expected
    assert (arb(0) + evaluate(p, [arb(a, 1e-9), arb(b, 1e-9)])).contains(expected)
    assert RING.zero + evaluate(p, RING.gens) == p


@pytest.mark.parametrize(
    ("e", "nonnegative", "sign"),
    [
        (x + y**2, [], 1),
        (-x - y**2, [], -1),
        (x + y, [], 0),
        (x + y, [1], 1),
        (x * y**2, [], 0),
        (x - 1, [], 0),
        (0 * x, [], 0),
    ],
)
def test_evident_signs_where_x_is_positive(e, nonnegative, sign):
    assert evident_sign(RING.poly(e), [0], nonnegative) == sign
