"""Facts on a run, a threshold or a range -> sentences."""

import sympy as sp

from isocline.bifurcation.normal_forms import Bifurcation, Kind
from isocline.claims.facts.dynamics import (
    BifurcationInDoubt,
    BifurcationThere,
    EndChangesBranch,
    NearestBifurcation,
    NoBifurcation,
    NotStableAt,
    NotStableBetween,
    OnRange,
    OnRun,
    OnThreshold,
    RunAt,
    RunEnds,
    RunsArrive,
    RunsOnTwoSides,
    StableButFor,
)
from isocline.phrases import Phrase, say
from isocline.writeup.describe.claims.general import paragraph
from isocline.writeup.describe.registry import wording
from isocline.writeup.describe.words import rounded

_DIGITS_OF_ENDS = 7  # of a range: one more than other numbers get, so that a narrow one shows

_BIFURCATIONS: dict[Kind | None, str] = {
    None: "bifurcation",
    Kind.FOLD: "fold",
    Kind.BRANCH: "branch point",
    Kind.HOPF: "Hopf point",
}
_ON_RUN = {OnRun.TARGETS_UNSTABLE: "Every such equilibrium is unstable."}
_ON_THRESHOLD = {
    OnThreshold.NO_START: (
        "It speaks of the run from the start, and the model has no start. Add `initial`."
    ),
    OnThreshold.RUNS_DO_NOT_TELL: "The runs do not tell.",
    OnThreshold.RUNS_END_ALIKE: "Runs end alike on its two sides.",
    OnThreshold.OTHER_ENDS: "The run changes its end here, but not to or from such an equilibrium.",
    OnThreshold.END_ON_CONTINUUM: (
        "The end of the run moves along a continuum, so a threshold is not defined."
    ),
    OnThreshold.BASIN: (
        "It is not a local bifurcation: it is where this one start changes its end, and another "
        "start may give another value."
    ),
    OnThreshold.MAY_BE_OF_CYCLES: "It may be a bifurcation of cycles.",
    OnThreshold.OTHER_CHANGE: (
        "The equilibria change there, but not at an isolated fold or branch point: one meets the "
        "boundary, a pole or infinity, or there is a whole curve of them."
    ),
    OnThreshold.SEARCH_INCOMPLETE: (
        "No such bifurcation was found there, but the search was not complete."
    ),
    OnThreshold.NONE_NEAR: "No bifurcation is near.",
}
_ON_RANGE = {
    OnRange.NOT_CERTIFIED: "No value was found at which it fails, but the range is not certified.",
    OnRange.STABLE: "Such an equilibrium is stable throughout, to the printed digits of the ends.",
    OnRange.ALSO_STABLE: "It is stable throughout.",
    OnRange.NOT_CERTIFIED_BETWEEN_RUNS: "Between them, the range is not certified.",
}


def _point(point: Bifurcation) -> Phrase:
    return say("a {} at {}", _BIFURCATIONS[point.kind], point.value)


@wording.register
def _on_run(fact: OnRun) -> Phrase:
    return (_ON_RUN[fact],)


@wording.register
def _run_ends(fact: RunEnds) -> Phrase:
    return (f"The run {fact.end}.",)


@wording.register
def _on_threshold(fact: OnThreshold) -> Phrase:
    return (_ON_THRESHOLD[fact],)


def _as_decimal(x: sp.Expr) -> sp.Number:
    if x.is_Integer:
        return x
    return sp.Float(float(x))


@wording.register
def _runs_on_two_sides(fact: RunsOnTwoSides) -> Phrase:
    start, (below, above) = sp.Tuple(*map(_as_decimal, fact.start)), fact.ends
    return say("At {} the run from {} {}; at {} it {}.", fact.low, start, below, fact.high, above)


@wording.register
def _bifurcation_there(fact: BifurcationThere) -> Phrase:
    return say("There is {}.", _point(fact.point))


@wording.register
def _bifurcation_in_doubt(fact: BifurcationInDoubt) -> Phrase:
    return say("There is {}, which may or may not be the one meant.", _point(fact.point))


@wording.register
def _end_changes_branch(fact: EndChangesBranch) -> Phrase:
    return say("There is {}, where the end changes branch.", _point(fact.point))


@wording.register
def _nearest_bifurcation(fact: NearestBifurcation) -> Phrase:
    return say("The nearest bifurcation is {}.", _point(fact.point))


@wording.register
def _no_bifurcation(fact: NoBifurcation) -> Phrase:
    if fact.names_equilibrium:
        return (f"There is no {_BIFURCATIONS[fact.kind]} of such an equilibrium at this value.",)
    return (f"There is no {_BIFURCATIONS[fact.kind]} at this value.",)


@wording.register
def _on_range(fact: OnRange) -> Phrase:
    return (_ON_RANGE[fact],)


def _failure(exists: bool) -> str:
    if exists:
        return "no such equilibrium is stable"
    return "there is no such equilibrium"


@wording.register
def _not_stable_at(fact: NotStableAt) -> Phrase:
    return say("At {} {}.", sp.Eq(fact.parameter, fact.value), _failure(fact.exists))


@wording.register
def _not_stable_between(fact: NotStableBetween) -> Phrase:
    low, high = rounded(fact.low, _DIGITS_OF_ENDS), rounded(fact.high, _DIGITS_OF_ENDS)
    return say("For {} from {} to {} {}.", fact.parameter, low, high, _failure(fact.exists))


@wording.register
def _stable_but_for(fact: StableButFor) -> Phrase:
    return say("It is stable but for {}, where that is not decided.", _point(fact.point))


@wording.register
def _run_at(fact: RunAt) -> Phrase:
    return say("At {}: {}", sp.Eq(fact.parameter, fact.value), paragraph(fact.facts))


@wording.register
def _runs_arrive(fact: RunsArrive) -> Phrase:
    return (f"Runs at {fact.count} values end at such an equilibrium.",)
