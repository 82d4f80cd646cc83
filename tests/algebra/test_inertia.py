"""Counts of roots by half-plane, against roots that are planted."""

from math import prod

import sympy as sp
from algebra.strategies import s
from flint import arb
from hypothesis import given
from hypothesis import strategies as st

from isocline.algebra.inertia import ball_inertia, inertia


@given(st.lists(st.tuples(st.integers(-2, 2), st.integers(0, 2)), min_size=1, max_size=5))
def test_inertia_counts_planted_roots(roots):
    """Small whole roots give Routh's table zero pivots and zero rows all the time."""
    p = prod((s - a) ** 2 + b**2 if b else s - a for a, b in roots)
    right, axis = (
        sum(1 + bool(b) for a, b in roots if test(a))
        for test in (lambda a: a > 0, lambda a: a == 0)
    )
    assert inertia(sp.Poly(p, s).all_coeffs(), lambda c: int(sp.sign(c))) == (right, axis)


def test_inertia_with_a_zero_pivot():
    assert inertia([sp.S(c) for c in (1, 1, 2, 2, 3)], lambda c: int(sp.sign(c))) == (2, 0)


def test_balls_decide_only_what_holds_throughout():
    def rotation(growth):
        return [[growth, arb(1)], [arb(-1), growth]]

    assert ball_inertia(rotation(arb(1, 0.1))) == (2, 0)
    assert ball_inertia(rotation(arb(0))) == (0, 2)
    assert ball_inertia(rotation(arb(0, 0.1))) is None
