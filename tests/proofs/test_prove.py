"""Proofs are checked again with SymPy, and counterexamples with NumPy and SciPy."""

import numpy as np
import pytest
import sympy as sp
from conftest import model_of, same
from scipy.integrate import solve_ivp

import isocline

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
    assert [same(*pair) for pair in zip(weights.values(), true)] == [True] * 5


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
    proof = isocline.prove(model, "positive")
    assert (proof.verdict, proof.standing) == ("undecided", None)
    assert "No counterexample was found, but no proof either." in str(proof)


def test_a_model_that_no_method_covers_says_why():
    t = sp.Symbol("t")
    proof = isocline.prove(model_of({"x": "x*(2 + sin(t) - x)"}, time=t), "bounded")
    assert proof.verdict == "undecided" and "The equations depend on time" in str(proof)


@pytest.mark.parametrize(
    ("statement", "keys"),
    [
        ("positive", ["rates_at_zero"]),
        ("bounded", ["weights", "rate", "ceiling", "uniform"]),
        ("stable", ["method"]),
        ("globally-stable", ["function", "derivative"]),
        ("no-cycles", ["dulac", "divergence"]),
    ],
)
def test_the_keys_of_a_certificate(statement, keys):
    proof = isocline.prove(model_of(LOGISTIC), statement, for_all=True)
    assert repr(proof.verdict) == "'proved'"
    assert list(proof.certificate) == keys and proof.witness == {}


def test_the_keys_of_a_witness_and_its_command():
    proof = isocline.prove(model_of({"x": "x*(1 - x) - h"}), "positive", for_all=True)
    assert proof.witness == {
        "command": ["simulate", "--until", "0.1", "--initial", "x=0"],
        "parameters": {sp.Symbol("h"): 1},
        "state": {sp.Symbol("x"): 0},
    }
    assert proof.command.endswith("--until 0.1 --initial x=0 --set h=1")
