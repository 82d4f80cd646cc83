"""The words for solutions that are bounded, that meet a bound in the limit, or that escape."""

import sympy as sp

from isocline.phrases import Rate, Row, say, weighted_sum
from isocline.proofs.summary import absorbing_total
from isocline.verify.rules.bounds import Comparison, Enclosure, Escape, WeightedTotal
from isocline.writeup.describe.certificates.writer import Steps, Writer, told


@told.register
def _enclosure(rule: Enclosure, writer: Writer) -> Steps:
    ceilings = [
        sp.Le(writer.names.symbol(x), writer.formula(ceiling), evaluate=False)
        for x, ceiling in rule.ceilings.items()
    ]
    yield say("There {}, so solutions are bounded.", ceilings)


@told.register
def _weighted_total(rule: WeightedTotal, writer: Writer) -> Steps:
    total = writer.fresh("W", "U", "Y")
    weights = map(writer.formula, rule.weights.values())
    yield ("Take the weighted total",)
    yield Row(total, weighted_sum(zip(weights, writer.symbols(rule.weights))))
    if rule.powers:
        yield from _absorbing(rule, total, writer)
    else:
        falls = sp.Le(Rate(total), 0, evaluate=False)
        yield say("Then {}, so each solution is bounded by its start.", falls)


def _absorbing(rule: WeightedTotal, total: sp.Symbol, writer: Writer) -> Steps:
    terms = [(writer.formula(rule.ceiling), sp.S.One)]
    for x, cs in rule.powers.items():
        terms += [(writer.formula(c), writer.names.symbol(x) ** k) for k, c in enumerate(cs, 1)]
    yield ("Leaving out losses, and replacing any saturating gain by its ceiling,",)
    yield Row(Rate(total), weighted_sum((c, power) for c, power in terms if c != 0), "<=")
    eta, bound = writer.fresh("eta", "kappa", "zeta"), writer.fresh("M", "G", "B")
    yield say(
        "Each state's polynomial has a negative leading term. So {} for some constant {}, where",
        sp.Le(Rate(total) + eta * total, bound, evaluate=False),
        bound,
    )
    yield Row(eta, absorbing_total(rule, writer.names).rate)
    yield say(
        "Every solution therefore approaches the region {}, and is bounded.",
        sp.Le(total, bound / eta),
    )


@told.register
def _comparison(rule: Comparison, writer: Writer) -> Steps:
    yield from writer.lemmas(writer.parts)
    yield (
        "On a limit set, the margin of each bound has a minimum, where its rate is zero. But that "
        "rate is not zero anywhere that the bound fails.",
    )


@told.register
def _escape(rule: Escape, writer: Writer) -> Steps:
    names, orthant = writer.names, writer.statement.orthant
    yield say(
        "No solution leaves the region {}, and in it {}. So the orbit from {} is unbounded.",
        [names.rel(wall) for wall in rule.walls if wall not in orthant],
        sp.Ge(Rate(names.symbol(rule.state)), writer.formula(rule.speed), evaluate=False),
        writer.place(rule.start),
    )
