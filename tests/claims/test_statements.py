"""Each claim has one exact meaning. The expected verdicts are worked by hand in the comments."""

import json

import pytest
import sympy as sp

import isocline
from isocline.proofs import theorems
from isocline.proofs.methods.lyapunov import functions
from isocline.verify.rules.attraction import Summand
from isocline.verify.terms import TWO

HARVEST = "[equations]\nx = 'r*x*(1 - x/K) - h*x'\n"
QUOTA = "[equations]\nx = 'r*x*(1 - x/K) - h'\n"
SIR = "[equations]\nS = 'A - b*S*I - d*S'\nI = 'b*S*I - (g + d)*I'\nR = 'g*I - d*R'\n"
CLOSED = (
    "[equations]\nS = 'g*I - b*S*I'\nI = 'b*S*I - g*I'\n"
    "[parameters]\nb = 1\ng = 2\nM = 5\n[initial]\nS = 'M - 1'\nI = 1\n"
)
BIRTHS = "totals = ['S + I = N']\n[equations]\nS = 'd*N - b*S*I/N - d*S'\nI = 'b*S*I/N - d*I'\n"
YIELD = (
    "[equations]\nS = '(d - m*S)*x/Y'\nx = '(m*S - d)*x'\n"
    "[parameters]\nF = 1\n[initial]\nS = 'F'\nx = 'F'\n"
)
VECTORS = "infected = ['x', 'y']\n[equations]\nx = 'a*y*(1 - x) - r*x'\ny = 'c*x*(1 - y) - g*y'\n"
PITCHFORK = "real = ['x']\n[equations]\nx = 'a*x - x^3'\n"
FORCED = "[equations]\nx = 'x*(2 + sin(t)) - x^2'\n"
BOTH, ALL = ["S", "I"], ["S", "I", "R"]


@pytest.fixture
def judge(write, tmp_path):
    def one(model, kind, printed, **fields):
        claim = {"kind": kind, "printed": printed, **fields}
        lines = [f"{key} = {toml(value)}" for key, value in claim.items()]
        path = write("claims.toml", model + "[[claim]]\n" + "\n".join(lines))
        (verdict,) = review = isocline.check(path, certificates=tmp_path / "c.json")
        assert verdict.verdict in str(review)
        if verdict.verdict in ("correct", "wrong"):
            assert verdict.standing == "verified"
            verification = isocline.verify_certificates(tmp_path / "c.json")
            assert verification.passed and len(verification) > 0
        return verdict.finding

    return one


def toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {item}" for key, item in value.items()) + "}"
    return json.dumps(value)


