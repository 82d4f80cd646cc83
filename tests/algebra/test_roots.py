"""Real roots and algebraic numbers, against SymPy's."""

from fractions import Fraction

import pytest
import sympy as sp
from algebra.strategies import small, x
from flint import ctx, fmpq, fmpq_poly
from hypothesis import assume, given
from hypothesis import strategies as st

from isocline.algebra.roots import Algebraic, real_roots, separate, simplest_between


@given(st.lists(st.integers(-50, 50), min_size=3, max_size=9))
def test_real_roots_agree_with_sympy(cs):
    assume(any(cs[1:]))
    with ctx.workprec(80):
        mine = sorted(float(r.ball()) for f, _ in fmpq_poly(cs).factor()[1] for r in real_roots(f))
    true = sorted({float(r) for r in sp.Poly(cs[::-1], x).real_roots()})
    assert mine == pytest.approx(true, rel=1e-13)


@given(st.fractions(-9, 9, max_denominator=60), st.fractions(-9, 9, max_denominator=60))
def test_no_fraction_in_an_interval_is_simpler(a, b):
    assume(a < b)
    mine = simplest_between(*(fmpq(q.numerator, q.denominator) for q in (a, b)))
    assert a < Fraction(int(mine.p), int(mine.q)) < b
    assert not any(Fraction(a * q // 1 + 1, q) < b for q in range(1, int(mine.q)))


@given(st.lists(small, min_size=3, max_size=3), st.lists(small, min_size=3, max_size=3))
def test_arithmetic_with_a_cube_root(a, b):
    assume(any(b))
    (root,) = real_roots(fmpq_poly([-2, 0, 0, 1]))
    u, v = Algebraic(fmpq_poly(a), root), Algebraic(fmpq_poly(b), root)
    p, q = (sp.Poly(cs[::-1], x).as_expr().subs(x, sp.cbrt(2)) for cs in (a, b))
    assert float(u * v - u / v) == pytest.approx(float(p * q - p / q), rel=1e-13)
    assert u.sign() == sp.sign(p)
    assert not u / v * v - u


def test_close_roots_are_parted():
    """The square root of 2, and that of a number within 10^-40 of 2."""
    (low,) = real_roots(fmpq_poly([-2, 0, 1]), positive=True)
    (high,) = real_roots(fmpq_poly([-2 - fmpq(1, 10**40), 0, 1]), positive=True)
    assert separate([high, low]) == [low, high] and low.high < high.low
