"""Each method's order, and the functions, switches and sizes that it must cover."""

import math
import subprocess
import sys

import numpy as np
import pytest
import sympy as sp
from conftest import model_of
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp
from scipy.linalg import expm

import isocline
from isocline.model.expressions import FUNCTIONS
from isocline.simulation.steppers.elimination import Operation, eliminate
from isocline.simulation.steppers.equations import Form, equations_of
from isocline.simulation.steppers.frame import Slot
from isocline.simulation.steppers.run import Run, frame_of
from isocline.simulation.steppers.tolerances import Tolerances


def with_even_steps(model, order, until, count, tolerance):
    """The tolerance is so loose that the longest step alone decides."""
    equations, start = equations_of(model), np.array(list(map(float, model.start().values())))
    loose, free = np.full(len(start), tolerance), np.full(len(start), -np.inf)
    tolerances = Tolerances(1e-9, until / count, loose, loose, loose, free)
    frame = frame_of(equations, tolerances, 0.0, start, np.empty(0))
    run = Run(equations, tolerances, frame, np.array([float(until)]))
    frame[Slot.STEP], frame[Slot.STEPS], frame[Slot.PATIENCE] = until / count, count + 1, np.inf
    equations.kernel(Form(), order)(frame, run.times, run.outputs)
    assert run.rows == 1
    return run.outputs[0]


@pytest.mark.parametrize(("order", "count"), [(8, 32), (12, 12)])
def test_the_order_of_taylors_method(order, count):
    model = model_of({"x": "x**2*cos(t)"}, initial={"x": 0.5})
    coarse, fine = (
        abs(with_even_steps(model, order, 3, n, 1e3)[0] - 1 / (2 - math.sin(3)))
        for n in (count, 2 * count)
    )
    assert order - 1 < math.log2(coarse / fine) < order + 1.5


def test_the_order_of_radaus_method_is_13():
    """On a linear problem Newton's iteration leaves no error of its own."""
    model = model_of({"x": "y", "y": "-x"}, initial={"x": 0, "y": 1})
    coarse, fine = (
        np.linalg.norm(with_even_steps(model, None, 24, n, 1.0) - [math.sin(24), math.cos(24)])
        for n in (6, 12)
    )
    assert math.log2(coarse / fine) == pytest.approx(13, abs=0.5)


def against_scipy(model, until, method="DOP853"):
    rhs = [e.xreplace(model.values) for e in model.rhs]
    f = sp.lambdify([model.time or sp.Dummy(), model.states], rhs)
    start = list(map(float, model.start().values()))
    run = isocline.simulate(model, until, points=7)
    true = solve_ivp(f, (0, until), start, method, run.t, rtol=1e-12, atol=1e-14)
    assert run.status == "ok" and np.allclose(run.y, true.y, rtol=2e-7, atol=1e-9)
    many = isocline.ensemble(model, until, initial=[start] * 9)
    assert np.allclose(many.final, true.y[:, -1], rtol=2e-7, atol=1e-9)
    return run


@pytest.mark.parametrize("speed", [1, 10**6])
def test_every_function_explicitly_and_implicitly(speed):
    x, y, t, n = sp.symbols("x y t n")
    u = sp.Rational(1, 2) + sp.sin(t) * x / (1 + x**2) / 2  # between 1/4 and 3/4
    terms = [f(u + int(f is sp.acosh)) for name, f in FUNCTIONS.items() if name != "floor"]
    terms += [u**n, n**u, u**u, 1 / sp.sqrt(u)]
    rates = {x: sp.Add(*terms) / 10 - y, y: speed * (x - y)}
    model = isocline.Model("all", rates, {n: 2.5}, {x: 1, y: 1}, real=[x, y], time=t)
    run = against_scipy(model, 4, "LSODA")
    assert ("Radau" in run.method) == (speed > 1)


def test_a_large_model_is_compiled_as_a_loop():
    n = 40
    rates = {
        f"x{k}": f"x{(k + 1) % n}/(1 + x{k}**2) - x{k}*x{(k + 2) % n} + exp(-t)" for k in range(n)
    }
    against_scipy(model_of(rates, initial={f"x{k}": 1 + k % 3 for k in range(n)}), 3)


def test_a_stiff_linear_system_whose_factors_fill_in():
    matrix = (
        np.random.default_rng(0).integers(0, 3, (9, 9)) // 2 * np.geomspace(1, 10**8, 9).round()
    )
    matrix -= np.diag(matrix.sum(axis=0) + 1)
    xs = sp.symbols("x0:9")
    model = isocline.Model(
        "linear", dict(zip(xs, matrix.astype(int) @ xs)), {}, dict.fromkeys(xs, 1)
    )
    run = isocline.simulate(model, 2, points=2)
    assert run.steps < 1000 and np.allclose(run.y[:, -1], expm(2 * matrix).sum(axis=1), 1e-6, 1e-20)


@given(st.lists(st.sets(st.integers(0, 5)), min_size=6, max_size=6))
def test_sparse_elimination(pattern):
    matrix = 9 * np.eye(6)
    for i, row in enumerate(pattern):
        matrix[i, list(row)] += np.sin(np.arange(len(row)) + i)
    elimination = eliminate(pattern)
    cells = dict(enumerate(range(6))) | {k: matrix[at] for at, k in elimination.cells.items()}
    for operation, target, a, b in (*elimination.factoring, *elimination.solving):
        if operation is Operation.INVERT:
            cells[target] = 1 / cells[a]
        elif operation is Operation.MULTIPLY:
            cells[target] = cells[a] * cells[b]
        else:
            cells[target] -= cells[a] * cells[b]
    assert np.allclose(matrix @ [cells[k] for k in range(6)], range(6))


def step(condition):
    return f"Piecewise((1, {condition}), (0, True))"


