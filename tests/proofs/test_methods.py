"""Each method proves or refutes a small theorem of its own, and the table takes a new one."""

import re
import textwrap
from typing import get_args

import pytest
import sympy as sp
from conftest import ROSENZWEIG, model_of

import isocline
from isocline.proofs import methods
from isocline.proofs.methods import table
from isocline.proofs.question import Question
from isocline.proofs.theorems import decide_theorem
from isocline.proofs.witness import rules_in
from isocline.verify.goals import Eventually, Has, Property
from isocline.verify.rules import Rule
from isocline.writeup.describe.certificates import argument
from isocline.writeup.describe.certificates.writer import told

x, y, h, r, K = sp.symbols("x y h r K")
HARVEST = {"x": "r*x*(1 - x/K) - h*x"}
CYCLING = {"r": 1, "K": 6, "a": 1, "h": 1, "e": 0.45, "d": 0.3}
SIS = {"x": "g*y - b*x*y", "y": "b*x*y - g*y"}


def outcome(decision):
    """Its verdict and its rules, once it has been put into words."""
    assert argument(decision)
    return decision.verdict, {type(rule).__name__ for rule in rules_in(decision.certificate)}


def theorem(equations, goal, values=None, **options):
    question = Question(model_of(equations, values), at_values=values is not None, **options)
    if isinstance(goal, str):
        statement = question.theorem(Has(Property(goal)))
    else:
        statement = question.theorem(Eventually(question.conclusions([goal])))
    return outcome(decide_theorem(question, statement))


@pytest.mark.parametrize(
    ("equations", "goal", "options", "verdict", "rule"),
    [
        (SIS, "bounded", {}, "proved", "WeightedTotal"),
        (SIS, "bounded", {"region": (x + y <= 3,)}, "proved", "Enclosure"),
        ({"x": "x*(1 + y)", "y": "1 - y"}, "bounded", {}, "refuted", "Escape"),
        (HARVEST, x <= K, {}, "proved", "Comparison"),
        (HARVEST, x <= K / 2, {}, "refuted", "OtherEnd"),
        (HARVEST, "unstable", {"present": (), "given": (h < r,)}, "proved", "Hurwitz"),
        (HARVEST, "unstable", {"present": ()}, "refuted", "Contrary"),
        (HARVEST, "permanent", {"given": (h < r,)}, "proved", "AverageLyapunov"),
        (HARVEST, "permanent", {"values": {"r": 1, "h": 2, "K": 1}}, "refuted", "OtherEnd"),
        (HARVEST, "permanent", {"values": {"r": 1, "h": 1, "K": 1}}, "refuted", "NoRest"),
        (HARVEST, "stable", {"present": (x,), "given": (h > r,)}, "vacuous", "Unfold"),
        (HARVEST, "no-cycles", {}, "proved", "Dulac"),
        (ROSENZWEIG, "no-cycles", {"values": CYCLING}, "refuted", "Cycle"),
    ],
)
def test_each_theorem_is_decided_by_its_rule(equations, goal, options, verdict, rule):
    decided, rules = theorem(equations, goal, **options)
    assert decided == verdict and rule in rules


def test_a_hypothesis_on_all_states_that_fails_near_the_equilibrium_is_vacuous():
    given = (x > isocline.star(x),)
    decided = theorem(HARVEST, "globally-stable", present=(x,), given=given)
    assert decided == ("vacuous", {"Nearby"})


@pytest.mark.parametrize(
    ("rate", "given", "decided"),
    [
        ("r - x - x**2", (), ("proved", {"Construction"})),
        ("x*(r - h - x)", (), ("refuted", {"NoRest"})),
        ("x*(1 - x) - h", (h < sp.Rational(1, 4),), ("refuted", {"Twins"})),
    ],
)
def test_whether_there_is_just_one_equilibrium(rate, given, decided):
    question = Question(model_of({"x": rate}), (x,), given)
    assert outcome(decide_theorem(question, question.existence(unique=True))) == decided


def test_the_recipe_for_a_new_method_works(monkeypatch):
    model = model_of({"x": "x*(1 + y)", "y": "y*(2 + x)"})
    monkeypatch.setattr(table, "METHODS", [])
    assert isocline.prove(model, "no-cycles").verdict == "undecided"
    recipe = re.search(r"^    from .*\)\)$", methods.__doc__, re.M | re.S)[0]
    exec(textwrap.dedent(recipe), {})
    assert isocline.prove(model, "no-cycles").certificate["dulac"] == 1 / (x * y) ** 3


def test_every_rule_has_its_words():
    assert set(get_args(Rule)) == set(told.registry) - {object}
