"""The library at its edges: irrational constants, totals, small scales and global optima."""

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


def test_a_fold_in_a_total_is_no_branch_point():
    """At rest S I = 4 and S + I = N, so the fold is at N = 4."""
    model = model_of({"S": "4 - S*I", "I": "S*I - 4"}, {"N": 5}, initial={"S": N, "I": 0})
    (fold,) = isocline.bifurcations(model, {"N": (1, 9)}).points
    assert (fold.kind, fold.value, fold.standing) == ("fold", 4, "exact")


@pytest.mark.parametrize(("c", "count"), [("1/10**20", 1), ("-1/10**20", 0)])
def test_a_hopf_point_beside_a_zero_eigenvalue_is_told_exactly(c, count):
    """The characteristic polynomial at p = 0 is s (s^2 + c)."""
    rates = {"x": "y", "y": "z", "z": f"p*x - x**3 - ({c})*y + p*z"}
    result = isocline.bifurcations(model_of(rates, real="xyzp"), {"p": (-1, 1)})
    assert [b.kind for b in result.points].count("hopf") == count
