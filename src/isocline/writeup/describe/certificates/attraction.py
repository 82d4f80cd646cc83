"""The words for Lyapunov functions, and for what follows from an equilibrium that attracts."""

from collections.abc import Sequence

import sympy as sp

from isocline.algebra.ring import factored
from isocline.phrases import Ordered, Rate, Row, say, weighted_sum
from isocline.verify.goals import Has, Not, Point, Property
from isocline.verify.rules.attraction import Corollary, FirstIntegral, Lyapunov, Means, Summand
from isocline.writeup.describe.certificates.writer import Steps, Writer, told


@told.register
def _lyapunov(rule: Lyapunov, writer: Writer) -> Steps:
    yield from _function(rule.summands, writer.statement.equilibrium, writer)
    yield (
        "It is positive away from the equilibrium, and its sublevel sets are compact. By the "
        "equilibrium equations,",
    )
    yield _derivative(rule, writer)
    if rule.means:
        yield (
            "No term is positive; for the brackets, that is the inequality of the arithmetic and "
            "geometric means.",
        )
    else:
        yield ("No term is positive.",)
    yield (
        "The equilibrium is the only whole orbit on which every term is zero. By LaSalle's "
        "principle it attracts every solution that starts in the interior.",
    )
    yield from following(rule.followers, writer)


def _letter(writer: Writer) -> sp.Symbol:
    return writer.fresh("V", "L", "W")


def _function(summands: Sequence[Summand], point: Point, writer: Writer) -> Steps:
    terms = [(writer.formula(s.weight), writer.formula(s.function(point))) for s in summands]
    yield ("Take the function",)
    yield Row(_letter(writer), weighted_sum(terms))


def _derivative(rule: Lyapunov, writer: Writer) -> Row:
    losses = [writer.formula(loss.weight) * writer.formula(loss.shape) for loss in rule.losses]
    losses += [_bracket(means, writer) for means in rule.means]
    rate, denominator = Rate(_letter(writer)), writer.formula(rule.denominator)
    if denominator != 1:
        rate = sp.Mul(denominator, rate, evaluate=False)
    return Row(rate, Ordered(*(-loss for loss in losses)))


def _bracket(means: Means, writer: Writer) -> sp.Expr:
    """With a factor taken out that leaves whole numbers where it can, as in a + b + c - 3."""
    losses = means.losses(writer.statement.equilibrium)
    weights = [writer.names.expression(loss.weight) for loss in losses]
    shares = [factored(weight / weights[0]) for weight in weights]
    unit = sp.ilcm(1, *(share.q for share in shares if share.is_Rational))
    terms = []
    for share, loss in zip(shares, losses):
        u_minus_one = writer.formula(loss.shape / means.scale)
        terms += [unit * share * term for term in sp.Add.make_args(u_minus_one)]
    factor = writer.formula(means.weights[0] * means.scale) / unit
    return sp.Mul(factor, sp.Add(*terms), evaluate=False)


def following(followers: Sequence[str], writer: Writer) -> Steps:
    """For the states that a function leaves out."""
    if followers:
        yield say(
            "The equations of {} are linear and stable, and act on no other, so they follow.",
            writer.symbols(followers),
        )


@told.register
def _first_integral(rule: FirstIntegral, writer: Writer) -> Steps:
    yield from _function(rule.summands, rule.point, writer)
    yield say(
        "It is positive away from the equilibrium {}, with compact level sets, and its derivative "
        "is zero. So each solution stays on its own level set.",
        writer.place(rule.point),
    )
    match writer.statement.goal:
        case Not(Has(Property.NO_CYCLES)):
            yield ("Those hold no equilibrium, so they are periodic orbits.",)
        case Not(Has(Property.PERMANENT)):
            yield (
                "Level sets come as close to the boundary as one likes, so no floor serves all "
                "solutions.",
            )
        case _:
            yield ("So no other solution approaches the equilibrium.",)


@told.register
def _corollary(rule: Corollary, writer: Writer) -> Steps:
    yield ("There is an interior equilibrium:",)
    yield from writer.lemmas(writer.parts)
    yield ("So the system is permanent, and the interior holds no periodic orbit.",)
