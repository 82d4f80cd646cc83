"""One coordinate of an equilibrium."""

from dataclasses import replace

import sympy as sp

from isocline.claims.claim import PLACE_FIELDS, Claim, Finding, Kind
from isocline.claims.forms import coordinates_of, resolved
from isocline.claims.verdicts import in_chain, judge
from isocline.names import star
from isocline.symbolic.coordinates import Coordinate


def _equilibrium(claim: Claim) -> Finding:
    claim.require_present()
    x, question = claim.state("state"), claim.question
    value = question.point[x]
    others = [y for y in claim.model.states if y != x]
    claim.refuse_labels([*others, *map(star, others), *claim.model.parameters], "state")

    def coordinates() -> list[Coordinate]:
        chains = coordinates_of(claim.model, claim.present)
        return [c for chain in chains for c in chain if c.symbol == value]

    def forms() -> list[sp.Expr]:
        total = question.level.dependent.get(x)
        if total is not None:
            return [value, total.xreplace(question.point)]
        return [
            value,
            *(form for c in coordinates() for v in c.values for form in resolved(claim, v)),
        ]

    finding = in_chain(
        claim.members(), lambda printed: judge(claim, star(x), printed, question.term(value), forms)
    )
    if "slip" not in finding.data or finding.right or not coordinates() or forms()[1:]:
        return finding
    summary = "This coordinate has no such closed form"
    if degree := coordinates()[0].degree:
        summary += f"; it is a root of a polynomial of degree {degree}"
    return replace(finding, summary=(f"{summary}.",))


KIND = Kind(_equilibrium, ("state", *PLACE_FIELDS))