CASES = {
    # At r = h the equation is x' = -r x^2/K: no equilibrium is positive, and x tends to 0.
    "weak existence": (HARVEST, "existence", "r >= h", {"present": ["x"]}, "wrong"),
    "strict existence": (HARVEST, "existence", "r > h", {"present": ["x"]}, "correct"),
    "weak coordinate": (HARVEST, "existence", "r >= h", {"present": ["x"], "state": "x"}, "wrong"),
    "weak permanence": (HARVEST, "theorem", "permanent", {"given": "r >= h"}, "wrong"),
    "weak extinction": (
        HARVEST,
        "stability",
        "globally-stable",
        {"present": [], "given": "r <= h"},
        "correct",
    ),
    "two weak": (HARVEST, "inequality", "h > r", {"given": ["h >= r", "h <= r"]}, "wrong"),
    "equality": (HARVEST, "inequality", "h > r", {"given": "h = 2*r"}, "correct"),
    "not equal": (HARVEST, "inequality", "(h - r)^2 > 0", {"given": "h != r"}, "correct"),
    "square": (HARVEST, "inequality", "(h - r)^2 > 0", {}, "wrong"),
    # Solutions tend to K (1 - h/r) or to 0, and never to K.
    "strict bound": (HARVEST, "bound", "x < K", {}, "correct"),
    "attained bound": (HARVEST, "bound", "x < K*(1 - h/r)", {"given": "r > h"}, "wrong"),
    "own symbol": (HARVEST, "bound", "x <= M", {"given": "K < M", "symbols": ["M"]}, "correct"),
    "beside values": (
        HARVEST,
        "theorem",
        "permanent",
        {"given": "r > h", "values": {"r": 1, "h": 2, "K": 1}},
        "undecided",
    ),
    # V' = -2 r x (x - x*)^2/K is zero only at the equilibrium.
    "strict derivative": (
        HARVEST,
        "derivative",
        "0",
        {"function": "(x - x^*)^2", "present": ["x"], "relation": "<"},
        "correct",
    ),
    "constant function": (
        CLOSED,
        "derivative",
        "0",
        {"function": "S + I", "relation": "<"},
        "wrong",
    ),
    "time": (HARVEST, "derivative", "x + t*(r*x*(1 - x/K) - h*x)", {"function": "t*x"}, "correct"),
    "time left out": (
        HARVEST,
        "derivative",
        "t*(r*x*(1 - x/K) - h*x)",
        {"function": "t*x"},
        "wrong",
    ),
    "time is no parameter": (
        FORCED,
        "equilibrium",
        "2 + sin(t)",
        {"present": ["x"], "state": "x"},
        "undecided",
    ),
    # The quota's equilibria are K (1 +- sqrt(1 - 4 h/(r K)))/2, and the upper one is stable.
    "upper branch": (
        QUOTA,
        "stability",
        "stable",
        {"present": ["x"], "branch": "x^* > K/2"},
        "correct",
    ),
    "every branch": (QUOTA, "stability", "stable", {"present": ["x"]}, "wrong"),
    "other branch": (
        QUOTA,
        "equilibrium",
        "K*(1 + sqrt(1 - 4*h/(r*K)))/2",
        {"present": ["x"], "state": "x", "branch": "x^* < K/2"},
        "wrong",
    ),
    "two exist": (QUOTA, "existence", "4*h < r*K", {"present": ["x"]}, "correct"),
    "not unique": (QUOTA, "existence", "4*h < r*K", {"present": ["x"], "unique": True}, "wrong"),
    "real twins": (PITCHFORK, "existence", "a > 0", {"present": ["x"], "unique": True}, "wrong"),
    "real sign": (PITCHFORK, "inequality", "x^* > 0", {"present": ["x"]}, "wrong"),
    # R0 = b A/(d (g + d)), and S* = A/(d R0).
    "R0 given": (SIR, "stability", "stable", {"present": ["S"], "given": "R_0 < 1"}, "correct"),
    "R0 at one": (SIR, "existence", "R_0 >= 1", {"present": ALL}, "wrong"),
    "R0 iff": (
        SIR,
        "existence",
        "R_0 > 1",
        {"present": ALL, "logic": "iff", "unique": True},
        "correct",
    ),
    "chain": (
        SIR,
        "equilibrium",
        "S^* = (g + d)/b = A/(d*R_0)",
        {"present": ALL, "state": "S"},
        "correct",
    ),
    "false link": (
        SIR,
        "equilibrium",
        "S^* = g/b = A/(d*R_0)",
        {"present": ALL, "state": "S"},
        "wrong",
    ),
    "named link": (
        SIR,
        "equilibrium",
        "S^* = b = (g + d)/b",
        {"present": ALL, "state": "S"},
        "wrong",
    ),
    "chain to a number": (SIR, "r0", "R_0 = b*A/(d*(g + d)) = 1.5", {}, "unreadable"),
    "a factor": (SIR, "charpoly", "(z + d)^2", {"present": ["S"], "variable": "z"}, "correct"),
    "no factor": (SIR, "charpoly", "(z + d)*(z + g)", {"present": ["S"], "variable": "z"}, "wrong"),
    # On S + I = M the endemic state is (g/b, M - g/b).
    "total": (CLOSED, "equilibrium", "M - g/b", {"present": BOTH, "state": "I"}, "correct"),
    "total's threshold": (CLOSED, "existence", "b*M > g", {"present": BOTH}, "correct"),
    "stable on a level": (CLOSED, "stability", "stable", {"present": BOTH}, "correct"),
    "total moves": (
        CLOSED,
        "stability",
        "stable",
        {"present": ["S"], "values": {"M": 1.5}},
        "correct",
    ),
    "total stays": (CLOSED, "stability", "stable", {"present": ["S"], "values": {"M": 5}}, "wrong"),
    "declared total": (BIRTHS, "identity", "S + I = N", {"free_states": True}, "correct"),
    "weights with parameters": (
        YIELD,
        "equilibrium",
        "F + Y*(F - d/m)",
        {"present": ["S", "x"], "state": "x"},
        "correct",
    ),
    "region": (VECTORS, "theorem", "bounded", {"region": ["x <= 1", "y <= 1"]}, "correct"),
    "region as given": (VECTORS, "theorem", "bounded", {"given": ["x + y <= a"]}, "undecided"),
    "generations": (VECTORS, "r0", "sqrt(a*c/(r*g))", {}, "correct"),
    "Macdonald": (VECTORS, "r0", "a*c/(r*g)", {}, "correct"),
    "two conventions": (VECTORS, "r0", "R_0 = sqrt(a*c/(r*g)) = a*c/(r*g)", {}, "wrong"),
    "one convention": (VECTORS, "r0", "R_0 = a*c/(r*g) = (a/r)*(c/g)", {}, "correct"),
    "another state": (
        SIR,
        "equilibrium",
        "I^* = (g + d)/b",
        {"present": ALL, "state": "S"},
        "unreadable",
    ),
    "another entry": (SIR, "jacobian", "J_{12} = b*I", {"entry": [2, 1]}, "unreadable"),
    "its own entry": (SIR, "jacobian", "J_{21} = b*I", {"entry": [2, 1]}, "correct"),
    "another rate": (
        SIR,
        "derivative",
        r"\frac{dS}{dt} = g*I - d*R",
        {"function": "R"},
        "unreadable",
    ),
    "its own rate": (SIR, "derivative", "dR/dt = g*I - d*R", {"function": "R"}, "correct"),
    "another threshold": (VECTORS, "r0", "a*c/r", {}, "wrong"),
    # 22/7 - pi is 0.00126...
    "pi": (HARVEST, "inequality", r"\pi r < 22 r/7", {}, "correct"),
    "pi is not rounded": (HARVEST, "identity", r"\pi r = 3.141592653589793 r", {}, "wrong"),
}


