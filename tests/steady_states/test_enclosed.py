"""The equilibria of models that are not rational."""

import math

import pytest
from conftest import model_of
from scipy.optimize import brentq

import isocline
from isocline.steady_states import remarks


def listed(equations, values=None, **options):
    result = isocline.equilibria(model_of(equations, values, **options))
    assert result.complete, result.notes
    return [(*e.point.values(), e.stability) for e in result]


def test_gompertz_hill_ivlev_and_a_quota():
    assert listed({"x": "x*log(5/x) - x/3"}) == [(pytest.approx(5 * math.exp(-1 / 3)), "stable")]
    hill = [brentq(lambda x: 3 * x**1.5 / (1 + x**2.5) - 1, *ends) for ends in ((0.1, 1), (1, 9))]
    result = isocline.equilibria(
        model_of({"x": "3*x**n/(1 + x**n) - x"}, {"n": 2.5}), box={"x": (0, 9)}
    )
    assert result.complete and [e.point["x"] for e in result] == pytest.approx([0, *hill])
    x = math.log(2)
    assert listed({"x": "x*(1 - x/4) - y*(1 - exp(-x))", "y": "y*(1/2 - exp(-x))"})[-1][
        :2
    ] == pytest.approx((x, 2 * x * (1 - x / 4)))
    assert [p[0] for p in listed({"x": "x*(1 - x) - Min(x/2, 1/5)"})] == pytest.approx(
        [0, (1 + math.sqrt(0.2)) / 2]
    )


def test_what_lies_beyond_the_box_is_not_called_absent():
    model = model_of({"x": "sin(x)"}, real="x")
    assert not isocline.equilibria(model, box={}, budget=3).complete
    result = isocline.equilibria(model, box={"x": (-1, 7)})
    assert result.complete and [e.point["x"] for e in result] == pytest.approx(
        [0, math.pi, 2 * math.pi]
    )


def test_a_round_double_root_is_listed_but_leaves_doubt():
    result = isocline.equilibria(model_of({"x": "(x - 1)**2*exp(x)"}), box={"x": (0, 3)})
    assert [e.point for e in result] == [{"x": 1}] and not result.complete
    assert result.notes[0].startswith("Undecided near (1)")


def test_roots_are_guessed_where_boxes_cannot_be_trusted():
    model = model_of({"x": "2 - exp(x) + x*(sin(1)**2 + cos(1)**2 - 1)**2"})
    result = isocline.equilibria(model)
    assert [e.point["x"] for e in result] == pytest.approx([math.log(2)])
    assert not result.complete and result.remarks == (remarks.BoxCutShort(),)


def test_more_roots_than_are_settled_leave_the_list_incomplete(monkeypatch):
    monkeypatch.setattr("isocline.steady_states.enclosed._MAX_CLUSTERS", 2)
    result = isocline.equilibria(model_of({"x": "sin(x)"}, real="x"), box={"x": (-1, 7)})
    assert not result.complete and result.remarks == (remarks.BoxCutShort(),)
