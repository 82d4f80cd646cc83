"""The library at its edges: irrational constants, totals, small scales and global optima."""

import sympy as sp
from conftest import model_of

import isocline
from isocline import Model

x, y, u, N, S, I = sp.symbols("x y u N S I")
ROOT = sp.sqrt(3)
SIS = {"S": "I - S*I/50", "I": "S*I/50 - I"}


def listed(rates, real=()):
    result = isocline.equilibria(Model("test", rates, real=real))
    return result.complete, [(*e.point.values(), e.stability) for e in result]


def test_a_sweep_moves_the_total():
    model = model_of(SIS, {"N": 100}, initial={"S": N - 1, "I": 1})
    assert isocline.sweep(model, {"N": [10, 30, 49, 51]}).regimes == {"S": 3, "S I": 1}


def test_a_sweep_of_runs_sees_a_tiny_state():
    model = model_of({"x": "x*(1 - x)", "y": "y*(a - 10**14*y)"}, real="a", initial={"x": 1})
    regimes = isocline.sweep(model, {"a": [-1, 1]}, until=60, initial={"y": 1e-15}).regimes
    assert regimes == {"x": 1, "x y": 1}
