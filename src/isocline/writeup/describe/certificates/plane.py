"""The words for the theorems of the plane: Dulac's, and Poincaré and Bendixson's."""

import sympy as sp

from isocline.algebra.ring import factored
from isocline.phrases import Row, say
from isocline.symbolic.tidy import shortest, tidy
from isocline.verify.goals import Has, Property
from isocline.verify.rules.plane import Cycle, Dulac, PoincareBendixson
from isocline.verify.statements import Premise, Statement
from isocline.writeup.describe.certificates.attraction import following
from isocline.writeup.describe.certificates.writer import Steps, Writer, told


@told.register
def _dulac(rule: Dulac, writer: Writer) -> Steps:
    yield from following(rule.followers, writer)
    if rule.sample is None:
        yield ("The flow is that of one equation, whose solutions are monotone.",)
        return
    letter = writer.fresh("B", "D", "G")
    function = sp.Mul(*(writer.formula(p.base) ** writer.formula(p.exponent) for p in rule.powers))
    yield say(
        "Take Dulac's function {}. The divergence of {} times the field, divided by {}, is",
        sp.Eq(letter, function, evaluate=False),
        letter,
        letter,
    )
    divergence = writer.names.expression(rule.divergence(writer.statement))
    shown = shortest(factored(divergence), tidy(sp.expand_mul(divergence), writer.states))
    yield Row(shown, 0, "<=" if rule.is_negative else ">=")
    yield (
        "It vanishes on no open set, and the interior holds no pole. So no periodic orbit lies "
        "there (Bendixson and Dulac).",
    )


@told.register
def _poincare_bendixson(rule: PoincareBendixson, writer: Writer) -> Steps:
    yield from writer.lemmas(writer.parts)
    yield (
        "It is the only interior equilibrium, so by the theorem of Poincaré and Bendixson it "
        "attracts the whole interior.",
    )


@told.register
def _cycle(rule: Cycle, writer: Writer) -> Steps:
    yield from writer.lemmas(part for part in writer.parts if not _is_positivity(part[0]))
    yield say(
        "The only equilibrium that a solution from the interior could approach, {}, repels. By "
        "the theorem of Poincaré and Bendixson there is a periodic orbit.",
        writer.place(rule.point),
    )


def _is_positivity(premise: Premise) -> bool:
    return isinstance(premise, Statement) and premise.goal == Has(Property.POSITIVE)
