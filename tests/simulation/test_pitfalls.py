"""The library at its edges: irrational constants, totals, small scales and global optima."""

import math

import pytest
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


@pytest.mark.parametrize("start", [0, 1e-15])
def test_the_absolute_tolerance_follows_the_scale(start):
    model = model_of({"x": "y", "y": "1/10**15 - x"}, real="xy", initial={"x": 2 * start, "y": 0})
    true = 1e-15 + (2 * start - 1e-15) * math.cos(20)
    assert isocline.simulate(model, 20, points=2).final["x"] / true == pytest.approx(1, rel=1e-6)
