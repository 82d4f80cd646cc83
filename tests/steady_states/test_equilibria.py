"""Every equilibrium at numbers."""

import math

import mpmath
import numpy as np
import pytest
import sympy as sp
from conftest import model_of, reference_cases, same
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

import isocline


def listed(equations, values=None, **options):
    found = isocline.equilibria(model_of(equations, values, **options))
    assert found.complete, found.notes
    return [(*e.point.values(), e.stability) for e in found]


@pytest.mark.parametrize("case", reference_cases(), ids=lambda case: case["name"])
def test_reference_cases(case):
    found = isocline.equilibria(
        model_of(case["equations"], case["parameters"], real=case.get("real", ()))
    )
    assert (
        found.complete
        and len(found) == len(case["equilibria"])
        and len(found.continua) == ("continuum" in case)
    )
    for true in case["equilibria"]:
        assert any(
            e.point == pytest.approx(true["point"], rel=1e-9, abs=0)
            and e.stability == true["stability"]
            for e in found
        )


def test_a_pole_is_not_a_root():
    assert listed({"x": "1 - x*y/(1 + x)", "y": "y/(1 + x) - 2"}, real="xy") == [
        (0.5, 3, "unstable")
    ]


def test_a_double_root_and_a_centre_are_nonhyperbolic():
    assert listed({"x": "x*(1 - x) - 1/4"}) == [(0.5, "nonhyperbolic")]
    assert listed({"x": "y", "y": "2 - x**2"}, real="y") == [(math.sqrt(2), 0, "nonhyperbolic")]


def test_solutions_that_share_coordinates():
    found = listed({"x": "x**2 + y**2 - 5", "y": "x**2 - y**2 + 1"}, real="xy")
    assert sorted(p[:2] for p in found) == [
        (a * math.sqrt(2), b * math.sqrt(3)) for a in (-1, 1) for b in (-1, 1)
    ]


def test_tiny_coordinates_and_eigenvalues_beside_large_ones():
    (e,) = isocline.equilibria(model_of({"x": "100000 - x", "y": "1/10**54 - y**3"}))
    assert list(e.point.values()) == [1e5, 1e-18] and e.stability == "stable"
    assert e.eigenvalues == pytest.approx([-3e-36, -1], rel=1e-9, abs=0)


def test_a_line_beside_a_point():
    found = isocline.equilibria(model_of({"x": "x*y", "y": "y*(y - 1) + x*y"}))
    assert [e.point for e in found] == [{"x": 0, "y": 1}] and found.complete
    assert [(c.equations, c.dimension) for c in found.continua] == [((sp.Symbol("y"),), 1)]


def test_conservation_laws_take_their_totals_from_the_start():
    assert listed({"A": "B - 2*A", "B": "2*A - B"}, initial={"A": 3, "B": 0}) == [(1, 2, "stable")]
    found = isocline.equilibria(
        model_of({"S": "-S*I", "I": "S*I - I/3", "R": "I/3"}, initial={"S": 0.9, "I": 0.1, "R": 0})
    )
    assert (
        not found
        and len(found.continua) == 1
        and same(found.laws[0].lhs - found.laws[0].rhs, "S + I + R - 1")
    )


def test_fifty_digits():
    (e,) = isocline.equilibria(model_of({"x": "2 - x**3"}), digits=50)
    with mpmath.workdps(70):
        assert abs(mpmath.mpf(str(e.point["x"])) - mpmath.cbrt(2)) < 1e-49


def test_gompertz_hill_ivlev_and_a_quota():
    assert listed({"x": "x*log(5/x) - x/3"}) == [(pytest.approx(5 * math.exp(-1 / 3)), "stable")]
    hill = [brentq(lambda x: 3 * x**1.5 / (1 + x**2.5) - 1, *ends) for ends in ((0.1, 1), (1, 9))]
    found = isocline.equilibria(
        model_of({"x": "3*x**n/(1 + x**n) - x"}, {"n": 2.5}), box={"x": (0, 9)}
    )
    assert found.complete and [e.point["x"] for e in found] == pytest.approx([0, *hill])
    x = math.log(2)
    assert listed({"x": "x*(1 - x/4) - y*(1 - exp(-x))", "y": "y*(1/2 - exp(-x))"})[-1][
        :2
    ] == pytest.approx((x, 2 * x * (1 - x / 4)))
    assert [p[0] for p in listed({"x": "x*(1 - x) - Min(x/2, 1/5)"})] == pytest.approx(
        [0, (1 + math.sqrt(0.2)) / 2]
    )


