"""Trajectories, against closed forms and SciPy."""

import math

import numpy as np
import pytest
from conftest import model_of
from scipy.integrate import solve_ivp

import isocline


def test_dense_output_against_the_logistic_curve():
    run = isocline.simulate(model_of({"x": "x*(1 - x)"}, initial={"x": 0.01}), 12, points=97)
    assert np.allclose(run["x"], 1 / (1 + 99 * np.exp(-run.t)), rtol=1e-8, atol=0)


def test_a_crash_recovers_at_the_right_time():
    model = isocline.load("rhiati2025").at(scenario="setB")
    run = isocline.simulate(model, 4500, points=4501)
    (stable,) = (e for e in isocline.equilibria(model) if e.stability == "stable")
    assert run.y.min() >= 0 and np.log(run["E2"].min()) == pytest.approx(-162, abs=0.5)
    assert run.final == pytest.approx(stable.point, abs=1e-6)
    assert np.allclose(run([10.0, 20.0]), run.y[:, [10, 20]], rtol=1e-7)


def test_a_crash_beyond_the_range_of_floats():
    """ln x = t^2 - 100 t falls to -2500 and is back at zero at t = 100."""
    run = isocline.simulate(
        model_of({"x": "x*(2*s - 100)", "s": "1"}, initial={"x": 1, "s": 0}), 100, points=2
    )
    assert run.final["x"] == pytest.approx(1, rel=1e-6)


@pytest.mark.parametrize("time", [-1, 2, np.nan])
def test_a_time_outside_the_run_is_refused(time):
    run = isocline.simulate(model_of({"x": "-x"}, initial={"x": 1}), 1)
    with pytest.raises(isocline.InputError, match="from 0 to 1"):
        run([0.5, time])


def test_robertsons_stiff_problem():
    rates = {
        "a": "-a/25 + 10000*b*c",
        "b": "a/25 - 10000*b*c - 30000000*b**2",
        "c": "30000000*b**2",
    }
    run = isocline.simulate(model_of(rates, initial={"a": 1, "b": 0, "c": 0}), 1e5, points=50)

    def f(t, y):
        return [
            -y[0] / 25 + 1e4 * y[1] * y[2],
            y[0] / 25 - 1e4 * y[1] * y[2] - 3e7 * y[1] ** 2,
            3e7 * y[1] ** 2,
        ]

    true = solve_ivp(f, (0, 1e5), [1, 0, 0], "Radau", rtol=1e-10, atol=1e-16).y[:, -1]
    assert (
        "Radau" in run.method
        and run.steps < 10_000
        and run.y.min() >= 0
        and np.allclose(run.y[:, -1], true, 1e-6, 0)
    )


@pytest.mark.parametrize(
    ("rate", "until", "status", "reached"),
    [
        ("x**2", 2, "blow-up", 1),
        ("x", 20, "unbounded", 20),
        ("x*(1 - x/10**9)", 12, "ok", 12),
        ("-1/x", 3, "failed", 0.5),
        ("-sqrt(x)", 3, "ok", 3),
    ],
)
def test_how_a_run_ends(rate, until, status, reached):
    run = isocline.simulate(model_of({"x": rate}, initial={"x": 1}), until, points=2)
    assert run.status == status and run.t[-1] == pytest.approx(reached, rel=1e-6)


def test_kadhims_prey_escapes():
    assert (
        isocline.simulate(isocline.load("kadhim2026"), 100, initial=(100, 5, 2), points=2).status
        == "unbounded"
    )


def test_a_short_pulse_is_not_stepped_over():
    model = model_of({"x": "Piecewise((1, (t > 50) & (t < 51)), (0, True))"}, initial={"x": 0})
    assert isocline.simulate(model, 100, points=2).final["x"] == pytest.approx(1, rel=1e-6)


@pytest.mark.parametrize("start", [0, 1e-15])
def test_the_absolute_tolerance_follows_the_scale(start):
    model = model_of({"x": "y", "y": "1/10**15 - x"}, real="xy", initial={"x": 2 * start, "y": 0})
    true = 1e-15 + (2 * start - 1e-15) * math.cos(20)
    assert isocline.simulate(model, 20, points=2).final["x"] / true == pytest.approx(1, rel=1e-6)


def test_a_run_that_stops_ends_with_its_last_state():
    run = isocline.simulate(model_of({"x": "x**2"}, initial={"x": 1}), 3, points=5)
    assert run.t == pytest.approx([0, 0.75, 1]) and run["x"][1] == pytest.approx(4)
    assert run["x"][-1] > 1e9 and "blows up in finite time" in str(run)
