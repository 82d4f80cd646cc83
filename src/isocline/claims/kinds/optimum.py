"""The claim that some numbers are the optimum of the control problem."""

from typing import Any

import sympy as sp

from isocline.claims.claim import NUMBER_FIELDS, Claim, Finding, Kind, require
from isocline.claims.kinds.numbers import numbers_finding, read_number
from isocline.names import find
from isocline.numeric.optimize import MODES, optimize
from isocline.read.toml import read_bounds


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
    "optimum": Kind(_optimum, ("mode", "until", "bounds", "constraints", *NUMBER_FIELDS)),
}
