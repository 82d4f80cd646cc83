"""The claim that a parameter has a threshold: a bifurcation, or a change in where a run ends."""

from dataclasses import replace

from isocline.bifurcation.normal_forms import Kind
from isocline.bifurcation.outcomes import Change
from isocline.claims.claim import Claim
from isocline.claims.facts.dynamics import (
    BifurcationInDoubt,
    BifurcationThere,
    EndChangesBranch,
    NearestBifurcation,
    NoBifurcation,
    OnThreshold,
    RunsOnTwoSides,
)
from isocline.claims.facts.numbers import OnNumbers
from isocline.claims.finding import Finding, correct, undecided, wrong
from isocline.claims.kind import NUMBER_KEYS
from isocline.claims.numbers.readings import Reader, kind_with_numbers
from isocline.claims.numbers.vicinity import Vicinity
from isocline.display import Fact
from isocline.phrases import Row
from isocline.simulation.fates import End
from isocline.standing import Standing

_ANY, _OUTCOME = "bifurcation", "outcome"
_SOUGHT = (_ANY, Kind.FOLD, Kind.BRANCH, Kind.HOPF, _OUTCOME)


@kind_with_numbers("threshold", "parameter", "bifurcation", "present", *NUMBER_KEYS)
def _threshold(claim: Claim, reader: Reader) -> Finding:
    model, printed = claim.at_numbers(), reader.number(claim.table.text("printed"))
    near = Vicinity(model, claim.parameter("parameter"), printed, claim.present_names)
    sought = claim.choice("bifurcation", _SOUGHT, _ANY)
    if not model.is_autonomous:
        finding = undecided(OnNumbers.TIME_DEPENDENT)
    elif sought == _OUTCOME:
        finding = _outcome(near)
    elif sought == _ANY:
        finding = _bifurcation(near, None)
    else:
        finding = _bifurcation(near, Kind(sought))
    return replace(finding, read=(Row(near.parameter, float(printed.value)),))


def _runs(near: Vicinity) -> RunsOnTwoSides:
    bracket = near.bracket
    start = near.model.at({near.parameter: bracket.low}).start()
    ends = (bracket.ends[0].words, bracket.ends[1].words)
    return RunsOnTwoSides(tuple(start.values()), float(bracket.low), float(bracket.high), ends)


def _nearest(near: Vicinity) -> list[Fact]:
    point = near.nearest()
    if point is not None:
        return [NearestBifurcation(point)]
    if near.diagram.complete:
        return [OnThreshold.NONE_NEAR]
    return []


def _outcome(near: Vicinity) -> Finding:
    """That the run from the start changes its end at the printed value."""
    if not near.has_start:
        return undecided(OnThreshold.NO_START)
    bracket, runs = near.bracket, _runs(near)
    if bracket.change is Change.UNKNOWN:
        return undecided(OnThreshold.RUNS_DO_NOT_TELL, runs)
    if bracket.change is Change.NO:
        return _no_jump(near, runs)
    if near.present not in (None, *(end.present for end in bracket.ends)):
        return undecided(OnThreshold.OTHER_ENDS, runs)
    point = near.point_in_bracket()
    if point is not None:
        return correct(Standing.NUMERICAL, BifurcationThere(point), runs)
    if not near.diagram.complete:
        return correct(Standing.NUMERICAL, runs)
    finding = correct(Standing.NUMERICAL, OnThreshold.BASIN, runs, *_nearest(near))
    return replace(finding, is_basin=True)


def _no_jump(near: Vicinity, runs: RunsOnTwoSides) -> Finding:
    if any(end.kind is End.REST and end.equilibrium is None for end in near.bracket.ends):
        # As an epidemic's final size does, it may change steeply with no jump.
        return undecided(OnThreshold.END_ON_CONTINUUM, runs)
    for point in near.points(Kind.BRANCH):
        if near.outcomes.passes(near.bracket, point):
            return correct(Standing.NUMERICAL, EndChangesBranch(point), runs)
    return wrong(Standing.NUMERICAL, OnThreshold.RUNS_END_ALIKE, runs, *_nearest(near))


def _bifurcation(near: Vicinity, kind: Kind | None) -> Finding:
    """That there is one of this kind, or of any, at the printed value."""
    doubtful = []
    for point in near.points(kind):
        matches = near.printed.matches(near.value(point))
        if matches is False:
            continue
        concerns = near.concerns(point)
        if matches and concerns:
            # That a branch reaches a point on another face is seen in floats.
            if point.standing is Standing.EXACT and near.present in (None, point.present):
                return correct(Standing.EXACT, BifurcationThere(point))
            return correct(Standing.NUMERICAL, BifurcationThere(point))
        if concerns is not False:
            doubtful.append(point)
    if doubtful:
        return undecided(BifurcationInDoubt(doubtful[0]))
    return _no_bifurcation(near, kind)


def _no_bifurcation(near: Vicinity, kind: Kind | None) -> Finding:
    nearest = _nearest(near)
    if kind is not Kind.HOPF and near.has_other_change():
        return undecided(OnThreshold.OTHER_CHANGE, *nearest)
    if not near.diagram.complete and not near.is_alike_across():
        return undecided(OnThreshold.SEARCH_INCOMPLETE, *nearest)

    standing, point = _standing_of_absence(near, kind), near.nearest(kind)
    if near.changes_without_bifurcation():
        facts = (OnThreshold.BASIN, _runs(near), *nearest)
        if kind is None and any(end.kind is End.OSCILLATES for end in near.bracket.ends):
            return undecided(*facts, OnThreshold.MAY_BE_OF_CYCLES)
        return replace(wrong(standing, *facts), is_basin=True)
    right = []
    if point is not None:
        right = [Row(near.parameter, point.value)]
    absent = NoBifurcation(kind, names_equilibrium=near.present is not None)
    return wrong(standing, absent, *nearest, right=right)


def _standing_of_absence(near: Vicinity, kind: Kind | None) -> Standing:
    if not near.diagram.complete:
        return Standing.NUMERICAL
    low, high = near.printed.ends
    if near.present is not None and any(low <= b.value <= high for b in near.points(kind)):
        return Standing.NUMERICAL  # that point was set aside, by floats, as on another branch
    return Standing.EXACT
