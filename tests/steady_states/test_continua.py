"""Points near a continuum of equilibria."""

import pytest
import sympy as sp
from conftest import model_of

import isocline
from isocline.steady_states.continua import continua_miss, has_no_rest, rests_through


@pytest.fixture
def line():
    return isocline.equilibria(model_of({"x": "x*(1 - x - y)", "y": "y*(1 - x - y)"}))


def test_a_rounded_point_leads_to_exact_ones(line):
    third, printed = sp.Rational(1, 3), sp.Rational(67, 100)
    assert list(rests_through(line, [third, printed])) == [
        [third, 1 - third],
        [1 - printed, printed],
    ]
    assert not list(rests_through(line, [sp.S(-1), sp.S(2)]))


def test_only_a_box_off_the_line_is_excluded(line):
    on, off = [(sp.Rational(2, 5), sp.Rational(3, 5))] * 2, [(sp.S(2), sp.S(3))] * 2
    assert has_no_rest(line, off) and continua_miss(line, off)
    assert not has_no_rest(line, on) and not continua_miss(line, on)


def test_the_ends_of_a_continuum_are_not_isolated(line):
    assert [e.present for e in line] == [()]
    assert [e.point for e in line.having(("x",))] == [{"x": 1, "y": 0}]
    assert line.lists_all(("x",)) and not line.lists_all(("x", "y"))
