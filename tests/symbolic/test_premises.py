"""Signs under a model's assumptions, and the conditions that remain."""

from itertools import product

import pytest
from conftest import model_of, parse
from hypothesis import given
from hypothesis import strategies as st

from isocline.symbolic.premises import Premises, Requirement, holds


def assuming(*facts):
    return Premises.of(model_of({"x": "-a*p*q*x"}, assume=map(parse, facts)))


@pytest.mark.parametrize(
    ("facts", "formula", "strict", "weak"),
    [
        ([], "a*p + exp(-q)", 1, 1),
        ([], "p - q", 0, 0),
        ([], "(p - q)**2", 0, 1),
        ([], "sqrt(a**2 + p) - a", 1, 1),
        ([], "a - sqrt(a**2 + p)", -1, -1),
        (["p <= 1"], "1 - p", 0, 1),
        (["p < 1"], "a*p - a", -1, -1),
        (["p <= 1", "q < 1"], "1 - p*q", 1, 1),
        (["p <= 1", "q <= 1"], "1 - p*q", 0, 1),
        (["p <= 1", "q < 1"], "p - q", 0, 0),
    ],
)
def test_signs(facts, formula, strict, weak):
    premises, e = assuming(*facts), parse(formula)
    assert (premises.sign(e), premises.sign(e, strict=False)) == (strict, weak)


@given(
    st.lists(st.sampled_from(["p < 1", "q <= 1", "p + q < 1", "p < a", "a*q <= 2"]), max_size=3),
    st.lists(st.integers(-2, 2), min_size=6, max_size=6),
)
def test_a_proved_sign_holds_on_a_grid(facts, weights):
    e = sum(w * m for w, m in zip(weights, parse("[1, p, q, p*q, a, a*q]")))
    premises = assuming(*facts)
    strict, weak = premises.sign(e), premises.sign(e, strict=False)
    if min(weights) >= 0 and any(weights):
        assert strict == weak == 1
    for numbers in product(parse("[1/9, 1/2, 1, 4]"), repeat=3):
        point = dict(zip(parse("[a, p, q]"), numbers))
        if (strict or weak) and all(holds(fact, point) for fact in premises.facts):
            value = e.xreplace(point)
            assert weak * value >= 0 and (not strict or strict * value > 0)


def test_a_condition_that_follows_from_a_shorter_one_is_dropped():
    requirements = [Requirement(parse(e)) for e in ("a + q - p", "q*(a - p)", "a*p")]
    assert assuming().conditions(requirements) == (parse("a > p"),)
