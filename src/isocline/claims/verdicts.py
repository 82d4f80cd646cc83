"""Decisions -> a finding. Every verdict on a formula, a condition or a theorem passes here."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import cast

import sympy as sp

from isocline.claims.facts.general import InDoubt, Outcome
from isocline.claims.finding import Finding, Verdict, Witness, relation_rows, undecided
from isocline.display import Fact
from isocline.phrases import Row
from isocline.proofs.decision import Decision, Doubt
from isocline.proofs.witness import witness
from isocline.standing import Standing
from isocline.verify import checker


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
