"""Short forms of a formula."""

from conftest import parse

from isocline import budget
from isocline.symbolic.tidy import tidy


def test_a_form_that_the_budget_cut_short_is_not_remembered():
    square = parse("cut**2 + 2*cut*short + short**2")
    with budget.cap(1):
        assert tidy(square) == square
    assert tidy(square) == parse("(cut + short)**2")
