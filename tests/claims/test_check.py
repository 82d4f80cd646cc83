"""Verdicts on claims."""

import json

import pytest
import sympy as sp
from conftest import ROSENZWEIG, SEIR, compile_tex, needs_tex, parse
from hypothesis import given
from hypothesis import strategies as st

import isocline
from isocline.phrases import Row
from isocline.writeup.describe.claims.general import paragraph
from isocline.writeup.formats.latex import display
from isocline.writeup.formats.text import plain

VALUES = (
    "[parameters]\nr = 1\nK = 3\na = 1\nh = 1\ne = 0.45\nd = 0.3\n[initial]\nx = 1\ny = "
    "1\n[define]\nD = 'e - dh'\n"
)
BOTH = ["x", "y"]


def claims_text(equations, claims, more=""):
    tables = ["[equations]", *(f"{x} = '{rate}'" for x, rate in equations.items()), more]
    for claim in claims:
        tables += ["[[claim]]", *(f"{key} = {json.dumps(value)}" for key, value in claim.items())]
    return "\n".join(tables)


def told(finding):
    return plain(paragraph(finding.summary))


@pytest.fixture
def judge(write):
    def one(kind, printed, equations=None, more="", **fields):
        if equations is None:
            equations, more = ROSENZWEIG, VALUES + more
        claim = {"label": "c", "kind": kind, "printed": printed, **fields}
        (judged,) = isocline.check(write("claims.toml", claims_text(equations, [claim], more)))
        return judged.finding

    return one


VOLTERRA = r"y - y^* - y^*\ln\frac{y}{y^*}"
PAIRS = [
    ("jacobian", {"entry": [2, 2], "present": BOTH}, "0", "-d"),
    ("jacobian", {"entry": ["x", "y"], "present": BOTH}, "-d/e", r"-\frac{d}{a}"),
    ("equilibrium", {"present": BOTH, "state": "x"}, r"x^* = \frac{d}{aD}", r"\frac{d}{ae}"),
    (
        "equilibrium",
        {"present": BOTH, "state": "y"},
        r"\frac{r}{a}(1 - x^*/K)(1 + ahx^*)",
        r"\frac{r}{a}(1 - x^*/K)",
    ),
    ("polynomial", {"present": BOTH, "variable": "x"}, "2aDx - 2d = 0", ["aD", "d"]),
    (
        "charpoly",
        {"present": ["x"], "variable": "lambda"},
        r"(-r - \lambda)(\frac{eaK}{1 + ahK} - d - \lambda)",
        r"\lambda - r",
    ),
    ("eigenvalue", {"present": []}, "-d", "d"),
    (
        "derivative",
        {"function": VOLTERRA, "present": BOTH},
        r"\frac{ea(x - x^*)(y - y^*)}{(1 + ahx)(1 + ahx^*)}",
        r"\frac{ea(x - x^*)(y - y^*)}{(1 + ahx)^2}",
    ),
    ("derivative", {"function": "x + y/e", "relation": "<="}, "rx", "rx - dy/e - rx^2"),
    ("identity", {"present": BOTH}, "eax^* = d(1 + ahx^*)", "eax^* = d"),
    ("inequality", {"present": BOTH}, "x^* < K", "x^* < K/2"),
    ("existence", {"present": BOTH}, ["aDK > d"], ["D > 0"]),
    (
        "hurwitz",
        {"polynomial": "s^3 + A s^2 + B s + C", "variable": "s", "coefficients": ["A", "B", "C"]},
        ["A > 0", "C > 0", "AB > C"],
        ["A > 0", "B > 0", "C > 0"],
    ),
    ("stability", {"present": []}, "unstable", "stable"),
    ("stability", {"present": BOTH, "given": ["ahDK < e + dh"]}, "stable", "unstable"),
    ("theorem", {}, "bounded", "no-cycles"),
    ("bound", {}, r"x \le K", r"x \le K/2"),
    ("point", {"present": BOTH}, ["2.00", "1.0"], ["2.01", "1.0"]),
    ("number", {"present": BOTH, "formula": "x^*/K"}, "0.667", "0.668"),
    ("threshold", {"parameter": "K", "bifurcation": "hopf"}, "5.00", "2.00"),
    ("range", {"parameter": "K", "present": BOTH}, ["2.0", "5.0"], ["2.0", "6.0"]),
]


@pytest.mark.parametrize(
    ("kind", "fields", "right", "wrong"), PAIRS, ids=[pair[0] for pair in PAIRS]
)
def test_each_kind_tells_right_from_wrong(judge, kind, fields, right, wrong):
    findings = [judge(kind, printed, **fields) for printed in (right, wrong)]
    assert [f.verdict for f in findings] == ["correct", "wrong"], list(map(told, findings))
    assert told(findings[1])


