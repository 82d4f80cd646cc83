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
