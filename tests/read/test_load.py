"""Finding a model by its path or name, and declaring one in Python."""

import pytest
import sympy as sp
from conftest import same

import isocline
from isocline import InputError, Model

IMPORTS = "import sympy as sp\nfrom isocline import Model\nx = sp.Symbol('x')\n"


def test_decimals_are_exact_and_symbols_are_plain():
    x, r = sp.symbols("x r", positive=True)
    model = Model("m", {x: 0.1 * x * (r - x)}, values={r: 8 / 3})
    assert same(model.rhs[0], "x*(r - x)/10") and list(model.values.values()) == [sp.Rational(8, 3)]
    assert [e.point["x"] for e in isocline.equilibria(model)] == [0, 8 / 3]


def test_t_is_time_unless_it_has_a_value():
    x, t = sp.symbols("x t")
    assert not Model("m", {x: -t * x}).is_autonomous
    assert Model("m", {x: -t * x}, values={t: 2}).is_autonomous


def test_a_python_file_that_fails_names_its_line(write):
    with pytest.raises(InputError, match=r"m\.py:2: NameError"):
        isocline.load(write("m.py", "import isocline\nmodel = isocline.Model('m', {x: 1})"))


def test_a_syntax_error_names_its_line(write):
    with pytest.raises(InputError, match=r"m\.py:4: SyntaxError"):
        isocline.load(write("m.py", IMPORTS + "model = = 1"))


def test_of_several_models_the_one_named_model_is_taken(write):
    two = IMPORTS + "one = Model('one', {x: -x})\nother = Model('other', {x: x})\n"
    assert isocline.load(write("m.py", two + "model = other")).name == "other"
    with pytest.raises(InputError, match="declares 2 models"):
        isocline.load(write("m.py", two))


def test_a_mistyped_name_is_given_the_nearest_bundled_one():
    with pytest.raises(InputError, match="Did you mean schaefer"):
        isocline.load("schafer")


def test_an_unknown_kind_of_file_is_refused(write):
    with pytest.raises(InputError, match="not a kind of file"):
        isocline.load(write("m.txt", "x' = -x"))
