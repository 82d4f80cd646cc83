"""Claims that print numbers, on models whose answers are known in closed form."""

import math

import pytest

import isocline

SIS = """
[equations]
S = '-b S I + g I'
I = 'b S I - g I'
[parameters]
b = 0.01
g = 2
N = 300
[initial]
S = "N - 2"
I = 2
"""
SIR = """
[equations]
S = '-b S I'
I = 'b S I - g I'
R = 'g I'
[parameters]
b = 2
g = 1
[initial]
S = 0.9
I = 0.1
R = 0
"""
BIRTHS = """
assume = ["S + I = N"]
[equations]
S = 'm N - b S I - m S'
I = 'b S I - m I'
[parameters]
b = 0.01
m = 2
N = 300
"""


def model(rates, real="", start="", more="", **values):
    """`rates` and `start` are lists like "x: r x; y: -y"."""

    def table(text):
        pairs = (entry.split(":") for entry in text.split(";") if entry)
        return "".join(f"{name.strip()} = '{value.strip()}'\n" for name, value in pairs)

    parameters = "".join(f"{name} = '{value}'\n" for name, value in values.items())
    return (
        f"real = {list(real)}\n[equations]\n{table(rates)}[parameters]\n{parameters}"
        f"[initial]\n{table(start)}{more}\n"
    )


@pytest.fixture
def judge(write):
    """The verdicts on claims of one kind, each with its standing if it has one."""

    def verdicts(text, kind, *claims):
        tables = "".join(
            f"[[claim]]\nkind = '{kind}'\n" + claim.replace("; ", "\n") + "\n" for claim in claims
        )
        findings = [c.finding for c in isocline.check(write("claims.toml", text + tables))]
        assert all(
            (f.standing is not None) == (f.verdict in ("correct", "wrong")) for f in findings
        )
        return [f"{f.verdict} {f.standing}" if f.standing else f.verdict for f in findings]

    return verdicts


RIGHT, WRONG = "correct exact", "wrong exact"
SEEN, SEEN_WRONG = "correct numerical", "wrong numerical"
OPEN = "undecided"
DECAY = model("x: a - x", a=1)


def numbers(*pairs):
    return [f"formula = '{formula}'; printed = '{printed}'" for formula, printed in pairs]


@pytest.mark.parametrize(
    ("formula", "printed", "verdict"),
    [
        ("31/1000", "0,031", RIGHT),
        ("31", "0,031", WRONG),
        ("31/1000", "0{,}031", RIGHT),
        ("5/2", "2,5", RIGHT),
        ("12345/2", "6,172.5", RIGHT),
        ("12345/2", "6.172,5", RIGHT),
        ("2000000", "2,000,000", RIGHT),
        ("2468", "2,468 \\times 10^3", RIGHT),
        ("2468", "2,468", OPEN),
        ("2468/1000", "2,468", OPEN),
        ("7", "2,468", WRONG),
        ("1/1000", "10^{-3}", RIGHT),
        ("1", "1,2,3", "unreadable"),
        ("3/10", "0.2", WRONG),
        ("1/4", "0.3", RIGHT),
        ("(1 + \\sqrt{2})^2 - 2 \\sqrt{2}", "2", WRONG),
        ("1/4", "0", OPEN),
        ("\\pi", "3.14159265358979323846264338327950288419716939937510", RIGHT),
    ],
)
def test_printed_numbers(judge, formula, printed, verdict):
    assert judge(DECAY, "number", *numbers((formula, printed))) == [verdict]


def test_the_other_numbers_show_how_a_comma_is_meant_but_never_convict(judge):
    doubtful = [("2468", "2,468"), ("2468/1000", "2,468")]
    assert judge(DECAY, "number", *numbers(("1/2", "0.5"), *doubtful)) == [RIGHT, RIGHT, OPEN]
    assert judge(DECAY, "number", *numbers(("1/2", "0,5"), *doubtful)) == [RIGHT, OPEN, RIGHT]


def test_a_rational_value_at_an_irrational_equilibrium(judge):
    claims = [f"present = ['x']; formula = 'x^2'; printed = '{text}'" for text in ("2.9", "3.0")]
    assert judge(model("x: 3 - x^2"), "number", *claims) == [WRONG, RIGHT]


