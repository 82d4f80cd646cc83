"""A steady problem and a level -> a steady state that does better, or the proof that none does.

The critical points do not settle that: the gain may grow without limit, or tend to a bound, as a
state runs off to infinity or to a pole. Here the set on which the gain is higher is shown to be
empty, or one of its points is produced.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import sympy as sp
from flint import ctx

from isocline import budget
from isocline.algebra.equations import real_solutions
from isocline.algebra.points import Point
from isocline.algebra.ring import is_rational, to_rational
from isocline.algebra.roots import simplest_between
from isocline.algebra.values import BITS, Value, as_ball, compared, coordinates, sign_of
from isocline.control.steady.branch_and_bound import Controls, promising_controls
from isocline.control.steady.candidates import Candidate, candidate_at
from isocline.control.steady.regions import regions_above
from isocline.control.steady.strata import SteadyProblem, Stratum
from isocline.display import Word
from isocline.errors import InputError
from isocline.model import Model
from isocline.steady_states.equilibria import equilibria

# The exact test needs a rational level above the best gain. This is about a float's last digit.
_EXACT_MARGIN = sp.Rational(1, 10**15)
# Near a maximum, boxes must be as narrow as the margin above it, so that cannot be tiny.
INTERVAL_MARGIN = sp.Rational(1, 10**4)
_NO_GAIN = -(sp.Integer(10) ** 30)  # a level that any equilibrium of a sensible problem passes
_NO_SCALE = sp.Rational(1, 10**12)  # where every gain is zero: below any that is meant
_PROBE_DIGITS = 8  # of a control: enough to stay in its box, and short for the exact solver
# Shares of the time that is left. Intervals follow the algebra, and there are many probes.
_EXACT_SHARE, _INTERVAL_SHARE, _PROBE_SHARE = 0.5, 0.6, 0.1


class Ceiling(Word):
    """What is known of a level that no steady state was found to pass."""

    HOLDS = "holds"
    UNKNOWN = "unknown"


@dataclass(frozen=True)
class Supremum:
    answer: Candidate | Ceiling
    is_exact: bool
    """Whether algebra gave it. Intervals leave a margin."""


def supremum(steady: SteadyProblem, ranked: Sequence[Candidate]) -> Supremum:
    """Whether anything beats the first of the candidates; with none, whether any is feasible."""
    if _is_rational(steady):
        with suppress(budget.OverBudget), budget.share(_EXACT_SHARE):
            answer = _exactly_above(steady, _level_above(ranked, _EXACT_MARGIN))
            if answer is not Ceiling.UNKNOWN:
                return Supremum(answer, is_exact=True)
    with suppress(budget.OverBudget), budget.share(_INTERVAL_SHARE):
        answer = _by_intervals_above(steady, _level_above(ranked, INTERVAL_MARGIN))
        return Supremum(answer, is_exact=False)
    return Supremum(Ceiling.UNKNOWN, is_exact=False)


def above(steady: SteadyProblem, level: sp.Rational) -> Candidate | Ceiling:
    """A steady state with a higher gain, if one is found. Raises OverBudget."""
    if _is_rational(steady):
        return _exactly_above(steady, level)
    return _by_intervals_above(steady, level)


def _is_rational(steady: SteadyProblem) -> bool:
    problem = steady.problem
    ends = [end for pair in problem.bounds.values() for end in pair if end.is_finite]
    return is_rational([problem.gain, *problem.equations.values(), *problem.constraints, *ends])


def _level_above(ranked: Sequence[Candidate], margin: sp.Rational) -> sp.Rational:
    """A short rational just above the best gain, since the cost of a test grows with its length."""
    best = ranked[0].gain if ranked else _NO_GAIN
    with ctx.workprec(BITS):
        top = as_ball(best).upper().fmpq()
        step = abs(as_ball(_scale(ranked)) * as_ball(margin)).upper().fmpq()
    return to_rational(simplest_between(top + step / 2, top + step))


def _scale(ranked: Sequence[Candidate]) -> Value:
    """What a margin is a share of. A best gain of zero has no size, so it borrows one."""
    for candidate in ranked:
        if sign_of(candidate.gain) in (-1, 1):
            return candidate.gain
    return _NO_SCALE


def _exactly_above(steady: SteadyProblem, level: sp.Rational) -> Candidate | Ceiling:
    """Each inequality becomes an equation, with a positive unknown for its slack."""
    answer = Ceiling.HOLDS
    for region in regions_above(steady, level):
        unknowns = region.stratum.unknowns
        slacks = [sp.Dummy("slack") for _ in region.slacks]
        equations = [*region.equations, *(e - s for e, s in zip(region.slacks, slacks))]
        for solution in real_solutions(equations, [*unknowns, *slacks], region.positive + slacks):
            answer = Ceiling.UNKNOWN
            point = solution if isinstance(solution, Point) else solution.sample
            if point is None:
                continue
            better = candidate_at(steady, region.stratum, dict(zip(unknowns, coordinates(point))))
            if better is not None and better.competes_in(steady):
                return better
    return answer


def _by_intervals_above(steady: SteadyProblem, level: sp.Rational) -> Candidate | Ceiling:
    answer = Ceiling.HOLDS
    for region in regions_above(steady, level):
        for controls in promising_controls(region):
            answer = Ceiling.UNKNOWN
            with suppress(InputError), budget.share(_PROBE_SHARE):  # the controls may be at a pole
                better = _probe(steady, region.stratum, controls, level)
                if better is not None:
                    return better
    return answer


def _probe(
    steady: SteadyProblem, stratum: Stratum, controls: Controls, level: sp.Rational
) -> Candidate | None:
    """An equilibrium at these constant controls, on any face, that is above the level."""
    problem = steady.problem
    free = {u: sp.Rational(f"{value:.{_PROBE_DIGITS}g}") for u, value in controls.items()}
    rates = {x: rate.xreplace({**stratum.bound, **free}) for x, rate in problem.equations.items()}
    real = [x for x in problem.states if x not in steady.signed]
    with ctx.workprec(BITS):
        for e in equilibria(Model("flow", rates, real=real)):
            present = tuple(x for x in problem.states if x in real or x.name in e.present)
            absent = tuple(x for x in problem.states if x not in present)
            face = Stratum(absent, present, stratum.bound, stratum.free)
            better = candidate_at(steady, face, dict(zip(problem.states, e.coordinates)) | free)
            if better is None or not better.competes_in(steady):
                continue
            if compared(better.gain, level) == 1:
                return better
    return None