def test_eigenvalues_and_runs(judge):
    """At (K, 0) they are -r, and e K/(1 + K) - d = 0.0375."""
    assert [
        judge("eigenvalues", ["-1.0", last], present=["x"]).verdict for last in ("0.0375", "0.0357")
    ] == ["correct", "wrong"]
    assert [judge("converges", "", present=present).verdict for present in (BOTH, ["x"])] == [
        "correct",
        "wrong",
    ]


@pytest.mark.parametrize(
    ("printed", "slip", "words"),
    [
        (r"r + \frac{2rx}{K} - \frac{ay}{(1 + ahx)^2}", "sign", "should be -2 r x/K"),
        (r"r - \frac{ay}{(1 + ahx)^2}", "lost term", "-2 r x/K"),
        (r"r - \frac{rx}{K} - \frac{ay}{(1 + ahx)^2}", "lost factor", "factor 2"),
        (r"r - \frac{2rx}{K} - \frac{ay}{(1 + adx)^2}", "symbol", "should be h"),
        (r"r - \frac{2rx}{K} - \frac{ay}{1 + ahx}", "exponent", "^2"),
        (r"r - \frac{2rx}{K} - \frac{ay}{(1 + ahx)^2} - d", "extra term", "-d"),
        (r"r - \frac{2rdx}{K} - \frac{ay}{(1 + ahx)^2}", "extra factor", "d should not be in"),
        (r"d - \frac{2dx}{K} - \frac{ay}{(1 + ahx)^2}", "symbol", "every d should be r"),
        (r"r + d + e - \frac{2rx}{K} - \frac{ay}{(1 + ahx)^2}", "terms", "not have d, e"),
    ],
)
def test_slips_are_named_with_a_witness(judge, printed, slip, words):
    finding = judge("jacobian", printed, entry=[1, 1])
    witness, true = finding.witness, parse(ROSENZWEIG["x"]).diff("x")
    assert finding.slip == slip and words in told(finding)
    assert true.xreplace(witness["values"]) == witness["right"] != witness["printed"]


def test_the_models_values_do_not_hide_an_error(judge):
    assert judge("jacobian", r"-\frac{hx}{1 + ahx}", entry=[1, 2]).verdict == "wrong"  # a = h = 1


def test_a_positive_factor_is_said(judge):
    finding = judge("jacobian", r"\frac{ay}{(1 + ahx)^2}", entry=[2, 1])
    assert finding.verdict == "wrong" and finding.positive_factor == sp.Symbol("e")


def test_branches(judge):
    def root(equation, printed):
        return judge("equilibrium", printed, {"x": equation}, present=["x"], state="x")

    upper = root("x*(1 - x) - h", r"\frac{1 + \sqrt{1 - 4h}}{2}")
    assert upper.verdict == "correct" and upper.is_one_branch
    assert root("r*x*(x - A)*(K - x)", "K").is_one_branch
    only = root("s + b*x - x^2", r"\frac{b + \sqrt{b^2 + 4s}}{2}")
    assert only.verdict == "correct" and not only.is_one_branch
    assert "not the feasible one" in told(root("s + b*x - x^2", r"\frac{b - \sqrt{b^2 + 4s}}{2}"))


def test_wrong_powers_in_the_papers_own_scaling(judge):
    equations = {"x": "a*x - x^2 - y + c", "y": "y*(b*x^2 - y)"}
    finding = judge(
        "polynomial", ["-(1 + b)/c", "-a/c", "1"], equations, present=BOTH, variable="x"
    )
    assert finding.wrong_powers == (1,) and finding.right[0].right == parse("a/c")


def test_r0(judge):
    verdicts = [
        judge("r0", printed, SEIR, infected=["E", "I"]).verdict
        for printed in (
            r"\frac{\beta\epsilon}{(\epsilon + d)(\gamma + d)}",
            r"\frac{\beta}{\gamma + d}",
        )
    ]
    assert verdicts == ["correct", "wrong"]


def test_adjoints(judge):
    control = '[control]\nbounds = { E = [0, 1] }\nprofit = "(p*x - c)*E"\ndiscount = "delta"'
    printed = r"-e^{-\delta t}pE %s \lambda(t)(r - 2x - E)"
    findings = [
        judge(
            "adjoint",
            printed % sign,
            {"x": "x*(r - x) - E*x"},
            control,
            adjoints=["lambda"],
            state="x",
        )
        for sign in "-+"
    ]
    assert [f.verdict for f in findings] == ["correct", "wrong"]


@needs_tex
def test_bad_claims_do_not_stop_the_others_and_the_review_compiles(run, write, tmp_path):
    claims = [
        {"label": "50% & #1_\\", "kind": "jacobian", "entry": [1, 2], "printed": "ν x"},
        {"label": "b", "kind": "jacobain", "printed": "0"},
        {"label": "c", "kind": "jacobian", "entry": [1, 9], "printed": "0"},
        {"label": "d", "kind": "jacobian", "entry": [1, 2], "printed": "0", "damaged": "cut off"},
        {"label": "e", "kind": "equilibrium", "present": ["y"], "state": "y", "printed": "1"},
        {"label": "f", "kind": "equilibrium", "present": ["x"], "state": "x", "printed": "K"},
    ]
    status, out, _ = run(
        "check", write("c.toml", claims_text(ROSENZWEIG, claims)), "--json", "--out", "review.tex"
    )
    assert status == 1 and [c["verdict"] for c in out["claims"]] == [
        *["unreadable"] * 3,
        "undecided",
        "wrong",
        "correct",
    ]
    assert "c.toml:9:" in out["claims"][0]["summary"]
    compile_tex(tmp_path / "review.tex")
    assert run("check", "c.toml", "--only", "f")[0] == 0


