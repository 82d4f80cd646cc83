"""The one form of a model's numbers and expressions."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp

from isocline import InputError
from isocline.model.expressions import exact, expression, raised, substituted

x, n = sp.symbols("x n")


@pytest.mark.parametrize(
    ("given", "meant"),
    [
        (0.1, "1/10"),
        (8 / 3, "8/3"),
        (0.123456789, "123456789/1000000000"),
        (sp.Float(0.1), "1/10"),
        (np.int64(3), "3"),
        (Fraction(2, 7), "2/7"),
        (Decimal("1e-3"), "1/1000"),
        (" −1.5 / 2", "-3/4"),
    ],
)
def test_a_number_is_what_its_writer_meant(given, meant):
    assert exact(given) == sp.Rational(meant)


@pytest.mark.parametrize("given", [True, None, 1j, float("nan"), "x", "inf", "1/2/3", "1e999"])
def test_what_is_no_finite_number_is_refused(given):
    with pytest.raises(InputError, match="number"):
        exact(given)


@pytest.mark.parametrize(
    "e", [abs(x), sp.sign(x), sp.Max(x, 1, -x), sp.Min(x, 1), sp.ceiling(x), sp.Mod(x, 2)]
)
def test_a_corner_becomes_a_piecewise_or_a_floor_of_the_same_value(e):
    plain = expression(e)
    assert plain.has(sp.Piecewise, sp.floor) and not plain.has(e.func)
    assert all(plain.subs(x, sp.S(k) / 2) == e.subs(x, sp.S(k) / 2) for k in range(-5, 6))


def test_symbols_lose_their_assumptions_and_floats_their_rounding():
    assert expression(0.1 * sp.Symbol("x", positive=True)) == x / 10


@pytest.mark.parametrize("e", ["x + 1", sp.I * x, x + sp.oo, sp.gamma(x), sp.Function("f")(x)])
def test_what_later_stages_cannot_take_is_refused(e):
    with pytest.raises(InputError):
        expression(e)


@pytest.mark.parametrize(("base", "exponent"), [(sp.S(9), 10**9), (x, 201), (x**20 + 1, 20)])
def test_a_huge_power_is_refused(base, exponent):
    with pytest.raises(InputError, match="limit"):
        raised(base, sp.S(exponent))


def test_zero_to_a_positive_symbol_is_zero():
    assert substituted(x**n + 1, {x: sp.S.Zero}) == 1
    assert substituted(x ** (n - 1), {x: sp.S.Zero}) != 0


@pytest.mark.parametrize("text", ["1/0", "0/0"])
def test_a_quotient_by_zero_is_no_number(text):
    with pytest.raises(InputError, match="is not a number"):
        exact(text)
