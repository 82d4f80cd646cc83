"""Lyapunov functions are differentiated again with SymPy, and evaluated with NumPy."""

import numpy as np
import pytest
import sympy as sp
from conftest import SEIR, model_of, same

import isocline
from isocline import star

SIR = {"S": "L - b*S*I - d*S", "I": "b*S*I - (g + d)*I", "R": "g*I - d*R"}
LOGISTIC = {"x": "r*x*(1 - x/K) - a*x*y", "y": "e*a*x*y - d*y"}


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


def test_an_exposed_stage_needs_the_inequality_of_the_means():
    text = str(isocline.prove(model_of(SEIR), "globally-stable", for_all=True))
    assert "arithmetic and geometric means" in text and "The equations of R are linear" in text


def test_an_irrational_equilibrium_has_its_function_in_its_own_field():
    model = model_of({"x": "1 - x*y - x", "y": "y*(3*x - y)"})
    proof = isocline.prove(model, "globally-stable")
    assert (proof.verdict, proof.standing) == ("proved", "verified")
    assert proof.certificate["function"].has(sp.log)


def test_a_first_integral_refutes_attraction():
    proof = isocline.prove(model_of({"x": "x*(2 - y)", "y": "y*(x - 3)"}), "globally-stable")
    assert proof.verdict == "refuted" and list(proof.witness["state"].values()) == [3, 2]
    assert "stays on its own level set" in str(proof)
