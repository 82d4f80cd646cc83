"""The library at its edges: irrational constants, totals, small scales and global optima."""

import math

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


def test_a_double_root_at_a_radical():
    assert listed({x: (x**2 - 3) * (x - ROOT)}) == (True, [(math.sqrt(3), "nonhyperbolic")])


def test_an_equilibrium_that_no_neighbour_of_a_radical_has():
    zero = (1 + ROOT) ** 2 - 4 - 2 * ROOT
    assert listed({x: (x - 1) ** 2 + zero**2}) == (True, [(1, "nonhyperbolic")])
    nested = sp.sqrt(4 + 2 * ROOT) - 1 - ROOT
    assert listed({x: -(nested**2) * x + x**3}, [x]) == (True, [(0, "nonhyperbolic")])


def test_related_constants_give_no_false_certainty():
    zero = sp.sin(1) ** 2 + sp.cos(1) ** 2 - 1
    complete, points = listed({x: -(zero**2) * x + x**3}, [x])
    assert not complete and all(stability != "stable" for *_, stability in points)
    assert not listed({x: (x - 1) ** 2 + zero**2})[0]


def test_a_transcendental_constant():
    assert listed({x: x * (sp.pi - x - y), y: y * (x - 1)}) == (
        True,
        [(0, 0, "unstable"), (math.pi, 0, "unstable"), (1, pytest.approx(math.pi - 1), "stable")],
    )
    survival = {x: sp.exp(-sp.Rational(3, 10)) * x - sp.exp(-sp.Rational(1, 7)) * x**2}
    assert listed(survival) == (
        True,
        [(0, "unstable"), (pytest.approx(math.exp(1 / 7 - 0.3)), "stable")],
    )


@pytest.mark.parametrize("total", [100 * ROOT, 100 * sp.pi])
def test_an_irrational_total(total):
    result = isocline.equilibria(model_of(SIS, initial={"S": total - 1, "I": 1}))
    assert result.complete
    assert [e.point["I"] for e in result] == pytest.approx([0, float(total) - 50])


def test_a_sweep_moves_the_total():
    model = model_of(SIS, {"N": 100}, initial={"S": N - 1, "I": 1})
    assert isocline.sweep(model, {"N": [10, 30, 49, 51]}).regimes == {"S": 3, "S I": 1}


def test_a_fold_in_a_total_is_no_branch_point():
    """At rest S I = 4 and S + I = N, so the fold is at N = 4."""
    model = model_of({"S": "4 - S*I", "I": "S*I - 4"}, {"N": 5}, initial={"S": N, "I": 0})
    (fold,) = isocline.bifurcations(model, {"N": (1, 9)}).points
    assert (fold.kind, fold.value, fold.standing) == ("fold", 4, "exact")


def test_a_declared_total_is_the_only_level():
    rates = {"S": "(S + I)/10 - S*I/50 + I - S/10", "I": "S*I/50 - I - I/10"}
    options = {"values": {"N": 100}, "assume": [sp.Eq(S + I, N)]}
    result = isocline.equilibria(model_of(rates, **options))
    assert not result.continua and [e.point["I"] for e in result] == [0, 45]
    model = model_of(
        {"S": "(N - S)/10 - S*I/50 + u*I", "I": "S*I/50 - u*I - I/10"},
        control=Control({u: (0, 1)}, cost=I + 50 * u**2),
        **options,
    )  # I = 95 - 50u
    assert isocline.optimize(model, "steady").objective == pytest.approx(82.5)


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


@pytest.mark.parametrize(("c", "count"), [("1/10**20", 1), ("-1/10**20", 0)])
def test_a_hopf_point_beside_a_zero_eigenvalue_is_told_exactly(c, count):
    """The characteristic polynomial at p = 0 is s (s^2 + c)."""
    rates = {"x": "y", "y": "z", "z": f"p*x - x**3 - ({c})*y + p*z"}
    result = isocline.bifurcations(model_of(rates, real="xyzp"), {"p": (-1, 1)})
    assert [b.kind for b in result.points].count("hopf") == count


@pytest.mark.parametrize("start", [0, 1e-15])
def test_the_absolute_tolerance_follows_the_scale(start):
    model = model_of({"x": "y", "y": "1/10**15 - x"}, real="xy", initial={"x": 2 * start, "y": 0})
    true = 1e-15 + (2 * start - 1e-15) * math.cos(20)
    assert isocline.simulate(model, 20, points=2).final["x"] / true == pytest.approx(1, rel=1e-6)


def test_a_sweep_of_runs_sees_a_tiny_state():
    model = model_of({"x": "x*(1 - x)", "y": "y*(a - 10**14*y)"}, real="a", initial={"x": 1})
    regimes = isocline.sweep(model, {"a": [-1, 1]}, until=60, initial={"y": 1e-15}).regimes
    assert regimes == {"x": 1, "x y": 1}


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