@pytest.mark.parametrize(
    ("model", "kind", "printed", "fields", "verdict"), CASES.values(), ids=CASES
)
def test_meaning(judge, model, kind, printed, fields, verdict):
    assert judge(model, kind, printed, **fields).verdict == verdict


def test_a_counterexample_to_a_weak_hypothesis_is_on_its_boundary(judge):
    values = judge(HARVEST, "theorem", "permanent", given="r >= h").witness["parameters"]
    assert values[sp.Symbol("r")] == values[sp.Symbol("h")]


def test_only_what_never_holds_is_vacuous(judge):
    model = "assume = ['h >= r']\n" + HARVEST
    assert judge(model, "theorem", "bounded", given="h < r").is_vacuous
    assert judge(model, "theorem", "bounded", given="h <= r").verdict == "correct"


def test_a_branch_is_not_accused_because_its_radicals_differ(judge):
    """At a = -1 the formula is sqrt(3) sqrt(2), and the equilibria have x^2 = 6."""
    source = "real = ['x', 'y', 'a']\n[equations]\nx = 'x - x^3/3 - y'\ny = 'x - a*y'\n"
    finding = judge(source, "equilibrium", "sqrt(3)*sqrt(1 - 1/a)", present=["x", "y"], state="x")
    assert finding.verdict in ("correct", "undecided")
    other = judge(source, "equilibrium", "sqrt(2)*sqrt(1 - 1/a)", present=["x", "y"], state="x")
    assert other.verdict == "wrong"


