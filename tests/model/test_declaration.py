"""What a model makes of its arguments, and its values at numbers."""

import math

import numpy as np
import pytest
import sympy as sp
from conftest import model_of

from isocline import Control, InputError, Model
from isocline.model.evaluation import at_values, evaluator

x, r, K, h, t, S, I, N, beta = sp.symbols("x r K h t S I N beta")
LOGISTIC = {"x": "r*x*(1 - x/K) - h"}
SIS = {"S": "I - beta*S*I/N", "I": "beta*S*I/N - I"}


def test_parameters_with_values_come_first_and_a_negative_one_is_real():
    model = model_of(LOGISTIC, {"r": 1, "h": -0.5})
    assert model.parameters == (r, h, K)
    assert model.real == {h} and model.positive == {x, r, K}


def test_a_value_finds_its_parameter_by_any_spelling():
    assert model_of(SIS, {"β": 2}).values == {beta: 2}


def test_t_is_time_unless_it_has_a_value():
    assert model_of({"x": "t - x"}).time == t
    assert model_of({"x": "t - x"}, {"t": 1}).is_autonomous
    assert model_of({"x": "h - x"}, time="h").parameters == ()


def test_given_numbers_override_a_scenarios_and_leave_the_model_alone():
    model = model_of(LOGISTIC, {"r": 1, "K": 2}, scenarios={"rich": {"K": 9, "r": 3, "x": K / 3}})
    changed = model.at({"r": 5}, scenario="rich")
    assert changed.values == {r: 5, K: 9} and changed.start() == {x: 3}
    assert model.values == {r: 1, K: 2} and not model.initial
    with pytest.raises(InputError, match="Did you mean rich"):
        model.at(scenario="Rich")


def test_a_name_is_substituted_everywhere_and_kept_for_print():
    control = Control({h: (0, math.inf)}, profit=N * h)
    model = Model("m", {x: r * N - h}, where={N: x / K}, control=control)
    assert model.equations == {x: r * x / K - h} and model.written == {x: r * N - h}
    assert model.control.profit == h * x / K and model.control.bounds == {h: (0, sp.oo)}


def test_an_equality_on_the_states_is_a_total():
    model = model_of(SIS, assume=[sp.Eq(N, S + I), sp.Symbol("R0") > 1])
    assert [total.args for total in model.totals] == [(S + I, N)]
    assert model.assume == (sp.Symbol("R_0") > 1,)


def test_a_start_off_its_total_is_remarked_on():
    model = model_of(SIS, {"N": 10}, totals=[sp.Eq(S + I, N)], initial={"S": N, "I": 1})
    assert "its total is 11, not 10" in str(model)
    assert "does not meet" not in str(model.at(initial={"S": 9}))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"values": {"x": 1}}, "no parameter named x"),
        ({"values": {"r": K}}, "not a number"),
        ({"assume": [r]}, "not an inequality"),
        ({"assume": [sp.Ne(x, 1)]}, "involves a state"),
        ({"totals": [sp.Eq(x, K)]}, "do not keep"),
        ({"where": {x: r}}, "also a state"),
        ({"where": {K: h, h: K}}, "leads back to itself"),
        ({"control": Control({h: (0, 1)})}, "either a profit or a cost"),
        ({"control": Control({h: (1, 0)}, cost=h)}, "wrong way round"),
        ({"control": Control({N: (0, 1)}, cost=N)}, "in its equations"),
    ],
)
def test_a_bad_declaration_is_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        model_of(LOGISTIC, **options)


def test_a_constant_formula_takes_the_shape_of_the_states():
    model = model_of(LOGISTIC, {"r": 1, "K": 2, "h": 0})
    rows = evaluator(model, [*model.rhs, K])(0.0, np.array([[1.0, 2.0, 4.0]]))
    assert rows.tolist() == [[0.5, 0, -4], [2, 2, 2]]


def test_values_must_be_there_and_divide_by_no_zero():
    model = model_of(LOGISTIC, {"r": 1, "K": 2})
    assert at_values(model, but=[h]) == {x: x * (1 - x / 2) - h}
    with pytest.raises(InputError, match="no value is given for h"):
        at_values(model)
    with pytest.raises(InputError, match="divides by zero"):
        at_values(model.at({"K": 0, "h": 1}))
