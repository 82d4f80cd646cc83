"""The library at its edges: irrational constants, totals, small scales and global optima."""

import math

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
