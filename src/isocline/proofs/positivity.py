"""Whether solutions that start non-negative stay so."""

import sympy as sp

from isocline.display import Phrase, Rate, assignments, say
from isocline.model.expressions import is_defined, substituted
from isocline.proofs.implication import holds
from isocline.proofs.proof import Argument, at_parameters, parameters_at, proved, refuted, undecided
from isocline.proofs.question import Question
from isocline.proofs.samples import samples
from isocline.symbolic.invariance import per_capita
from isocline.symbolic.tidy import tidy


def positive(question: Question, states: tuple[sp.Symbol, ...] | None = None) -> Argument:
    """No rate may point outwards on a face of the orthant. `states`: those that must stay so."""
    model, locus = question.model, question.parameters
    steps: list[Phrase] = [("On each face of the orthant the flow does not point outwards:",)]
    inflows = {}
    for x in model.states if states is None else states:
        inflows[x] = inflow = tidy(substituted(model.equations[x], {x: sp.S.Zero}), model.states)
        if not is_defined(inflow):
            return undecided(f"The rate of {x} is undefined where {x} is zero.")
        if not all(is_defined(substituted(rate, {x: sp.S.Zero})) for rate in model.rhs):
            growth = substituted(per_capita(model.equations[x], x), {x: sp.S.Zero})
            if inflow != 0 or not is_defined(growth):
                return undecided(f"The model is undefined where {x} is zero.")
            steps.append(
                say(
                    "the model is undefined at {}, but that is not reached, since {} is a "
                    "multiple of {};",
                    sp.Eq(x, 0),
                    Rate(x),
                    x,
                )
            )
            continue
        others = [y for y in (states or model.states) if y != x and y in model.real]
        if inflow != 0 and not holds(
            locus, inflow, [*question.plain_hypotheses, *others], strict=False
        ):
            for sample in samples(
                locus, model.states, [*question.plain_hypotheses, *others, -inflow]
            ):
                state = {y: sample.value(y) if y != x else 0 for y in model.states}
                starts = [
                    word for y, value in state.items() for word in ("--initial", f"{y}={value}")
                ]
                words = say(
                    "At {}, the rate of {} is {}, so it becomes negative.",
                    assignments(state),
                    x,
                    sample.value(inflow),
                )
                return at_parameters(
                    refuted(words, state=state, command=["simulate", "--until", "0.1", *starts]),
                    parameters_at(model, sample),
                )
            return undecided(
                f"The sign of the rate of {x}, where {x} is zero, could not be decided."
            )
        steps.append(
            say(
                "at {}, {}{}",
                sp.Eq(x, 0),
                sp.Eq(Rate(x), inflow, evaluate=False),
                ";" if inflow == 0 else ", which is not negative;",
            )
        )
    steps.append(
        (
            "so a solution stays in the orthant for as long as it exists, and is unique "
            "(Nagumo's theorem).",
        )
    )
    return proved([tuple(part for step in steps for part in (*step, " "))], rates_at_zero=inflows)
