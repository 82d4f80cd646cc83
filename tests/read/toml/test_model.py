"""The tables of a model file, and a file that changes the model of another."""

import pytest
import sympy as sp
from conftest import same

import isocline
from isocline import InputError

x, r, K, E = sp.symbols("x r K E")
BASE = """
description = "A stock."
assume = "r > E"
real = "E"
[equations]
x = 'r x (1 - x/K) - E x'
[parameters]
r = 2
K = '50 r'
E = 1
[initial]
x = 'K/2'
[outputs]
catch = 'E x'
[scenarios.rich]
K = 200
[control]
profit = 'E x'
bounds = { E = [0, inf] }
"""


def test_every_table_is_read(write):
    model = isocline.load(write("stock.toml", BASE))
    assert (model.name, model.description) == ("stock", "A stock.")
    assert model.values == {r: 2, K: 100, E: 1}
    assert model.start() == {x: 50}
    assert model.scenarios == {"rich": {K: 200}}
    assert model.control.bounds == {E: (0, sp.oo)}
    assert set(model.real) == {E}


def test_a_file_keeps_all_of_its_base_that_it_does_not_change(write):
    base = isocline.load(write("stock.toml", BASE))
    changes = (
        "model = 'stock.toml'\nassume = 'K > 1'\n[parameters]\nE = 'r/4'\n[scenarios.poor]\nK = 5"
    )
    model = isocline.load(write("m.toml", changes))
    assert model.values == {r: 2, K: 100, E: sp.Rational(1, 2)}
    assert list(map(str, model.assume)) == ["r > E", "K > 1"]
    assert list(model.scenarios) == ["rich", "poor"]
    for kept in ("name", "description", "equations", "initial", "real", "outputs", "control"):
        assert getattr(model, kept) == getattr(base, kept)


def test_macros_may_be_a_table(write):
    text = "[equations]\nx = '\\holling{a}{x}'\n[macros]\nholling = '\\frac{#1 #2}{1 + #2}'"
    assert same(isocline.load(write("m.toml", text)).rhs[0], "a*x/(1 + x)")


def test_names_that_are_set_off_by_signs_are_learnt_first(write):
    model = isocline.load(write("m.toml", "[equations]\nx = 'kon y'\ny = 'kon*x'"))
    assert model.parameters == (sp.Symbol("kon"),)


def test_an_empty_table_of_equations_is_refused(write):
    with pytest.raises(InputError, match="no equations"):
        isocline.load(write("m.toml", "[equations]"))
