"""Where a run ends."""

import math

import pytest
import sympy as sp
from conftest import model_of

import isocline
from isocline.simulation import accounts
from isocline.simulation.fates import End, fate, fates_at
from isocline.simulation.invariant import invariant_set
from isocline.simulation.members import members_of


def end_of(model):
    return fate(model, isocline.equilibria(model))


def test_a_run_comes_to_a_stable_equilibrium(rosenzweig):
    end = end_of(rosenzweig)
    assert (end.kind, end.present) == (End.REST, ("x", "y"))
    assert end.words == "converges to (2, 1), which is stable"


def test_a_saddle_attracts_within_the_face_of_the_start(rosenzweig):
    end = end_of(rosenzweig.at(initial={"y": 0}))
    assert end.account == accounts.AttractedWithinSet((3, 0), "unstable")


def test_a_start_at_rest_stays(rosenzweig):
    end = end_of(rosenzweig.at(initial={"x": 0, "y": 0}))
    assert end.words == "stays at its start (0, 0), which is unstable"


def test_a_cycle_avoids_every_equilibrium(rosenzweig):
    end = end_of(rosenzweig.at({"K": 7}))
    assert end.kind is End.OSCILLATES and len(end.avoided) == 3


def test_a_nanomolar_switch_is_judged_in_its_own_sizes():
    model = model_of({"x": "x*(10**9*x - 1)*(4 - 10**9*x)"})
    assert end_of(model.at(initial={"x": 2e-9})).point.tolist() == [4e-9]
    assert end_of(model.at(initial={"x": 5e-10})).present == ()


def test_a_slow_approach_is_followed_to_its_end():
    end = end_of(model_of({"x": "-x**3"}, initial={"x": 1}))
    assert end.account == accounts.Rests((0,), "nonhyperbolic")


def test_an_epidemic_ends_on_a_continuum_at_its_final_size():
    rates = {"S": "-S*I", "I": "S*I - I/3", "R": "I/3"}
    end = end_of(model_of(rates, initial={"S": 0.9, "I": 0.1, "R": 0}))
    assert end.present == ("S", "R") and end.account.is_on_continuum
    assert end.point[0] == pytest.approx(0.9 * math.exp(-3 * end.point[2]))


@pytest.mark.parametrize(
    ("rate", "kind", "account"),
    [
        ("x**2", End.ESCAPES, accounts.Escapes()),
        ("-1/x", End.UNSETTLED, accounts.NotIntegrated()),
        ("sin(t)", End.UNSETTLED, accounts.IsForced()),
    ],
)
def test_runs_with_no_rest(rate, kind, account):
    end = end_of(model_of({"x": rate}, initial={"x": 1}))
    assert (end.kind, end.account) == (kind, account) and end.words


def test_a_start_off_the_declared_total_is_not_judged():
    total = sp.Eq(sp.Symbol("A") + sp.Symbol("B"), 1)
    model = model_of({"A": "B - A", "B": "A - B"}, initial={"A": 1, "B": 1}, assume=[total])
    assert end_of(model).words == "starts off the declared total A + B = 1"


def test_a_diagonal_is_invariant():
    model = model_of({"x": "x*(1 - x - 2*y)", "y": "y*(1 - y - 2*x)"}, initial={"x": 1, "y": 1})
    diagonal, saddle = invariant_set(model), [sp.Rational(1, 3)] * 2
    assert diagonal.holds(saddle) and diagonal.attracts(saddle)
    assert not diagonal.holds([sp.S.One, sp.S.Zero])
    assert invariant_set(model.at(initial={"y": 2})).repels(saddle)


def test_many_runs_are_judged_as_each_alone(rosenzweig):
    capacities = [1, 3, 7]
    fates = fates_at(rosenzweig, members_of(rosenzweig, {"K": capacities}, None), 300)
    assert fates.is_at_rest.tolist() == [True, True, False]
    for K, is_present in zip(capacities[:2], fates.is_present):
        assert is_present.tolist() == (end_of(rosenzweig.at({"K": K})).point != 0).tolist()
