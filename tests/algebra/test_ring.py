"""Rational functions, against SymPy's."""

import pytest
import sympy as sp
from algebra.strategies import nonzero_polynomials, polynomials, x, y, z
from flint import fmpq
from hypothesis import assume, given, settings

from isocline import budget
from isocline.algebra.ring import Ring, factored, is_rational, is_zero


@given(polynomials, polynomials, polynomials)
def test_a_rational_function_survives_the_round_trip(a, b, c):
    assume(b != 0 and c != 0)
    ring, e = Ring([x, y]), a / b + 1 / c**2
    assert sp.cancel(ring.factored(ring.ratio(e)) - e) == 0


def test_a_step_that_is_too_large_is_refused():
    e = sum(sp.symbols("a:z")) ** 60
    with pytest.raises(budget.OverBudget):
        Ring((), [e]).ratio(e)


@settings(max_examples=15)
@given(polynomials, nonzero_polynomials, nonzero_polynomials)
def test_arithmetic_of_ratios(a, b, c):
    ring = Ring([x, y])
    f, g = ring.ratio(a / b), ring.ratio(c)
    assert f - g == ring.ratio(a / b - c)
    assert f / g == f / g.num == ring.ratio(a / b / c)
    assert f.derivative(0) == ring.ratio(sp.diff(a / b, x))
    assert f.at(0, ring.ratio(1 / (y + 7))) == ring.ratio((a / b).subs(x, 1 / (y + 7)))


def test_a_pole_is_noted_even_if_it_cancels_but_not_if_its_term_is_off():
    ring, poles = Ring([x, y]), []
    ring.ratio((x**2 - 1) / (x - 1) + z / y, {z: fmpq(0)}, poles)
    assert poles == [ring.poly(x - 1)]


def test_powers_of_one_exponential_are_one_variable():
    e = (sp.exp(2 * x) - 1) / (sp.exp(x) + 1) - sp.exp(x) + 1
    assert is_zero(e) and not is_rational([e])
    assert Ring([y], [e]).inside() == {2: {1}}


def test_a_minus_sign_goes_into_a_difference():
    assert factored(x * y - x**2) == x * (y - x)
