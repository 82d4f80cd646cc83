"""Models with constants such as sqrt(3) and pi."""

import math

import pytest
import sympy as sp
from conftest import model_of

import isocline
from isocline import Model

x, y = sp.symbols("x y")
ROOT = sp.sqrt(3)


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


def test_a_function_of_parameters_is_a_parameter():
    model = model_of({"x": "x*(exp(-mu*tau) - x)"}, {"mu": 0.1, "tau": 3})
    result = isocline.equilibria(model)
    assert result.complete and not result.is_exact and result.box is None
    assert (result[1].point["x"], result[1].stability) == (pytest.approx(math.exp(-0.3)), "stable")
