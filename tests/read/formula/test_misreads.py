"""What a page prints is read as its author meant it, or refused; never as something else."""

import pytest
import sympy as sp
from conftest import parse
from hypothesis import given, settings
from hypothesis import strategies as st

import isocline
from isocline import InputError, Model, star
from isocline.algebra.ring import is_zero
from isocline.claims.notation import Notation
from isocline.read.formula.latex import plain
from isocline.read.formula.parser import read_formula, read_inequalities

STATES = sp.symbols("x y R S_h")
PARAMETERS = sp.symbols("a b c d f_1 g K beta tau omega")
MODEL = Model("m", dict.fromkeys(STATES, sp.Add(*PARAMETERS)))
SCOPE = Notation.of(MODEL, {}).scope
AT_REST = {sp.Symbol(f"{x}star"): star(x) for x in STATES}


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        *((f"a x{mark} y", "a*xstar*y") for mark in ("^0", "^{0}", r"^\circ", "^{(0)}", "⁰", "°")),
        (r"S^{0}_h + S_h^{\circ} + (x^0)^2 + {y^0}^2", "2*S_hstar + xstar**2 + ystar**2"),
        ("x^0.5 + 10^0 + 10^{0} + y^{0.5}", "sqrt(x) + 2 + sqrt(y)"),
        (r"x^{**} + y^{\ast\ast 2} + S^{**}_h", "xstar + ystar**2 + S_hstar"),
        *(
            (f"a - b x^* {number}", "a - b*xstar")
            for number in (
                r"\quad(2)",
                r", \qquad (3.1a).",
                r"\eqno(4)",
                r"\eqno{(4)}",
                r"\hfill (A.2)",
                r"\hspace{1cm} \text{(12)}",
                r"\;\;\; (7)",
                r"\dots (5)",
                ". (6)",
                "&& (2')",
            )
        ),
        (r"(3) \quad a - b", "a - b"),
        (r"a x \quad (1) \\ &\quad - b \qquad (2)", "a*x - b"),
        (r"a \times \quad (2)", "2*a"),
        (r"(a + b) \times \\ (c + x)", "(a + b)*(c + x)"),
        (r"\begin{array}{l} a x \\ \quad - b \end{array}", "a*x - b"),
        ("a\\;x\\,y~b\n c", "a*x*y*b*c"),
        ("a(K) + x(y - b) + c(1-x) + g(x + y)", "a*K + x*(y - b) + c*(1 - x) + g*(x + y)"),
        (r"a(x^*)^2 + b(x/K) + (2)(3) + c(0.5)x", "a*xstar**2 + b*x/K + c*x/2 + 6"),
        (r"x^2(t) + y^{a}(t) + x{\left(t \right)} + x^*(t)", "x**2 + y**a + x + xstar"),
        (r"\cos(\omega(t - \tau)) + e^{-a(t - b)}", "cos(omega*(t - tau)) + exp(-a*(t - b))"),
        (r"x(1 + a\cos t) + y \cdot (t - \tau)", "x*(1 + a*cos(t)) + y*(t - tau)"),
        ("0{,}089 x + 1{,}5 y", "89*x/1000 + 3*y/2"),
        (r"1{,}000 x + 1{,}234{,}567 + 2{,}500.5 y + 10\,000 a", "1000*x+1234567+2500.5*y+10000*a"),
        (r"\frac{d x + a}{d y} + \ln 2/\tau", "(d*x + a)/(d*y) + log(2)/tau"),
        ("x^2/3 + a*-b + x^2y", "x**2/3 - a*b + x**2*y"),
    ],
)
def test_read_as_meant(text, meaning):
    assert is_zero(read_formula(text, SCOPE) - parse(meaning).xreplace(AT_REST))


