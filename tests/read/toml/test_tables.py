"""TOML as people save it, and errors that name their line."""

import pytest
import sympy as sp
from conftest import same

import isocline
from isocline import InputError
from isocline.read.toml.tables import Table

TOML = r"""
[equations]
x = 'r x \left(1 - \frac{x}{K}\right) - \frac{axy}{1 + ahx}'
y = "e*a*x*y/(1 + a*h*x) - d*y"

[parameters]
r = 0.1
K = "3/2"
"""


@pytest.mark.parametrize(
    "saved",
    [
        TOML.encode(),
        TOML.encode("utf-8-sig"),
        TOML.encode("utf-16"),
        TOML.encode("utf-16-be"),
        TOML.replace("\n", "\r\n").encode(),
        TOML.replace("'", '"').encode(),
    ],
    ids=["plain", "bom", "utf16", "utf16be", "crlf", "double quotes"],
)
def test_toml_as_people_save_it(write, saved):
    model = isocline.load(write("m.toml", saved))
    assert same(model.rhs[0], "r*x*(1 - x/K) - a*x*y/(1 + a*h*x)")
    assert list(model.values.values()) == [sp.Rational(1, 10), sp.Rational(3, 2)]


def test_latex_whose_backslashes_are_all_valid_escapes(write):
    model = isocline.load(write("m.toml", '[equations]\nx = "\\beta x - \\frac{\\nu x}{\\tau}"'))
    assert same(model.rhs[0], "beta*x - nu*x/tau")


def test_spellings_of_a_name_are_one_name(write):
    model = isocline.load(
        write("m.toml", "[equations]\nx = '\\sigma_{1} x - sigma1*x^2'\n[parameters]\n\"σ₁\" = 2")
    )
    assert len(model.parameters) == 1 and model.at({"sigma_1": 3}).values == {
        model.parameters[0]: 3
    }


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("[equations]\nx = 'r*(x'", 2, "bracket"),
        ("[equations]\nx = 'x'\n[paramters]\n", 3, "Did you mean parameters"),
        ("[equations]\nx = 'r x'\n[parameters]\nr = 0,5", 4, "decimal point"),
        ("[equations]\nx = “r x”", 2, "quotes"),
        ("[equations]\nx = 'r x'\n[initial]\n\ny = 1", 5, "no state named y"),
        ("[equations]\nx = 'r x'\n[parameters]\nr = true", 4, "not a formula"),
        ("format = 99\n[equations]\nx = 'x'", 1, "Upgrade"),
        ("model = 'm.toml'", 1, "one another"),
        (b"[equations]\nx = '\xe9'", 2, "UTF-8"),
    ],
)
def test_bad_toml_names_the_line_and_a_mend(write, text, line, words):
    with pytest.raises(InputError) as caught:
        isocline.load(write("m.toml", text))
    assert f"m.toml:{line}:" in str(caught.value) and words in str(caught.value)


def test_each_table_of_a_list_has_its_own_lines(write):
    text = (
        '[[claim]]\nnote = """\nkind = 1\n"""\nkind = "a"\n[[claim]]\nβ = 1\n[claim.values]\nr = 2'
    )
    first, second = Table.open(write("m.toml", text)).tables("claim")
    assert (first.line("kind"), second.line("β"), second.table("values").line("r")) == (5, 7, 9)
    assert second.line("kind") == 6
