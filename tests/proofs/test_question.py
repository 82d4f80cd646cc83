"""What a claim is taken to mean: its relations, its functions and its level set."""

import pytest
import sympy as sp
from conftest import model_of, parse

from isocline.errors import Unsupported
from isocline.proofs.conjuncts import conjuncts
from isocline.proofs.names import Names
from isocline.proofs.question import Question

a, b, x, y, M, N = sp.symbols("a b x y M N")
SIS = {"x": "a*y - b*x*y", "y": "b*x*y - a*y"}


@pytest.mark.parametrize(
    ("relation", "parts"),
    [
        (x < sp.Min(a, b), [x < a, x < b]),
        (x >= sp.Max(a, b), [x >= a, x >= b]),
        (x < sp.Max(a, b), [x < sp.Max(a, b)]),
        (sp.sqrt(a) < 2, [sp.Gt(4, a), a >= 0]),
        (sp.sqrt(a) >= 2, [a >= 4]),
        (sp.sqrt(a) < b, [sp.sqrt(a) < b]),
    ],
)
def test_conjuncts(relation, parts):
    assert conjuncts(relation) == parts


@pytest.mark.parametrize(
    "formula", ["x/(1 + x**2)", "exp(-2*x)", "tanh(x)", "Max(x, 1)", "x**x", "sqrt(x)*log(x)"]
)
def test_a_formula_comes_back_from_the_checker_with_its_value(formula):
    names, e = Names(), parse(formula)
    back = names.expression(names.term(e))
    assert float(back.subs(x, 0.7)) == pytest.approx(float(e.subs(x, 0.7)))


def test_an_unknown_function_is_unsupported():
    with pytest.raises(Unsupported, match="floor"):
        Names().term(sp.floor(x))


def test_a_closed_system_is_judged_on_every_level_set():
    level = Question(model_of(SIS)).level
    assert level.dependent == {y: N - x} and level.positive == (N,)
    assert level.is_arbitrary and not level.is_declared


def test_a_start_or_an_equality_fixes_the_level():
    started = Question(model_of(SIS, initial={"x": 4, "y": 1})).level
    assert started.dependent == {y: 5 - x} and not started.is_arbitrary
    stated = Question(model_of(SIS), given=(sp.Eq(x + y, M),), symbols=(M,)).level
    assert stated.dependent == {y: M - x} and stated.is_declared


def test_an_equality_that_the_flow_leaves_is_no_total():
    level = Question(model_of({"x": "1 - x", "y": "x - y"}), given=(sp.Eq(x + y, 2),)).level
    assert not level.dependent and not level.stated


def test_a_total_may_have_parameters_for_weights():
    level = Question(model_of({"x": "-x*y/a", "y": "x*y"})).level
    assert sp.expand(x + level.dependent[y] / a) == N
