"""Proofs are checked again with SymPy, and counterexamples with NumPy and SciPy."""

import numpy as np
import pytest
import sympy as sp
from conftest import SEIR, model_of, same
from scipy.integrate import solve_ivp

import isocline
from isocline import star

SIR = {"S": "L - b*S*I - d*S", "I": "b*S*I - (g + d)*I", "R": "g*I - d*R"}
LOGISTIC = {"x": "r*x*(1 - x/K) - a*x*y", "y": "e*a*x*y - d*y"}


@pytest.mark.parametrize(
    "statement", ["positive", "bounded", "permanent", "no-cycles", "globally-stable"]
)
@pytest.mark.parametrize("for_all", [True, False])
def test_hasibuan(statement, for_all):
    assert (
        isocline.prove(isocline.load("hasibuan2023"), statement, for_all=for_all).verdict
        == "proved"
    )


def test_rhiatis_weights():
    weights = isocline.prove(isocline.load("rhiati2025"), "bounded", for_all=True).certificate[
        "weights"
    ]
    true = ["1", "1", "1/beta", "1/(lambda1*(m1 - tau1))", "1/(beta*lambda2*(m2 - tau2))"]
    assert all(map(same, weights.values(), true))


@pytest.mark.parametrize(
    "equations",
    [LOGISTIC, SIR, SEIR, {**SIR, "S": SIR["S"] + " + w*R", "R": SIR["R"] + " - w*R"}],
    ids=["predation", "SIR", "SEIR", "SIRS"],
)
def test_textbook_theorems_and_their_certificates(equations):
    model = model_of(equations)
    proof = isocline.prove(model, "globally-stable", for_all=True)
    assert proof.verdict == "proved"
    values = {
        p: sp.Rational(2 + k, 7) if p.name[0] in "dgw" else 3 + k
        for k, p in enumerate(model.parameters)
    }
    at = {
        **values,
        **{star(sp.Symbol(x)): v for x, v in isocline.equilibria(model, values)[-1].point.items()},
    }
    V, claimed = (proof.certificate[key].xreplace(at) for key in ("function", "derivative"))
    true = sum(V.diff(x) * rate.xreplace(values) for x, rate in model.equations.items())
    states = np.random.default_rng(0).lognormal(size=(len(model.states), 200))
    value, mine, rate = sp.lambdify(model.states, [V, claimed, true])(*states)
    assert np.allclose(mine, rate) and (rate <= 1e-9).all() and (value > 0).all()


@pytest.mark.parametrize(
    ("equations", "real", "present", "condition"),
    [
        (SEIR, "", "S", "(epsilon + d)*(gamma + d) - beta*epsilon"),
        (LOGISTIC, "", "x", "d - e*a*K"),
        ({"x": "x*(r - a*x - b*y)", "y": "y*(s - c*x - d*y)"}, "", "x,y", "a*d - b*c"),
    ],
)
def test_sufficient_conditions_are_the_textbook_ones(equations, real, present, condition):
    proof = isocline.prove(
        model_of(equations, real=real), "globally-stable", present=present, for_all=True
    )
    assert proof.verdict == "refuted" and [
        same(c.gts - c.lts, condition) for c in proof.conditions
    ] == [True]


def test_the_lorenz_origin_attracts_below_one(lorenz):
    def verdict(*given):
        return isocline.prove(
            lorenz, "globally-stable", present="", for_all=True, given=given
        ).verdict

    assert (verdict(), verdict(sp.Symbol("rho") < 1)) == ("refuted", "proved")


def test_a_counterexample_is_an_unstable_equilibrium():
    model = isocline.load("rhiati2025")
    witness = isocline.prove(model, "globally-stable", for_all=True).witness
    at = {**witness["parameters"], **witness["state"]}
    assert (
        all(rate.xreplace(at) == 0 for rate in model.rhs)
        and all(value > 0 for value in at.values())
        and all(a.xreplace(at) for a in model.assume)
    )
    assert (
        np.linalg.eigvals(
            np.array(sp.Matrix(model.rhs).jacobian(model.states).xreplace(at), float)
        ).real.max()
        > 0
    )


def test_a_proof_on_a_face_is_no_proof_on_the_orthant():
    proof = isocline.prove(
        isocline.load("lemnaouar2019"), "globally-stable", present="x,y", scenario="fig2"
    )
    assert proof.verdict == "refuted"


def test_every_parameter_set_of_kadhim_has_an_escaping_orbit():
    model = isocline.load("kadhim2026")
    witness = isocline.prove(model, "bounded", for_all=True).witness
    f = sp.lambdify(
        [sp.Dummy(), model.states], [rate.xreplace(witness["parameters"]) for rate in model.rhs]
    )
    assert (
        witness["always"]
        and solve_ivp(f, (0, 100), [float(v) for v in witness["state"].values()]).y[0, -1] > 1e9
    )


def test_hypotheses_that_never_hold_are_vacuous():
    a, K, e, d = sp.symbols("a K e d")
    proof = isocline.prove(model_of(LOGISTIC), "stable", for_all=True, given=[d > 2 * e * a * K])
    assert proof.verdict == "refuted" and proof.is_vacuous


@pytest.mark.parametrize(
    ("K", "verdicts"),
    [(1, "proved refuted"), (3, "proved proved"), (4.5, "proved proved"), (6, "refuted proved")],
)
def test_rosenzweig_and_macarthur_on_both_sides_of_each_threshold(rosenzweig, K, verdicts):
    assert [
        isocline.prove(rosenzweig, s, {"K": K}).verdict for s in ("no-cycles", "permanent")
    ] == verdicts.split()
    assert isocline.prove(rosenzweig, "globally-stable", {"K": K}).verdict == (
        "proved" if K < 5 else "refuted"
    )


def test_neutral_cycles_and_a_quota():
    verdicts = [
        isocline.prove(isocline.load("lotka_volterra"), s, for_all=True).verdict
        for s in ("bounded", "no-cycles", "globally-stable", "permanent")
    ]
    assert verdicts == ["refuted"] * 4  # without predators the prey grows for ever
    assert (
        isocline.prove(model_of({"x": "x*(1 - x) - h"}), "positive", for_all=True).verdict
        == "refuted"
    )


def test_a_pole_refutes_nothing():
    model = model_of({"x": "x*(1 - x/7) - y", "y": "y*(1 - y/x)"})
    assert isocline.prove(model, "positive").verdict == "undecided"