def test_points_on_a_continuum(judge):
    points = [(0.25, 0, 0.75), (0.25, 0, 0.55), (0.25, 0.25, 0.5), (1, 0, 0)]
    claims = [f"printed = {[f'{x:.2f}' for x in point]}" for point in points]
    assert judge(SIR, "point", *claims) == [RIGHT, WRONG, WRONG, RIGHT]
    curve = model("x: 1 - x y; y: (1 - x y) x")
    claims = ["printed = ['3.000', '0.333']", "printed = ['3.000', '0.433']"]
    assert judge(curve, "point", *claims) == [RIGHT, WRONG]


def test_a_formula_on_a_continuum_is_open_but_not_at_its_isolated_end(judge):
    claims = [f"present = {names}; formula = 'S'; printed = '1.0'" for names in (["S"], ["S", "R"])]
    assert judge(SIR, "number", *claims) == [RIGHT, OPEN]


def test_eigenvalues_include_those_across_a_total(judge):
    claims = [f"present = ['S', 'I']; printed = {z}" for z in (["0", "-1.0"], ["0", "-1.2"])]
    assert judge(SIS, "eigenvalues", *claims) == [RIGHT, WRONG]
    assert judge(BIRTHS, "eigenvalues", "present = ['S', 'I']; printed = ['-2.0', '-1.0']") == [
        RIGHT
    ]


def test_ways_to_print_a_pair(judge):
    spiral = model("x: -x/500 - y/250; y: x/250 - y/500", "xy")
    texts = ["-2e-3 \\pm 4e-3i", "-0,002 + i 0,004", "-0.002", "\\pm 0.004i"]
    claims = [f"present = []; printed = ['{text}']" for text in texts]
    assert judge(spiral, "eigenvalues", *claims) == [RIGHT, RIGHT, WRONG, OPEN]
    centre = model("x: -y; y: x", "xy")
    assert judge(centre, "eigenvalues", "present = []; printed = ['\\pm i']") == [RIGHT]


def ends(judge, text, *sets):
    return judge(text, "converges", *(f"present = {list(names)}" for names in sets))


def test_a_run_that_ends_on_a_continuum(judge):
    assert ends(judge, SIR, "SR", "R", "S") == [SEEN, SEEN_WRONG, SEEN_WRONG]
    # exp(-90) of the susceptibles remain, which is not none.
    assert ends(judge, SIR.replace("b = 2", "b = 90"), "SR") == [SEEN]
    assert ends(judge, SIR.replace("b = 2", "b = 2000"), "SR") == [SEEN]
    seeded = SIR.replace("I = 0.1", "I = 1e-30")
    assert ends(judge, seeded, "SR", "S") == [SEEN, SEEN_WRONG]


@pytest.mark.parametrize("size", ["1e-15", "1", "1e12"])
@pytest.mark.parametrize("rate", ["1e-9", "1e7"])
def test_the_end_does_not_depend_on_the_units(judge, size, rate):
    allee = "x: r x (x/K - 1)(3 - x/K)"
    for start, verdicts in (("1.1 K", [SEEN, SEEN_WRONG]), ("0.9 K", [SEEN_WRONG, SEEN])):
        assert ends(judge, model(allee, start=f"x: {start}", r=rate, K=size), "x", "") == verdicts


def test_a_tiny_end_from_a_large_start(judge):
    assert ends(judge, model("x: x (K - x)", start="x: 1", K="1e-9"), "x", "") == [SEEN, SEEN_WRONG]


def test_starts_on_invariant_sets_end_at_saddles(judge):
    rivals = "x: x (1 - x - 3 y); y: y (1 - y - 3 x)"
    assert ends(judge, model(rivals, start="x: 0.1; y: 0.1"), "xy", "x") == [SEEN, SEEN_WRONG]
    friends = "x: x (1 - x); y: y (x - y)"
    assert ends(judge, model(friends, start="x: 3; y: 0"), "x", "xy") == [SEEN, SEEN_WRONG]
    assert ends(judge, model(friends, start="x: 3; y: 1e-40"), "x", "xy") == [SEEN_WRONG, SEEN]
    assert ends(judge, model(friends, start="x: 0; y: 0"), "") == [SEEN]


