"""The search for signs and identities: what it must find, and what nobody can."""

import pytest
import sympy as sp
from hypothesis import example, given
from hypothesis import strategies as st

from isocline.proofs.implications import attempt
from isocline.proofs.names import Names
from isocline.verify.algebra import Facts, Implication
from isocline.verify.text import read_relation

POSITIVE = "a > 0; b > 0; x > 0; "


def is_proved(implication):
    proof = attempt(implication).proof
    if proof is not None:
        Facts(implication).refute(proof.steps)
    return proof is not None


def implication(hypotheses, conclusion):
    sides = (filter(str.strip, text.split(";")) for text in (hypotheses, conclusion))
    return Implication(*(tuple(map(read_relation, side)) for side in sides))


@pytest.mark.parametrize(
    ("hypotheses", "true", "false"),
    [
        (POSITIVE + "a > 2*x", "a > x", "a > 3*x"),
        (POSITIVE, "x^2 - a*x + a^2 > 0", "x^2 - 2*a*x + a^2 > 0"),
        (POSITIVE, "(a - x)^2 >= 0", "(a - x)^2 > 0"),
        (POSITIVE + "a > x; b > x", "a*b > x^2", "a*b > 2*x^2"),
        (POSITIVE + "a >= x", "a^2 >= x^2", "a^2 > x^2"),
        ("r >= 1; r <= 1", "r = 1", "r >= 2"),
        ("x^2 = 2; x > 0", "x > 7/5", "x > 3/2"),
        ("x^2 = 2", "x^3 = 2*x", "x > 0"),
        (
            POSITIVE + "a + b*x - x^2 = 0",
            "x = (b + sqrt(b^2 + 4*a))/2",
            "x = (b - sqrt(b^2 + 4*a))/2",
        ),
        (POSITIVE, "abs(a + b) = a + b", "abs(a - b) = a - b"),
        (POSITIVE, "x/(b + x^2) <= 1/(2*sqrt(b))", "x/(b + x^2) < 1/(2*sqrt(b))"),
        (POSITIVE + "x < min(a, b)", "x < a", "a < b"),
        ("x^2 + y^2 = 4; x^2*y^2 = 1 + x; x > 0; y > 0", "x + y < 3", "x + y < 2"),
        ("(x - 1)^2 + (y - 1)^2 != 0", "(x - 1)^2 + 3*(y - 1)^2 > 0", "(x - 1)^2 > 0"),
        ("x >= 100; y >= 0; y <= 2", "x/(1 + y) - y >= 1", "x*y > 0"),
        ("a > 0", "pi()*a < 22/7*a", "pi()*a < 3*a"),
        ("1/(a - b) > 0", "a > b", "a > 0"),
    ],
)
def test_the_true_is_proved_and_its_neighbour_is_not(hypotheses, true, false):
    assert is_proved(implication(hypotheses, true))
    assert not is_proved(implication(hypotheses, false))


def test_a_circle_and_a_hyperbola_meet_or_do_not():
    assert is_proved(implication("x^2 + y^2 = 1; x*y = 1", ""))
    assert not is_proved(implication("x^2 + y^2 = 2; x*y = 1", ""))


def test_a_failure_names_the_factor_that_may_be_zero():
    failure = attempt(implication("(a - b)*(x - 1) = 0", "x = 1"))
    assert failure.proof is None
    assert {"a", "b"} in [factor.names for factor in failure.equated]
    assert is_proved(implication("(a - b)*(x - 1) = 0; a != b", "x = 1"))


def test_a_hypothesis_that_nothing_needs_adds_no_step():
    def steps(hypotheses):
        return len(attempt(implication(hypotheses, "a > x")).proof.steps)

    assert steps(POSITIVE + "a > 2*x; b^2 > 3") == steps(POSITIVE + "a > 2*x")


x, y = sp.symbols("x y")
small = st.integers(-2, 2)
polynomials = st.builds(
    lambda a, b, c, d, e: a + b * x + c * y + d * x * y + e * x**2,
    small,
    small,
    small,
    small,
    small,
)
relations = st.builds(
    lambda p, sign: sp.Rel(p, 0, sign, evaluate=False),
    polynomials,
    st.sampled_from([">", ">=", ">=", "==", "!="]),
)
GRID = [{x: sp.Rational(i, 2), y: sp.Rational(j, 2)} for i in range(-4, 5) for j in range(-4, 5)]


def test_what_is_proved_holds_on_a_grid_with_its_boundaries():
    points_tested = []

    @given(st.lists(relations, min_size=1, max_size=3), relations)
    @example([sp.Ge(x * y - 1, 0), sp.Ge(x, 0)], sp.Gt(y, 0))
    def check(hypotheses, conclusion):
        names = Names()
        claim = Implication(tuple(map(names.relation, hypotheses)), (names.relation(conclusion),))
        if not is_proved(claim):
            return
        for point in GRID:
            *premises, goal = (r.func(r.lhs.xreplace(point), 0) for r in (*hypotheses, conclusion))
            if all(premises):
                points_tested.append(point)
                assert goal

    check()
    assert points_tested


@given(polynomials, polynomials, polynomials)
def test_a_planted_sum_of_hypotheses_is_found(p, q, r):
    names = Names()
    hypotheses = tuple(names.relation(sp.Gt(e, 0, evaluate=False)) for e in (p, q))
    goal = sp.Gt(sp.expand(2 * p + 3 * q) + r**2, 0, evaluate=False)
    equation = sp.Eq(r, 0, evaluate=False)
    assert is_proved(Implication((*hypotheses, names.relation(equation)), (names.relation(goal),)))
