"""An eventual bound, such as limsup x <= K: that every limit point from the interior meets it."""

from dataclasses import replace
from itertools import combinations

import sympy as sp

from isocline.algebra.ring import factored
from isocline.display import assignments, say
from isocline.model.expressions import along, excess, is_defined, substituted
from isocline.proofs.implication import holds
from isocline.proofs.proof import Argument, at_parameters, parameters_at, proved, refuted, undecided
from isocline.proofs.question import Question
from isocline.proofs.samples import samples
from isocline.proofs.statements import argue

_MAX_STATES = 6


def _violated_at_rest(question: Question, bound: sp.Rel) -> Argument | None:
    """An interior equilibrium is a solution too."""
    locus = replace(question, present=question.model.states).locus
    gap = substituted(excess(bound), locus.point)
    for sample in samples(locus, conditions=[*question.plain_hypotheses, -gap], rounds=25):
        point = {x: sample.value(value) for x, value in locus.point.items()}
        sides = (sample.value(substituted(side, locus.point)) for side in bound.args)
        words = say(
            "Then {} is an equilibrium, so a solution stays there for ever. Its left side "
            "is {} and its right side {}.",
            assignments(point),
            *sides,
        )
        return at_parameters(
            refuted(words, state=point, command=["equilibria"]),
            parameters_at(question.model, sample),
        )
    return None


def _returns(question: Question, bound: sp.Rel, earlier: list[sp.Rel], on_boundary: bool) -> bool:
    """Whether the bound's margin rises wherever it is negative, given the earlier bounds."""
    model, margin = question.model, excess(bound)
    rate = factored(along(margin, model.equations))
    for absent in (
        subset
        for k in range(len(model.states) * on_boundary + 1)
        for subset in combinations(model.states, k)
    ):
        zeros = dict.fromkeys(absent, sp.S.Zero)
        goal, outside, *known = (
            substituted(e, zeros) for e in (rate, -margin, *map(excess, earlier))
        )
        if not is_defined(goal):
            return False
        if holds(question.parameters, -outside, question.plain_hypotheses, strict=False):
            continue  # the bound cannot fail on this face
        tests = [*question.plain_hypotheses, outside, *known]
        if not (
            holds(question.parameters, goal, tests)
            if not earlier
            else _strictly(question, goal, outside, tests)
        ):
            return False
    return True


def _strictly(question: Question, goal: sp.Expr, outside: sp.Expr, tests: list[sp.Expr]) -> bool:
    """With weak hypotheses: goal >= k * outside, for a positive k read off the goal's own terms."""
    states = question.model.states
    for x in (x for x in states if outside.has(x)):
        k = goal.diff(x, 2) * x / (2 * outside.diff(x))
        if holds(question.parameters, k, question.plain_hypotheses) and holds(
            question.parameters, goal - k * outside, tests, strict=False
        ):
            return True
    return False


def eventually(question: Question, bounds: list[sp.Rel]) -> Argument:
    """On a compact invariant set the margin has a minimum, where its rate is zero.

    So a margin that rises wherever it is negative is not negative on any limit set. Each bound
    may use those before it.
    """
    for bound in bounds:
        if found := _violated_at_rest(question, bound):
            return found
    if (
        len(question.model.states) > _MAX_STATES
        or argue("bounded", question)[0].verdict != "proved"
    ):
        return undecided(
            "No equilibrium violates it, but the solutions could not be shown to be bounded."
        )
    for k, bound in enumerate(bounds):
        if _returns(question, bound, bounds[:k], True):
            continue
        if not (
            _returns(question, bound, bounds[:k], False)
            and argue("permanent", question)[0].verdict == "proved"
        ):
            return undecided("No equilibrium violates it, but no comparison argument was found.")
    return proved(
        [
            (
                "Solutions are bounded. On a limit set, the margin of each bound has a "
                "minimum, where its rate is zero; but that rate is positive wherever the "
                "margin is negative.",
            )
        ],
        method="comparison",
    )
