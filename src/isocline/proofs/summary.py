"""The functions and weights of a proof, in SymPy: what `prove` returns as `certificate`."""

from typing import Any

import sympy as sp

from isocline.algebra.ring import factored
from isocline.model.expressions import substituted
from isocline.names import star
from isocline.proofs.decision import Decision
from isocline.proofs.names import Names
from isocline.proofs.witness import rules_in
from isocline.symbolic.tidy import tidy
from isocline.verify.checker import Proof, Verdict
from isocline.verify.goals import Has, Property
from isocline.verify.rules import Rule
from isocline.verify.rules.attraction import Lyapunov
from isocline.verify.rules.bounds import Comparison, WeightedTotal
from isocline.verify.rules.invariance import Nagumo
from isocline.verify.rules.linear import Hurwitz
from isocline.verify.rules.permanence import AverageLyapunov
from isocline.verify.rules.plane import Dulac
from isocline.verify.statements import Statement


def absorption(rule: WeightedTotal, names: Names) -> tuple[sp.Expr, sp.Expr | None]:
    """eta and M with W' + eta W <= M. M is None if a polynomial's degree is over 2."""
    weights = {x: names.expression(w) for x, w in rule.weights.items()}
    powers = {x: list(map(names.expression, cs)) for x, cs in rule.powers.items()}
    rates = list(
        dict.fromkeys(tidy(-cs[0] / weights[x]) for x, cs in powers.items() if len(cs) == 1)
    )
    rate = (
        sp.Min(*rates, evaluate=all(r.is_number for r in rates))
        if rates[1:]
        else [*rates, sp.S.One][0]
    )
    if any(len(cs) > 2 for cs in powers.values()):
        return rate, None
    peaks = [
        (cs[0] + rate * weights[x]) ** 2 / tidy(-4 * cs[1]) for x, cs in powers.items() if cs[1:]
    ]
    return rate, sp.Add(names.expression(rule.ceiling), *peaks)


def _facts(rule: Rule, statement: Statement, names: Names) -> dict[str, Any]:
    expression, symbol = names.expression, names.symbol
    match rule:
        case WeightedTotal():
            weights = {symbol(x): expression(w) for x, w in rule.weights.items()}
            if not rule.powers:
                return {"weights": weights, "uniform": False}
            rate, ceiling = absorption(rule, names)
            return {"weights": weights, "rate": rate, "ceiling": ceiling, "uniform": True}
        case Lyapunov():
            point = statement.equilibrium or {
                x: names.term(star(symbol(x))) for x in statement.equations
            }
            losses = [*rule.losses, *(loss for means in rule.means for loss in means.losses(point))]
            lost = sp.Add(*(expression(loss.weight * loss.shape) for loss in losses))
            function = sp.Add(*(expression(s.weight * s.function(point)) for s in rule.summands))
            return {"function": function, "derivative": -lost / expression(rule.denominator)}
        case Dulac(sample=None):
            return {"method": "monotone"}
        case Dulac():
            function = sp.Mul(*(expression(p.base) ** expression(p.exponent) for p in rule.powers))
            return {
                "dulac": function,
                "divergence": function * factored(expression(rule.divergence(statement))),
            }
        case AverageLyapunov() if len(rule.weights) > 2:
            return {"weights": {symbol(x): expression(w) for x, w in rule.weights.items()}}
        case AverageLyapunov():
            return {"method": "average Lyapunov function"}
        case Hurwitz():
            return {"method": "hurwitz"}
        case Comparison():
            return {"method": "comparison"}
        case Nagumo() if statement.goal == Has(Property.POSITIVE):
            rates = {symbol(x): expression(rate) for x, rate in statement.equations.items()}
            return {
                "rates_at_zero": {
                    x: tidy(substituted(e, {x: sp.S.Zero}), tuple(rates)) for x, e in rates.items()
                }
            }
    return {}


def summary(decision: Decision) -> dict[str, Any]:
    facts: dict[str, Any] = {}
    if isinstance(decision.certificate, Proof):
        statement = decision.statement.spelt_out()
        for rule in rules_in(decision.certificate):
            facts = _facts(rule, statement, decision.names) | facts
    elif decision.verdict is Verdict.PROVED:
        facts["method"] = "inertia"
    return facts
