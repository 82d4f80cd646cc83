"""The ranked critical points -> the best steady state that meets Pontryagin's conditions."""

from collections.abc import Sequence
from dataclasses import replace

from isocline.control.caveats import NoExtremal, OnlyNecessary, Rival
from isocline.control.optimum import Mode, Optimum
from isocline.control.steady.candidates import Candidate
from isocline.control.steady.critical import Survey, gains_differ, ties
from isocline.control.steady.readout import MOST_NAMED, Readout
from isocline.control.steady.strata import SteadyProblem


def discounted_optimum(steady: SteadyProblem, survey: Survey, readout: Readout) -> Optimum:
    extremals = _extremals(survey)
    if not extremals:
        model, caveats = readout.problem.model, (NoExtremal(),)
        return Optimum(model, Mode.DISCOUNTED, None, complete=survey.is_complete, caveats=caveats)
    best, rivals = extremals[0], _rivals(extremals)
    optimum = readout.optimum(best, ties(extremals))
    named = [Rival(readout.place(rival)) for rival in rivals[:MOST_NAMED]]

    # Where a stock is gone, no control matters, so such a state meets the conditions idly.
    stocks = _stocks(steady, best)
    is_contested = any(stocks <= _stocks(steady, rival) for rival in rivals)
    return replace(
        optimum,
        complete=survey.is_complete,
        is_global=survey.is_complete and not is_contested,
        caveats=(*optimum.caveats, *named, OnlyNecessary()),
        may_tie=any(stocks <= {x.name for x in present} for present in survey.plateaus),
        rivals=tuple(map(readout.quantities, rivals)),
    )


def _extremals(survey: Survey) -> list[Candidate]:
    """An equilibrium that can be invaded would not last, so it counts only if all are such."""
    extremals = [c for c in survey.ranked if c.is_extremal]
    lasting = [c for c in extremals if not c.is_invadable]
    if lasting:
        return lasting
    return extremals


def _rivals(extremals: Sequence[Candidate]) -> list[Candidate]:
    """One for each gain below the best."""
    by_gain = {float(c.gain): c for c in extremals if gains_differ(c, extremals[0])}
    return list(by_gain.values())


def _stocks(steady: SteadyProblem, candidate: Candidate) -> set[str]:
    """The non-negative states that are certainly not zero."""
    return {x.name for x in steady.signed if candidate.point[x] != 0}
