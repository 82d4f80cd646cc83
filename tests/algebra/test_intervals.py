"""Floats, intervals and balls, against SymPy's values."""

import numpy as np
import pytest
import sympy as sp
from algebra.strategies import x, y
from flint import arb, ctx
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from isocline.algebra.floats import approximate
from isocline.algebra.intervals import Boxes, Interval, ball

FORMULAS = [
    x**2 * y - x**3,
    x / (y**2 + 1) - 1 / x,
    sp.exp(-x * y) + sp.atan(x) * sp.tanh(y),
    sp.sin(3 * x) * sp.cos(y) + sp.cosh(x),
    sp.tan(x) + sp.acos(y / 9),
    sp.sqrt(x) * sp.log(y) + x**y,
    sp.floor(x) * y,
    sp.Piecewise((x, (x > y) & (y >= 0)), (y**2, (x < -1) | (y < -1)), (sp.pi, True)),
]


def boxes(x_range, y_range=(0, 0)):
    ranges = {x: x_range, y: y_range}
    return Boxes({u: Interval(*np.array(ends, float)[:, None]) for u, ends in ranges.items()}, 1)


@pytest.mark.parametrize("e", FORMULAS, ids=str)
@settings(max_examples=15)
@given(i=st.integers(-9, 20), j=st.integers(-9, 20), width=st.sampled_from([0, 1e-6, 0.5, 10]))
def test_all_three_hold_the_true_value(e, i, j, width):
    a, b = i / 4 + 1 / 8, j / 4 + 1 / 16  # exact floats, and on no jump
    true = e.subs({x: sp.Rational(a), y: sp.Rational(b)}).evalf(30)
    assume(true.is_real and (min(a, b) > 0 or not e.has(sp.log)))
    low, high = boxes((a - width, a + width), (b, b + width))(e)
    assert low[0] <= true <= high[0]
    assert width > 0 or high[0] - low[0] < 1e-8 * (1 + abs(true))
    assert approximate(e, {x: a, y: b}) == pytest.approx(float(true))
    with ctx.workprec(100):
        assert float(ball(e, {x: arb(a), y: arb(b)})) == pytest.approx(float(true), rel=1e-14)


@pytest.mark.parametrize(
    ("e", "ends", "is_undefined", "is_rough"),
    [
        (sp.log(x), (1, 2), False, False),
        (sp.log(x), (-1, 2), False, True),
        (sp.sqrt(x), (-2, -1), True, True),
        (1 / x, (-1, 1), False, True),
        (sp.floor(x), (0.5, 1.5), False, True),
        (sp.Piecewise((sp.log(x), x > 0), (0, True)), (-2, -1), False, False),
        (sp.Piecewise((x, sp.log(x) < 1), (0, True)), (-2, -1), True, True),
        (sp.Piecewise((x, x < 0), (1, sp.log(x) < 1), (0, True)), (-2, -1), False, True),
        (sp.Piecewise((1, (x > 0) & (sp.log(x) < 1)), (x, True)), (-2, -1), False, True),
    ],
)
def test_boxes_note_poles_jumps_and_domains(e, ends, is_undefined, is_rough):
    box = boxes(ends)
    box(e)
    assert (box.undefined[0], box.rough[0]) == (is_undefined, is_rough)


def test_an_underflow_is_not_taken_for_zero():
    _, high = boxes((1e-200, 1e-200), (1e-200, 1e-200))(x * y)
    assert high[0] > 0


@pytest.mark.parametrize("e", [sp.floor(x), sp.Piecewise((1, x > 0), (2, True)), 1 / x])
def test_a_ball_on_a_jump_or_a_pole_is_not_finite(e):
    assert not ball(e, {x: arb(0, 1e-9)}).is_finite()
