"""Trajectories and ensembles, against closed forms and SciPy."""

import os
import subprocess
import sys

import numpy as np
import pytest
from conftest import model_of
from isocline.generated import rhiati2025
from scipy.integrate import solve_ivp

import isocline
from isocline.simulation.steppers.integrator import integrator_of


def test_dense_output_against_the_logistic_curve():
    run = isocline.simulate(model_of({"x": "x*(1 - x)"}, initial={"x": 0.01}), 12, points=97)
    assert np.allclose(run["x"], 1 / (1 + 99 * np.exp(-run.t)), rtol=1e-8, atol=0)


def test_the_order_of_convergence_is_eight():
    step = integrator_of(model_of({"x": "x**2*cos(t)", "y": "x"})).plain

    def error(n):
        t, h, y = 0.0, 3 / n, (0.8, 0.0)
        for _ in range(n):
            y = step.step(
                t,
                h,
                *y,
                *step.rates(t, *y, False, False, (0.0,)),
                False,
                False,
                1.0,
                1.0,
                1.0,
                (0.0,),
            )[:2]
            t += h
        return abs(y[0] - 1 / (1.25 - np.sin(3)))

    assert 7.3 < np.log2(error(24) / error(48)) < 9.2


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
        "LSODA" in run.method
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


def test_an_ensemble_over_starts_and_parameters():
    draw = np.random.default_rng(0)
    starts, ks = draw.uniform(0.5, 3, (100, 5)), draw.uniform(5, 15, 100)
    one, two = (
        isocline.ensemble(
            isocline.load("rhiati2025"), 30, {"k": ks}, initial=starts, workers=w
        ).final
        for w in (1, 2)
    )
    assert np.array_equal(one, two)
    for k in (0, 41, 99):
        true = solve_ivp(
            rhiati2025.rhs,
            (0, 30),
            starts[k],
            "DOP853",
            rtol=1e-12,
            atol=1e-14,
            args=(rhiati2025.Parameters(k=ks[k]),),
        )
        assert np.allclose(one[k], true.y[:, -1], rtol=1e-6)


def test_failed_members_do_not_spoil_the_others():
    starts = np.array([*np.linspace(0.01, 0.4, 40), 3, np.nan])
    found = isocline.ensemble(model_of({"x": "x**2"}), 2, initial=starts[:, None])
    assert (
        np.allclose(found.final[:40, 0], starts[:40] / (1 - 2 * starts[:40]))
        and np.isnan(found.final[40:]).all()
    )
    assert list(found.status[40:]) == ["blow-up", "failed"]


def test_the_cache_survives_concurrent_runs_and_damage(tmp_path):
    code = (
        "import isocline, math, sympy as sp; x = sp.Symbol('x'); m = isocline.Model('m', "
        "{x: -x}, initial={x: 1})\n"
        "for _ in range(2): assert abs(isocline.simulate(m, 1, points=2).final['x'] - "
        "math.exp(-1)) < 1e-8"
    )

    def start():
        return subprocess.Popen(
            [sys.executable, "-c", code], env={**os.environ, "ISOCLINE_CACHE": str(tmp_path)}
        )

    assert [process.wait() for process in (start(), start())] == [0, 0]
    stored = list(tmp_path.rglob("*.nb[ci]"))
    assert stored
    for path in stored:
        path.write_bytes(path.read_bytes()[:50])
    assert start().wait() == 0


def test_a_first_small_run_does_not_import_numba():
    code = (
        "import isocline, sys; isocline.simulate(isocline.load('ibrahim'), 10); assert 'numba' "
        "not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