@pytest.mark.parametrize(
    ("high", "verdict"), [("19", "correct"), ("19.13", "correct"), ("20", "wrong")]
)
def test_the_end_of_a_range_is_excused_only_by_rounding(write, high, verdict):
    """The fold is at h = 34 * 9/16 = 19.125."""
    model = "[equations]\nx = '34*x*(1 - x/4)*(x - 1) - h*x'\n[parameters]\nh = 1\n"
    claim = (
        f"[[claim]]\nkind = 'range'\nparameter = 'h'\npresent = ['x']\nprinted = ['1', '{high}']"
    )
    assert isocline.check(write("c.toml", model + claim))[0].verdict == verdict


def test_dulacs_criterion_does_not_cross_a_pole(judge):
    """The divergence is -2, and the unit circle is a periodic orbit."""
    source = (
        "real = ['x', 'y']\n[equations]\nx = 'x/(x^2 + y^2) - x - y'\ny = 'y/(x^2 + y^2) - y + x'\n"
    )
    assert judge(source, "theorem", "no-cycles").verdict != "correct"
    without_pole = "real = ['x', 'y']\n[equations]\nx = '-x - y'\ny = 'x - y'\n"
    assert judge(without_pole, "theorem", "no-cycles").verdict == "correct"


def test_a_formula_leaves_out_only_special_parameters(judge):
    """At a = b every x is at rest."""
    finding = judge(
        "[equations]\nx = '(a - b)*(1 - x)'\n", "equilibrium", "1", present=["x"], state="x"
    )
    (decision,) = finding.decisions
    (exception,) = map(decision.names.expression, decision.statement.exceptions)
    assert finding.verdict == "correct" and sp.solve(exception, "a") == [sp.Symbol("b")]


def test_a_corrupted_weight_proves_nothing(monkeypatch):
    model = isocline.load("hasibuan2023")
    honest = functions._summands

    def corrupted(setting, candidate):
        first, *others = honest(setting, candidate)
        return (Summand(TWO * first.weight, first.shape, first.states), *others)

    def rules(proof):
        return str(proof._decision.certificate).count("Lyapunov(summands")

    assert rules(isocline.prove(model, "globally-stable", for_all=True)) == 1
    monkeypatch.setattr(functions, "_summands", corrupted)
    assert rules(isocline.prove(model, "globally-stable", for_all=True)) == 0


def test_a_search_that_lies_is_not_believed(monkeypatch, write):
    """It answers every question with the proof of another."""
    model = isocline.load(write("m.toml", HARVEST))
    other = isocline.prove(model, "positive", for_all=True)._decision.certificate
    monkeypatch.setattr(theorems, "_refutation", lambda *arguments: None)
    monkeypatch.setattr(theorems.Search, "prove", lambda *arguments: other)
    proof = isocline.prove(model, "permanent", for_all=True)
    assert (proof.verdict, proof.standing) == ("undecided", None)
    assert "the checker refused" in str(proof)


def test_prove_writes_a_certificate_that_verify_reads(run, write):
    write("m.toml", SIR)
    words = ["prove", "m.toml", "stable", "--present", "S", "--for-all", "--given", "R_0 < 1"]
    _, out, _ = run(*words, "--certificates", "c.json", "--json")
    assert (out["verdict"], out["standing"]) == ("proved", "verified")
    status, out, _ = run("verify", "c.json")
    assert status == 0 and "locally asymptotically stable" in out


def test_a_model_that_is_not_rational_says_what_its_verdict_rests_on(run, write):
    """x* = ln 3, where the slope is -ln 3."""
    write("m.toml", "[equations]\nx = 'p*x*exp(-x) - x'\n[parameters]\np = 3\n")
    _, out, _ = run("prove", "m.toml", "stable", "--json")
    assert (out["verdict"], out["standing"]) == ("proved", "exact")
    assert "no certificate" in out["text"]
