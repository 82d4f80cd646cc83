"""Verdicts from a list of equilibria, where the checker cannot follow."""

import pytest
import sympy as sp
from conftest import model_of

from isocline.proofs.listing import by_listing
from isocline.proofs.methods import new_search
from isocline.proofs.question import Question
from isocline.proofs.setting import Setting
from isocline.verify.goals import Has, Property


def listed(wanted, present):
    model = model_of({"x": "x*(K - x)"}, {"K": 2})
    question = Question(model, tuple(map(sp.Symbol, present)), at_values=True)
    statement = question.theorem(Has(Property(wanted)))
    setting = Setting(statement.spelt_out(), new_search(question.names))
    decision = by_listing(question, statement, setting)
    return decision and (decision.verdict, decision.standing)


@pytest.mark.parametrize(
    ("wanted", "present", "verdict"),
    [
        ("stable", "x", "proved"),
        ("unstable", "x", "refuted"),
        ("stable", "", "refuted"),
        ("unstable", "", "proved"),
        ("globally-stable", "", "refuted"),
    ],
)
def test_a_list_decides_stability(wanted, present, verdict):
    assert listed(wanted, present) == (verdict, "exact")


@pytest.mark.parametrize(
    "wanted", ["positive", "bounded", "permanent", "no-cycles", "globally-stable"]
)
def test_a_stable_equilibrium_says_nothing_of_other_theorems(wanted):
    assert listed(wanted, "x") is None
