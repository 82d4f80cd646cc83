"""The derivative of a function along the flow, or a bound on it."""

from contextlib import suppress
from dataclasses import replace

import sympy as sp

from isocline import budget
from isocline.claims.claim import PLACE_FIELDS, Claim, Finding, Kind, require
from isocline.claims.verdicts import argued, in_chain, judge
from isocline.model.calculus import along, derivative
from isocline.model.expressions import is_defined, substituted
from isocline.names import fresh
from isocline.phrases import Rate, Row
from isocline.proofs.formulas import decide_inequality
from isocline.proofs.question import TIME, Question
from isocline.symbolic import lyapunov
from isocline.verify.goals import Holds
from isocline.verify.relations import Comparison, Relation
from isocline.verify.terms import Term, call

_FAILS = "This step fails; that alone does not make the theorem false."


def _forms(claim: Claim, function: sp.Expr, absent: list[sp.Symbol]) -> list[sp.Expr]:
    model, point, zeros = claim.model, claim.question.point, dict.fromkeys(absent, sp.S.Zero)
    flow = {x: substituted(rate, zeros) for x, rate in model.equations.items() if x not in absent}
    time = model.time or TIME
    if function.has(time) and time not in (*model.states, *model.parameters):
        return [along(function, flow) + derivative(function, time)]
    forms = [along(function, flow)]
    if point:
        with suppress(budget.OverBudget):
            forms.append(lyapunov.own("V", function, flow, {x: point[x] for x in flow}).derivative)
    return [form for form in forms if is_defined(form)]


def _away_from_rest(question: Question) -> Question:
    """Nobody who writes V' < 0 means it of the equilibrium itself."""
    if question.point:
        gaps = [x - rest for x, rest in question.point.items()]
    else:
        gaps = list(question.rates.values())
    return question.giving([sp.Ne(sp.Add(*(gap**2 for gap in gaps)), 0, evaluate=False)])


def _bound(claim: Claim, name: Rate, rate: Term, sign: str, absent: list[sp.Symbol]) -> Finding:
    printed, question = claim.formula(), claim.given(at_rest=False)
    bound = claim.meaning(printed, at_rest=False)
    require(is_defined(bound), claim, "printed", "the bound divides by zero at this equilibrium")
    if sign in ("<", ">"):
        question = _away_from_rest(question)
    goal = Holds((Relation(rate, Comparison(sign), question.term(bound)),))
    decision = decide_inequality(question.formula(goal, absent), question.names)
    return argued([decision], [Row(name, printed, sign)], _FAILS, claim.inequalities("given"))


def _derivative(claim: Claim) -> Finding:
    model, question, function = claim.model, claim.question, claim.formula("function")
    meaning = claim.meaning(function, at_rest=False)
    mend = "Use a linear term for an absent state."
    require(
        is_defined(meaning),
        claim,
        "function",
        "the function is undefined at this equilibrium",
        mend,
    )
    claim.refuse_labels([x for x in model.states if x != meaning], "function", of_rates=True)
    absent = []
    if claim.table.get("on_face", bool, False):
        absent = [x for x, value in question.point.items() if value == 0]
    own = sp.Symbol(fresh("VLW", [*model.states, *model.parameters]))
    rate = call("along", question.term(meaning))
    sign = claim.choice("relation", ("=", "<", "<=", ">", ">="), "=")

    def judge_member(printed: sp.Expr) -> Finding:
        return judge(
            claim, Rate(own), printed, rate, lambda: _forms(claim, meaning, absent), False, absent
        )

    if sign == "=":
        finding = in_chain(claim.members(), judge_member)
    else:
        finding = _bound(claim, Rate(own), rate, sign, absent)
    return replace(finding, given=(Row(own, function), *finding.given))


KIND = Kind(_derivative, ("function", "relation", "on_face", *PLACE_FIELDS))
