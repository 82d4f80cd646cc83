"""A model and a plane of two parameters -> its fold, branch and Hopf curves, and their corners.

Each curve is continued from a bifurcation point on one of a few slices of the plane. Its equations
are those of rest, and a test function: Kuznetsov, Elements of Applied Bifurcation Theory, chapter
10. All of it is floating point.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import combinations, pairwise, product

import numpy as np
import sympy as sp

from isocline import budget
from isocline.bifurcation.continuation import TINY, Curve, Sheet
from isocline.bifurcation.normal_forms import Bifurcation, Kind
from isocline.bifurcation.points import locate
from isocline.bifurcation.remarks import ContinuationOverBudget, CurvesFromSlices
from isocline.display import Displayed, Fact, Word
from isocline.errors import InputError
from isocline.model import Model
from isocline.steady_states.unfolding import Range, Unfolding

# Shares of each range: its middle, both sides, and its low end, where decades are crowded.
_SLICES = (sp.Rational(1, 2), sp.Rational(1, 7), sp.Rational(6, 7), sp.Rational(1, 40))
_SLICE_SHARE = 0.12  # of the time that is left: about an eighth, for eight slices
_LONGEST_STEP = 0.01  # of the plane's width: a smooth line in a picture
_ON_CURVE = 3e-3  # how far a curve may bulge from the chord of its longest step
_SAME_CORNER = 1e-5  # relative: a cusp is found through a tangent, and so to few digits


class CornerKind(Word):
    CUSP = "cusp"
    BOGDANOV_TAKENS = "bogdanov-takens"


@dataclass(frozen=True, eq=False)
class Border:
    """A curve of bifurcation points of one kind."""

    kind: Kind
    present: tuple[str, ...]
    values: np.ndarray
    """(points, 2); NaN where it is not feasible, or a Hopf curve goes on as neutral saddles."""


@dataclass(frozen=True)
class Corner:
    """A point of codimension two."""

    kind: CornerKind
    values: Mapping[str, float]
    point: Mapping[str, float]


@dataclass(frozen=True, eq=False)
class Curves(Displayed):
    model: Model
    ranges: Sequence[Range]
    curves: tuple[Border, ...]
    points: tuple[Corner, ...]
    remarks: tuple[Fact, ...]
    complete: bool = False
    """Continuation certifies nothing."""

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(map(str, self.remarks))


@dataclass(frozen=True)
class _Seed:
    bifurcation: Bifurcation
    values: tuple[float, ...]
    """Of both parameters."""


@dataclass(frozen=True)
class _Slice:
    seeds: tuple[_Seed, ...]
    is_cut_short: bool


def in_a_plane(unfolding: Unfolding) -> Curves:
    traces: list[_Trace] = []
    corners: list[Corner] = []
    is_cut_short = False
    try:
        for line in _slices(unfolding):
            is_cut_short |= line.is_cut_short
            for seed in line.seeds:
                if not any(trace.passes_through(seed) for trace in traces):
                    traces.append(_Trace(unfolding, seed))
                    corners += traces[-1].corners()
    except budget.OverBudget:
        is_cut_short = True
    remarks: list[Fact] = [CurvesFromSlices()]
    if is_cut_short:
        remarks.append(ContinuationOverBudget())
    borders = tuple(trace.border() for trace in traces)
    return Curves(unfolding.model, unfolding.ranges, borders, _distinct(corners), tuple(remarks))


def _slices(unfolding: Unfolding) -> Iterator[_Slice]:
    first, second = unfolding.ranges
    slices = list(product(_SLICES, [(first, second), (second, first)]))
    for done, (share, (moving, fixed)) in enumerate(slices):
        budget.progress("slices", done, len(slices))
        level = fixed.low + (fixed.high - fixed.low) * share
        try:
            with budget.share(_SLICE_SHARE):
                located = locate(Unfolding(unfolding.model.at({fixed.parameter: level}), [moving]))
        except InputError:  # the slice lies on a pole
            continue
        seeds = []
        for point in located.points:
            values = {moving.parameter: point.value, fixed.parameter: float(level)}
            seeds.append(_Seed(point, tuple(values[p] for p in unfolding.parameters)))
        yield _Slice(tuple(seeds), ContinuationOverBudget() in located.doubts)


def _distinct(corners: Sequence[Corner]) -> tuple[Corner, ...]:
    kept: list[Corner] = []
    for corner in corners:
        if not any(_is_same(known, corner) for known in kept):
            kept.append(corner)
    return tuple(kept)


def _is_same(a: Corner, b: Corner) -> bool:
    is_near = np.allclose(list(a.values.values()), list(b.values.values()), rtol=_SAME_CORNER)
    return a.kind is b.kind and is_near


class _Trace:
    """The curve through a seed, in the space of the states and both parameters."""

    def __init__(self, unfolding: Unfolding, seed: _Seed) -> None:
        self.unfolding = unfolding
        self.kind, self.present = seed.bifurcation.kind, seed.bifurcation.present
        window = [(float(r.low), float(r.high)) for r in unfolding.ranges]
        self.sheet = Sheet(unfolding, seed.bifurcation.point, window)
        start = self.sheet.coordinates(seed.bifurcation.point, seed.values)
        self.part = self._critical_block(start)
        self._test = self.sheet.test_function(self.kind, self.part)
        self.curve = Curve(self._equations)
        self.path = self.curve.both_ways(start, self.sheet.is_inside, _LONGEST_STEP)

    def _critical_block(self, start: np.ndarray) -> Sequence[int]:
        parts = self.sheet.blocks
        if self.kind is Kind.HOPF:
            parts = [part for part in parts if len(part) > 1]
        return min(parts, key=lambda part: abs(self.sheet.test_function(self.kind, part)(start)))

    def _equations(self, u: np.ndarray) -> np.ndarray:
        return np.vstack([self.sheet.rates(u), self._test(u)])

    def passes_through(self, seed: _Seed) -> bool:
        point = seed.bifurcation
        if (point.kind, point.present) != (self.kind, self.present) or len(self.path) == 1:
            return False
        u = self.sheet.coordinates(point.point, seed.values)
        return _distance_to_polygon(u, np.array(self.path)) < _ON_CURVE

    def border(self) -> Border:
        """Its shadow in the plane of the parameters."""
        shadow = np.full((len(self.path), 2), np.nan)
        for k, u in enumerate(self.path):
            if self._is_bifurcation(u):
                known = self.sheet.known(u)
                shadow[k] = [known[p] for p in self.unfolding.parameters]
        return Border(self.kind, self.present, shadow)

    def _is_bifurcation(self, u: np.ndarray) -> bool:
        if not self.sheet.is_feasible(u):
            return False
        return self.kind is not Kind.HOPF or self.sheet.frequency(self.part, u) is not None

    def corners(self) -> list[Corner]:
        """Both kinds lie on fold curves."""
        if self.kind is not Kind.FOLD:
            return []
        cusps = self._corners(CornerKind.CUSP, self._cusps())
        if len(self.part) == 1:
            return cusps
        double_zeros = self.curve.zeros(self.path, self._linear_coefficient)
        return cusps + self._corners(CornerKind.BOGDANOV_TAKENS, double_zeros)

    def _corners(self, kind: CornerKind, places: Iterator[np.ndarray]) -> list[Corner]:
        corners = []
        for u in filter(self.sheet.is_inside, places):
            known = self.sheet.known(u)
            values = {p.name: float(known[p]) for p in self.unfolding.parameters}
            point = {x.name: float(known[x]) for x in self.unfolding.model.states}
            corners.append(Corner(kind, values, point))
        return corners

    def _cusps(self) -> Iterator[np.ndarray]:
        """At a cusp the curve is smooth, but its shadow in the plane stops and turns back."""
        for a, b in pairwise(self.path):
            heading = self.curve.tangent(a, b - a)[-2:]
            yield from self.curve.zeros([a, b], partial(self._headway, b - a, heading))

    def _headway(self, along: np.ndarray, heading: np.ndarray, u: np.ndarray) -> np.ndarray:
        return self.curve.tangent(u, along)[-2:] @ heading

    def _linear_coefficient(self, u: np.ndarray) -> np.ndarray:
        """Of the characteristic polynomial, up to sign: on a fold curve, 0 at a double zero."""
        block, size = self.sheet.block(self.part, u), len(self.part)
        minors = [block[np.ix_(rows, rows)] for rows in combinations(range(size), size - 1)]
        return np.asarray(sum(map(np.linalg.det, minors)))


def _distance_to_polygon(u: np.ndarray, vertices: np.ndarray) -> float:
    starts, edges = vertices[:-1], np.diff(vertices, axis=0)
    shares = ((u - starts) * edges).sum(axis=1) / ((edges * edges).sum(axis=1) + TINY)
    nearest = starts + np.clip(shares, 0, 1)[:, None] * edges
    return float(np.linalg.norm(nearest - u, axis=1).min())
