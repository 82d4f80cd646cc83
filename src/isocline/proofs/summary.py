"""A proof -> its functions and weights in SymPy: what `prove` returns as `certificate`.

The fields of these dataclasses are the keys of that mapping, and so are released.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import sympy as sp

from isocline.algebra.ring import factored
from isocline.display import Word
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

ByState = Mapping[sp.Symbol, sp.Expr]


@dataclass(frozen=True)
class FallingTotal:
    """W' <= 0 for the weighted total W, so the bound depends on the start."""

    weights: ByState
    uniform: bool = False


@dataclass(frozen=True)
class AbsorbingTotal:
    """W' + rate W <= ceiling for the weighted total W, so one bound serves all starts."""

    weights: ByState
    rate: sp.Expr
    ceiling: sp.Expr | None
    """None if it is the peak of a polynomial of a degree over 2."""
    uniform: bool = True


@dataclass(frozen=True)
class LyapunovFunction:
    function: sp.Expr
    derivative: sp.Expr


@dataclass(frozen=True)
class DulacFunction:
    dulac: sp.Expr
    divergence: sp.Expr


@dataclass(frozen=True)
class InvasionWeights:
    """The exponents of an average Lyapunov function."""

    weights: ByState


@dataclass(frozen=True)
class Inflows:
    rates_at_zero: ByState


class MethodName(Word):
    MONOTONE = "monotone"
    AVERAGE_LYAPUNOV = "average Lyapunov function"
    HURWITZ = "hurwitz"
    COMPARISON = "comparison"
    INERTIA = "inertia"


@dataclass(frozen=True)
class NamedMethod:
    """A step that has nothing to show but its name."""

    method: MethodName


Ingredient = (
    FallingTotal
    | AbsorbingTotal
    | LyapunovFunction
    | DulacFunction
    | InvasionWeights
    | Inflows
    | NamedMethod
)


def summary(decision: Decision) -> dict[str, object]:
    """The fields of all its ingredients. Where two share a key, the outer rule's stands."""
    fields: dict[str, object] = {}
    for ingredient in ingredients(decision):
        fields = vars(ingredient) | fields
    return fields


def ingredients(decision: Decision) -> list[Ingredient]:
    """Those of the outermost rule first."""
    if decision.verdict is not Verdict.PROVED:
        return []
    if not isinstance(decision.certificate, Proof):  # it rests on the list of equilibria
        return [NamedMethod(MethodName.INERTIA)]
    statement, names = decision.statement.spelt_out(), decision.names
    listed = [_ingredient(rule, statement, names) for rule in rules_in(decision.certificate)]
    return [ingredient for ingredient in listed if ingredient is not None]


def _ingredient(rule: Rule, statement: Statement, names: Names) -> Ingredient | None:
    match rule:
        case WeightedTotal() if rule.powers:
            return absorbing_total(rule, names)
        case WeightedTotal():
            return FallingTotal(names.by_symbol(rule.weights.items()))
        case Lyapunov():
            return _lyapunov_function(rule, statement, names)
        case Dulac(sample=None):
            return NamedMethod(MethodName.MONOTONE)
        case Dulac():
            return _dulac_function(rule, statement, names)
        case AverageLyapunov() if len(rule.weights) > 2:
            return InvasionWeights(names.by_symbol(rule.weights.items()))
        case AverageLyapunov():
            return NamedMethod(MethodName.AVERAGE_LYAPUNOV)
        case Hurwitz():
            return NamedMethod(MethodName.HURWITZ)
        case Comparison():
            return NamedMethod(MethodName.COMPARISON)
        case Nagumo() if statement.goal == Has(Property.POSITIVE):
            return _inflows(statement, names)
    return None


def absorbing_total(rule: WeightedTotal, names: Names) -> AbsorbingTotal:
    """The rule gives W' <= ceiling + the sum of a polynomial in each state.

    A state whose polynomial is linear limits the rate. One with c1 x + c2 x^2 adds to the ceiling
    the peak of (c1 + rate * weight) x + c2 x^2.
    """
    weights = names.by_symbol(rule.weights.items())
    powers = {names.symbol(x): list(map(names.expression, cs)) for x, cs in rule.powers.items()}
    rate = _least([tidy(-cs[0] / weights[x]) for x, cs in powers.items() if len(cs) == 1])
    if any(len(cs) > 2 for cs in powers.values()):
        return AbsorbingTotal(weights, rate, None)
    peaks = []
    for x, cs in powers.items():
        if len(cs) == 2:
            peaks.append((cs[0] + rate * weights[x]) ** 2 / tidy(-4 * cs[1]))
    return AbsorbingTotal(weights, rate, sp.Add(names.expression(rule.ceiling), *peaks))


def _least(rates: list[sp.Expr]) -> sp.Expr:
    rates = list(dict.fromkeys(rates))
    if not rates:  # any rate will do
        return sp.S.One
    if len(rates) == 1:
        return rates[0]
    return sp.Min(*rates, evaluate=all(rate.is_number for rate in rates))


def _lyapunov_function(rule: Lyapunov, statement: Statement, names: Names) -> LyapunovFunction:
    point = statement.equilibrium
    if not point:  # the function is a lemma, about the interior equilibrium
        point = {x: names.term(star(names.symbol(x))) for x in statement.equations}
    losses = list(rule.losses)
    for means in rule.means:
        losses += means.losses(point)
    lost = sp.Add(*(names.expression(loss.weight * loss.shape) for loss in losses))
    function = sp.Add(*(names.expression(s.weight * s.function(point)) for s in rule.summands))
    return LyapunovFunction(function, -lost / names.expression(rule.denominator))


def _dulac_function(rule: Dulac, statement: Statement, names: Names) -> DulacFunction:
    powers = [names.expression(p.base) ** names.expression(p.exponent) for p in rule.powers]
    function = sp.Mul(*powers)
    divergence = factored(names.expression(rule.divergence(statement)))
    return DulacFunction(function, function * divergence)


def _inflows(statement: Statement, names: Names) -> Inflows:
    rates = names.by_symbol(statement.equations.items())
    states = tuple(rates)
    return Inflows({x: tidy(substituted(rates[x], {x: sp.S.Zero}), states) for x in states})
