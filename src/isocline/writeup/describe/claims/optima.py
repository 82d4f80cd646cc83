"""Facts on a printed optimum -> sentences."""

from isocline.claims.facts.optima import BetterChoice, BetterControl, OnOptimum
from isocline.phrases import Phrase, assignments, say
from isocline.writeup.describe.registry import wording

_ON_OPTIMUM = {
    OnOptimum.ANOTHER_TIES: "Another steady state does equally well.",
    OnOptimum.ONE_OF_TIES: "It is one of several steady states that do equally well.",
    OnOptimum.MAY_TIE: "It may tie with the optimum that was found.",
    OnOptimum.CRITICAL_NOT_BEST: "It is a critical point, but not the best.",
    OnOptimum.NOT_GLOBAL: "No optimum is shown to be global.",
    OnOptimum.NOT_CERTIFIED: "The optimum could not be certified.",
    OnOptimum.NO_PRICE: "A state that is absent or eliminated has no price.",
    OnOptimum.CURVE_MAY_TIE: "A whole curve of steady states may do as well.",
    OnOptimum.ONE_OF_CANDIDATES: "It is one of several candidates.",
    OnOptimum.MEETS_PONTRYAGIN: "It meets Pontryagin's necessary conditions.",
    OnOptimum.NO_OPTIMUM: "No optimum was found.",
    OnOptimum.AGREES_WITH_LOCAL: "It agrees with the best control that was found.",
    OnOptimum.DIFFERS_FROM_LOCAL: (
        "It differs from the best control that was found, but is not shown to be worse."
    ),
    OnOptimum.CONTROL_MAY_TIE: "Another control may do as well, or a little better.",
}


@wording.register
def _on_optimum(fact: OnOptimum) -> Phrase:
    return (_ON_OPTIMUM[fact],)


@wording.register
def _better_choice(fact: BetterChoice) -> Phrase:
    return say("A feasible choice does better: {}.", assignments(fact.quantities))


@wording.register
def _better_control(fact: BetterControl) -> Phrase:
    return say("A control was found that does better: {}.", fact.objective)
