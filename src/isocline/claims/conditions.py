"""Printed conditions and what they are conditions for -> a finding, in either direction."""

from collections.abc import Callable, Iterator, Sequence

import sympy as sp

from isocline.claims.claim import Claim
from isocline.claims.facts.conditions import OnConditions
from isocline.claims.finding import Finding, relation_rows
from isocline.claims.verdicts import all_of, argued, concluded
from isocline.display import Word
from isocline.proofs.decision import Decision
from isocline.proofs.formulas import decide_inequality
from isocline.proofs.question import Question
from isocline.verify.goals import Holds


class Logic(Word):
    """The direction in which conditions are claimed."""

    IF = "if"
    ONLY_IF = "only if"
    IFF = "iff"

    @property
    def is_sufficient(self) -> bool:
        return self is not Logic.ONLY_IF

    @property
    def is_necessary(self) -> bool:
        return self is not Logic.IF


def logic_of(claim: Claim) -> Logic:
    return claim.choice("logic", Logic, Logic.IF)


def implication(
    question: Question, hypotheses: Sequence[sp.Rel], goals: Sequence[sp.Rel]
) -> Decision:
    """For all parameters. A goal that speaks of R_0 is meant only where that is defined."""
    question = question.giving([*hypotheses, *question.conditions_of_r0(goals)])
    return decide_inequality(question.formula(Holds(question.conclusions(goals))), question.names)


def judge_conditions(claim: Claim, truth: Sequence[sp.Rel]) -> Finding:
    """That the printed conditions are sufficient or necessary for `truth`, as `logic` says.

    `truth` is in the model's or the paper's names, at the claim's equilibrium.
    """
    truth = claim.meanings(truth)
    return judge_directions(
        claim, lambda hypotheses: implication(claim.question, hypotheses, truth), truth
    )


def judge_directions(
    claim: Claim, sufficiency: Callable[[list[sp.Rel]], Decision], truth: Sequence[sp.Rel] = ()
) -> Finding:
    """The same for a property that inequalities alone do not state.

    `sufficiency` decides whether hypotheses imply it. Conversely, the conditions are necessary if
    they follow from `truth` at the claim's equilibrium.
    """
    printed, given = claim.inequalities("printed"), claim.inequalities("given")
    conditions, hypotheses = claim.meanings(printed), claim.meanings(given)
    logic, read = logic_of(claim), relation_rows(printed)
    if logic is Logic.ONLY_IF and not conditions:
        raise claim.table.error("printed", "printed is missing")

    def directions() -> Iterator[Finding]:
        if logic.is_sufficient:
            decision = sufficiency([*conditions, *hypotheses])
            yield concluded(decision, read, OnConditions.NOT_SUFFICIENT)
        if logic.is_necessary and conditions:
            decision = implication(claim.question, [*truth, *hypotheses], conditions)
            yield concluded(decision, read, OnConditions.NOT_NECESSARY)

    return argued(all_of(directions()), given)
