"""Optimal steady states, against closed forms and independently computed values."""

import numpy as np
import pytest
import sympy as sp
from conftest import model_of, parse, same

import isocline
from isocline import Control
from isocline.control import caveats
from isocline.control.optimize import posed
from isocline.control.steady_optimum import better_than

x, z, u, S, I = sp.symbols("x z u S I")
r, K, q, p, c, delta = 1, 100, 0.5, 2, 20, 0.1  # the values of the bundled schaefer
GOMPERTZ = model_of({"x": "x*log(10/x) - u*x"}, control=Control({u: (0, 5)}, profit=u * x))


def numbers(optimum):
    return [optimum.objective, *optimum.controls.values(), *optimum.point.values()]


def kinds(optimum):
    return [type(caveat) for caveat in optimum.caveats]


def test_toahas_steady_optima():
    model = isocline.load("toaha2022")
    optimum = isocline.optimize(model, "steady")
    assert optimum.complete
    assert optimum.warnings[0] == "This optimum wipes out z."
    assert numbers(optimum) == pytest.approx(
        [4833.043450, 1, 0.1071821508, 483.8686543, 920.9045935, 0], rel=1e-9
    )
    constrained = isocline.optimize(model, "steady", constraints=[z >= 200])
    assert numbers(constrained)[:3] == pytest.approx(
        [4311.634542, 0.9550679567, 0.1024946342], rel=1e-9
    )


def test_maximum_sustainable_yields():
    steady = isocline.optimize(isocline.load("hasibuan2023"), "steady")
    assert steady.objective == pytest.approx(355)
    harvest = isocline.optimize(isocline.load("schaefer"), "yield")
    assert (harvest.objective, harvest.standing, harvest.is_global) == (r * K / 4, "exact", True)


def test_intervals_show_an_irrational_optimum_within_a_margin():
    optimum = isocline.optimize(GOMPERTZ, "steady")
    assert optimum.objective == pytest.approx(10 / np.e)
    assert optimum.is_global and optimum.standing == "numerical"
    assert "by 1 part in 10,000" in optimum.warnings[0]


@pytest.mark.parametrize(
    ("model", "below", "above"), [(isocline.load("schaefer"), 31, 33), (GOMPERTZ, 3, 4)]
)
def test_a_level_is_beaten_only_below_the_optimum(model, below, above):
    problem = posed(model, "steady")
    assert below < better_than(problem, sp.Integer(below))["objective"] < above
    assert better_than(problem, sp.Integer(above)) is None


def test_a_tie_is_named():
    model = model_of({"x": "u - x"}, control=Control({u: (1, 3)}, profit=(x - 2) ** 2))
    optimum = isocline.optimize(model, "steady")
    assert sorted(tie["u"] for tie in optimum.optima) == [1, 3]
    assert optimum.warnings == ("u = 3, x = 3 does equally well.",)


def test_an_invadable_equilibrium_does_not_count():
    model = model_of({"x": "x*(1 - u - x)"}, control=Control({u: (0, 0.5)}, cost=x))
    optimum = isocline.optimize(model, "steady")
    assert numbers(optimum) == [0.5, 0.5, 0.5]
    assert kinds(optimum) == [caveats.InvadableDoesBetter]


def test_an_unstable_optimum_needs_feedback():
    model = model_of({"x": "x - u"}, control=Control({u: (1, 2)}, profit=x))
    optimum = isocline.optimize(model, "steady")
    assert (optimum.stability, kinds(optimum)) == ("unstable", [caveats.NeedsFeedback])


def test_an_infeasible_problem():
    control = Control({u: (0, 1)}, profit=u, constraints=[x >= 2], discount=1)
    model = model_of({"x": "u - x"}, control=control)
    steady = isocline.optimize(model, "steady")
    assert (steady.objective, steady.complete, kinds(steady)) == (None, True, [caveats.Infeasible])
    assert kinds(isocline.optimize(model, "discounted")) == [caveats.NoExtremal]


