"""Which states the equations keep from going negative."""

import pytest
import sympy as sp
from conftest import parse

from isocline.symbolic.invariance import kept_states

x, y, t = sp.symbols("x y t")


def kept(rate_of_x, rate_of_y="-y"):
    return kept_states({x: parse(rate_of_x), y: parse(rate_of_y)}, t)


@pytest.mark.parametrize("number", ["1 - sqrt(2)", "cos(2)"])
def test_a_negative_constant_is_no_inflow_however_it_is_written(number):
    assert kept(f"({number})*y") == ([y], [])
    assert kept(f"-({number})*y") == ([x, y], [])


def test_an_inflow_keeps_a_state_if_its_parameters_are_not_negative():
    assert kept("(1 - p)*y/(K + y) - x") == ([x, y], [parse("1 - p"), parse("K")])
    assert kept("sqrt(y)*exp(-t) - x") == ([x, y], [])


def test_a_state_falls_with_the_one_that_feeds_it():
    assert kept("y - x", "-h") == ([], [])
    assert kept("y**2 - x", "-h") == ([x], [])


def test_a_rate_that_jumps_at_zero_is_not_signed_by_positive_states():
    assert kept("Piecewise((1, y > 0), (-1, True))") == ([y], [])
