"""A claim on the solutions, and its goal -> a finding."""

from collections.abc import Sequence
from dataclasses import replace

from isocline.claims.claim import Claim
from isocline.claims.facts.conditions import OnConditions
from isocline.claims.finding import Finding
from isocline.claims.kind import NUMBER_KEYS
from isocline.claims.verdicts import argued, concluded
from isocline.phrases import Row
from isocline.proofs.question import Question
from isocline.proofs.theorems import decide_theorem
from isocline.verify.goals import Eventually, Has


def question_of(claim: Claim, is_local: bool = False) -> Question:
    """With the claim's region, and at its numbers if it has any.

    In a hypothesis of a local theorem, a bare state is the equilibrium's.
    """
    region = claim.meanings(claim.inequalities("region"), at_rest=False)
    question = replace(claim.given(at_rest=is_local), region=tuple(region))
    if any(key in claim.table for key in NUMBER_KEYS):
        return replace(question, model=claim.at_numbers(), at_values=True)
    return question


def judge_theorem(
    claim: Claim, question: Question, goal: Has | Eventually, read: Sequence[Row] = ()
) -> Finding:
    decision = decide_theorem(question, question.theorem(goal))
    finding = concluded(decision, read, OnConditions.FALSE_THEOREM)
    return argued(finding, [*claim.inequalities("given"), *claim.inequalities("region")])
