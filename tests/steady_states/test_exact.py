"""Every equilibrium of a rational model."""

import math

import mpmath
import numpy as np
import pytest
import sympy as sp
from conftest import BRUSSELATOR, model_of, reference_cases
from hypothesis import assume, given
from hypothesis import strategies as st

import isocline
from isocline import Model
from isocline.steady_states import remarks


def listed(equations, values=None, **options):
    result = isocline.equilibria(model_of(equations, values, **options))
    assert result.complete, result.notes
    return [(*e.point.values(), e.stability) for e in result]


@pytest.mark.parametrize("case", reference_cases(), ids=lambda case: case["name"])
def test_reference_cases(case):
    result = isocline.equilibria(
        model_of(case["equations"], case["parameters"], real=case.get("real", ()))
    )
    assert (
        result.complete
        and len(result) == len(case["equilibria"])
        and len(result.continua) == ("continuum" in case)
    )
    for true in case["equilibria"]:
        assert any(
            e.point == pytest.approx(true["point"], rel=1e-9, abs=0)
            and e.stability == true["stability"]
            for e in result
        )


def test_a_pole_is_not_a_root():
    assert listed({"x": "1 - x*y/(1 + x)", "y": "y/(1 + x) - 2"}, real="xy") == [
        (0.5, 3, "unstable")
    ]


def test_a_double_root_and_a_centre_are_nonhyperbolic():
    assert listed({"x": "x*(1 - x) - 1/4"}) == [(0.5, "nonhyperbolic")]
    assert listed({"x": "y", "y": "2 - x**2"}, real="y") == [(math.sqrt(2), 0, "nonhyperbolic")]


def test_solutions_that_share_coordinates():
    result = listed({"x": "x**2 + y**2 - 5", "y": "x**2 - y**2 + 1"}, real="xy")
    assert sorted(p[:2] for p in result) == [
        (a * math.sqrt(2), b * math.sqrt(3)) for a in (-1, 1) for b in (-1, 1)
    ]


def test_tiny_coordinates_and_eigenvalues_beside_large_ones():
    (e,) = isocline.equilibria(model_of({"x": "100000 - x", "y": "1/10**54 - y**3"}))
    assert list(e.point.values()) == [1e5, 1e-18] and e.stability == "stable"
    assert e.eigenvalues == pytest.approx([-3e-36, -1], rel=1e-9, abs=0)


def test_a_line_beside_a_point():
    result = isocline.equilibria(model_of({"x": "x*y", "y": "y*(y - 1) + x*y"}))
    assert [e.point for e in result] == [{"x": 0, "y": 1}] and result.complete
    assert [(c.equations, c.dimension) for c in result.continua] == [((sp.Symbol("y"),), 1)]


def test_fifty_digits():
    (e,) = isocline.equilibria(model_of({"x": "2 - x**3"}), digits=50)
    with mpmath.workdps(70):
        assert abs(mpmath.mpf(str(e.point["x"])) - mpmath.cbrt(2)) < 1e-49


def test_time_dependence_and_a_spent_budget_are_said():
    assert "time" in isocline.equilibria(model_of({"x": "sin(t) - x"})).notes[0]
    result = isocline.equilibria(isocline.load("kadhim2026"), budget=1e-4)
    assert not result.complete and "--budget" in result.notes[0]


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
    result, rates = isocline.equilibria(model, budget=20), sp.lambdify(model.states, model.rhs)
    assert len(result) >= 15 and all(
        e.present and np.allclose(rates(*e.point.values()), 0) for e in result
    )


@given(st.lists(st.integers(-4, 4), min_size=12, max_size=12))
def test_lotka_volterra_systems_against_linear_algebra(numbers):
    r, A, xs = sp.Matrix(numbers[:3]), sp.Matrix(3, 3, numbers[3:]), sp.symbols("x y z")
    true = {(0.0, 0.0, 0.0)}
    for present in map(list, list(sp.utilities.iterables.subsets(range(3)))[1:]):
        block = A.extract(present, present)
        assume(block.det() != 0)
        solved = dict(zip(present, block.solve(-r.extract(present, [0]))))
        if all(value > 0 for value in solved.values()):
            true.add(tuple(float(solved.get(i, 0)) for i in range(3)))
    model = Model("lv", {x: x * g for x, g in zip(xs, r + A * sp.Matrix(xs))})
    result = isocline.equilibria(model)
    assert result.complete and sorted(tuple(e.point.values()) for e in result) == sorted(true)
    for e in result:
        jacobian = np.array(sp.Matrix(model.rhs).jacobian(xs).subs(e.point), float)
        rightmost = np.linalg.eigvals(jacobian).real.max()
        if abs(rightmost) > 1e-4:
            assert (e.stability == "stable") == (rightmost < 0)


def test_the_classical_models(rosenzweig, lorenz):
    assert [(e.present, e.stability) for e in isocline.equilibria(rosenzweig)] == [
        ((), "unstable"),
        (("x",), "unstable"),
        (("x", "y"), "stable"),
    ]
    wings = [pytest.approx((s * math.sqrt(72), s * math.sqrt(72), 27)) for s in (-1, 1)]
    assert [tuple(e.point.values()) for e in isocline.equilibria(lorenz)] == [(0, 0, 0), *wings]
    assert listed(BRUSSELATOR, {"A": 1, "B": 2}) == [(1, 2, "nonhyperbolic")]


def test_uncoupled_switches_have_every_combination():
    points = listed({x: f"{x}*(1 - {x})*({x} - 1/3)" for x in "xyz"})
    assert len(points) == 27 and [p[-1] for p in points].count("stable") == 8


def test_a_face_on_which_the_model_is_undefined_is_named():
    result = isocline.equilibria(
        model_of({"x": "x*(1 - x) - x*y/(x + y)", "y": "x*y/(x + y) - y/2"})
    )
    assert result.complete and [e.present for e in result] == [("x",), ("x", "y")]
    assert result.remarks == (remarks.UndefinedFace(()),)
    assert result.notes[0].startswith("Where no state is present the model divides by zero")


def test_faces_that_were_never_listed_get_a_sentence_of_their_own():
    assert str(remarks.TooManyFaces()).startswith(
        "The faces of the orthant are too many to list. Raise the budget"
    )
