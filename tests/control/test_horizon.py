"""Optimal controls over a finite time, against closed forms and independently computed values."""

import numpy as np
import pytest
import sympy as sp
from conftest import model_of, same

import isocline
from isocline import Control
from isocline.control.caveats import FloatingPoint, Scope, SolverFailed
from isocline.control.horizon.concavity import is_concave
from isocline.control.optimize import posed

x, u = sp.symbols("x u")
r, K, q, p, c, delta = 1, 100, 0.5, 2, 20, 0.1  # the values of the bundled schaefer


def test_toahas_horizon():
    model = isocline.load("toaha2022")
    optimum = isocline.optimize(model, "horizon", until=200, scenario="horizon")
    assert optimum.complete
    assert optimum.arcs == {"E1": [("high", 0, 200)], "E2": [("high", 0, 200)]}
    assert [optimum.objective, *optimum.point.values()] == pytest.approx(
        [32593.57358, 72.79629505, 872.6968169, 2403.908373], rel=1e-7
    )
    assert optimum.caveats == (FloatingPoint(Scope.LOCAL),)


def test_a_singular_arc_between_the_fastest_approach_and_the_run_down(tmp_path):
    share = c / (p * q * K) + 1 - delta / r
    golden = K / 4 * (share + np.sqrt(share**2 + 8 * c * delta / (p * q * K * r)))
    growth = r - q * 3  # at full effort the stock is logistic with this rate
    arrival = np.log((golden / 90) * (growth - r * 90 / K) / (growth - r * golden / K)) / growth

    optimum = isocline.optimize(isocline.load("schaefer"), "horizon", until=30)
    arcs = optimum.arcs["E"]
    assert [arc.kind for arc in arcs] == ["high", "singular", "high"]
    assert arcs[0].end == pytest.approx(arrival, rel=1e-5)
    on_arc = (optimum.t > 1) & (optimum.t < 28)
    assert np.allclose(optimum.states["x"][on_arc], golden, rtol=1e-5)
    assert np.allclose(optimum.controls["E"][on_arc], r / q * (1 - golden / K), rtol=1e-4)
    assert optimum.complete and optimum.residual < 1e-5
    isocline.plot(optimum, tmp_path / "horizon.png")


def test_a_bang_bang_control():
    """Invest until T - 1, then consume: the total is exp(T - 1)."""
    control = Control({u: (0, 1)}, profit=(1 - u) * x)
    model = model_of({"x": "u*x"}, initial={"x": 1}, control=control)
    optimum = isocline.optimize(model, "horizon", until=np.pi)
    assert [(arc.kind, arc.end) for arc in optimum.arcs["u"]] == [
        ("high", pytest.approx(np.pi - 1, rel=1e-6)),
        ("low", np.pi),
    ]
    assert optimum.complete
    assert optimum.objective == pytest.approx(np.exp(np.pi - 1), rel=1e-8)


def test_a_smooth_control():
    control = Control({u: (-np.inf, np.inf)}, cost=x**2 + u**2)
    model = model_of({"x": "u"}, initial={"x": 1}, real=["x"], control=control)
    optimum = isocline.optimize(model, "horizon", until=1)
    true = -np.sinh(1 - optimum.t) / np.cosh(1)
    assert optimum.objective == pytest.approx(np.tanh(1))
    assert np.allclose(optimum.controls["u"], true, atol=1e-6)
    assert np.allclose(optimum.adjoints["x"], -2 * true, atol=1e-6)
    assert optimum.caveats == (FloatingPoint(Scope.CONCAVE),)
    assert optimum.is_global and not optimum.may_tie
    assert same(isocline.derive(model).control.laws[0].unconstrained, sp.Symbol("lambda") / 2)


def test_a_horizon_crosses_to_the_better_basin():
    """Pushing over the barrier at x = 1 costs a little, and then x = 3 pays for ever."""
    control = Control({u: (0, 1)}, profit=x**2 - 12 * u)
    model = model_of({"x": "x*(x - 1)*(3 - x)/4 + u"}, initial={"x": 0}, control=control)
    optimum = isocline.optimize(model, "horizon", until=12)
    # Pushing to x = 2 takes under 2.3, and from there x stays above 2 unaided.
    assert optimum.objective > 4 * (12 - 2.3) - 12 * 2.3
    assert np.all(optimum.states["x"][optimum.t > 6] > 2)
    assert optimum.is_global
    assert "floating point. The optimum is global to 1 %" in optimum.warnings[-1]


def test_failure_is_said():
    control = Control({u: (0, 1)}, profit=u, constraints=[x >= 2])
    model = model_of({"x": "-x - u"}, initial={"x": 1}, control=control)
    optimum = isocline.optimize(model, "horizon", until=1)
    assert optimum.caveats == (SolverFailed(), FloatingPoint(None))
    assert optimum.warnings[0].startswith("Not converged.")
    assert not (optimum.complete or optimum.is_global or optimum.optima)


@pytest.mark.parametrize(
    ("rate", "profit", "is_shown"),
    [
        ("u - x", sp.sqrt(x) - u**2, True),
        ("u - x", x**2 - u**2, False),
        ("u*x", -(u**2), False),
        ("u - x", sp.Abs(x - 1), False),
        ("u - x", -1 / (x - 1) ** 2, False),
    ],
    ids=["concave", "convex", "not linear", "a corner", "a pole"],
)
def test_concavity(rate, profit, is_shown):
    model = model_of({"x": rate}, control=Control({u: (0, 1)}, profit=profit))
    assert is_concave(posed(model, "horizon")) is is_shown


@pytest.mark.parametrize("is_paid", [sp.Abs(x - 1) < 2, ~((x > 3) & (u > 0))])
def test_a_profit_with_a_compound_condition(is_paid):
    """x stays below 3, so the profit is x - u^2, the price 1 - exp(t - 1), and u half of that."""
    control = Control({u: (0, 1)}, profit=sp.Piecewise((x, is_paid), (0, True)) - u**2)
    model = model_of({"x": "u - x"}, initial={"x": 1}, control=control)
    optimum = isocline.optimize(model, "horizon", until=1)
    assert np.allclose(optimum.controls["u"], (1 - np.exp(optimum.t - 1)) / 2, atol=1e-4)
