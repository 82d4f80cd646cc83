"""A family's thresholds -> blocks: where each bifurcation is, and what makes it generic."""

from collections.abc import Iterator, Sequence

import sympy as sp

from isocline.phrases import Phrase, Row, say
from isocline.symbolic.coordinates import is_positive
from isocline.symbolic.family import Stems
from isocline.symbolic.thresholds import Crossing, Threshold
from isocline.symbolic.tidy import size
from isocline.writeup.describe.genericity import genericity_blocks
from isocline.writeup.describe.local_stability import determinant_name
from isocline.writeup.document import Block, Formulas, Heading

_MOST_SOLUTIONS = 4  # of one threshold: they all say the same, so the shortest are enough
_CROSSINGS = {
    Crossing.FOLD: "A fold (or a pitchfork)",
    Crossing.BRANCH: "An exchange of stability",
    Crossing.HOPF: "A Hopf bifurcation",
}


def threshold_blocks(thresholds: Sequence[Threshold], stems: Stems) -> Iterator[Block]:
    if thresholds:
        yield Heading(3, ("Bifurcations",))
    for threshold in thresholds:
        yield from _threshold(threshold)
        yield from genericity_blocks(threshold, stems)


def _threshold(threshold: Threshold) -> Iterator[Block]:
    words = say("{} needs {}", _CROSSINGS[threshold.kind], _test(threshold))
    if len(threshold.provided) == 1:
        words += say(", with {}", is_positive(threshold.provided[0]))
    elif threshold.provided:
        words += (", with the other conditions met",)
    if not threshold.is_eliminated:
        yield (*words, ".")
        return
    solutions = [Row(p, value) for p, value in threshold.solutions.items()]
    solutions.sort(key=lambda row: size(row.right))
    if len(solutions) > 1:
        yield (*words, ". That is, equivalently,")
    else:
        yield (*words, ". That is,")
    if solutions:
        yield Formulas(solutions[:_MOST_SOLUTIONS])
    else:
        yield Formulas([Row(threshold.condition, 0)])


def _test(threshold: Threshold) -> Phrase:
    """What is zero at it."""
    states, name = threshold.block.states, threshold.in_coefficients
    if len(states) == 1:
        return say("the eigenvalue of {} to be zero", states[0])
    if not name.is_Symbol:
        name = determinant_name(len(states) - 1)
    return say("{} in the block of {}", sp.Eq(name, 0, evaluate=False), list(states))
