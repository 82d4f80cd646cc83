"""What the claims on conditions share: their direction, and an implication."""

from collections.abc import Sequence

import sympy as sp

from isocline.claims.claim import Claim
from isocline.proofs.decision import Decision
from isocline.proofs.formulas import decide_inequality
from isocline.proofs.question import Question
from isocline.verify.goals import Holds


def directions(claim: Claim) -> tuple[bool, bool]:
    """Whether the conditions are said to be sufficient, and whether necessary."""
    logic = claim.choice("logic", ("if", "only if", "iff"), "if")
    return logic != "only if", logic != "if"


def implication(
    question: Question, hypotheses: Sequence[sp.Rel], goals: Sequence[sp.Rel]
) -> Decision:
    question = question.giving([*hypotheses, *question.conditions_of_r0(goals)])
    return decide_inequality(question.formula(Holds(question.conclusions(goals))), question.names)