def test_a_function_of_parameters_is_a_parameter():
    assert listed({"x": "x*(exp(-mu*tau) - x)"}, {"mu": 0.1, "tau": 3})[1] == (
        pytest.approx(math.exp(-0.3)),
        "stable",
    )


def test_what_lies_beyond_the_box_is_not_called_absent():
    model = model_of({"x": "sin(x)"}, real="x")
    assert not isocline.equilibria(model, box={}, budget=3).complete
    found = isocline.equilibria(model, box={"x": (-1, 7)})
    assert found.complete and [e.point["x"] for e in found] == pytest.approx(
        [0, math.pi, 2 * math.pi]
    )


def test_time_dependence_and_a_spent_budget_are_said():
    assert "time" in isocline.equilibria(model_of({"x": "sin(t) - x"})).notes[0]
    found = isocline.equilibria(isocline.load("kadhim2026"), budget=1e-4)
    assert not found.complete and "--budget" in found.notes[0]


def test_ratio_dependent_predators_with_a_pole_at_the_origin():
    def eaten(i, j):
        return f"{1 + (i + 2 * j) % 4}/5*x{i}*y{j}/(y{j} + x0 + x1 + x2 + x3)"

    prey = {f"x{i}": f"x{i}*(1 + {i}/4 - x{i}) - {eaten(i, 0)} - {eaten(i, 1)}" for i in range(4)}
    model = model_of(
        prey
        | {
            f"y{j}": f"({' + '.join(eaten(i, j) for i in range(4))})/2 - y{j}/{7 + j}"
            for j in range(2)
        }
    )
    found, rates = isocline.equilibria(model, budget=20), sp.lambdify(model.states, model.rhs)
    assert len(found) >= 15 and all(
        e.present and np.allclose(rates(*e.point.values()), 0) for e in found
    )


@given(st.lists(st.integers(-4, 4), min_size=12, max_size=12))
def test_lotka_volterra_systems_against_linear_algebra(numbers):
    r, A, xs = sp.Matrix(numbers[:3]), sp.Matrix(3, 3, numbers[3:]), sp.symbols("x y z")
    subsets = list(sp.utilities.iterables.subsets(range(3)))
    if any(A.extract(list(s), list(s)).det() == 0 for s in subsets[1:]):
        return
    true = set()
    for s in subsets:
        solved = (
            dict(zip(s, A.extract(list(s), list(s)).solve(-r.extract(list(s), [0])))) if s else {}
        )
        true |= (
            {tuple(float(solved.get(i, 0)) for i in range(3))}
            if all(v > 0 for v in solved.values())
            else set()
        )
    found = isocline.equilibria(
        isocline.Model("lv", {x: x * g for x, g in zip(xs, r + A * sp.Matrix(xs))})
    )
    assert found.complete and sorted(tuple(e.point.values()) for e in found) == sorted(true)
    for e in found:
        rightmost = max(
            z.real
            for z in np.linalg.eigvals(
                np.array(sp.Matrix(found.model.rhs).jacobian(xs).subs(e.point), float)
            )
        )
        assert abs(rightmost) < 1e-4 or e.stability == ("stable" if rightmost < 0 else "unstable")


def test_r0_where_a_rate_of_zero_moves_the_disease_free_state():
    equations = {"S": "-b*S*I - u*S", "I": "b*S*I - g*I", "R": "g*I + u*S"}
    model = model_of(
        equations, {"b": 0.5, "g": 0.1, "u": 0}, initial={"S": 0.95, "I": 0.05, "R": 0}
    )
    assert isocline.r0(model, ["I"]).value == pytest.approx(5)
