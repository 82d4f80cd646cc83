from dataclasses import replace

import pytest
from conftest import model_of

import isocline
from isocline.budget import OverBudget
from isocline.errors import InputError, Unsupported
from isocline.steady_states.remarks import TooLargeToExpand
from isocline.steady_states.results import Equilibria
from isocline.writeup import analysing
from isocline.writeup.analysing import analyse
from isocline.writeup.analysis import Analysis, Declaration, Diagram, Section, SteadyStates, Topic
from isocline.writeup.describe.analysis import analysis_document
from isocline.writeup.formats.text import to_text

LOGISTIC = {"x": "r*x*(1 - x/K)"}


def parts(analysis, topic):
    return next(section.parts for section in analysis.sections if section.topic is topic)


def summary(analysis):
    return to_text(analysis_document(analysis)).split("\n\n")[0]


def test_the_facts_and_their_summary():
    analysis = analyse(model_of(LOGISTIC, {"r": 2, "K": 5}))
    assert [section.failure for section in analysis.sections] == [None] * len(Topic)
    attraction, permanence = parts(analysis, Topic.GLOBAL)
    assert attraction.present == ("x",)
    assert attraction.for_all.verdict == permanence.for_all.verdict == "proved"
    (series,) = parts(analysis, Topic.FIGURES)
    assert series.is_start_assumed
    assert series.run.t[-1] == 3  # six e-foldings at the rate r
    text = summary(analysis)
    assert "2 families; at the given values 2 equilibria, stable: (5)" in text
    assert text.endswith("Nothing was left undecided.")


def test_a_model_without_values_is_analysed_in_symbols():
    analysis = analyse(model_of(LOGISTIC))
    assert parts(analysis, Topic.FIGURES) == parts(analysis, Topic.BIFURCATIONS) == ()
    assert "Some parameters have no value" in summary(analysis)


def test_a_section_that_fails_does_not_stop_the_others(monkeypatch):
    def refuse(*arguments, **options):
        raise Unsupported("no method fits")

    monkeypatch.setattr(analysing, "bifurcations", refuse)
    analysis = analyse(model_of(LOGISTIC, {"r": 2, "K": 5}))
    assert "Bifurcations: left out, because no method fits" in summary(analysis)
    assert len(parts(analysis, Topic.FIGURES)) == 1


def test_a_section_over_its_budget_keeps_what_it_has():
    model = model_of(LOGISTIC)
    section = Section(Topic.MODEL, (Declaration(model, True),), OverBudget())
    text = to_text(analysis_document(Analysis(model, (section,))))
    assert "The model: over its budget" in text
    assert "x' = r x (1 - x/K)" in text


def test_a_slip_in_a_range_is_refused_and_not_left_out():
    with pytest.raises(InputError, match="no parameter named q"):
        analyse(model_of(LOGISTIC, {"r": 2, "K": 5}), vary={"q": (1, 2)})


def test_a_search_that_ran_out_of_time_is_not_counted_as_empty():
    model = model_of(LOGISTIC, {"r": 2, "K": 5})
    nothing = Equilibria(model, (), complete=False, remarks=(TooLargeToExpand(),))
    along = isocline.bifurcations(model, {"K": (1, 2)})
    along = replace(along, ranges=(replace(along.ranges[0], equilibria=nothing),))
    sections = (
        Section(Topic.EQUILIBRIA, (SteadyStates(isocline.derive(model), nothing),)),
        Section(Topic.BIFURCATIONS, (Diagram(along, None),)),
    )
    text = to_text(analysis_document(Analysis(model, sections)))
    assert "out of time at the given values" in text and "along K: out of time" in text
    assert "0 equilibria" not in text and text.count("Raise the budget") == 1


def test_an_epidemic_is_taken_across_its_threshold():
    equations = {"S": "A - b*S*I - m*S", "I": "b*S*I - (g + m)*I"}
    analysis = analyse(model_of(equations, {"A": 2, "b": 3, "m": 1, "g": 1}, infected=["I"]))
    text = summary(analysis)
    assert "along b: forward branch at 1 (R_0 = 1)" in text
    assert "Most sensitive to" in text and "m (-1.5)" in text


def test_a_fraction_is_taken_to_be_at_most_one_and_the_theorem_says_so():
    model = model_of({"x": "(1 - p)*a - x", "y": "p*a - y"}, {"a": 1, "p": 0.5})
    assert "proved for all parameters with p <= 1" in summary(analyse(model))


def test_a_large_model_is_not_tried_in_general_once_its_values_refute_a_theorem(monkeypatch):
    monkeypatch.setattr(analysing, "_FEW_STATES", 0)
    analysis = analyse(model_of({"x": "x*(x - a)*(2 - x)"}, {"a": 1}))
    _, permanence = parts(analysis, Topic.GLOBAL)
    assert permanence.for_all is None and permanence.at_values.verdict == "refuted"
    assert "refuted at the given values" in summary(analysis)
