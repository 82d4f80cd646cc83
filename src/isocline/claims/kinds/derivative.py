"""The claim that a formula is the derivative of a function along the flow, or a bound on it."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

import sympy as sp

from isocline import budget
from isocline.claims.claim import Claim
from isocline.claims.facts.conditions import OnConditions
from isocline.claims.finding import Finding
from isocline.claims.formulas import Quantity, judge_formula
from isocline.claims.kind import PLACE_KEYS, kind
from isocline.claims.verdicts import argued, concluded
from isocline.model.calculus import along, derivative
from isocline.model.expressions import is_defined, substituted
from isocline.names import fresh
from isocline.phrases import Rate, Row
from isocline.proofs.formulas import decide_inequality
from isocline.proofs.question import TIME, Question
from isocline.symbolic import lyapunov
from isocline.verify.goals import Holds
from isocline.verify.relations import EQ, GE, GT, LE, LT, Comparison, Relation
from isocline.verify.terms import call


@kind("derivative", "function", "relation", "on_face", *PLACE_KEYS)
def _derivative(claim: Claim) -> Finding:
    model, question, function = claim.model, claim.question, claim.formula("function")
    meaning = claim.meaning(function, at_rest=False)
    if not is_defined(meaning):
        cause = "the function is undefined at this equilibrium"
        raise claim.table.error("function", cause, "Use a linear term for an absent state.")
    claim.refuse_labels([x for x in model.states if x != meaning], "function", of_rates=True)
    absent = []
    if claim.flag("on_face"):
        absent = [x for x, value in question.point.items() if value == 0]

    name = sp.Symbol(fresh("VLW", [*model.states, *model.parameters]))
    truth, forms = call("along", question.term(meaning)), partial(_forms, claim, meaning, absent)
    rate = Quantity(Rate(name), truth, forms, at_rest=False, absent=absent)
    finding = _judge_rate(claim, rate)
    return replace(finding, given=(Row(name, function), *finding.given))


def _forms(claim: Claim, function: sp.Expr, absent: Sequence[sp.Symbol]) -> list[sp.Expr]:
    """By the chain rule; and about an equilibrium, also as a Lyapunov proof would write it."""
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


def _judge_rate(claim: Claim, rate: Quantity) -> Finding:
    relation = claim.choice("relation", (EQ, LT, LE, GT, GE), EQ)
    if relation is EQ:
        return judge_formula(claim, rate)
    return _judge_bound(claim, rate, relation)


def _judge_bound(claim: Claim, rate: Quantity, relation: Comparison) -> Finding:
    printed, question = claim.formula(), claim.given(at_rest=False)
    bound = claim.meaning(printed, at_rest=False)
    if not is_defined(bound):
        raise claim.table.error("printed", "the bound divides by zero at this equilibrium")
    if relation in (LT, GT):
        question = _away_from_rest(question)
    goal = Holds((Relation(rate.truth, relation, question.term(bound)),))
    decision = decide_inequality(question.formula(goal, rate.absent), question.names)
    read = [Row(rate.name, printed, relation.value)]
    return argued(concluded(decision, read, OnConditions.STEP_FAILS), claim.inequalities("given"))


def _away_from_rest(question: Question) -> Question:
    """Nobody who writes V' < 0 means it of the equilibrium itself."""
    if question.point:
        gaps = [x - rest for x, rest in question.point.items()]
    else:
        gaps = list(question.rates.values())
    return question.giving([sp.Ne(sp.Add(*(gap**2 for gap in gaps)), 0, evaluate=False)])
