"""The basic reproduction number, under any convention that is legitimate."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

import sympy as sp

from isocline.claims.claim import Claim, Finding, Kind
from isocline.claims.verdicts import corrected, disagreement, in_chain, of_identity
from isocline.errors import Unsupported
from isocline.model.expressions import is_defined
from isocline.names import find, star
from isocline.phrases import Row, say
from isocline.proofs.decision import Decision, Doubt
from isocline.proofs.formulas import decide_identity
from isocline.proofs.question import replaced
from isocline.symbolic.reproduction import Reproduction, conventions
from isocline.verify.checker import Verdict
from isocline.verify.goals import Holds, Radius
from isocline.verify.relations import EQ, Relation
from isocline.verify.terms import Term

_SQUARED = re.compile(r"[^=+\-]{0,20}R[^=+\-]{0,10}(?:\^\{?2\}?|²)(?:_\{?0\}?)?\s*=")


class _Convention:
    """One way to count, on the claim's level set and in its symbols."""

    def __init__(self, claim: Claim, number: Reproduction) -> None:
        self.number, rest = number, number.disease_free
        level = claim.question.level
        self.totals = level.totals(rest.totals)
        fixed = [value for value in self.totals.values() if value.is_number]
        free = [s for s in rest.totals if s not in self.totals]
        conditions = [replaced(condition, self.totals) for condition in number.conditions]
        self.question = replace(claim.given().giving(conditions), symbols=(*claim.symbols, *free))
        self.point = {x: value.xreplace(self.totals) for x, value in rest.point.items()}
        self.remark = number.remark
        if fixed and not self.remark:
            self.remark = f"It holds for a total of {fixed[0]}, as the start has."

    def meaning(self, claim: Claim, printed: sp.Expr) -> sp.Expr:
        """A state in it is the state's disease-free value."""
        values = {name: value for x, value in self.point.items() for name in (x, star(x))}
        return claim.notation.expand(printed).xreplace(self.totals).xreplace(values)

    def decide(self, value: Term) -> Decision:
        question, rest = self.question, self.number.disease_free
        stars = [sp.Gt(s, 0, evaluate=False) for s in rest.unknowns]
        gains = {x: self.number.new_infections.get(x, sp.S.Zero) for x in self.number.infected}
        statement = question.giving(stars).reproduction(
            Radius(question.names_of(gains), value), self.point
        )
        return decide_identity(statement, question.names)


def _conventions(claim: Claim) -> Iterator[Reproduction]:
    table = claim.table.table("new_infections")
    gains = {
        find(x, claim.model.states, "state"): claim.notation.expand(
            claim.formula("new_infections", table.text(x))
        )
        for x in table
    }
    with claim.table.at("new_infections" if gains else "infected"):
        yield from conventions(claim.model, claim.table.texts("infected"), gains)


def _judge(claim: Claim, printed: sp.Expr) -> Finding:
    """It is wrong only if it is shown to fit none of the conventions."""
    numbers = _conventions(claim)
    usual = _Convention(claim, next(numbers))
    symbol, decisions = usual.number.symbol, []
    read = [Row(symbol, printed)]
    for convention in chain([usual], (_Convention(claim, number) for number in numbers)):
        meaning = convention.meaning(claim, printed)
        if not is_defined(meaning):
            continue
        decision = convention.decide(convention.question.term(meaning))
        if decision.verdict is Verdict.PROVED and not decision.branch:
            finding = of_identity(claim, decision, read)
            return replace(finding, summary=_remark(usual, convention))
        decisions.append(decision)
    if not decisions or decisions[0].verdict is not Verdict.REFUTED:
        raise Unsupported(
            "It could not be shown to be the spectral radius of F V^-1, nor not to be."
        )
    if any(decision.doubt is Doubt.NO_METHOD for decision in decisions):
        raise Unsupported("It is not R0 by the usual convention, but may be by another.")
    return _wrong(claim, usual, printed, decisions[0])


def _remark(usual: _Convention, convention: _Convention) -> tuple[object, ...]:
    if convention is usual or usual.number.expression is None:
        return (convention.remark,) if convention.remark else ()
    words = say(" The usual convention gives {}.", usual.number.expression.xreplace(usual.totals))
    if convention.point == usual.point:
        words += (" Both have the same threshold.",)
    return (convention.remark, *words)


def _wrong(claim: Claim, usual: _Convention, printed: sp.Expr, decision: Decision) -> Finding:
    number = usual.number
    finding = of_identity(
        claim, decision, [Row(number.symbol, printed)], "It is not the spectral radius of F V^-1."
    )
    if number.expression is None or number.disease_free.equations:
        return finding
    truth, meaning = number.expression.xreplace(usual.totals), usual.meaning(claim, printed)
    shown = printed if meaning == claim.notation.expand(printed) else meaning
    finding = corrected(claim, finding, number.symbol, shown, lambda: [truth])
    words, witness = disagreement(
        decision, usual.question.term(meaning), usual.question.term(truth)
    )
    return replace(finding, steps=(words,), data={**finding.data, "witness": witness})


def _links(claim: Claim, members: list[sp.Expr], read: tuple[Row, ...]) -> Finding:
    """The members of a chain must be equal, and not each R0 by a convention of its own."""
    usual = _Convention(claim, next(_conventions(claim)))
    first, *others = (usual.question.term(usual.meaning(claim, member)) for member in members)
    goal = Holds(tuple(Relation(first, EQ, other) for other in others))
    decision = decide_identity(usual.question.formula(goal), usual.question.names)
    return of_identity(claim, decision, read, "Each is R0 by some convention, but they differ.")


def _r0(claim: Claim) -> Finding:
    totals = next(_conventions(claim)).disease_free.totals
    claim = claim.with_names([s for s in totals if claim.notation.scope.lookup(s.name) is None])
    text = claim.table.text("printed")
    if square := _SQUARED.match(text):
        members = [
            sp.sqrt(member)
            for member in claim.members(text=f"R_{{square}} = {text[square.end() :]}")
        ]
    else:
        members = claim.members()
    finding = in_chain(members, lambda printed: _judge(claim, printed))
    if finding.verdict != "correct" or len(members) == 1:
        return finding
    links = _links(claim, members, finding.read)
    if links.verdict != "correct":
        return links
    return replace(finding, decisions=(*finding.decisions, *links.decisions))


KIND = Kind(_r0, ("infected", "new_infections", "given"))
