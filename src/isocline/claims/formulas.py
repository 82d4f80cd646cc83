"""A printed formula and the true quantity -> a finding, with a correction if the two differ."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import sympy as sp

from isocline.budget import OverBudget
from isocline.claims.claim import Claim
from isocline.claims.corrections.correction import correction
from isocline.claims.corrections.forms import resolved
from isocline.claims.corrections.misprint import Misprint
from isocline.claims.facts.formulas import Disagreement, OnFormula, OtherRoot
from isocline.claims.facts.general import InDoubt, Outcome
from isocline.claims.finding import Finding, Verdict, Witness, relation_rows, undecided
from isocline.claims.verdicts import concluded
from isocline.display import Fact
from isocline.model.expressions import is_defined
from isocline.names import star
from isocline.phrases import Row
from isocline.proofs.decision import Decision, Doubt
from isocline.proofs.formulas import decide_identity, decide_inequality, setting_of
from isocline.proofs.witness import counterexample
from isocline.verify import checker
from isocline.verify.goals import Holds
from isocline.verify.relations import EQ, Relation, defined
from isocline.verify.terms import ZERO, Term, substitute

Forms = Callable[[], Sequence[sp.Expr]]
"""Ways to write a true quantity, the plainest first. They are asked for only to mend a formula."""


@dataclass(frozen=True)
class Quantity:
    """What a printed formula is claimed to be."""

    name: sp.Expr
    """What the reader sees on the left of it."""
    truth: Term
    """For the checker, which works out the derivatives in it for itself."""
    forms: Forms
    at_rest: bool = True
    """Whether a bare state in the printed formula is the equilibrium's."""
    absent: Sequence[sp.Symbol] = ()
    """The states that are held at zero."""


def quantity_of(claim: Claim, name: sp.Expr, e: sp.Expr, at_rest: bool = True) -> Quantity:
    """The value of a formula in the model's or the paper's names, at the claim's equilibrium."""
    meaning = claim.meaning(e, at_rest)
    return Quantity(name, claim.question.term(meaning), lambda: resolved(claim, meaning), at_rest)


def judge_formula(claim: Claim, quantity: Quantity, text: str | None = None) -> Finding:
    """That what the claim prints, or else `text`, is the quantity."""
    members = claim.members(text=text)
    return of_chain([judge_member(claim, quantity, printed) for printed in members])


def judge_member(claim: Claim, quantity: Quantity, printed: sp.Expr) -> Finding:
    """That one formula is the quantity, for generic parameters."""
    question, meaning = claim.given(quantity.at_rest), claim.meaning(printed, quantity.at_rest)
    if not is_defined(meaning):
        return _undefined(claim, quantity, printed)
    term = question.term(meaning)
    statement = question.formula(Holds((Relation(term, EQ, quantity.truth),)), quantity.absent)
    decision = decide_identity(statement, question.names)
    finding = of_identity(claim, decision, [Row(quantity.name, printed)])
    if decision.verdict is not checker.Verdict.REFUTED:
        return finding
    finding = corrected(claim, finding, quantity.name, printed, quantity.forms, quantity.at_rest)
    return with_values(finding, term, quantity.truth)


def _undefined(claim: Claim, quantity: Quantity, printed: sp.Expr) -> Finding:
    """Of a formula that divides by a state which is absent. The checker is shown the pole."""
    question, read = claim.given(quantity.at_rest), [Row(quantity.name, printed)]
    absent = [x for x, value in question.point.items() if value == 0]
    zeros = {}
    for x in absent:
        zeros[question.names.name(star(x))] = ZERO
        if quantity.at_rest:
            zeros[question.names.name(x)] = ZERO
    term = substitute(question.term(claim.notation.expand(printed)), zeros)
    poles = [condition for condition in defined([term]) if condition.gap.is_zero]
    if not poles:
        return undecided(InDoubt(Doubt.NO_EXAMPLE), read=read)
    statement = question.formula(Holds((Relation(ZERO, poles[0].comparison),)))
    decision = decide_inequality(statement, question.names)
    return of_identity(claim, decision, read, OnFormula.DIVIDES_BY_ZERO)


def of_identity(
    claim: Claim, decision: Decision, read: Sequence[Row], if_false: Fact = Outcome.FALSE
) -> Finding:
    """The finding on an identity at the claim's equilibrium."""
    finding = concluded(decision, read, if_false)
    finding = replace(finding, given=relation_rows(claim.inequalities("given")))
    if finding.is_vacuous and "given" not in claim.table:
        # The author assumed nothing, so it is the equilibrium itself that is impossible.
        return replace(finding, summary=(OnFormula.NO_SUCH_EQUILIBRIUM,), is_vacuous=False)
    if decision.branch:
        return replace(finding, summary=(OnFormula.ONE_BRANCH,), is_one_branch=True)
    return finding


def of_chain(members: Sequence[Finding]) -> Finding:
    """A chain of equalities is right if every member is."""
    for verdict in (Verdict.WRONG, Verdict.UNDECIDED):
        for member in members:
            if member.verdict is verdict:
                return member
    read = tuple(row for member in members for row in member.read)
    decisions = tuple(decision for member in members for decision in member.decisions)
    most_remarked = max(members, key=lambda member: len(member.summary))
    return replace(most_remarked, read=read, decisions=decisions)


def with_values(refuted: Finding, printed: Term, truth: Term) -> Finding:
    """With the values of the two at the counterexample."""
    (decision,) = refuted.decisions
    example = counterexample(decision)
    at = Disagreement(example.values, example.value(printed), example.value(truth))
    witness = Witness(values=at.values, printed=at.printed, right=at.right)
    return replace(refuted, steps=(at,), witness=witness)


def corrected(
    claim: Claim,
    refuted: Finding,
    name: sp.Expr,
    printed: sp.Expr,
    forms: Forms,
    at_rest: bool = True,
) -> Finding:
    """With the formula's slip, if that is found in the time that is left."""
    (decision,) = refuted.decisions
    try:
        mend = correction(Misprint(claim, setting_of(decision), printed, at_rest), name, forms())
    except OverBudget:
        return refuted
    summary: tuple[Fact, ...] = (mend.fact,)
    if decision.is_other_root:
        summary = (OtherRoot(is_branch_named="branch" in claim.table), *summary)
    return replace(
        refuted,
        summary=summary,
        read=(mend.read,),
        right=mend.right,
        slip=mend.slip,
        positive_factor=mend.positive_factor,
    )