def test_a_few_survivors_are_not_none(judge):
    """S = 999 exp(-(1000 - S)/100) is about 0.045, beside the equilibrium at the origin."""
    text = model("S: -S I/1000; I: S I/1000 - I/10", start="S: 999; I: 1")
    assert ends(judge, text, "S", "") == [SEEN, SEEN_WRONG]


def test_a_start_on_a_curved_stable_manifold_is_left_open(judge):
    """y = -x^2/3 is invariant, and leads to the saddle."""
    assert ends(judge, model("x: -x; y: y + x^2", "xy", "x: 3; y: -3"), "") == [OPEN]
    assert ends(judge, model("x: -x; y: y + x^2", "xy", "x: 3; y: -2.99999"), "") == [SEEN_WRONG]


def test_slow_approaches_and_cycles(judge):
    assert ends(judge, model("x: -x^3", "x", "x: -1"), "") == [SEEN]
    assert ends(judge, model("x: x^2", "x", "x: 1e-9"), "") == [SEEN_WRONG]
    assert ends(judge, model("x: -y; y: x", "xy", "x: 1e-9; y: 0"), "") == [OPEN]


def test_time_dependent_models_are_not_judged(judge):
    forced = model("x: \\exp(-t) - a x", start="x: 1", a=1)
    assert ends(judge, forced, "") == [OPEN]
    assert judge(forced, "point", "printed = ['0']") == [OPEN]
    assert judge(model("x: x \\sin(t)"), "point", "printed = ['0']") == [RIGHT]
    assert judge(forced, "threshold", "parameter = 'a'; printed = '1'") == [OPEN]


def thresholds(judge, text, parameter, *claims):
    written = [
        f"parameter = '{parameter}'; bifurcation = '{kind}'; printed = '{value}'; " + "".join(more)
        for kind, value, *more in claims
    ]
    return judge(text, "threshold", *written)


@pytest.mark.parametrize("text", [SIS, BIRTHS])
def test_a_total_moves_with_its_parameter(judge, text):
    assert thresholds(judge, text, "N", ("branch", "200"), ("branch", "250")) == [RIGHT, WRONG]
    ranges = [
        f"parameter = 'N'; present = ['S', 'I']; printed = ['{x}', '400']" for x in (200, 100)
    ]
    assert judge(text, "range", *ranges) == [RIGHT, WRONG]


def test_a_total_moves_under_continuation(judge):
    text = model("S: \\tanh(I) - S I; I: S I - \\tanh(I)", start="S: N - 0.1; I: 0.1", N=2)
    assert thresholds(judge, text, "N", ("branch", "1.00")) == [SEEN]


def test_a_point_belongs_to_the_branches_that_reach_it(judge):
    three = model("x: x (a - 1 - x); y: y (1 - y)", a=2)
    claims = [("branch", "1.00", f"present = {list(names)}") for names in ("x", "xy", "y")]
    assert thresholds(judge, three, "a", *claims) == [SEEN, SEEN, RIGHT]
    apart = model("x: x (a - 1 - x + 5 y); y: y (1 - y)", a=2)
    assert thresholds(judge, apart, "a", claims[1]) == [SEEN_WRONG]
    fold = model("x: a - 1 - x^2", "x", a=2)
    assert thresholds(judge, fold, "a", ("fold", "1.00", "present = ['x']")) == [SEEN]


def test_an_outcome_needs_a_fold_that_the_start_feels(judge):
    # The folds of a = 10 + x^3 - 3x are at a = 8 and 12; from below, the run jumps at 12.
    cubic = model("x: a - 10 + 3 x - x^3", "x", "x: -3", a=10)
    claims = [("outcome", "8.00"), ("outcome", "12.00"), ("fold", "8.00"), ("outcome", "10.00")]
    assert thresholds(judge, cubic, "a", *claims) == [SEEN_WRONG, SEEN, RIGHT, SEEN_WRONG]
    pitchfork = model("x: (a - 1) x - x^3", "x", "x: 1", a=2)
    assert thresholds(judge, pitchfork, "a", ("outcome", "1.0")) == [SEEN]
    no_rival = model("x: x (a - x); y: y (x - 1 - y)", start="x: 3; y: 0", a=2)
    assert thresholds(judge, no_rival, "a", ("outcome", "1.0")) == [SEEN_WRONG]
    assert thresholds(judge, SIR, "b", ("outcome", "1.1")) == [OPEN]


