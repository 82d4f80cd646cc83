"""Short forms of a formula."""

from conftest import parse

from isocline import budget
from isocline.symbolic.tidy import in_terms_of, tidy


def test_a_form_that_the_budget_cut_short_is_not_remembered():
    square = parse("cut**2 + 2*cut*short + short**2")
    with budget.cap(1):
        assert tidy(square) == square
    assert tidy(square) == parse("(cut + short)**2")


def test_like_terms_are_gathered():
    gathered = tidy(parse("r*x - u*x + r*x**2/k + u*x**2"), parse("[x]"))
    assert gathered == parse("x*(r - u) + x**2*(u + r/k)")


def test_a_name_is_brought_in_only_where_it_shortens():
    names = {parse("g"): parse("r - m")}
    assert in_terms_of(parse("K*r - K*m"), names) == parse("K*g")
    assert in_terms_of(parse("r*m"), names) == parse("r*m")
