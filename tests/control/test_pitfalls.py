"""The library at its edges: irrational constants, totals, small scales and global optima."""

import numpy as np
import pytest
import sympy as sp
from conftest import model_of

import isocline
from isocline import Control, Model

x, y, u, N, S, I = sp.symbols("x y u N S I")
ROOT = sp.sqrt(3)
SIS = {"S": "I - S*I/50", "I": "S*I/50 - I"}


def listed(rates, real=()):
    result = isocline.equilibria(Model("test", rates, real=real))
    return result.complete, [(*e.point.values(), e.stability) for e in result]


def test_a_total_weighted_by_a_control_is_not_ignored():
    control = Control({u: (1, 2)}, profit=-((I - 9) ** 2))
    model = model_of(
        {"S": "I - S*I", "I": "u*(S*I - I)"}, initial={"S": 1, "I": 1}, control=control
    )
    assert not isocline.optimize(model, "steady").complete


def test_a_control_that_sets_the_total():
    control = Control({u: (0, 200)}, profit=I - u**2 / 200)
    rates = {"S": "u*I/100 - S*I/25", "I": "S*I/25 - u*I/100"}
    model = model_of(rates, {"u": 7}, initial={"S": u, "I": 0}, control=control)
    assert isocline.optimize(model, "steady").controls["u"] == pytest.approx(75)  # I = 3u/4


def test_a_local_maximum_below_an_unbounded_end():
    model = model_of({"x": "1 - u*x"}, control=Control({u: (0, 1)}, profit=u * (1 - u) + x / 10**9))
    result = isocline.optimize(model, "steady")
    assert result.objective is None and not result.complete


def test_a_stationary_hamiltonian_that_is_a_minimum():
    control = Control({u: (0, 2)}, profit=u**2 - x, discount=1)
    result = isocline.optimize(model_of({"x": "u - x"}, control=control), "discounted")
    assert result.controls == {"u": 2} and not result.rivals


def test_a_horizon_crosses_to_the_better_basin():
    """Pushing over the barrier at x = 1 costs a little, and then x = 3 pays for ever."""
    model = model_of(
        {"x": "x*(x - 1)*(3 - x)/4 + u"},
        initial={"x": 0},
        control=Control({u: (0, 1)}, profit=x**2 - 12 * u),
    )
    result = isocline.optimize(model, "horizon", until=12)
    # Pushing to x = 2 takes under 2.3, and from there x stays above 2 unaided.
    assert result.objective > 4 * (12 - 2.3) - 12 * 2.3 and result.is_global
    assert np.all(result.states["x"][result.t > 6] > 2)
    assert "floating point" in result.warnings[-1]