@given(st.randoms(use_true_random=False))
def test_what_is_derived_reads_back_and_a_changed_term_is_named(tmp_path_factory, draw):
    states, names = (
        sp.symbols("x y z")[: draw.randint(2, 3)],
        iter(sp.symbols("a b c alpha beta k1 k2 k3 mu nu r s u v w g h m")),
    )

    def term():
        shape = draw.choice(states) * draw.choice([1, *states])
        return (
            draw.choice([1, -1])
            * next(names)
            * shape
            / draw.choice([1, 1, 1 + draw.choice(states)])
        )

    model = isocline.Model(
        "random", {x: next(names) * x + sum(term() for _ in range(3)) for x in states}
    )
    i = draw.randrange(len(states))
    entry = sp.Add(*(sp.factor(t.diff(states[i])) for t in sp.Add.make_args(model.rhs[i])))
    changed = draw.choice(sp.Add.make_args(entry))
    printed = [
        (d := isocline.derive(model, budget=0.5)).jacobian[i, i].xreplace(d.abbreviations),
        entry - 2 * changed,
    ]
    claims = [
        {"kind": "jacobian", "entry": [i + 1, i + 1], "printed": display([Row(None, e)], states)}
        for e in printed
    ]
    path = tmp_path_factory.mktemp("random") / "claims.toml"
    path.write_text(claims_text(model.equations, claims))
    right, wrong = isocline.check(path)
    assert (right.verdict, wrong.verdict, wrong.finding.slip) == ("correct", "wrong", "sign")
    formulas = [part for part in paragraph(wrong.finding.summary) if isinstance(part, sp.Expr)]
    assert any(sp.simplify(part + changed) == 0 for part in formulas)


def test_a_root_is_right_also_where_another_coordinate_of_its_branch_is_zero(judge):
    growth = "m*S/(a + S + S^2/K)"
    chemostat = {"S": f"D*(A - S) - x*{growth}/Y", "x": f"({growth} - D)*x"}
    for sign in "+-":
        root = rf"\frac{{K(m - D) {sign} \sqrt{{K^2(m - D)^2 - 4aD^2K}}}}{{2D}}"
        assert (
            judge("equilibrium", root, chemostat, present=["S", "x"], state="S").verdict
            == "correct"
        )


def test_a_square_on_the_left_is_no_label(judge):
    sis = {"S": "A - b*S*I - d*S", "I": "b*S*I - g*I"}
    verdicts = [
        judge("r0", printed, sis, infected=["I"]).verdict
        for printed in (r"R_0 = \frac{bA}{dg}", r"R_0^2 = \frac{bA}{dg}")
    ]
    assert verdicts == ["correct", "wrong"]
    assert (
        judge("equilibrium", "S^2 = g/b", sis, present=["S", "I"], state="S").verdict
        == "unreadable"
    )
    assert (
        judge("equilibrium", "S^{**} = g/b", sis, present=["S", "I"], state="S").verdict
        == "correct"
    )


def test_a_list_of_coefficients_shares_its_sign(judge):
    def verdict(*printed):
        cubic = {
            "polynomial": "s^3 + A s^2 + B s + C",
            "variable": "s",
            "coefficients": list("ABC"),
        }
        return judge("hurwitz", list(printed), **cubic).verdict

    assert (verdict("A, B, C > 0", "AB > C"), verdict("A, B, C > 0")) == ("correct", "wrong")
    assert verdict("0 < A, B < 1") == "unreadable"


@pytest.mark.parametrize("printed", [r"\sqrt{(5000 - a)^2} = 5000 - a", "|4000h - a| = 4000h - a"])
def test_the_sign_of_a_root_is_not_taken_from_small_numbers(judge, printed):
    assert judge("identity", printed).verdict in ("wrong", "undecided")
    assert judge("identity", printed.replace("-", "+")).verdict == "correct"


@pytest.mark.parametrize(
    ("kind", "fields", "words"),
    [
        ("charpoly", {"variable": ["s", "z"]}, "variable is not one name"),
        ("jacobian", {"entry": ["--1", 1]}, "no state named --1"),
        ("jacobian", {"entry": ["²", 1]}, "no state named ²"),
    ],
)
def test_a_malformed_key_is_unreadable(judge, kind, fields, words):
    finding = judge(kind, "s", **fields)
    assert finding.verdict == "unreadable" and words in told(finding)
