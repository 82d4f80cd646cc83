"""Claims on the control problem: hamiltonian, adjoint and switching."""

import re
from dataclasses import replace

import sympy as sp

from isocline.claims.claim import Claim, Finding, Kind, require
from isocline.claims.correction import judge
from isocline.display import Rate
from isocline.names import find
from isocline.symbolic.pontryagin import Problem, gradient, hamiltonian, problem_of

_FIELDS = ("adjoints", "current_value")


def _setting(claim: Claim) -> tuple[Claim, Problem, list[sp.Symbol], sp.Expr]:
    """The claim with the paper's adjoints in scope, and the weight of the profit in its
    Hamiltonian.
    """
    with claim.table.at("kind"):
        problem = problem_of(claim.model)
    adjoints = claim.new_symbols("adjoints")
    require(
        len(adjoints) == len(problem.states),
        claim,
        "adjoints",
        f"adjoints must name one for each of {', '.join(map(str, problem.states))}",
    )
    is_current = claim.table.get("current_value", bool, False)
    weight = (
        sp.S.One if is_current else sp.exp(-problem.discount * (claim.model.time or sp.Symbol("t")))
    )
    return (
        replace(claim, notation=claim.notation.with_functions(adjoints, problem.controls)),
        problem,
        adjoints,
        problem.sense * weight,
    )


def _hamiltonian(claim: Claim) -> Finding:
    claim, problem, adjoints, weight = _setting(claim)
    return judge(
        claim,
        sp.Symbol("H"),
        claim.formula(),
        [hamiltonian(problem, adjoints, weight)],
        at_rest=False,
    )


def _adjoint(claim: Claim) -> Finding:
    claim, problem, adjoints, weight = _setting(claim)
    with claim.table.at("state"):
        x = find(claim.table.text("state"), problem.states, "state")
    own, slope = adjoints[problem.states.index(x)], gradient(problem, adjoints, x, weight)
    if claim.table.get("gradient", bool, False):
        return judge(claim, sp.Symbol(f"H_{x}"), claim.formula(), [slope], at_rest=False)
    drift = problem.discount * own if claim.table.get("current_value", bool, False) else 0
    return judge(
        claim,
        Rate(own),
        claim.formula(),
        [sp.Add(drift, *(-term for term in sp.Add.make_args(slope)))],
        at_rest=False,
    )


def _switching(claim: Claim) -> Finding:
    claim, problem, adjoints, weight = _setting(claim)
    with claim.table.at("control"):
        u = find(claim.table.text("control"), problem.controls, "control")
    return judge(
        claim,
        sp.Symbol(f"H_{u}"),
        claim.formula(text=re.sub(r"=\s*0[\s.,$]*$", "", claim.table.text("printed"))),
        [gradient(problem, adjoints, u, weight)],
        at_rest=False,
    )


KINDS = {
    "hamiltonian": Kind(_hamiltonian, _FIELDS),
    "adjoint": Kind(_adjoint, ("state", "gradient", *_FIELDS)),
    "switching": Kind(_switching, ("control", *_FIELDS)),
}
