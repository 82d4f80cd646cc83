"""Posing a control problem: bad input, and a budget that runs out."""

import pytest
import sympy as sp

import isocline
from isocline.control.caveats import TimeRanOut


@pytest.mark.parametrize(
    ("mode", "options", "message"),
    [
        ("stedy", {}, "Did you mean steady?"),
        ("horizon", {}, "needs its length"),
        ("discounted", {"values": {"delta": 0}}, "no positive discount rate"),
        ("steady", {"bounds": {"E": (sp.Symbol("K"), 1)}}, "a low and a high number"),
    ],
)
def test_bad_input_is_named(mode, options, message):
    with pytest.raises(isocline.InputError, match=message):
        isocline.optimize(isocline.load("schaefer"), mode, **options)


def test_no_time_gives_no_optimum_and_says_so():
    optimum = isocline.optimize(isocline.load("schaefer"), "steady", budget=1e-9)
    assert optimum.objective is None and not optimum.complete
    assert optimum.caveats == (TimeRanOut(),)
    assert optimum.warnings[0].startswith("The time ran out.")