SIGN = "Piecewise((1, x > 0), (-1, x < 0), (0, True))"
CLOSED_FORMS = {
    "a pulse": (f"1000*{step('(t > 37.03) & (t < 37.032)')}", 0, 100, 2),
    "a pulse between two roots": (f"1000*{step('(t - 37)**2 < 1e-4')}", 0, 100, 20),
    "a train of pulses": (step("sin(t) > 0.9999"), 0, 63, 20 * math.acos(0.9999)),
    "a stiff step": (f"10**7*({step('t > 5')} - x)", 0, 20, 1),
    "a stiff pulse": (
        f"10**7*({step('(t > 5) & (t < 5.0000001)')} - x)",
        0,
        5.0000002,
        (1 - math.exp(-1)) / math.e,
    ),
    "a corner": ("-Min(x, 1)", 3, 4, math.exp(-2)),
    "nested corners": ("Max(0, Min(t - 1, 3 - t))", 0, 5, 1),
    "sliding": (f"0.4 - {SIGN}", 1, 3, 0),
    "sliding from the start": (f"0.4 - {SIGN}", 0, 3, 0),
    "at rest on a jump": (SIGN, 0, 3, 0),
    # It slides until t = 1, and then x' = t - 1.
    "sliding ends": (f"t - {SIGN}", 0, 3, 2),
    "a jump ends sliding": (f"2*{step('t > 1')} - {SIGN}", -0.5, 3, 2),
    "a negative inflow": ("cos(2) - x", 0, 10, math.cos(2) * (1 - math.exp(-10))),
    "a root from zero": ("sqrt(t)", 0, 4, 16 / 3),
    "a root to zero": ("-sqrt(x)", 1, 5, 0),
    "a root of a corner": ("sqrt(Max(0, 1 - t))", 0, 2, 2 / 3),
    "a very stiff square wave": ("10**9*(Piecewise((1, sin(t) > 0), (2, True)) - x)", 1, 61, 2),
    "a smooth pulse": ("exp(-(t - 500)**2)", 0, 1000, math.sqrt(math.pi)),
    "two fronts": ("tanh(50*(t - 30)) - tanh(50*(t - 40))", 0, 100, 20),
    "a high power of time": ("21*t**20", 0, 1, 1),
}


@pytest.mark.parametrize(("rate", "start", "until", "end"), CLOSED_FORMS.values(), ids=CLOSED_FORMS)
def test_closed_forms(rate, start, until, end):
    model = model_of({"x": rate}, initial={"x": start}, real=["x"] if start < 0 else [])
    run = isocline.simulate(model, until, points=2, max_step=math.inf, budget=20)
    assert run.status == "ok" and run.final["x"] == pytest.approx(end, rel=1e-6, abs=1e-9)
    many = isocline.ensemble(model, until, initial={"x": np.full(9, start)})
    assert np.allclose(many.final, end, rtol=1e-6, atol=1e-9)


def test_a_floor_gives_a_daily_dose():
    x, t = sp.symbols("x t")
    dose = sp.Piecewise((1000, sp.Mod(t, 24) < sp.Rational(1, 1000)), (0, True))
    model = isocline.Model("doses", {x: dose}, {}, {x: 0}, time=t)
    assert isocline.simulate(model, 24 * 30 - 1).final["x"] == pytest.approx(30, rel=1e-8)


def test_a_small_member_keeps_its_digits_beside_a_large_one():
    model = model_of({"x": "y", "y": "-x"}, real=["x", "y"])
    final = isocline.ensemble(model, 50, initial=[[1e-12, 0], [1, 0]]).final
    assert final[0, 0] == pytest.approx(1e-12 * math.cos(50), rel=1e-6, abs=0)


@pytest.mark.parametrize("rtol", [0.1, 1e-3, 1e-9])
def test_no_tolerance_crosses_a_pole(rtol):
    run = isocline.simulate(model_of({"x": "1/(t - 1)**2"}, initial={"x": 0}), 2.3, rtol=rtol)
    assert run.status == "blow-up" and run.t[-1] == pytest.approx(1)


def test_dry_friction_sticks():
    """Each half swing loses 2, so from 5.5 the mass stops at -3.5, 1.5 and 0.5, where it sticks."""
    rates = {"x": "v", "v": "-x - Piecewise((1, v > 0), (-1, v < 0), (0, True))"}
    model = model_of(rates, initial={"x": 5.5, "v": 0}, real=["x", "v"])
    assert isocline.simulate(model, 20).final == pytest.approx({"x": 0.5, "v": 0}, abs=1e-8)


def test_decay_under_a_fractional_power_keeps_its_digits():
    """With w = x^(-3/2), the Bernoulli equation is w' = 6 w - 3/2."""
    model = model_of({"x": "x**n - 4*x"}, {"n": 2.5}, initial={"x": 1})
    true = (0.25 + 0.75 * math.exp(120)) ** (-2 / 3)
    assert isocline.simulate(model, 20).final["x"] == pytest.approx(true, rel=1e-6, abs=0)


def test_a_hill_function_from_zero():
    rates = {"x": "1 - x", "y": "x**n/(1 + x**n) - y"}
    for n in (0.5, 2, 2.5):
        against_scipy(model_of(rates, {"n": n}, initial={"x": 0, "y": 0}), 5)


def test_a_settled_run_has_no_cliff():
    model = isocline.load("rhiati2025")
    short, long = (isocline.simulate(model, until, points=2) for until in (2e4, 2e8))
    assert long.status == "ok" and long.steps < 2 * short.steps


def test_a_run_and_its_printing_import_neither_numba_nor_scipy():
    code = (
        "import isocline, sys; str(isocline.simulate(isocline.load('ibrahim'), 10)); "
        "assert not {'numba', 'scipy'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
