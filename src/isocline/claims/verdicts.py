"""Decisions -> a finding. Every verdict on a formula, a condition or a theorem passes here."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import cast

import sympy as sp

from isocline.budget import RAISE_IT
from isocline.claims.facts.general import InDoubt, Outcome
from isocline.claims.finding import Finding, Verdict, Witness, relation_rows, undecided
from isocline.display import Fact
from isocline.phrases import Row
from isocline.proofs.decision import Decision, Doubt
from isocline.proofs.witness import witness
from isocline.standing import Standing
from isocline.verify import checker

DOUBTS = {
    Doubt.NO_METHOD: "No counterexample was found, but no proof either.",
    Doubt.OVER_BUDGET: f"Neither a proof nor a counterexample was found in the time. {RAISE_IT}",
    Doubt.NO_EXAMPLE: "No point was found at which the hypotheses hold and all of it is defined.",
    Doubt.HYPOTHESES_FAIL: (
        "At these parameters the hypotheses are not seen to hold, so the theorem says nothing."
    ),
    Doubt.NOT_EVERYWHERE: (
        "A hypothesis in the states must hold at all of them, and no parameters were found for "
        "which it does. To speak of the starts that meet it, make it a region."
    ),
    Doubt.REFUSED: "The search proposed a certificate that the checker refused.",
}


def concluded(decision: Decision, read: Sequence[Row], if_false: Fact = Outcome.FALSE) -> Finding:
    """`if_false` is what the reader is told of a refutation."""
    if decision.verdict is None:
        return undecided(InDoubt(decision.doubt or Doubt.NO_METHOD), read=read)
    finding = Finding(Verdict.WRONG, decision.standing, read=tuple(read), decisions=(decision,))
    match decision.verdict:
        case checker.Verdict.PROVED:
            return replace(finding, verdict=Verdict.CORRECT)
        case checker.Verdict.REFUTED:
            return replace(finding, summary=(if_false,), witness=cast(Witness, witness(decision)))
        case checker.Verdict.VACUOUS:
            return replace(finding, summary=(Outcome.VACUOUS,), is_vacuous=True)


def all_of(findings: Iterable[Finding]) -> Finding:
    """Of the parts of one claim: wrong if a part is, else undecided if a part is.

    The parts after a wrong one are not asked for, so a generator saves their search.
    """
    parts = []
    for finding in findings:
        if finding.verdict is Verdict.WRONG:
            return finding
        parts.append(finding)
    for part in parts:
        if part.verdict is Verdict.UNDECIDED:
            return part
    # A verdict stands no better than its weakest part.
    standings = {part.standing for part in parts}
    weakest = next(standing for standing in reversed(Standing) if standing in standings)
    decisions = tuple(decision for part in parts for decision in part.decisions)
    return replace(parts[0], standing=weakest, decisions=decisions)


def argued(finding: Finding, given: Sequence[sp.Rel]) -> Finding:
    """For conditions and theorems, whose arguments the reader is shown."""
    finding = replace(finding, given=relation_rows(given), is_argued=True)
    if finding.verdict is Verdict.CORRECT:
        return replace(finding, summary=(Outcome.PROVED,))
    return finding
