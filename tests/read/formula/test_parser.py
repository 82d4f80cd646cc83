"""Reading formulas as papers print them."""

import pytest
import sympy as sp
from conftest import parse
from hypothesis import given, settings
from hypothesis import strategies as st

from isocline import InputError, star
from isocline.algebra.ring import is_zero
from isocline.phrases import Row
from isocline.read.formula.latex import read_macros
from isocline.read.formula.parser import read_chain, read_formula
from isocline.read.formula.scope import Scope
from isocline.writeup.formats.latex import display
from isocline.writeup.formats.text import plain

STATES = sp.symbols("x y z S I E1")
PARAMETERS = sp.symbols("a b d v t n1 n2 beta delta sigma1 k_on d_S epsilon")
MACROS = read_macros(
    r"\newcommand{\holling}[2]{\frac{#1}{b+#2}} \def\bb{\beta} \newcommand\opt[1][x]{#1^2}"
)
SCOPE = Scope(PARAMETERS, STATES, MACROS)


def expected(text):
    e = parse(text)
    return e.xreplace(
        {s: star(sp.Symbol(s.name[:-4])) for s in e.free_symbols if s.name.endswith("star")}
    )


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("axz", "a*x*z"),
        ("2bdn_1 n_2", "2*b*d*n1*n2"),
        (r"\beta SI", "beta*S*I"),
        ("x(y-z)", "x*(y - z)"),
        (r"\frac12x + \dfrac ab", "x/2 + a/b"),
        (r"\sqrt{x}\sqrt[3]{y}", "sqrt(x)*y**(1/3)"),
        (r"\sqrt x", "sqrt(x)"),
        (r"\ln\frac{x}{x^*} + \exp(-x)", "log(x/xstar) + exp(-x)"),
        (r"xe^{-\delta t}", "x*exp(-delta*t)"),
        (r"\left[x\right. + \bigl\{y\bigr\}\left.\right]", "x + y"),
        (r"x^{*2} + \bar x + x_i^* + E^*_1", "xstar**2 + 2*xstar + E1star"),
        (r"\begin{aligned} &a\, x \\ &\quad + b. \end{aligned}", "a*x + b"),
        ("σ₁x² − β·y", "sigma1*x**2 - beta*y"),
        (r"sigma1 + sigma_1 + \sigma_{1}", "3*sigma1"),
        (r"\holling{ax}{x}\bb", "beta*a*x/(b + x)"),
        (r"\opt + \opt[y]", "x**2 + y**2"),
        ("-x**2/2 + 1e-3*y", "-x**2/2 + y/1000"),
        ("x^2y", "x**2*y"),
        ("2E1", "2*E1"),
        (r"k_{\mathrm{on}}x", "k_on*x"),
        ("dS", "d*S"),
        ("d_S S", "d_S*S"),
        (r"\varepsilon x(t)", "epsilon*x"),
        ("beta*a/(b + x)", "beta*a/(b + x)"),
        ("0.1x", "x/10"),
    ],
)
def test_reading(text, meaning):
    assert is_zero(read_formula(text, SCOPE) - expected(meaning))


def test_a_declared_e_is_not_eulers_number():
    e, x = sp.symbols("e x")
    assert read_formula("e^{x}", Scope((e,), (x,))) == e**x


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (r"\nu x", "Did you mean v"),
        ("ν", "Did you mean v"),
        ("a/bx", "ambiguous"),
        (r"\ln x y", "ambiguous"),
        (r"\beta x^23", "ambiguous"),
        ("x + ) y", "stopped at ') y'"),
        ("(x + y", "ends too soon"),
        (r"\foo x", r"\foo"),
        ("\frac{a}{b}", "double quotes"),
        ("x/0", "divides by zero"),
        (r"a \pm b", "each sign"),
        ("", "empty"),
        ("(" * 41 + "x" + ")" * 41, "limit of 40"),
        ("x" + " + x" * 6000, "limit of 20,000"),
        ("(x + y)^{1000}", "limit of 200"),
        ("((x^{99})^{99})", "limit of 200"),
        ("9^{999999}", "digits"),
        ("1e999999", "digits"),
        ("__import__('os')", "meaning"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals(text, words):
    with pytest.raises(InputError) as caught:
        read_formula(text, SCOPE)
    assert words in str(caught.value)


def test_two_ways_to_cut_a_word_are_reported():
    with pytest.raises(InputError, match="ambiguous"):
        read_formula("abc", Scope(sp.symbols("a ab bc c")))


def test_a_macro_that_uses_itself_is_refused():
    with pytest.raises(InputError, match="without end"):
        read_formula(r"\loop", Scope(macros=read_macros(r"\def\loop{\loop\loop}")))


FRAGMENTS = [
    *"xyab012.+-*/^_(){}[]|=<, &$'\\eσ₁²",
    r"\frac",
    r"\sqrt",
    r"\ln",
    r"\left",
    r"\bar",
    "^*",
    "exp",
    "min(",
    "if(",
    r"\\",
    r"\holling",
    "9^",
]


@settings(max_examples=1500)
@given(
    st.one_of(st.lists(st.sampled_from(FRAGMENTS), max_size=12).map("".join), st.text(max_size=12))
)
def test_any_text_is_read_or_refused(text):
    try:
        chain = read_chain(text, SCOPE)
    except InputError as error:
        assert error.cause
    else:
        assert all(isinstance(side, sp.Expr) for side in chain.sides)


leaves = st.sampled_from(
    [*STATES, *PARAMETERS, star(STATES[0]), star(STATES[-1]), sp.S(2), sp.Rational(3, 7), sp.S(-1)]
)
expressions = st.recursive(
    leaves,
    lambda parts: st.one_of(
        st.lists(parts, min_size=2, max_size=5).map(lambda terms: sp.Add(*terms)),
        st.lists(parts, min_size=2, max_size=3).map(lambda factors: sp.Mul(*factors)),
        st.tuples(parts, st.sampled_from([-2, -1, 2, 3])).map(lambda pair: pair[0] ** pair[1]),
    ),
    max_leaves=25,
).filter(lambda e: not e.has(sp.zoo, sp.nan))


@settings(max_examples=200)
@given(expressions, st.sampled_from([110, 340]))
def test_latex_reads_back_however_its_lines_break(e, room):
    assert is_zero(read_formula(display([Row(None, e)], STATES, room), SCOPE) - e)


@settings(max_examples=100)
@given(expressions.filter(lambda e: "^*" not in str(e)))
def test_terminal_text_reads_back(e):
    assert is_zero(read_formula(plain((e,)), SCOPE) - e)


@pytest.mark.parametrize("sign", [1, -1])
def test_two_negated_factors_keep_their_sign(sign):
    x, y = STATES[:2]
    e = 1 + sp.Mul(sign, -x - 1, -y - 1)
    assert is_zero(read_formula(display([Row(None, e)], STATES, 340), SCOPE) - e)