@pytest.mark.parametrize(
    ("rate", "high", "profit"),
    [("u - x", np.inf, x), ("1 - u*x", 1, u * (1 - u) + x / 10**9)],
    ids=["an unbounded control", "a local maximum below an unbounded end"],
)
def test_a_supremum_that_is_not_attained(rate, high, profit):
    model = model_of({"x": rate}, control=Control({u: (0, high)}, profit=profit))
    optimum = isocline.optimize(model, "steady")
    assert optimum.objective is None and not optimum.complete
    (better,) = optimum.caveats
    assert better.objective > max(point["objective"] for point in optimum.beaten)


def test_a_steady_optimum_keeps_a_conserved_total():
    model = model_of(
        {"S": "-S*I/2 + (1/10 + u)*I", "I": "S*I/2 - (1/10 + u)*I"},
        initial={"S": 0.95, "I": 0.05},
        control=Control({u: (0, 0.2)}, cost=I + u**2),
    )
    optimum = isocline.optimize(model, "steady")  # I = 4/5 - 2u, so the cost falls up to the bound
    assert numbers(optimum) == pytest.approx([0.44, 0.2, 0.6, 0.4])
    assert caveats.TotalKept(S + I, S) in optimum.caveats


def test_a_total_weighted_by_a_control_is_not_ignored():
    control = Control({u: (1, 2)}, profit=-((I - 9) ** 2))
    rates = {"S": "I - S*I", "I": "u*(S*I - I)"}
    optimum = isocline.optimize(
        model_of(rates, initial={"S": 1, "I": 1}, control=control), "steady"
    )
    assert not optimum.complete
    assert kinds(optimum) == [caveats.HiddenTotal]


def test_a_control_that_sets_the_total():
    control = Control({u: (0, 200)}, profit=I - u**2 / 200)
    rates = {"S": "u*I/100 - S*I/25", "I": "S*I/25 - u*I/100"}
    model = model_of(rates, {"u": 7}, initial={"S": u, "I": 0}, control=control)
    assert isocline.optimize(model, "steady").controls["u"] == pytest.approx(75)  # I = 3u/4


def test_toahas_discounted_optimum_with_and_without_the_cap():
    model = isocline.load("toaha2022")
    optimum = isocline.optimize(model, "discounted", bounds={"E1": (0, np.inf)})
    true = [974991.4398, 1.136755735, 0.1027768512, 429.4013770, 911.8211954, 0.01042574396]
    assert numbers(optimum) == pytest.approx(true, rel=1e-9)
    assert isocline.optimize(model, "discounted").controls["E1"] == 1


def test_clarks_golden_rule_and_its_limits():
    share = c / (p * q * K) + 1 - delta / r
    golden = K / 4 * (share + np.sqrt(share**2 + 8 * c * delta / (p * q * K * r)))
    model = isocline.load("schaefer")
    optimum = isocline.optimize(model, "discounted")
    assert optimum.point["x"] == pytest.approx(golden)
    assert optimum.adjoints["x"] == pytest.approx(p - c / (q * golden))
    derived = isocline.derive(model).control.steady
    stocks = {steady.name: steady.solutions[0][0].values[0] for steady in derived}
    assert float(stocks["discounted"].xreplace(model.values)) == pytest.approx(golden)
    assert same(stocks["patient"], "K/2 + c/(2*p*q)")
    assert stocks["impatient"] == stocks["bionomic"] == parse("c/(p*q)")


def test_optimal_taxes_make_the_efforts_rest_at_the_optimal_stocks():
    values = {"c1": 0.1, "c2": 0.1, "p1": 20, "a": 0.1, "d": 0.01}
    model = isocline.load("lemnaouar2019").at(values, scenario="fig5")
    optimum = isocline.optimize(model, "discounted")
    place = {
        sp.Symbol(name): value for name, value in {**optimum.point, **optimum.controls}.items()
    }
    assert optimum.objective > 0 and optimum.point["E1"] > 0
    assert np.allclose([float(rate.xreplace({**model.values, **place})) for rate in model.rhs], 0)
    assert optimum.adjoints["x"] == pytest.approx(20 - 0.1 / (0.1 * optimum.point["x"]))


def test_a_stationary_hamiltonian_that_is_a_minimum():
    control = Control({u: (0, 2)}, profit=u**2 - x, discount=1)
    optimum = isocline.optimize(model_of({"x": "u - x"}, control=control), "discounted")
    assert optimum.controls == {"u": 2}
    assert not optimum.rivals
