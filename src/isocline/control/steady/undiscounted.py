"""The ranked critical points -> the best equilibrium at constant controls, if there is one."""

from collections.abc import Sequence
from dataclasses import replace

from isocline.algebra.values import compared
from isocline.control.caveats import (
    FloatsDecided,
    GlobalWithinMargin,
    Infeasible,
    InvadableDoesBetter,
    NoCandidate,
    NotAttained,
    NotShownGlobal,
)
from isocline.control.optimum import Optimum
from isocline.control.steady.candidates import Candidate
from isocline.control.steady.critical import Survey, ties
from isocline.control.steady.readout import Readout
from isocline.control.steady.strata import SteadyProblem
from isocline.control.steady.supremum import INTERVAL_MARGIN, Ceiling, Supremum, supremum
from isocline.display import Fact
from isocline.standing import Standing


def undiscounted_optimum(steady: SteadyProblem, survey: Survey, readout: Readout) -> Optimum:
    # An equilibrium that can be invaded would not last, so it counts only if all are such.
    steady = replace(steady, counts_invadable=all(c.is_invadable for c in survey.ranked))
    competing = [c for c in survey.ranked if c.competes_in(steady)]
    top = supremum(steady, competing)
    if isinstance(top.answer, Candidate):
        return _not_attained(readout, top.answer, competing, top.is_exact)
    if not competing:
        return _without_candidates(readout, survey, top)
    return _best(readout, survey, competing, top)


def _not_attained(
    readout: Readout, better: Candidate, beaten: Sequence[Candidate], is_exact: bool
) -> Optimum:
    caveat = NotAttained(readout.place(better), float(readout.objective(better)))
    return Optimum(
        readout.problem.model,
        readout.mode,
        objective=None,
        caveats=(caveat,),
        standing=_standing(is_exact and better.is_exact),
        beaten=tuple(map(readout.quantities, beaten)),
    )


def _without_candidates(readout: Readout, survey: Survey, top: Supremum) -> Optimum:
    is_shown = _is_shown(survey, top)
    caveat: Fact = NoCandidate()
    if is_shown:
        caveat = Infeasible()
    return Optimum(
        readout.problem.model,
        readout.mode,
        objective=None,
        complete=is_shown,
        caveats=(caveat,),
        standing=_standing(top.is_exact),
    )


def _best(
    readout: Readout, survey: Survey, competing: Sequence[Candidate], top: Supremum
) -> Optimum:
    best, tied, richest = competing[0], ties(competing), survey.ranked[0]
    optimum = readout.optimum(best, tied)
    is_sharp = best.is_exact and all(compared(c.gain, best.gain) == 0 for c in tied)

    caveats = list(optimum.caveats)
    if compared(richest.gain, best.gain) == 1:
        objective = float(readout.objective(richest))
        caveats.append(InvadableDoesBetter(readout.place(richest), objective))
    if top.answer is Ceiling.UNKNOWN:
        caveats.append(NotShownGlobal())
    elif not top.is_exact:
        caveats.append(GlobalWithinMargin(INTERVAL_MARGIN))
    if not is_sharp:
        caveats.append(FloatsDecided())

    is_shown = _is_shown(survey, top)
    return replace(
        optimum,
        complete=is_shown,
        is_global=is_shown,
        caveats=tuple(caveats),
        standing=_standing(top.is_exact and is_sharp),
        may_tie=bool(survey.plateaus),
    )


def _is_shown(survey: Survey, top: Supremum) -> bool:
    return top.answer is Ceiling.HOLDS and survey.is_complete


def _standing(is_exact: bool) -> Standing:
    if is_exact:
        return Standing.EXACT
    return Standing.NUMERICAL
