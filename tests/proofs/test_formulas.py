"""Identities for generic parameters, and inequalities for all."""

import sympy as sp
from conftest import model_of, parse

from isocline import star
from isocline.proofs.decision import Doubt
from isocline.proofs.formulas import decide_identity, decide_inequality
from isocline.proofs.question import Question
from isocline.proofs.witness import witness
from isocline.verify.goals import Holds

x, h, r = sp.symbols("x h r")


def decided(decide, question, relation):
    return decide(question.formula(Holds(question.conclusions([relation]))), question.names)


def equilibrium(rate, printed):
    question = Question(model_of({"x": rate}), (x,))
    return decided(decide_identity, question, sp.Eq(star(x), parse(printed), evaluate=False))


def test_a_formula_is_proved_with_its_exception():
    decision = equilibrium("c - d - (a - b)*x", "(c - d)/(a - b)")
    assert decision.verdict == "proved" and not decision.branch
    assert equilibrium("c - d - (a - b)*x", "(c + d)/(a - b)").verdict == "refuted"


def test_a_formula_for_one_of_two_branches_is_proved_on_it():
    decision = equilibrium("x*(1 - x) - h", "(1 + sqrt(1 - 4*h))/2")
    assert decision.verdict == "proved" and decision.branch


def test_the_root_that_is_not_feasible_is_known_for_one():
    decision = equilibrium("h + x - x**2", "(1 - sqrt(1 + 4*h))/2")
    assert decision.verdict == "refuted" and decision.is_other_root


def test_a_formula_that_is_nowhere_defined_is_not_proved():
    decision = equilibrium("h - x", "sqrt(-1 - h**2)")
    assert (decision.verdict, decision.doubt) == (None, Doubt.NO_EXAMPLE)


def test_a_strict_inequality_fails_where_a_weak_hypothesis_is_tight():
    question = Question(model_of({"x": "x*(r - h - x)"}), given=(h <= r,))
    assert decided(decide_inequality, question, h**2 <= r**2).verdict == "proved"
    values = witness(decided(decide_inequality, question, h**2 < r**2))["values"]
    assert values[h] == values[r] > 0


def test_hypotheses_that_contradict_are_vacuous():
    question = Question(model_of({"x": "x*(r - h - x)"}), given=(h < r, 2 * r < h))
    assert decided(decide_inequality, question, h < 1).verdict == "vacuous"
