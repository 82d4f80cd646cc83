"""The ranges between bifurcation points, and what is said about them."""

import subprocess
import sys

import pytest
from conftest import model_of

import isocline
from isocline.bifurcation.remarks import Degeneracy, FloatingNormalForms, NotIsolated, WholeCurve


def stable(stretch):
    return [e.present for e in stretch.equilibria if e.stability == "stable"]


def test_the_table_of_ranges(rosenzweig):
    diagram = isocline.bifurcations(rosenzweig, {"K": (1, 10)})
    table = [(s.low, s.high, len(s.equilibria), stable(s)) for s in diagram.ranges]
    assert table == [(1, 2, 2, [("x",)]), (2, 5, 3, [("x", "y")]), (5, 10, 3, [])]
    assert diagram.complete
    assert diagram.remarks == (FloatingNormalForms(60),)
    assert diagram.notes[0].startswith("Floating point, at 60 digits")


def test_an_escape_to_infinity_ends_a_range_with_no_bifurcation():
    diagram = isocline.bifurcations(model_of({"x": "1 - (p - 1)*x"}), {"p": (0.1, 2)})
    assert diagram.points == ()
    assert [(s.high, len(s.equilibria)) for s in diagram.ranges] == [(1, 0), (2, 1)]


def test_a_whole_curve_of_equilibria_is_named():
    diagram = isocline.bifurcations(model_of({"x": "(p - 1)*x"}), {"p": (0.1, 2)})
    assert diagram.complete
    assert WholeCurve(("x",), 1.0) in diagram.remarks
    assert "At 1 there is a whole curve of equilibria with x present." in diagram.notes


def test_a_branch_of_centres_is_not_certified():
    diagram = isocline.bifurcations(model_of({"x": "x*(p - y)", "y": "y*(x - 1)"}), {"p": (2, 3)})
    assert not diagram.complete
    assert NotIsolated(("x", "y"), Degeneracy.OPPOSITE_PAIR) in diagram.remarks
    assert "two eigenvalues add up to zero all along a branch" in diagram.notes[0]


def test_three_parameters_are_refused(rosenzweig):
    with pytest.raises(isocline.InputError, match="one or two"):
        isocline.bifurcations(rosenzweig, dict.fromkeys(["K", "r", "d"], (1, 2)))


def test_the_result_types_load_no_heavy_library():
    code = (
        "import sys, isocline.bifurcation.diagram, isocline.control.optimize; print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "isocline.bifurcation.curves" in loaded
    assert not {"scipy", "casadi"} & set(loaded)
