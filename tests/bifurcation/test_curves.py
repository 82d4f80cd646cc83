"""Curves in two parameters, against the normal forms of their corners."""

import numpy as np
import pytest
from conftest import model_of

import isocline

ORIGIN = pytest.approx({"a": 0, "b": 0}, abs=1e-6)
CUSP = model_of({"x": "a + b*x - x**3"}, real="xab")
PLANE = {"a": (-1, 1.1), "b": (-1, 2)}


def test_a_cusp():
    plane = isocline.bifurcations(CUSP, PLANE)
    assert [(c.kind, c.values) for c in plane.points] == [("cusp", ORIGIN)]
    (folds,) = plane.curves
    a, b = folds.values.T
    assert a.min() < -1 and a.max() > 1.1
    assert np.allclose(27 * a**2, 4 * b**3, atol=1e-7)
    assert not plane.complete
    assert "a curve that meets no slice is missed" in plane.notes[0]


def test_a_bogdanov_takens_point(tmp_path):
    model = model_of({"x": "y", "y": "a + b*x + x**2 - x*y"}, real="xyab")
    plane = isocline.bifurcations(model, {"a": (-1, 1.1), "b": (-1, 1.2)})
    assert [(c.kind, c.values) for c in plane.points] == [("bogdanov-takens", ORIGIN)]
    a, b = np.vstack([c.values for c in plane.curves if c.kind == "hopf"]).T
    assert np.nanmax(np.abs(a)) < 1e-7
    assert np.nanmax(b) < 0  # beyond the corner they are neutral saddles
    isocline.plot(plane, tmp_path / "curves.png")
    assert (tmp_path / "curves.png").stat().st_size > 0


def test_a_plane_that_runs_out_of_time_does_not_pass_for_an_empty_one():
    assert len(isocline.bifurcations(CUSP, PLANE).notes) == 1
    plane = isocline.bifurcations(CUSP, PLANE, budget=1e-9)
    assert plane.curves == ()
    assert plane.notes[-1].startswith("The time ran out")
