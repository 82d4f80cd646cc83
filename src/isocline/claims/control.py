"""Claims on the control problem: hamiltonian, adjoint, switching and optimum."""

import re
from dataclasses import replace
from typing import Any

import sympy as sp

from isocline.claims.claim import NUMBER_FIELDS, Claim, Finding, Kind, require
from isocline.claims.correction import judge
from isocline.claims.numbers import numbers_finding, read_number
from isocline.display import Rate
from isocline.names import find
from isocline.numeric.optimize import MODES, optimize
from isocline.read.toml import read_bounds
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


def _optimum(claim: Claim) -> Finding:
    table, model, mode = (
        claim.table.table("printed"),
        claim.at_numbers(),
        claim.choice("mode", MODES),
    )
    require(
        bool(table.data),
        claim,
        "printed",
        "printed is missing",
        "Write printed = { objective = '355', E = '0.5' }.",
    )
    until = (
        float(read_number(claim, claim.table.text("until"), "until").value)
        if "until" in claim.table
        else None
    )
    bounds = read_bounds(claim.table.table("bounds"), claim.notation.model_scope)
    found = optimize(
        model,
        mode,
        until=until,
        bounds=bounds,
        constraints=[claim.meaning(r, False) for r in claim.inequalities("constraints")],
    )
    if found.objective is None or not found.complete:
        return Finding("undecided", ("The optimum could not be certified. ", *found.warnings))
    known: dict[str, Any] = {"objective": found.objective, **found.point}
    if mode != "horizon":
        known |= {**found.controls, **{f"price_{x}": price for x, price in found.adjoints.items()}}
    with claim.table.at("printed"):
        names = [find(name, map(sp.Symbol, known), "optimal quantity") for name in table]
    printed = [read_number(claim, table.text(name)) for name in table]
    return numbers_finding(names, printed, [known[name.name] for name in names])


KINDS = {
    "hamiltonian": Kind(_hamiltonian, _FIELDS),
    "adjoint": Kind(_adjoint, ("state", "gradient", *_FIELDS)),
    "switching": Kind(_switching, ("control", *_FIELDS)),
    "optimum": Kind(_optimum, ("mode", "until", "bounds", "constraints", *NUMBER_FIELDS)),
}