@pytest.mark.parametrize(
    ("words", "texts"),
    [
        ("ambiguous", ["a^0", "(x + y)^0", "x^{0^2}", "x^{02}", "a x^1 + b x^0", "x^e"]),
        ("different equilibria", ["x^* - x^0", "x_1^* + x_2^*", "x^*/x^{**}", r"\bar x - x^0"]),
        ("equation's number", ["a - x/K (2)", r"\frac{a}{b} (3.1a)", r"a - b \; (2)", "(2) a - b"]),
        (
            "belongs to",
            [r"a \quad b", r"a x \\ b y", "a; b", r"(a \qquad b)", "a & b"],
        ),
        ("second formula", [r"a = b \quad c = d", r"a = b \text{ and } c = d"]),
        (
            "value of a function",
            [
                "f_1(y)",
                "g(x, y)",
                "g(K)",
                "g(x/K)",
                "g(x)^2",
                r"\beta\left(x^*\right) y",
                "x(0) + y",
                "x(K)",
                "x^2(0) + y",
                "{g}{(x)}",
                "J_{11}(a)",
            ],
        ),
        ("function of time", [r"\beta(t) x", r"\beta^2(t)", "(x + y)(t)", r"\beta(t - \tau)"]),
        ("delay", [r"y(t-\tau)", r"y \left( t - \tau \right)", "x(t+1)", "x^2(t - 1)", "x(t/2)"]),
        ("delay", ["x[t - 1]", "x_{t+1}", r"x^{a}(t-\tau)"]),
        ("comma", ["0,089 x", "a + 1,5", r"\ln(1,5)", "2{,}345 x", r"\max(0,05, x)"]),
        (
            "matrix",
            [
                r"\begin{pmatrix} a & -b \\ -c & d \end{pmatrix}",
                r"\begin{bmatrix} a \\ -b \end{bmatrix}",
                r"\begin{array}{cc} a & -b \\ -c & -d \end{array}",
                r"\left[\begin{array}{l} a \\ -b \end{array}\right]",
                r"\begin{aligned} \begin{vmatrix} a & -b \end{vmatrix} \end{aligned}",
            ],
        ),
        (
            "cases",
            [
                r"\begin{cases} a & x > 0 \\ -b & x < 0 \end{cases}",
                r"c \begin{cases} a, x > 0 \\ -b, x < 0 \end{cases}",
                r"\left\{\begin{array}{ll} a & x > 0 \\ b & x < 0 \end{array}\right.",
            ],
        ),
        ("prime", ["x'", r"x^{\prime}", "g′(x)"]),
        ("derivative", [r"\dot x", "ẋ", r"\ddot{x}", r"\frac{dx}{dt}", r"\frac{d}{dt}(x + y)"]),
        ("derivative", [r"\frac{\mathrm{d}^2 x}{\mathrm{d} t^2}", r"\frac{dx(t)}{dt}"]),
        ("text", [r"a \text{ for } x", r"a \text{ at } x", r"2\,\mathrm{day}^{-1}", "a if x"]),
        ("whole formula", [r"\overline{x + y}"]),
        ("not known", ["Re(a + b)", "erf(a*x)"]),
        ("ambiguous", [r"2\frac{1}{2}", r"\ln x/K", "x^1/2", "e^-at", "a x* - b"]),
        ("ambiguous", ["x^{(2)}", "x.5", r"\beta^{-1}(x)"]),
        ("R_0 is not declared", [r"\mathcal{R}^0"]),
        ("meaning", [r"\sin(30^\circ)"]),
    ],
)
def test_refused_with_the_cause(words, texts):
    for text in texts:
        with pytest.raises(InputError) as caught:
            read_formula(text, SCOPE)
        assert words in str(caught.value), text


@pytest.mark.parametrize(
    "text",
    [
        r"\begin{cases} a < b \\ c > 2 \end{cases}",
        r"\left\{\begin{array}{rcl} a &<& b, \\ c &>& 2. \end{array}\right.",
        r"\begin{align} a &< b \quad (1) \\ c &> 2 \quad (2) \end{align}",
        r"(H1) \quad a < b \\ (H2) \quad c > 2",
    ],
)
def test_a_display_of_conditions_is_a_list(text):
    assert list(map(str, read_inequalities(text, SCOPE))) == ["a < b", "c > 2"]


def test_and_may_share_a_side():
    relations = read_inequalities(r"a, b, \text{ and } c > 0", SCOPE)
    assert list(map(str, relations)) == ["a > 0", "b > 0", "c > 0"]


def test_a_chain_may_run_over_lines():
    relations = read_inequalities(r"a &< b\,c \\ &\quad - d \\ &< \max(0,1)", SCOPE)
    assert list(map(str, relations)) == ["a < b*c - d", "b*c - d < Max(0, 1)"]


@pytest.mark.parametrize(
    "text",
    [
        r"a > b \quad -c > d",
        r"a > b \; c > d",
        "a > b\nc > d",
        "a < b c > d",
        "a > 0 b > 0",
        r"a \quad b > 0",
        r"0 < (a + b) \\ (c + d) < 1",
        r"a > b \text{ or } c > d",
        r"a > b \vee c > d",
        r"a > b \quad \text{if} \quad c > d",
        "a > 0,5 b > 0",
    ],
)
def test_conditions_that_may_run_together_are_refused(text):
    with pytest.raises(InputError) as caught:
        read_inequalities(text, SCOPE)
    assert caught.value.mend


