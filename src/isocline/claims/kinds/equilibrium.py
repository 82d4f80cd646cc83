"""The claim that a formula is one coordinate of an equilibrium, or that a tuple is all of it."""

from dataclasses import replace
from functools import partial

import sympy as sp

from isocline.claims.claim import Claim
from isocline.claims.corrections.forms import coordinates_of, resolved
from isocline.claims.facts.formulas import NoClosedForm
from isocline.claims.finding import Finding
from isocline.claims.formulas import Quantity, judge_formula
from isocline.claims.kind import PLACE_KEYS, kind
from isocline.claims.together import judge_together
from isocline.names import star
from isocline.read.formula.arrays import coordinates
from isocline.symbolic.coordinates import Coordinate


@kind("equilibrium", "state", "order", *PLACE_KEYS)
def _equilibrium(claim: Claim) -> Finding:
    if "state" not in claim.table and _is_tuple(claim):
        return _whole(claim)
    claim.require_present()
    x, question = claim.state("state"), claim.question
    value = question.point[x]
    others = [y for y in claim.model.states if y != x]
    claim.refuse_labels([*others, *map(star, others), *claim.model.parameters], "state")
    coordinate = Quantity(star(x), question.term(value), partial(_forms, claim, x))
    finding = judge_formula(claim, coordinate)
    if finding.slip is None or finding.right:
        return finding
    # The correction had no formula to show. Say so, if that is because there is none.
    solutions = _solutions(claim, x)
    if solutions and len(_forms(claim, x)) == 1:
        return replace(finding, summary=(NoClosedForm(solutions[0].degree),))
    return finding


def _is_tuple(claim: Claim) -> bool:
    return isinstance(claim.table.get("printed"), list) or "," in claim.table.text("printed")


def _whole(claim: Claim) -> Finding:
    """All coordinates must be those of one branch. The zeros tell which states are absent."""
    states, texts = claim.model.states, claim.table.texts("printed")
    if not isinstance(claim.table.get("printed"), list):
        with claim.table.at("printed"):
            texts = coordinates(texts[0])
    if len(texts) != len(states):
        mend = f"Give one for each of {', '.join(map(str, states))}."
        raise claim.table.error("printed", f"the point has {len(texts)} coordinates", mend)
    order = claim.ordered("order", states)
    printed = [claim.formula(text=text) for text in texts]
    if claim.present is None:
        present = [x.name for x, e in zip(order, printed) if e != 0]
        claim = replace(
            claim, table=replace(claim.table, data=claim.table.data | {"present": present})
        )
    point, term = claim.question.point, claim.question.term
    quantities = [Quantity(star(x), term(point[x]), partial(_forms, claim, x)) for x in order]
    return judge_together(claim, printed, quantities)


def _solutions(claim: Claim, x: sp.Symbol) -> list[Coordinate]:
    """How x* follows from the parameters, in each family with these states present."""
    families, value = coordinates_of(claim.model, claim.present), claim.question.point[x]
    return [c for family in families for c in family if c.symbol == value]


def _forms(claim: Claim, x: sp.Symbol) -> list[sp.Expr]:
    """x* itself, and then its closed forms."""
    point = claim.question.point
    by_total = claim.question.level.dependent.get(x)
    if by_total is not None:
        return [point[x], by_total.xreplace(point)]
    forms = [point[x]]
    for solution in _solutions(claim, x):
        for root in solution.values:
            forms += resolved(claim, root)
    return forms
