import re

import pytest
import sympy as sp

from isocline.names import star
from isocline.phrases import Ordered, Rate, Row
from isocline.writeup.describe.words import counted, decimal
from isocline.writeup.formats.latex import display
from isocline.writeup.math.plain import GLUE, Plain

a, b, r, K, x, y = sp.symbols("a b r K x y")


def typed(e):
    return Plain([x, y]).formula(e).replace(GLUE, " ")


@pytest.mark.parametrize(
    ("e", "text"),
    [
        (r * x * (1 - x / K) - a * x * y, "r x (1 - x/K) - a x y"),
        (y * K * x * r, "r K x y"),
        ((-a - b) * x, "-(a + b) x"),
        ((-a - b) * (-x - y), "(a + b) (x + y)"),
        (3 * a / (2 * b * x**2), "3 a/(2 b x^2)"),
        (1 / (a + x), "1/(a + x)"),
        ((x - star(x)) * (a + y), "(a + y) (x - x*)"),
        (sp.sqrt(x) + (a + b) ** sp.Rational(1, 3), "(a + b)^(1/3) + sqrt(x)"),
        (Ordered(-y, 0, x), "-y + x"),
        (Rate(x + y, 2), "(x + y)''"),
        (sp.Matrix([[a, 0], [sp.log(x), -1]]), "[a, 0; ln(x), -1]"),
        (sp.Or(x > 1, y > 1), "(x > 1 or y > 1)"),
        (sp.Not(sp.And(x > 1, y > 1)), "not((x > 1 and y > 1))"),
        (sp.Xor(x > 1, y > 1), "xor(x > 1, y > 1)"),
    ],
)
def test_a_formula_reads_as_one_would_type_it(e, text):
    assert typed(e) == text


def test_counts():
    assert [counted(n, "run") for n in (0, 1, 1200)] == ["no runs", "1 run", "1,200 runs"]


def test_only_an_exact_decimal_replaces_a_fraction():
    assert [typed(decimal(sp.Rational(n, 60))) for n in (27, 20)] == ["0.45", "1/3"]


@pytest.mark.parametrize("exponent", [1, -1])
def test_a_short_sum_keeps_its_brackets_beside_a_factor_that_is_broken(exponent):
    short, long = 1 + sp.Symbol("c"), sp.Add(*sp.symbols("a1:60"))
    typeset = display([Row(None, (short * long) ** exponent)], [])
    bare = re.sub(r"\\(?:Bigl|Bigr|left|right)|\s", "", typeset)
    assert "(1+c)" in bare or "(c+1)" in bare