def test_a_number_keeps_its_comma_for_whoever_reads_it():
    assert plain("0{,}089", {}) == "0,089"


@pytest.mark.parametrize("values", ["", "[parameters]\n'S^\\circ' = 2"])
def test_a_chemostat_has_a_parameter_with_a_raised_zero(write, values):
    model = isocline.load(write("m.toml", f"[equations]\nS = 'D(S^{{(0)}} - S)'\n{values}"))
    D, S, inflow = map(sp.Symbol, ("D", "S", "S^0"))
    assert model.rhs == (D * (inflow - S),) and set(model.parameters) == {D, inflow}
    assert read_formula("S^0", Notation.of(model, {}).scope) == inflow


def test_a_raised_zero_is_not_the_endemic_value():
    notation = Notation.of(MODEL, {})
    assert read_formula("x^0", notation.at_equilibrium(MODEL, STATES[:1]).scope) == star(STATES[0])
    with pytest.raises(InputError, match="define"):
        read_formula("x^0", notation.at_equilibrium(MODEL, STATES).scope)


def test_functions_of_time_that_a_file_gives_are_read(write):
    text = (
        "[equations]\nx = '\\beta(t) x - u(t) x'\n[where]\nbeta = '1 + \\sin t'\n"
        "[control]\nbounds = { u = [0, 1] }\ncost = 'u^2(t)'"
    )
    model = isocline.load(write("m.toml", text))
    assert is_zero(model.rhs[0] - parse("(1 + sin(t) - u)*x")) and not model.is_autonomous
    assert model.control.cost == parse("u**2")


def test_a_parameter_named_t_is_no_time(write):
    model = isocline.load(write("m.toml", "[equations]\nx = 'x(t - x)'\n[parameters]\nt = 1"))
    assert model.rhs[0] == parse("x*(t - x)")


a, b, c, *_ = PARAMETERS
x, y, *_ = STATES
sides = st.sampled_from(
    [
        ("a", a),
        ("0", sp.S.Zero),
        ("2", sp.S(2)),
        ("0{,}25", sp.Rational(1, 4)),
        ("b x^0", b * star(x)),
        ("(a + c)", a + c),
        (r"\frac{a}{b}", a / b),
        ("x(1 - y)", x * (1 - y)),
        ("y^2(t)", y**2),
        ("-c", -c),
        ("|y|", abs(y)),
    ]
)
signs = st.sampled_from([("<", "<"), (r"\ge", ">="), ("&=", "=="), (r"\neq", "!=")])
gaps = [r"\quad", r"\qquad", r"\\", r"\text{ and }", r"\wedge", ";", "&", r"\quad (3) \\", "\u2003"]


@settings(max_examples=300)
@given(st.lists(st.tuples(sides, signs, sides), min_size=2, max_size=3), st.sampled_from(gaps))
def test_conditions_set_apart_are_never_multiplied(conditions, gap):
    text = f" {gap} ".join(" ".join(part[0] for part in parts) for parts in conditions)
    try:
        relations = read_inequalities(text, SCOPE, equalities=True)
    except InputError as error:
        assert "ambiguous" in error.cause
        assert any(left[0][0] in "-(" for left, _, _ in conditions[1:])
    else:
        meant = [tuple(part[1] for part in parts) for parts in conditions]
        assert [(r.lhs, r.rel_op, r.rhs) for r in relations] == meant


FRAGMENTS = [
    *"xygtde012 ,;&()[]{}|^*/<=-+.'",
    *[
        r"\quad",
        r"\\",
        r"\;",
        r"and",
        r"^0",
        r"^*",
        r"{,}",
        r"(t)",
        r"(2)",
        r"\frac",
        r"\ln",
        r"\eqno",
        r"\dot",
        r"\begin{cases}",
        r"\end{cases}",
    ],
    *[r"\begin{array}{c}", r"\ne", r"_1", r"^{**}", r"max"],
]


@settings(max_examples=1000)
@given(st.lists(st.sampled_from(FRAGMENTS), max_size=10).map("".join))
def test_any_layout_is_read_or_refused(text):
    try:
        relations = read_inequalities(f"a < {text}", SCOPE, equalities=True)
    except InputError as error:
        assert error.cause
    else:
        assert all(isinstance(r, sp.Rel) for r in relations)
