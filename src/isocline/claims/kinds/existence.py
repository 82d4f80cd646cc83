"""Conditions for an equilibrium to exist, or for one of its coordinates to be positive."""

from collections.abc import Iterator
from dataclasses import replace

import sympy as sp

from isocline.claims.claim import PLACE_FIELDS, Claim, Finding, Kind, relation_rows, require
from isocline.claims.forms import coordinates_of
from isocline.claims.logic import directions, implication
from isocline.claims.verdicts import argued
from isocline.model.calculus import per_capita
from isocline.model.expressions import substituted, symbols_in
from isocline.names import STAR, star
from isocline.phrases import Row
from isocline.proofs.decision import Decision
from isocline.proofs.theorems import decide_theorem
from isocline.proofs.witness import rules_in
from isocline.verify.rules.existence import Twins


def _coordinate_is_positive(claim: Claim, hypotheses: list[sp.Rel]) -> Decision:
    """The coordinate may be zero, on its own branch: where the state's growth per head is zero."""
    x = claim.state("state")
    require(x in (claim.present or ()), claim, "state", f"{x} is not present at this equilibrium")
    question = replace(claim.question, unsigned=frozenset([x]))
    rate = question.rates[x]
    if (growth := per_capita(rate, x)) != rate:
        hypotheses = [*hypotheses, sp.Eq(substituted(growth, question.point), 0, evaluate=False)]
    elif substituted(rate, {x: sp.S.Zero}).equals(0):
        hypotheses = [*hypotheses, sp.Ne(star(x), 0, evaluate=False)]
    return implication(question, hypotheses, [sp.Gt(star(x), 0, evaluate=False)])


def _exists(claim: Claim, hypotheses: list[sp.Rel]) -> Decision:
    is_plain = not any(s.name.endswith(STAR) for s in symbols_in(hypotheses))
    cause = "the conditions use the equilibrium's own coordinates"
    require(
        is_plain,
        claim,
        "printed",
        cause,
        "Name the coordinate that they make positive: state = ...",
    )
    branch, question = claim.question.given, replace(claim.question, given=tuple(hypotheses))
    return decide_theorem(
        question, question.existence(claim.table.get("unique", bool, False), branch)
    )


def _right_conditions(claim: Claim) -> tuple[Row, ...]:
    chains = coordinates_of(claim.model, claim.present)
    if not chains or claim.question.level.dependent:
        return ()
    coordinates = list(chains[0])
    if "state" in claim.table:
        coordinates = [c for c in coordinates if c.symbol == star(claim.state("state"))]
    elif not all(c.values for c in coordinates):
        return ()
    return relation_rows(
        [
            r
            for c in coordinates
            for r in c.conditions
            if isinstance(r, sp.Rel) and r.args != (c.symbol, 0)
        ]
    )


def _existence(claim: Claim) -> Finding:
    claim.require_present()
    printed, given = claim.inequalities("printed"), claim.inequalities("given")
    conditions, extra = ([claim.meaning(r) for r in side] for side in (printed, given))
    forward, backward = directions(claim)
    failures = []

    def decisions() -> Iterator[Decision]:
        if forward:
            failures.append("The conditions are not sufficient.")
            sufficiency = _coordinate_is_positive if "state" in claim.table else _exists
            yield sufficiency(claim, conditions + extra)
        if backward and conditions:
            failures.append("The conditions are not necessary.")
            yield implication(claim.question, extra, conditions)

    require(forward or bool(conditions), claim, "printed", "printed is missing")
    finding = argued(decisions(), relation_rows(printed), "", given)
    if finding.verdict != "wrong":
        return finding
    summary = finding.summary if "vacuous" in finding.data else (failures[-1],)
    if any(isinstance(rule, Twins) for rule in rules_in(finding.decisions[0].certificate)):
        return replace(finding, summary=("The conditions do not make it unique.",))
    return replace(finding, summary=summary, right=_right_conditions(claim))


KIND = Kind(_existence, ("state", "logic", "unique", *PLACE_FIELDS))
