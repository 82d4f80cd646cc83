"""What a derivation leaves out, and the reason that it gives."""

import pytest
from conftest import ROSENZWEIG, model_of, parse

import isocline
from isocline import budget
from isocline.algebra.ring import Ring
from isocline.algebra.system import System
from isocline.algebra.triangular import Triangulation
from isocline.errors import Unsupported
from isocline.symbolic.branches import Obstacle
from isocline.symbolic.omissions import DependsOnTime, NotEliminated, Stage, StageRefused

# Every unknown comes squared, so no subresultant is linear in it.
QUADRICS = {
    "x": "a - x**2 - y**2 - z**2",
    "y": "b - x**2 - 2*y**2 - 3*z**2",
    "z": "c - x**2 - 5*y**2 - z**2",
}


def test_a_system_with_no_triangular_form_is_unsupported():
    equations = [parse(e) for e in QUADRICS.values()]
    ring = Ring(parse("[x, y, z]"), equations)
    with pytest.raises(Unsupported, match="common root"):
        Triangulation(frozenset()).chains(System(tuple(map(ring.poly, equations)), (0, 1, 2)))


def test_no_method_does_not_ask_for_a_larger_budget():
    d = isocline.derive(model_of(QUADRICS))
    interior = d.family("x", "y", "z")
    assert len(interior.implicit) == 3
    assert d.omissions == (NotEliminated((interior.label,), Obstacle.NO_METHOD),)
    assert "whatever the budget" in d.notes[0] and "--budget" not in d.notes[0]


def test_a_face_that_is_too_large_asks_for_one():
    with budget.cap(9000):
        d = isocline.derive(model_of(ROSENZWEIG))
    interior = d.family("x", "y")
    assert NotEliminated((interior.label,), Obstacle.OVER_BUDGET) in d.omissions
    assert "too large to eliminate. Raise the budget" in d.notes[-1]


def test_a_spent_budget_leaves_a_note():
    (note,) = isocline.derive(model_of(ROSENZWEIG), budget=1e-9).notes
    assert "--budget" in note


def test_a_forced_model_has_a_jacobian_and_no_families():
    d = isocline.derive(model_of({"x": "sin(t) - a*x"}))
    assert d.jacobian[0, 0] == parse("-a") and not d.families
    assert d.omissions == (DependsOnTime(parse("t")),)
    assert "The equations depend on the time t" in str(d)


def test_the_families_remain_where_r0_is_refused():
    d = isocline.derive(model_of({"S": "r*S - b*S*I", "I": "b*S*I - g*I"}, infected="I"))
    (omission,) = d.omissions
    assert isinstance(omission, StageRefused) and omission.stage is Stage.REPRODUCTION
    assert d.notes[0].startswith("R0 was left out: no disease-free equilibrium is stable")
    assert len(d.families) == 2
