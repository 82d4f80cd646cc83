"""The words for an equilibrium that exists, is unique, or neither."""

import sympy as sp

from isocline.algebra.ring import factored
from isocline.phrases import Ordered, Row, say
from isocline.verify.goals import Exists, Has, Not, Property
from isocline.verify.rules.existence import Construction, NoRest, Root, Twins
from isocline.writeup.describe.certificates.writer import Steps, Writer, told


@told.register
def _construction(rule: Construction, writer: Writer) -> Steps:
    for root in rule.roots:
        yield from _root(root, writer)
    yield ("Under the hypotheses, that is a feasible equilibrium.",)
    goal = writer.statement.goal
    if isinstance(goal, Exists) and goal.unique:
        if all(len(root.coefficients) == 2 for root in rule.roots):
            why = "is linear"
        else:
            why = "is linear or has one change of sign (Descartes)"
        yield (f"It is unique, since any solves the same equations, each of which {why}.",)


def _root(root: Root, writer: Writer) -> Steps:
    x, cs = writer.names.symbol(root.unknown), list(map(writer.formula, root.coefficients))
    if len(cs) == 2:
        value = -cs[0] / cs[1]
        if not sp.Tuple(*cs).has(sp.Float):
            value = factored(value)
        yield Row(x, value)
        return
    if root.turn is None:
        why = "has odd degree"
    else:
        why = "has first and last coefficients of opposite signs"
    yield say("Take for {} a root of this polynomial, which {}:", x, why)
    terms = [c * x**k for k, c in enumerate(cs) if c != 0]
    yield Row(Ordered(*reversed(terms)), 0)


@told.register
def _twins(rule: Twins, writer: Writer) -> Steps:
    yield say(
        "There are two such equilibria: one has {}, and one has {}.",
        writer.place(rule.first),
        writer.place(rule.second),
    )


@told.register
def _no_rest(rule: NoRest, writer: Writer) -> Steps:
    if writer.statement.goal == Not(Has(Property.PERMANENT)):
        yield ("A permanent system has an interior equilibrium, and this one has none.",)
    else:
        yield ("The conditions hold, but the model has no such equilibrium.",)
