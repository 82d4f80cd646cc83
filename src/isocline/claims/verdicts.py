"""From decisions to a finding. Every verdict on a formula, a condition or a theorem passes here."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

import sympy as sp

from isocline.budget import RAISE_IT, OverBudget
from isocline.claims.claim import Claim, Finding, relation_rows
from isocline.claims.correction import correction
from isocline.model.expressions import is_defined
from isocline.names import star
from isocline.phrases import Phrase, Row, assignments, say
from isocline.proofs.decision import Decision, Doubt
from isocline.proofs.formulas import decide_identity, decide_inequality, setting_of
from isocline.proofs.witness import counterexample, witness
from isocline.standing import Standing
from isocline.verify.checker import Verdict
from isocline.verify.goals import Holds
from isocline.verify.relations import EQ, Relation, defined
from isocline.verify.terms import ZERO, Term, substitute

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


def concluded(
    decisions: Iterable[Decision], read: Sequence[Row] = (), false: str = "It is false."
) -> Finding:
    """Wrong if a part is, else undecided if a part is. Parts after a wrong one are not decided."""
    made = []
    for decision in decisions:
        if decision.verdict is Verdict.REFUTED:
            shown = witness(decision)
            data = {"witness": shown} if shown else {}
            return Finding(
                "wrong",
                (false,),
                tuple(read),
                data=data,
                standing=decision.standing,
                decisions=(decision,),
            )
        if decision.verdict is Verdict.VACUOUS:
            summary = ("It is vacuous: its hypotheses never hold.",)
            return Finding(
                "wrong",
                summary,
                tuple(read),
                data={"vacuous": True},
                standing=decision.standing,
                decisions=(decision,),
            )
        made.append(decision)
    for decision in made:
        if decision.verdict is None:
            return Finding("undecided", (DOUBTS[decision.doubt or Doubt.NO_METHOD],), tuple(read))
    # A verdict stands no better than its weakest part.
    standing = next(s for s in reversed(Standing) if any(d.standing is s for d in made))
    return Finding("correct", (), tuple(read), standing=standing, decisions=tuple(made))


def argued(
    decisions: Iterable[Decision], read: Sequence[Row], false: str, given: Sequence[sp.Rel]
) -> Finding:
    """For conditions and theorems, whose arguments the reader is shown."""
    finding = replace(concluded(decisions, read, false), given=relation_rows(given), is_argued=True)
    return replace(finding, summary=("Proved.",)) if finding.verdict == "correct" else finding


def of_identity(
    claim: Claim, decision: Decision, read: Sequence[Row], false: str = "It is false."
) -> Finding:
    finding = replace(
        concluded([decision], read, false), given=relation_rows(claim.inequalities("given"))
    )
    if decision.verdict is Verdict.VACUOUS and "given" not in claim.table:
        summary = (
            "For generic parameters the model has no feasible equilibrium with just these "
            "states present."
        )
        return replace(finding, summary=(summary,), data={})
    if decision.branch:
        summary = "It holds on only one branch of this equilibrium."
        return replace(finding, summary=(summary,), data={"one_branch": True})
    return finding


def in_chain(members: Sequence[sp.Expr], judge: Callable[[sp.Expr], Finding]) -> Finding:
    """A chain of equalities is right if every member is."""
    findings = [judge(member) for member in members]
    for verdict in ("wrong", "undecided"):
        for finding in findings:
            if finding.verdict == verdict:
                return finding
    read = tuple(row for finding in findings for row in finding.read)
    decisions = tuple(decision for finding in findings for decision in finding.decisions)
    remarked = max(findings, key=lambda finding: len(finding.summary))
    return replace(remarked, read=read, decisions=decisions)


def disagreement(
    decision: Decision, printed: Term, truth: Term
) -> tuple[Phrase, dict[str, object]]:
    """The two values at the counterexample."""
    example = counterexample(decision)
    mine, theirs = example.value(printed), example.value(truth)
    where = say("At {}, it", assignments(example.values)) if example.values else ("It",)
    words = where + say(" gives {}, and the right value is {}.", mine, theirs)
    return words, {"values": example.values, "printed": mine, "right": theirs}


def _undefined(claim: Claim, name: object, printed: sp.Expr, at_rest: bool) -> Finding:
    """A formula that divides by a state which is absent."""
    question = claim.given(at_rest)
    absent = [x for x, value in question.point.items() if value == 0]
    zeros = {
        question.names.name(s): ZERO for x in absent for s in (star(x), *([x] if at_rest else []))
    }
    term = substitute(question.term(claim.notation.expand(printed)), zeros)
    poles = tuple(r for r in defined([term]) if r.gap.is_zero)
    if not poles:
        return Finding("undecided", (DOUBTS[Doubt.NO_EXAMPLE],), (Row(name, printed),))
    decision = decide_inequality(
        question.formula(Holds((Relation(ZERO, poles[0].comparison),))), question.names
    )
    return of_identity(
        claim, decision, [Row(name, printed)], "It divides by zero at this equilibrium."
    )


def judge(
    claim: Claim,
    name: object,
    printed: sp.Expr,
    truth: Term,
    forms: Callable[[], Sequence[sp.Expr]],
    at_rest: bool = True,
    absent: Sequence[sp.Symbol] = (),
) -> Finding:
    """That the printed formula is `truth`. If it is not, `forms` gives ways to write that."""
    question, meaning = claim.given(at_rest), claim.meaning(printed, at_rest)
    if not is_defined(meaning):
        return _undefined(claim, name, printed, at_rest)
    mine = question.term(meaning)
    statement = question.formula(Holds((Relation(mine, EQ, truth),)), absent)
    decision = decide_identity(statement, question.names)
    finding = of_identity(claim, decision, [Row(name, printed)])
    if decision.verdict is not Verdict.REFUTED:
        return finding
    finding = corrected(claim, finding, name, printed, forms, at_rest)
    words, values = disagreement(decision, mine, truth)
    return replace(finding, steps=(words,), data={**finding.data, "witness": values})


def corrected(
    claim: Claim,
    finding: Finding,
    name: object,
    printed: sp.Expr,
    forms: Callable[[], Sequence[sp.Expr]],
    at_rest: bool = True,
) -> Finding:
    """A wrong formula's finding with its slip, if that is found in the time that is left."""
    (decision,) = finding.decisions
    try:
        mended = correction(claim, setting_of(decision), name, printed, forms(), at_rest)
    except OverBudget:
        return finding
    summary, data = mended.summary, {**finding.data, "slip": mended.slip}
    if decision.is_other_root:
        which = "the one that is named" if "branch" in claim.table else "the feasible one"
        words = f"It is a root of the same equations on another branch, which is not {which}. "
        summary = (words, *summary)
    if mended.positive_factor is not None:
        data["positive_factor"] = mended.positive_factor
    return replace(finding, summary=summary, read=(mended.read,), right=mended.right, data=data)
