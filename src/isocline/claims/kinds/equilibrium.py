"""The claim that a formula is one coordinate of an equilibrium."""

from dataclasses import replace
from functools import partial

import sympy as sp

from isocline.claims.claim import Claim
from isocline.claims.corrections.forms import coordinates_of, resolved
from isocline.claims.facts.formulas import NoClosedForm
from isocline.claims.finding import Finding
from isocline.claims.formulas import Quantity, judge_formula
from isocline.claims.kind import PLACE_KEYS, kind
from isocline.names import star
from isocline.symbolic.coordinates import Coordinate


@kind("equilibrium", "state", *PLACE_KEYS)
def _equilibrium(claim: Claim) -> Finding:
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
