"""Derivatives of a model's formulas."""

import pytest
import sympy as sp
from algebra.strategies import nonzero_polynomials, polynomials, x, y
from conftest import parse, same
from hypothesis import given, settings

from isocline.model.calculus import along, derivative, jacobian, per_capita


@settings(max_examples=15)
@given(polynomials, nonzero_polynomials)
def test_the_jacobian_is_sympys(p, q):
    rates = [p / q, q * sp.exp(p)]
    assert sp.Matrix(jacobian(iter(rates), iter([x, y]))) == sp.Matrix(rates).jacobian([x, y])


def test_a_step_is_flat_between_its_jumps():
    assert derivative(x**2 * sp.floor(x), x) == 2 * x * sp.floor(x)


def test_the_slope_of_a_hill_function_is_defined_at_zero():
    slope = derivative(parse("x**n/(1 + x**n)"), x)
    assert slope.xreplace({sp.Symbol("n"): 2, x: 0}) == 0


def test_volterras_function_is_constant_along_his_flow():
    flow = {x: parse("x*(a - y)"), y: parse("y*(x - b)")}
    assert same(along(parse("x - b*log(x) + y - a*log(y)"), flow), 0)
    assert same(along(x + y, flow), "a*x - b*y")


@pytest.mark.parametrize(
    ("rate", "growth"),
    [
        ("x", "1"),
        ("r*x*(1 - x/K) - a*x*y/(1 + x)", "r*(1 - x/K) - a*y/(1 + x)"),
        ("r*(x - x**2)*y", "r*(1 - x)*y"),
        ("x**(3/2)", "sqrt(x)"),
    ],
)
def test_a_rate_per_head_keeps_its_form(rate, growth):
    assert per_capita(parse(rate), x) == parse(growth)


@pytest.mark.parametrize("rate", ["0", "a - x", "sqrt(x)", "x**n", "y/x", "sin(x)"])
def test_a_rate_without_the_factor_is_left_alone(rate):
    assert per_capita(parse(rate), x) == parse(rate)
