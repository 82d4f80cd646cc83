"""The claim that conditions make an equilibrium exist, or one of its coordinates positive."""

from dataclasses import replace
from functools import partial

import sympy as sp

from isocline.claims.claim import Claim
from isocline.claims.conditions import implication, judge_directions
from isocline.claims.corrections.forms import coordinates_of
from isocline.claims.facts.conditions import OnConditions
from isocline.claims.finding import Finding, Verdict, relation_rows
from isocline.claims.kind import PLACE_KEYS, kind
from isocline.model.calculus import per_capita
from isocline.model.expressions import substituted, symbols_in
from isocline.names import STAR, star
from isocline.proofs.decision import Decision
from isocline.proofs.theorems import decide_theorem
from isocline.proofs.witness import rules_in
from isocline.verify.rules.existence import Twins


@kind("existence", "state", "logic", "unique", *PLACE_KEYS)
def _existence(claim: Claim) -> Finding:
    claim.require_present()
    if "state" in claim.table:
        finding = judge_directions(claim, partial(_coordinate_is_positive, claim))
    else:
        finding = judge_directions(claim, partial(_exists, claim))
    if finding.verdict is not Verdict.WRONG:
        return finding
    if any(isinstance(rule, Twins) for rule in rules_in(finding.decisions[0].certificate)):
        return replace(finding, summary=(OnConditions.NOT_UNIQUE,))
    return replace(finding, right=relation_rows(_right_conditions(claim)))


def _coordinate_is_positive(claim: Claim, hypotheses: list[sp.Rel]) -> Decision:
    x = claim.state("state")
    if x not in claim.require_present():
        raise claim.table.error("state", f"{x} is not present at this equilibrium")
    question = replace(claim.question, unsigned=frozenset([x]))
    on_branch = _off_the_face(x, question.rates[x], question.point)
    return implication(question, [*hypotheses, *on_branch], [sp.Gt(star(x), 0, evaluate=False)])


def _off_the_face(x: sp.Symbol, rate: sp.Expr, point: dict[sp.Symbol, sp.Expr]) -> list[sp.Rel]:
    """What tells the equilibrium from those at which x is absent, now that x* > 0 does not."""
    growth = per_capita(rate, x)
    if growth != rate:  # x* may still be zero, where its own branch crosses the face
        return [sp.Eq(substituted(growth, point), 0, evaluate=False)]
    if substituted(rate, {x: sp.S.Zero}).equals(0):
        return [sp.Ne(star(x), 0, evaluate=False)]
    return []


def _exists(claim: Claim, hypotheses: list[sp.Rel]) -> Decision:
    if any(s.name.endswith(STAR) for s in symbols_in(hypotheses)):
        raise claim.table.error(
            "printed",
            "the conditions use the equilibrium's own coordinates",
            "Name the coordinate that they make positive: state = ...",
        )
    # The branch is a part of what is to exist, and no hypothesis.
    branch, question = claim.question.given, replace(claim.question, given=tuple(hypotheses))
    return decide_theorem(question, question.existence(claim.flag("unique"), branch))


def _right_conditions(claim: Claim) -> list[sp.Rel]:
    """Those that the closed forms give, if there are any."""
    families = coordinates_of(claim.model, claim.present)
    if not families or claim.question.level.dependent:
        return []
    coordinates = list(families[0])
    if "state" in claim.table:
        coordinates = [c for c in coordinates if c.symbol == star(claim.state("state"))]
    elif not all(c.values for c in coordinates):
        return []
    conditions = []
    for coordinate in coordinates:
        trivial = (coordinate.symbol, 0)  # x* > 0 is the question, and no answer
        conditions += [
            r for r in coordinate.conditions if isinstance(r, sp.Rel) and r.args != trivial
        ]
    return conditions
