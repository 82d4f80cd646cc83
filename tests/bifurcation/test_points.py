"""Bifurcation points, against values that were computed independently."""

import numpy as np
import pytest
import sympy as sp
from conftest import model_of

import isocline
from isocline.bifurcation import critical
from isocline.bifurcation.remarks import AlgebraOverBudget, NotRational
from isocline.budget import OverBudget


@pytest.mark.parametrize(
    ("parameter", "high", "true"),
    [
        ("f", 1, {"fold": [0.3340984864]}),
        ("beta", 3, {"hopf": [0.1542672883], "fold": [0.2771988559]}),
        (
            "alpha2",
            1,
            {
                "fold": [0.06173797797, 0.8301329296],
                "hopf": [0.2469811652, 0.8039046245, 0.8277550051, 0.8301219591],
                "branch": [0.8288213951],
            },
        ),
    ],
)
def test_kadhim(parameter, high, true):
    diagram = isocline.bifurcations(isocline.load("kadhim2026"), {parameter: (0.001, high)})
    assert diagram.complete
    for kind, values in true.items():
        ours = [b.value for b in diagram.points if b.kind == kind]
        for value in values:
            assert np.isclose(ours, value, rtol=2e-9).any()


def test_a_fold_in_a_total_is_no_branch_point():
    """At rest S I = 4 and S + I = N, so the fold is at N = 4."""
    start = {"S": sp.Symbol("N"), "I": 0}
    model = model_of({"S": "4 - S*I", "I": "S*I - 4"}, {"N": 5}, initial=start)
    (fold,) = isocline.bifurcations(model, {"N": (1, 9)}).points
    assert (fold.kind, fold.value, fold.standing) == ("fold", 4, "exact")


def test_a_neutral_saddle_is_no_hopf_point():
    diagram = isocline.bifurcations(
        model_of({"x": "p*x + y", "y": "x"}, real="xyp"), {"p": (-1, 1)}
    )
    assert diagram.complete
    assert diagram.points == ()


@pytest.mark.parametrize(("c", "count"), [("1/10**20", 1), ("-1/10**20", 0)])
def test_a_hopf_point_beside_a_zero_eigenvalue_is_told_exactly(c, count):
    """The characteristic polynomial at p = 0 is s (s^2 + c)."""
    rates = {"x": "y", "y": "z", "z": f"p*x - x**3 - ({c})*y + p*z"}
    diagram = isocline.bifurcations(model_of(rates, real="xyzp"), {"p": (-1, 1)})
    kinds = [b.kind for b in diagram.points]
    assert "branch" in kinds
    assert kinds.count("hopf") == count


def test_a_model_that_is_not_rational_is_continued():
    model = model_of({"u": "3*u*(1 - u) - u*v - p*(1 - exp(-5*u))", "v": "-v + 3*u*v"})
    diagram = isocline.bifurcations(model, {"p": (0, 1)})
    assert not diagram.complete
    assert diagram.remarks == (NotRational(),)
    assert "continuation" in diagram.notes[0]
    assert [b.kind for b in diagram.points] == ["branch", "hopf", "branch", "fold"]
    assert [b.value for b in diagram.points] == pytest.approx(
        [0.6, 0.6715938475, 0.8219043454, 0.8329293222], rel=1e-8
    )


def test_continuation_over_a_range_whose_end_is_no_float():
    model = model_of({"x": "x*(1 - x) - h*tanh(x)"}, {"h": 0.5})
    diagram = isocline.bifurcations(model, {"h": ("0.1", "0.3")})
    assert diagram.points == ()
    assert [(s.low, s.high, len(s.equilibria)) for s in diagram.ranges] == [(0.1, 0.3, 2)]


def test_continuation_takes_over_a_face_that_is_over_its_budget(rosenzweig, monkeypatch):
    run = critical._FaceSearch.run

    def stops_inside(search):
        if search.present == ("x", "y"):
            raise OverBudget
        run(search)

    monkeypatch.setattr(critical._FaceSearch, "run", stops_inside)
    diagram = isocline.bifurcations(rosenzweig, {"K": (1, 10)})
    assert [(b.kind, b.value, b.standing) for b in diagram.points] == [
        ("branch", 2, "exact"),
        ("hopf", pytest.approx(5), "numerical"),
    ]
    assert not diagram.complete
    assert diagram.remarks[0] == AlgebraOverBudget((("x", "y"),))
    assert diagram.notes[0].startswith("The algebra with x, y present was over its budget")
