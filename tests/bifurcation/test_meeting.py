"""Which branches end at a bifurcation point."""

import pytest
from conftest import model_of

from isocline.bifurcation.meeting import is_reached
from isocline.bifurcation.points import locate
from isocline.steady_states.unfolding import Unfolding, ranges_of


@pytest.mark.parametrize(
    ("present", "is_met"), [(("x",), True), (("y",), False), (("x", "y"), False)]
)
def test_only_the_invader_leaves_the_origin(present, is_met):
    model = model_of({"x": "x*(p - 1 - x)", "y": "y*(1 - y)"})
    unfolding = Unfolding(model, ranges_of(model, {"p": (0.5, 1.5)}))
    (origin,) = (b for b in locate(unfolding).points if b.present == ())
    assert is_reached(unfolding, origin, present) is is_met
