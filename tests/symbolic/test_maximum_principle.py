"""Pontryagin's conditions and the steady states of a fishery, against the textbook's formulas."""

from functools import cache

import pytest
import sympy as sp
from conftest import model_of, parse, same

from isocline import Control, star
from isocline.symbolic.maximum_principle import pontryagin

x = sp.Symbol("x")


@cache
def fishery(profit="(p*q*x - c)*E"):
    control = Control({"E": [0, parse("M")]}, profit=parse(profit), discount=parse("delta"))
    return pontryagin(model_of({"x": "r*x*(1 - x/K) - q*E*x"}, control=control))


def stocks(regime):
    (steady,) = (s for s in fishery().steady if s.regime == regime)
    (solution,) = steady.solutions
    (stock,) = (c for c in solution if c.symbol == star(x))
    return stock.values


@pytest.mark.parametrize(
    ("regime", "stock"),
    [
        ("bionomic", "c/(p*q)"),
        ("yield", "K/2"),
        ("patient", "K/2 + c/(2*p*q)"),
        ("impatient", "c/(p*q)"),
    ],
)
def test_the_steady_stock(regime, stock):
    (value,) = stocks(regime)
    assert same(value, stock)


def test_the_discounted_stock_is_clarks():
    (value,) = stocks("discounted")
    clark = parse(
        "K/4*(c/(p*q*K) + 1 - delta/r + sqrt((c/(p*q*K) + 1 - delta/r)**2 + 8*c*delta/(p*q*K*r)))"
    )
    numbers = dict(zip(parse("[r, K, p, q, c, delta]"), [2, 10, 3, 1, 4, sp.S.Half]))
    assert float(value.xreplace(numbers)) == pytest.approx(float(clark.xreplace(numbers)))


def test_the_adjoint_equation():
    assert same(fishery().adjoint_rates[0], "delta*mu - p*q*E - mu*(r - 2*r*x/K - q*E)")


def test_a_control_is_solved_for_as_its_hamiltonian_allows():
    (linear,) = fishery().laws
    assert linear.kind == "linear" and same(linear.switching, "p*q*x - c - mu*q*x")
    assert linear.unconstrained is not None and linear.legendre_clebsch != 0
    (quadratic,) = fishery("p*q*x*E - c*E**2").laws
    assert quadratic.kind == "quadratic" and same(quadratic.unconstrained, "(p - mu)*q*x/(2*c)")
    (other,) = fishery("log(E)").laws
    assert other.kind == "other" and other.unconstrained is None
