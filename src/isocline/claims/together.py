"""The entries of a matrix or a tuple -> one finding, with a correction for each that is wrong."""

from collections.abc import Sequence
from dataclasses import replace

import sympy as sp

from isocline.claims.claim import Claim
from isocline.claims.facts.general import AtPart, OnParts
from isocline.claims.finding import Finding, Verdict
from isocline.claims.formulas import Quantity, judge_member, of_identity
from isocline.display import Fact
from isocline.model.expressions import is_defined
from isocline.phrases import Row
from isocline.proofs.formulas import decide_identity
from isocline.verify.goals import Holds
from isocline.verify.relations import EQ, Relation


def judge_together(
    claim: Claim, printed: Sequence[sp.Expr], quantities: Sequence[Quantity]
) -> Finding:
    """They are one statement, since each alone might be right on a branch of its own."""
    for e, quantity in zip(printed, quantities):
        if not is_defined(claim.meaning(e)):
            return judge_member(claim, quantity, e)
    whole = judge_jointly(claim, printed, quantities)
    if whole.verdict is Verdict.CORRECT:
        return whole
    if whole.verdict is Verdict.WRONG and whole.witness is None:  # there is no such equilibrium
        return whole
    parts = [judge_member(claim, quantity, e) for e, quantity in zip(printed, quantities)]
    return with_wrong_parts(whole, parts)


def judge_jointly(
    claim: Claim, printed: Sequence[sp.Expr], quantities: Sequence[Quantity]
) -> Finding:
    """With no corrections."""
    question = claim.given()
    terms = [question.term(claim.meaning(e)) for e in printed]
    goal = Holds(tuple(Relation(term, EQ, q.truth) for term, q in zip(terms, quantities)))
    decision = decide_identity(question.formula(goal), question.names)
    return of_identity(claim, decision, [Row(q.name, e) for q, e in zip(quantities, printed)])


def with_wrong_parts(whole: Finding, parts: Sequence[Finding]) -> Finding:
    """Of a whole that is not shown to be correct. Only the wrong parts are shown."""
    wrong = [part for part in parts if part.verdict is Verdict.WRONG]
    if not wrong:
        if whole.verdict is Verdict.WRONG and all(p.verdict is Verdict.CORRECT for p in parts):
            return replace(whole, summary=(OnParts.MIXED_BRANCHES,))
        return whole
    if len(parts) == 1:
        return wrong[0]
    summary: list[Fact] = []
    for part in wrong:
        summary += [AtPart(part.read[0].left), *part.summary]
    return replace(
        wrong[0],
        summary=tuple(summary),
        read=tuple(row for part in wrong for row in part.read),
        right=tuple(row for part in wrong for row in part.right),
        steps=(),
    )