def test_a_change_that_is_no_fold_or_branch_point_is_left_open(judge):
    assert thresholds(judge, model("x: a - 1 - x", a=2), "a", ("bifurcation", "1.0")) == [OPEN]


def test_a_range_is_not_stable_through_a_degenerate_point(judge):
    touching = model("x: x^3 - (a - 2)^2 x", "x", a=1)
    assert judge(touching, "range", "parameter = 'a'; present = []; printed = ['1', '3']") == [OPEN]


def test_a_range_that_is_reached_on_a_face(judge):
    text = model("x: x (a - x); y: y (2 x - 1 - y)", start="x: 3; y: 0", a=1)
    claim = "parameter = 'a'; present = ['x']; printed = ['1', '2']"
    assert judge(text, "range", claim, claim + "; holds = 'converges'") == [WRONG, SEEN]


def control(rates, bounds, aim, start="", real=""):
    return model(rates, real, start, f"[control]\nbounds = {{ {bounds} }}\n{aim}")


def optima(judge, text, mode, *tables):
    return judge(text, "optimum", *(f"mode = {mode}; printed = {{ {t} }}" for t in tables))


def test_an_objective_that_grows_towards_a_pole(judge):
    text = control("x: 1 - (2 - u) x", "u = [0, 2]", "profit = 'x - u'")
    claims = ["objective = '0.50'", "u = '0.00'", "objective = '1000'"]
    assert optima(judge, text, "'steady'", *claims) == [WRONG] * 3


def test_a_supremum_that_is_not_reached_is_not_wrong(judge):
    text = control("x: 1 - u x", "u = [0, 1]", "profit = 'x/(1 + x)'")
    assert optima(judge, text, "'steady'", "objective = '1.00'", "objective = '0.50'") == [
        OPEN,
        WRONG,
    ]


def test_tied_optima(judge):
    twins = control("x: u - x", "u = [0, 4]", "cost = '(x - 1)^2 (x - 3)^2'")
    claims = [f"u = '{u}'" for u in ("1.0", "3.0", "2.0")]
    assert optima(judge, twins, "'steady'", *claims) == [RIGHT, RIGHT, WRONG]
    shared = control("x: x (1 - x - u - v)", "u = [0, 1], v = [0, 1]", "profit = '(u + v) x'")
    claims = ["u = '0.13', v = '0.37'", "u = '0.13', v = '0.47'"]
    assert optima(judge, shared, "'steady'", *claims) == [RIGHT, WRONG]


def test_an_optimum_that_is_not_rational(judge):
    gompertz = control("x: x \\ln(5/x) - u x", "u = [0, 4]", "profit = 'u x'")
    claims = [f"objective = '{5 / math.e:.4f}'", "objective = '1.7'"]
    assert optima(judge, gompertz, "'steady'", *claims) == [SEEN, SEEN_WRONG]
    endless = control("x: 1 - u x", "u = [0, 1]", "profit = '\\ln(x)'")
    assert optima(judge, endless, "'steady'", "objective = '0.00'") == [SEEN_WRONG]


def test_a_horizon_that_is_shown_global(judge):
    text = control("x: u", "u = [-9, 9]", "cost = 'x^2 + u^2'", "x: 1", "x")
    claims = [f"objective = '{value}'" for value in (f"{math.tanh(2):.4f}", "0.99", "0.90")]
    assert optima(judge, text, "'horizon'; until = '2'", *claims) == [SEEN, SEEN_WRONG, SEEN_WRONG]


def test_a_local_horizon_refutes_only_what_it_beats(judge):
    """Invest until T - 1, then consume: exp(T - 1). The idle second state rules out the grid."""
    text = control("x: u x; y: -y", "u = [0, 1]", "profit = '(1 - u) x'", "x: 1; y: 1")
    claims = [f"objective = '{value}'" for value in ("2.000", "2.718", "3.000")]
    assert optima(judge, text, "'horizon'; until = '2'", *claims) == [SEEN_WRONG, OPEN, OPEN]
