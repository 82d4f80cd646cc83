"""A claim on an epidemic -> each legitimate way to count its new infections."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import chain

import sympy as sp

from isocline.claims.claim import Claim
from isocline.claims.facts.formulas import AtTotal, OnR0, UsualR0
from isocline.claims.facts.general import Quoted
from isocline.claims.finding import Finding, Verdict
from isocline.claims.formulas import Quantity, corrected, of_identity
from isocline.claims.together import with_wrong_parts
from isocline.display import Fact
from isocline.errors import Unsupported
from isocline.model.expressions import is_defined
from isocline.names import find, star
from isocline.phrases import Row
from isocline.proofs.decision import Decision
from isocline.proofs.formulas import decide_identity
from isocline.proofs.question import replaced
from isocline.symbolic.reproduction import Reproduction, conventions
from isocline.verify.goals import Holds, Radius
from isocline.verify.relations import EQ, Relation


class Convention:
    """One way to count, on the claim's level set and in its symbols."""

    def __init__(self, claim: Claim, number: Reproduction) -> None:
        self.claim, self.number = claim, number
        rest = number.disease_free
        self.totals = claim.question.level.totals(rest.totals)
        free = [total for total in rest.totals if total not in self.totals]
        conditions = [replaced(condition, self.totals) for condition in number.conditions]
        self.question = replace(claim.given().giving(conditions), symbols=(*claim.symbols, *free))
        self.point = {x: value.xreplace(self.totals) for x, value in rest.point.items()}

    def remarks(self) -> list[Fact]:
        """What sets it apart."""
        if self.number.remark:
            return [Quoted(self.number.remark)]
        for total in self.totals.values():
            if total.is_number:
                return [AtTotal(total)]
        return []

    def meaning(self, printed: sp.Expr) -> sp.Expr:
        """A state in it is the state's disease-free value."""
        values = self.point | {star(x): value for x, value in self.point.items()}
        return self.claim.notation.expand(printed).xreplace(self.totals).xreplace(values)

    @property
    def gains(self) -> dict[sp.Symbol, sp.Expr]:
        """The new infections of each infected state."""
        return {x: self.number.new_infections.get(x, sp.S.Zero) for x in self.number.infected}

    def decide(self, meaning: sp.Expr) -> Decision:
        """Whether that is the spectral radius."""
        question = self.question
        return self.decide_goal(Radius(question.names_of(self.gains), question.term(meaning)))

    def decide_goal(self, goal: Radius | Holds) -> Decision:
        """At the disease-free state."""
        feasible = [sp.Gt(s, 0, evaluate=False) for s in self.number.disease_free.unknowns]
        statement = self.question.giving(feasible).reproduction(goal, self.point)
        return decide_identity(statement, self.question.names)


def numbers_of(claim: Claim) -> Iterator[Reproduction]:
    """R0 by each convention: the usual one, or the claim's own, comes first."""
    table, gains = claim.table.table("new_infections"), {}
    for name in table:
        x = find(name, claim.model.states, "state")
        gains[x] = claim.notation.expand(claim.formula("new_infections", table.text(name)))
    at_fault = "new_infections" if gains else "infected"
    with claim.table.at(at_fault):
        yield from conventions(claim.model, claim.table.texts("infected"), gains)


def with_totals(claim: Claim) -> Claim:
    """With names for the constant totals that R0 is written in, unless the paper has its own."""
    totals = next(numbers_of(claim)).disease_free.totals
    return claim.with_names([s for s in totals if claim.notation.scope.lookup(s.name) is None])


Truths = Callable[[Convention], Sequence[Quantity]]


def judge_by_conventions(claim: Claim, printed: Sequence[sp.Expr], truths: Truths) -> Finding:
    """That by one convention each printed formula is its quantity.

    They are wrong only if they are shown to fit none. What is right is then shown by the usual one.
    """
    others = (Convention(claim, number) for number in numbers_of(claim))
    usual, findings = next(others), []
    for convention in chain([usual], others):
        finding = _judge_by(convention, printed, truths(convention))
        if finding.verdict is Verdict.CORRECT and not finding.is_one_branch:
            return replace(finding, summary=remarks_on(convention, usual))
        findings.append(finding)
    if findings[0].verdict is Verdict.UNDECIDED:
        return findings[0]
    if any(finding.verdict is not Verdict.WRONG for finding in findings):
        raise Unsupported("It is not so by the usual convention, but may be by another.")
    parts = [_explained(usual, *pair) for pair in zip(printed, truths(usual))]
    return with_wrong_parts(findings[0], parts)


def _judge_by(
    convention: Convention, printed: Sequence[sp.Expr], quantities: Sequence[Quantity]
) -> Finding:
    meanings = [convention.meaning(e) for e in printed]
    if not all(map(is_defined, meanings)):
        raise Unsupported("It divides by zero at a disease-free state.")
    terms = map(convention.question.term, meanings)
    goal = Holds(tuple(Relation(term, EQ, q.truth) for term, q in zip(terms, quantities)))
    read = [Row(q.name, e) for q, e in zip(quantities, printed)]
    return of_identity(convention.claim, convention.decide_goal(goal), read)


def _explained(convention: Convention, printed: sp.Expr, quantity: Quantity) -> Finding:
    claim, meaning = convention.claim, convention.meaning(printed)
    finding = _judge_by(convention, [printed], [quantity])
    if finding.verdict is not Verdict.WRONG or finding.witness is None:
        return finding
    if meaning != claim.notation.expand(printed):  # the correction knows no disease-free values
        printed = meaning
    return corrected(claim, finding, quantity.name, printed, quantity.forms)


def remarks_on(convention: Convention, usual: Convention) -> tuple[Fact, ...]:
    remarks = convention.remarks()
    if convention is not usual and usual.number.expression is not None:
        remarks.append(UsualR0(usual.number.expression.xreplace(usual.totals)))
        if convention.point == usual.point:
            remarks.append(OnR0.SAME_THRESHOLD)
    return tuple(remarks)
