"""Optima, against closed forms and independently computed values."""

import numpy as np
import pytest
import sympy as sp
from conftest import model_of, parse, same

import isocline
from isocline import Control

x, u, z = sp.symbols("x u z")
r, K, q, p, c, delta = 1, 100, 0.5, 2, 20, 0.1  # the values of the bundled schaefer
SHARE = c / (p * q * K) + 1 - delta / r
GOLDEN = K / 4 * (SHARE + np.sqrt(SHARE**2 + 8 * c * delta / (p * q * K * r)))


def test_toahas_steady_optima():
    model = isocline.load("toaha2022")
    found = isocline.optimize(model, "steady")
    assert found.complete and "wipes out z" in found.warnings[0]
    assert [found.objective, *found.controls.values(), *found.point.values()] == pytest.approx(
        [4833.043450, 1, 0.1071821508, 483.8686543, 920.9045935, 0], rel=1e-9
    )
    found = isocline.optimize(model, "steady", constraints=[z >= 200])
    assert [found.objective, *found.controls.values()] == pytest.approx(
        [4311.634542, 0.9550679567, 0.1024946342], rel=1e-9
    )


def test_toahas_discounted_optimum_with_and_without_the_cap():
    model = isocline.load("toaha2022")
    found = isocline.optimize(model, "discounted", bounds={"E1": (0, np.inf)})
    true = [974991.4398, 1.136755735, 0.1027768512, 429.4013770, 911.8211954, 0.01042574396]
    assert [found.objective, *found.controls.values(), *found.point.values()] == pytest.approx(
        true, rel=1e-9
    )
    assert isocline.optimize(model, "discounted").controls["E1"] == 1


def test_toahas_horizon():
    found = isocline.optimize(isocline.load("toaha2022"), "horizon", until=200, scenario="horizon")
    assert found.complete and all(own == [("high", 0, 200)] for own in found.arcs.values())
    assert [found.objective, *found.point.values()] == pytest.approx(
        [32593.57358, 72.79629505, 872.6968169, 2403.908373], rel=1e-7
    )


def test_maximum_sustainable_yields():
    assert isocline.optimize(isocline.load("hasibuan2023"), "steady").objective == pytest.approx(
        355
    )
    assert isocline.optimize(isocline.load("schaefer"), "yield").objective == pytest.approx(
        r * K / 4
    )
    gompertz = model_of({"x": "x*log(10/x) - u*x"}, control=Control({u: (0, 5)}, profit=u * x))
    assert isocline.optimize(gompertz, "steady").objective == pytest.approx(10 / np.e)


def test_clarks_golden_rule_and_its_limits():
    model = isocline.load("schaefer")
    found = isocline.optimize(model, "discounted")
    assert (found.point["x"], found.adjoints["x"]) == pytest.approx((GOLDEN, p - c / (q * GOLDEN)))
    stocks = {
        steady.name: steady.solutions[0][0].values[0]
        for steady in isocline.derive(model).control.steady
    }
    assert float(stocks["discounted"].xreplace(model.values)) == pytest.approx(GOLDEN)
    assert same(stocks["patient"], "K/2 + c/(2*p*q)") and stocks["impatient"] == stocks[
        "bionomic"
    ] == parse("c/(p*q)")


def test_optimal_taxes_make_the_efforts_rest_at_the_optimal_stocks():
    model = isocline.load("lemnaouar2019").at(
        {"c1": 0.1, "c2": 0.1, "p1": 20, "a": 0.1, "d": 0.01}, scenario="fig5"
    )
    found = isocline.optimize(model, "discounted")
    at = {
        **model.values,
        **{sp.Symbol(name): value for name, value in {**found.point, **found.controls}.items()},
    }
    assert (
        found.objective > 0
        and found.point["E1"] > 0
        and np.allclose([float(rate.xreplace(at)) for rate in model.rhs], 0)
    )
    assert found.adjoints["x"] == pytest.approx(20 - 0.1 / (0.1 * found.point["x"]))


def test_a_singular_arc_between_the_fastest_approach_and_the_run_down(tmp_path):
    found = isocline.optimize(isocline.load("schaefer"), "horizon", until=30)
    approach, singular, last = found.arcs["E"]
    growth = r - q * 3  # at full effort the stock is logistic with this rate
    arrival = np.log((GOLDEN / 90) * (growth - r * 90 / K) / (growth - r * GOLDEN / K)) / growth
    assert (approach.kind, singular.kind, last.kind) == (
        "high",
        "singular",
        "high",
    ) and approach.end == pytest.approx(arrival, rel=1e-5)
    on_arc = (found.t > 1) & (found.t < 28)
    assert np.allclose(found.states["x"][on_arc], GOLDEN, rtol=1e-5) and np.allclose(
        found.controls["E"][on_arc], r / q * (1 - GOLDEN / K), rtol=1e-4
    )
    assert found.complete and found.residual < 1e-5
    isocline.plot(found, tmp_path / "horizon.png")


def test_a_bang_bang_control():
    """Invest until T - 1, then consume: the total is exp(T - 1)."""
    model = model_of(
        {"x": "u*x"}, initial={"x": 1}, control=Control({u: (0, 1)}, profit=(1 - u) * x)
    )
    found = isocline.optimize(model, "horizon", until=np.pi)
    assert [(arc.kind, arc.end) for arc in found.arcs["u"]] == [
        ("high", pytest.approx(np.pi - 1, rel=1e-6)),
        ("low", np.pi),
    ]
    assert found.complete and found.objective == pytest.approx(np.exp(np.pi - 1), rel=1e-8)


def test_a_smooth_control():
    model = model_of(
        {"x": "u"},
        initial={"x": 1},
        real=["x"],
        control=Control({u: (-np.inf, np.inf)}, cost=x**2 + u**2),
    )
    found = isocline.optimize(model, "horizon", until=1)
    true = -np.sinh(1 - found.t) / np.cosh(1)
    assert found.complete and found.objective == pytest.approx(np.tanh(1))
    assert np.allclose(found.controls["u"], true, atol=1e-6) and np.allclose(
        found.adjoints["x"], -2 * true, atol=1e-6
    )
    assert same(isocline.derive(model).control.laws[0].unconstrained, sp.Symbol("lambda") / 2)


def test_failure_is_said():
    impossible = model_of(
        {"x": "-x - u"},
        initial={"x": 1},
        control=Control({u: (0, 1)}, profit=u, constraints=[x >= 2]),
    )
    assert "Not converged" in isocline.optimize(impossible, "horizon", until=1).warnings[0]
    assert isocline.optimize(impossible, "steady").objective is None
    endless = model_of({"x": "u - x"}, control=Control({u: (0, np.inf)}, profit=x))
    assert not isocline.optimize(endless, "steady").complete


def test_a_steady_optimum_keeps_a_conserved_total():
    u, I = sp.symbols("u I")
    model = model_of(
        {"S": "-S*I/2 + (1/10 + u)*I", "I": "S*I/2 - (1/10 + u)*I"},
        initial={"S": 0.95, "I": 0.05},
        control=isocline.Control({u: (0, 0.2)}, cost=I + u**2),
    )
    found = isocline.optimize(model, "steady")  # I = 4/5 - 2u, so the cost falls up to the bound
    assert (found.objective, found.point) == (
        pytest.approx(0.44),
        pytest.approx({"S": 0.6, "I": 0.4}),
    )
