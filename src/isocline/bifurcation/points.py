"""A model and the range of one parameter -> its bifurcation points, each once.

Elimination finds them all where it can. Continuation takes over on the faces where it cannot.
"""

import math
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from isocline import budget
from isocline.algebra.values import compared
from isocline.bifurcation.critical import critical_points
from isocline.bifurcation.detection import bifurcations_on_branch
from isocline.bifurcation.normal_forms import Bifurcation, Kind
from isocline.bifurcation.remarks import (
    AlgebraOverBudget,
    ContinuationOverBudget,
    NoElimination,
    NotRational,
    Present,
    WholeCurve,
)
from isocline.bifurcation.sampling import equilibria_at, pieces, sample_between
from isocline.display import Fact
from isocline.standing import Standing
from isocline.steady_states.results import Equilibrium
from isocline.steady_states.unfolding import Unfolding

_METHOD_SHARE = 0.8  # of the time that is left, for each method: the ranges between come after
_SEEDS = 8  # a branch that is shorter than the range over this number may be missed
_OVERLAP = 0.1  # of a piece, on either side, so that a point at a cut is inside some window

# The relative distance in the parameter below which two points are one.
_BOTH_EXACT = 1e-15  # a float's last digit
_ONE_CONTINUED = 1e-8  # the corrector's error, where a branch point makes it ill-conditioned
_BOTH_CONTINUED = 1e-7  # each of the two may be that far off
_LEAST_SIZE = 1e-9  # at the origin the states have no size of their own; only rounding parts them


@dataclass(frozen=True)
class Located:
    points: tuple[Bifurcation, ...]
    """By rising value."""
    doubts: tuple[Fact, ...]
    """The reasons why there may be more of them."""
    breaks: tuple[float, ...] = ()
    """Values at which an equilibrium may meet a pole, the boundary or infinity."""
    whole_curves: tuple[WholeCurve, ...] = ()


def locate(unfolding: Unfolding) -> Located:
    if not unfolding.is_rational:
        return _with_continued(unfolding, Located((), (NotRational(),)))
    try:
        with budget.share(_METHOD_SHARE):
            critical = critical_points(unfolding)
    except budget.OverBudget:
        return _with_continued(unfolding, Located((), (AlgebraOverBudget(),)))
    points = _distinct(unfolding, critical.points, _BOTH_EXACT)
    exact = Located(points, critical.not_isolated, critical.breaks, critical.whole_curves)
    doubts = exact.doubts
    if critical.unsupported:
        doubts = (NoElimination(critical.unsupported), *doubts)
    if critical.unfinished:
        doubts = (AlgebraOverBudget(critical.unfinished), *doubts)
    left = (*critical.unfinished, *critical.unsupported)
    if not left:
        return exact
    return _with_continued(unfolding, replace(exact, doubts=doubts), left)


def _with_continued(
    unfolding: Unfolding, exact: Located, faces: Collection[Present] | None = None
) -> Located:
    """The exact points, and those that continuation adds on these faces; None is every face."""
    _, low, high = unfolding.ranges[0]
    evenly = np.linspace(float(low), float(high), _SEEDS + 1).tolist()
    doubts = exact.doubts
    continued: list[Bifurcation] = []  # added one by one, so that they outlast the budget
    try:
        with budget.share(_METHOD_SHARE):
            for point in _continued_between(unfolding, evenly, faces):
                continued.append(point)
            # A short branch begins and ends at bifurcations, so look again between those.
            continued = list(_distinct(unfolding, continued, _BOTH_CONTINUED))
            for point in _continued_between(unfolding, [b.value for b in continued], faces):
                continued.append(point)
            budget.spend()  # with no time, a list of equilibria is empty, and nothing else raises
    except budget.OverBudget:
        doubts = (*doubts, ContinuationOverBudget())
    once_each = _distinct(unfolding, continued, _BOTH_CONTINUED)
    points = _distinct(unfolding, [*exact.points, *once_each], _ONE_CONTINUED)
    return replace(exact, points=points, doubts=doubts)


def _continued_between(
    unfolding: Unfolding, cuts: Sequence[float], faces: Collection[Present] | None
) -> Iterator[Bifurcation]:
    """The points on the branches through the equilibria at one value in each piece."""
    span = unfolding.ranges[0]
    between = pieces(span, cuts)
    for done, (low, high) in enumerate(between):
        budget.progress("continuation", done, len(between))
        overlap = _OVERLAP * (high - low)
        window = (max(float(span.low), low - overlap), min(float(span.high), high + overlap))
        sample = sample_between(low, high)
        for e in equilibria_at(unfolding, sample):
            if faces is None or _face_of(unfolding, e) in faces:
                yield from bifurcations_on_branch(unfolding, e.point, float(sample), window)


def _face_of(unfolding: Unfolding, e: Equilibrium) -> Present:
    """A real state belongs to every face, even where it is zero."""
    states = unfolding.model.states
    return tuple(x.name for x in states if x not in unfolding.positive or e.point[x.name] != 0)


def _distinct(
    unfolding: Unfolding, points: Iterable[Bifurcation], tolerance: float
) -> tuple[Bifurcation, ...]:
    """Of two at one place, an exact point is kept first, and then a branch point."""
    _, low, high = unfolding.ranges[0]
    width = float(high - low)
    kept: list[Bifurcation] = []
    for point in sorted(points, key=_precedence):
        if not any(_is_same(point, known, tolerance, width) for known in kept):
            kept.append(point)
    return tuple(sorted(kept, key=lambda b: b.value))


def _precedence(point: Bifurcation) -> tuple[bool, bool]:
    return point.standing is not Standing.EXACT, point.kind is not Kind.BRANCH


def _is_same(a: Bifurcation, b: Bifurcation, tolerance: float, width: float) -> bool:
    """`tolerance` is the relative error of the values. At a fold the states have its root."""
    if (a.kind is Kind.HOPF) != (b.kind is Kind.HOPF):
        return False
    if a._value is not None and b._value is not None:
        return compared(a._value, b._value) in (0, None) and a.point == b.point
    if not math.isclose(a.value, b.value, rel_tol=tolerance, abs_tol=tolerance**2 * width):
        return False
    first, second = np.array(list(a.point.values())), np.array(list(b.point.values()))
    size = np.abs(first).max() + _LEAST_SIZE
    return bool(np.abs(first - second).max() <= tolerance**0.5 * size)
