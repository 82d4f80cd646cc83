"""Pseudo-arclength continuation, on curves that are known."""

import numpy as np
import pytest

from isocline.bifurcation.continuation import Curve

CIRCLE = Curve(lambda u: np.array([u[0] ** 2 + u[1] ** 2 - 1]))
START = np.array([0.6, 0.8])


def test_a_closed_curve_is_followed_once():
    path = np.array(CIRCLE.both_ways(START, lambda u: True))
    assert np.allclose(np.hypot(*path.T), 1)
    assert np.linalg.norm(np.diff(path, axis=0), axis=1).sum() == pytest.approx(2 * np.pi, rel=1e-2)


def test_a_path_ends_just_outside_its_domain_on_both_sides():
    path = np.array(CIRCLE.both_ways(START, lambda u: u[1] > 0))
    assert (path[[0, -1], 1] <= 0).all() and (path[1:-1, 1] > 0).all()
    assert sorted(path[[0, -1], 0]) == pytest.approx([-1, 1], abs=1e-3)


def test_a_pole_of_a_test_function_is_no_zero():
    path = CIRCLE.both_ways(START, lambda u: u[1] > 0)
    (zero,) = CIRCLE.zeros(path, lambda u: (u[0] - 0.28) / (u[0] + 0.5 + 1e-15))
    assert zero == pytest.approx([0.28, 0.96])
