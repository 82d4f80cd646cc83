"""A control problem at numbers -> its best steady state, or one that beats a given objective."""

from dataclasses import replace

import sympy as sp

from isocline import budget
from isocline.control.caveats import HiddenTotal, StrataUnfinished
from isocline.control.optimum import Mode, Optimum, Quantities
from isocline.control.steady.candidates import Candidate
from isocline.control.steady.critical import survey_of
from isocline.control.steady.discounted import discounted_optimum
from isocline.control.steady.level_set import has_hidden_total, on_level_set
from isocline.control.steady.readout import Readout
from isocline.control.steady.strata import SteadyProblem
from isocline.control.steady.supremum import above
from isocline.control.steady.undiscounted import undiscounted_optimum
from isocline.errors import InputError
from isocline.model.expressions import symbols_in
from isocline.symbolic.field import no_equilibria, require_autonomous
from isocline.symbolic.pontryagin import Problem

_SEARCH_SHARE = 0.7  # of the time; the rest is for judging what the search has given


def steady_optimum(problem: Problem, mode: Mode) -> Optimum:
    _require_steady_states(problem)
    discount = _discount(problem, mode)
    level = on_level_set(problem)
    if has_hidden_total(level.problem):
        return Optimum(problem.model, mode, None, caveats=(HiddenTotal(),))

    steady = SteadyProblem(level.problem, discount)
    with budget.share(_SEARCH_SHARE):
        survey = survey_of(steady)
    readout = Readout(problem, mode, level.eliminated)
    if mode is Mode.DISCOUNTED:
        optimum = discounted_optimum(steady, survey, readout)
    else:
        optimum = undiscounted_optimum(steady, survey, readout)

    caveats = [*optimum.caveats, *level.totals]
    if not survey.is_complete:
        caveats.append(StrataUnfinished())
    return replace(optimum, caveats=tuple(caveats))


def better_than(problem: Problem, objective: sp.Rational) -> Quantities | None:
    """A feasible steady state that certainly does better, if one is found."""
    _require_steady_states(problem)
    level = on_level_set(problem)
    if has_hidden_total(level.problem):
        return None
    try:
        with budget.share(_SEARCH_SHARE):
            answer = above(SteadyProblem(level.problem, sp.S.Zero), problem.sense * objective)
    except budget.OverBudget:
        return None
    if not isinstance(answer, Candidate):
        return None
    return Readout(problem, Mode.STEADY, level.eliminated).quantities(answer)


def _require_steady_states(problem: Problem) -> None:
    require_autonomous(problem.model)
    if problem.model.time in symbols_in([problem.gain, *problem.constraints]):
        raise InputError(no_equilibria(problem.model), "Ask for a `horizon`.")


def _discount(problem: Problem, mode: Mode) -> sp.Expr:
    if mode is not Mode.DISCOUNTED:
        return sp.S.Zero
    if problem.discount <= 0:
        raise InputError(
            "the control problem has no positive discount rate",
            "Add discount = ..., or ask for `steady`.",
        )
    return problem.discount
