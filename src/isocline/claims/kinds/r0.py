"""The claim that a formula is the basic reproduction number, by any legitimate convention.

R0 is the spectral radius of F V^-1 (van den Driessche and Watmough, 2002). It depends on what is
counted as a new infection, and on the disease-free state, so a formula is tried against each.
"""

import re
from dataclasses import replace
from itertools import chain

import sympy as sp

from isocline.claims.claim import Claim
from isocline.claims.conventions import Convention, numbers_of, remarks_on, with_totals
from isocline.claims.facts.formulas import OnR0
from isocline.claims.finding import Finding, Verdict
from isocline.claims.formulas import corrected, of_chain, of_identity, with_values
from isocline.claims.kind import kind
from isocline.errors import Unsupported
from isocline.model.expressions import is_defined
from isocline.phrases import Row
from isocline.proofs.decision import Decision, Doubt
from isocline.proofs.formulas import decide_identity
from isocline.verify import checker
from isocline.verify.goals import Holds
from isocline.verify.relations import EQ, Relation

# A label such as R_0^2 = or \mathcal{R}^2_0 =
_SQUARED = re.compile(r"[^=+\-]{0,20}R[^=+\-]{0,10}(?:\^\{?2\}?|²)(?:_\{?0\}?)?\s*=")


@kind("r0", "infected", "new_infections", "given")
def _r0(claim: Claim) -> Finding:
    claim = with_totals(claim)
    members = _members(claim)
    finding = of_chain([_judge_member(claim, printed) for printed in members])
    if finding.verdict is not Verdict.CORRECT or len(members) == 1:
        return finding
    links = _judge_links(claim, members, finding.read)
    if links.verdict is not Verdict.CORRECT:
        return links
    return replace(finding, decisions=(*finding.decisions, *links.decisions))


def _members(claim: Claim) -> list[sp.Expr]:
    """The formulas for R0 itself, even if its square is printed."""
    text = claim.table.text("printed")
    label = _SQUARED.match(text)
    if label is None:
        return claim.members()
    # A square is no label, so one that is takes its place.
    return [sp.sqrt(e) for e in claim.members(text=f"R_{{square}} = {text[label.end() :]}")]


def _judge_member(claim: Claim, printed: sp.Expr) -> Finding:
    """It is wrong only if it is shown to fit none of the conventions."""
    others = (Convention(claim, number) for number in numbers_of(claim))
    usual = next(others)
    decisions = []
    for convention in chain([usual], others):
        meaning = convention.meaning(printed)
        if not is_defined(meaning):
            continue
        decision = convention.decide(meaning)
        if decision.verdict is checker.Verdict.PROVED and not decision.branch:
            finding = of_identity(claim, decision, [Row(usual.number.symbol, printed)])
            return replace(finding, summary=remarks_on(convention, usual))
        decisions.append(decision)
    if not decisions or decisions[0].verdict is not checker.Verdict.REFUTED:
        raise Unsupported(
            "It could not be shown to be the spectral radius of F V^-1, nor not to be."
        )
    if any(decision.doubt is Doubt.NO_METHOD for decision in decisions):
        raise Unsupported("It is not R0 by the usual convention, but may be by another.")
    return _refuted(claim, usual, printed, decisions[0])


def _refuted(claim: Claim, usual: Convention, printed: sp.Expr, decision: Decision) -> Finding:
    """With a correction, if R0 has a closed form."""
    number = usual.number
    finding = of_identity(claim, decision, [Row(number.symbol, printed)], OnR0.NOT_THE_RADIUS)
    if number.expression is None or number.disease_free.equations:
        return finding
    truth, meaning = number.expression.xreplace(usual.totals), usual.meaning(printed)
    if meaning != claim.notation.expand(printed):  # the correction knows no disease-free values
        printed = meaning
    finding = corrected(claim, finding, number.symbol, printed, lambda: [truth])
    return with_values(finding, usual.question.term(meaning), usual.question.term(truth))


def _judge_links(claim: Claim, members: list[sp.Expr], read: tuple[Row, ...]) -> Finding:
    """The members of a chain must be equal, and not each R0 by a convention of its own."""
    usual = Convention(claim, next(numbers_of(claim)))
    first, *others = (usual.question.term(usual.meaning(member)) for member in members)
    goal = Holds(tuple(Relation(first, EQ, other) for other in others))
    decision = decide_identity(usual.question.formula(goal), usual.question.names)
    return of_identity(claim, decision, read, OnR0.MEMBERS_DIFFER)
