"""The words for sets that no solution leaves, and for a solution that leaves the orthant."""

import sympy as sp

from isocline.model.expressions import is_defined, substituted
from isocline.phrases import Rate, say
from isocline.symbolic.tidy import tidy
from isocline.verify.goals import Has, Property
from isocline.verify.rules.invariance import Exit, Nagumo
from isocline.verify.terms import substitute
from isocline.writeup.describe.certificates.writer import Steps, Writer, told


@told.register
def _nagumo(rule: Nagumo, writer: Writer) -> Steps:
    statement = writer.statement
    if statement.goal == Has(Property.POSITIVE):
        yield ("On each face of the orthant the flow does not point outwards:",)
        for state in statement.nonnegative:
            yield from _face(state, writer)
        yield ("so a solution stays in the orthant for as long as it exists (Nagumo's theorem).",)
    others = [writer.names.rel(wall) for wall in rule.walls if wall not in statement.orthant]
    if others:
        yield say("No solution leaves the set where {} (Nagumo's theorem).", others)
    yield from writer.lemmas(writer.parts)


def _face(state: str, writer: Writer) -> Steps:
    x, rate = writer.names.symbol(state), writer.statement.equations[state]
    inflow = substituted(writer.names.expression(rate), {x: sp.S.Zero})
    if not is_defined(inflow):
        return
    inflow = tidy(inflow, writer.states)
    face, equation = sp.Eq(x, 0), sp.Eq(Rate(x), inflow, evaluate=False)
    if inflow == 0:
        yield say("at {}, {};", face, equation)
    else:
        yield say("at {}, {}, which is not negative;", face, equation)


@told.register
def _exit(rule: Exit, writer: Writer) -> Steps:
    rate = substitute(writer.statement.equations[rule.state], rule.start)
    yield say(
        "At {}, the rate of {} is {}, so it becomes negative.",
        writer.place(rule.start),
        writer.names.symbol(rule.state),
        writer.names.number(rate),
    )
