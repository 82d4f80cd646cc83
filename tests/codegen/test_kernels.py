"""The generated rates and their linearisation, on every kind of input."""

import runpy
from types import SimpleNamespace

import numpy as np
import pytest
import sympy as sp
from conftest import ROOT, model_of

import isocline
from isocline.read.load import bundled


def module(path):
    return SimpleNamespace(**runpy.run_path(str(path)))


def generated(equations, folder):
    isocline.generate(model_of(equations), folder)
    return module(folder / "test.py")


@pytest.mark.parametrize("name", bundled())
def test_rates_and_jacobian_agree_with_lambdify(name):
    model, m = isocline.load(name), module(ROOT / "generated" / f"{name}.py")
    draw = np.random.default_rng(0)
    values = {s.name: draw.uniform(0.5, 2) for s in model.parameters}
    p, ys = m.Parameters(**values), draw.uniform(0.5, 2, (len(model.states), 3))
    rates = sp.Matrix(model.rhs)
    for ours, formulas in ((m.rhs, list(rates)), (m.jacobian, rates.jacobian(model.states))):
        peer = sp.lambdify([model.states, model.parameters], formulas)
        true = np.stack([peer(y, list(values.values())) for y in ys.T], axis=-1)
        assert np.allclose(ours(0, ys, p), true, 1e-12, 1e-12)
        assert np.allclose(ours(0, ys[:, 0], p), true[..., 0], 1e-12, 1e-12)


def test_lists_integers_and_complex_numbers():
    m = module(ROOT / "generated" / "rhiati2025.py")
    p, y = m.Parameters(k=20), np.array([1.0, 2, 3, 4, 5])
    for function in (m.rhs, m.jacobian):
        for given in (y.tolist(), [1, 2, 3, 4, 5], y.astype(np.int8)):
            result = function(0, given, p)
            assert result.dtype == float and np.allclose(result, function(0, y, p))
    step = 1e-30j * np.eye(5)
    assert np.allclose(m.rhs(0, y[:, None] + step, p).imag * 1e30, m.jacobian(0, y, p))
    assert np.allclose(m.rhs(0, y + step[0], p).imag * 1e30, m.jacobian(0, y, p)[:, 0])
    assert m.rhs(0, y, m.Parameters(d=1j))[2].imag == -3
    # delta belongs to the control problem only.
    assert m.jacobian(0, y, m.Parameters(delta=np.ones((2, 3)))).shape == (5, 5, 2, 3)


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize(
    "rate, x, k, expected",
    [
        ("k/x", 0.0, 1.0, np.inf),
        ("x/k", 1.0, 0.0, np.inf),
        ("x/(k + x)", 0.0, 0.0, np.nan),
        ("k*x**2", 1e200, 1.0, np.inf),
        ("x**k", -1.0, 0.3, np.nan),
        ("x**k*exp(x)", -1.0, 0.3, np.nan),
        ("x*k**(1/3)", 1.0, -1.0, np.nan),
        ("Piecewise((1, x**k > 0), (x**k, True))", -1.0, 0.3, np.nan),
        ("Piecewise((k/x, x > 0), (2, True))", 0.0, 1.0, 2),
    ],
)
def test_poles_and_negative_bases_follow_numpy(rate, x, k, expected, tmp_path):
    m = generated({"x": rate}, tmp_path)
    for y in ([x], [[x, x]]):
        for value in (k, np.float64(k)):
            result = m.rhs(0, y, m.Parameters(value))
            assert result.dtype == float and result.shape == np.shape(y)
            np.testing.assert_equal(result.ravel()[0], expected)


def test_time_broadcasts(tmp_path):
    m, t = generated({"x": "k*sin(t) - x", "y": "1"}, tmp_path), np.linspace(0, 1, 4)
    assert np.allclose(m.rhs(t, [1.0, 1.0], m.Parameters(2.0)), [2 * np.sin(t) - 1, np.ones(4)])
    assert m.jacobian(t, [1.0, 1.0], m.Parameters(2.0)).shape == (2, 2, 4)


@pytest.mark.parametrize("n", [1, 4, 7, 8])
def test_charpoly_and_hurwitz_of_any_order(n, tmp_path):
    total = " + ".join(f"x{k}" for k in range(n))
    m = generated({f"x{k}": f"sin(t) - {k + 1}*x{k} - a*({total})" for k in range(n)}, tmp_path)
    p, y = m.Parameters(0.5), np.ones(n)
    a = np.poly(m.jacobian(0, y, p))
    padded = np.concatenate([a, np.zeros(2 * n)])
    matrix = np.array([[padded[2 * j - i + 1] for j in range(n)] for i in range(n)])
    minors = [np.linalg.det(matrix[:k, :k]) for k in range(1, n + 1)]
    assert np.allclose(m.charpoly(y, p), a) and np.allclose(m.hurwitz(y, p), minors)
    assert np.allclose(m.hurwitz(np.ones((n, 2)), p).T, minors)


def test_numba_compiles_the_rates():
    numba = pytest.importorskip("numba")
    m = module(ROOT / "generated" / "kadhim2026.py")
    p, y = m.Parameters(k=9), np.array(m.INITIAL)
    assert np.allclose(numba.njit(m.rates)(0.0, y, p), m.rhs(0.0, y, p))
