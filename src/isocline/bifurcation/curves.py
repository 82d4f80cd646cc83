"""Fold, branch and Hopf curves in a plane of two parameters, continued from points
on some slices.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import combinations, pairwise

import numpy as np
import sympy as sp

from isocline import budget
from isocline.bifurcation.continuation import Curve, Sheet
from isocline.bifurcation.diagram import along_one
from isocline.bifurcation.normal_forms import Bifurcation
from isocline.display import Displayed
from isocline.errors import InputError
from isocline.model import Model
from isocline.steady_states.unfolding import Range, Unfolding

_SLICES = ("1/2", "1/7", "6/7", "1/40")


@dataclass(frozen=True, eq=False)
class Border:
    kind: str
    present: tuple[str, ...]
    values: np.ndarray
    """(points, 2); NaN where a Hopf curve goes on as neutral saddles."""


@dataclass(frozen=True)
class Corner:
    """A point of codimension two."""

    kind: str
    values: Mapping[str, float]
    point: Mapping[str, float]


@dataclass(frozen=True, eq=False)
class Curves(Displayed):
    model: Model
    ranges: Sequence[Range]
    curves: tuple[Border, ...]
    points: tuple[Corner, ...]
    complete: bool = False
    notes: tuple[str, ...] = (
        "The curves were continued, in floating point, from the bifurcation points on a few "
        "slices; a curve that meets no slice is missed.",
    )


def _seeds(unfolding: Unfolding) -> Iterator[tuple[Bifurcation, list[float]]]:
    for done, (fraction, (moving, fixed)) in enumerate(
        (f, pair) for f in _SLICES for pair in (unfolding.ranges, unfolding.ranges[::-1])
    ):
        budget.progress("slices", done, 2 * len(_SLICES))
        value = fixed.low + (fixed.high - fixed.low) * sp.Rational(fraction)
        points: Sequence[Bifurcation] = ()
        with suppress(InputError), budget.share(0.12):
            points = along_one(
                Unfolding(unfolding.model.at({fixed.parameter: value}), [moving])
            ).points
        yield from (
            (b, [b.value if r is moving else float(value) for r in unfolding.ranges])
            for b in points
        )


def _is_on(path: np.ndarray, u: np.ndarray) -> bool:
    a, d = path[:-1], np.diff(path, axis=0)
    s = np.clip(((u - a) * d).sum(axis=1) / ((d * d).sum(axis=1) + 1e-300), 0, 1)
    return bool(len(a) and np.linalg.norm(a + s[:, None] * d - u, axis=1).min() < 3e-3)


def _corners(
    sheet: Sheet, curve: Curve, part: Sequence[int], path: list[np.ndarray]
) -> Iterator[tuple[str, np.ndarray]]:
    """On a fold curve: where its shadow in the plane turns back, and where zero is a double
    eigenvalue.
    """

    def headway(along: np.ndarray, ahead: np.ndarray, u: np.ndarray) -> np.ndarray:
        return curve.tangent(u, along)[-2:] @ ahead

    for a, b in pairwise(path):
        turning = partial(headway, b - a, curve.tangent(a, b - a)[-2:])
        yield from (("cusp", u) for u in curve.zeros([a, b], turning))

    def next_coefficient(u: np.ndarray) -> np.ndarray:
        matrix = sheet.jacobian(u, part)
        return np.asarray(
            sum(
                np.linalg.det(matrix[np.ix_(rows, rows)])
                for rows in combinations(range(len(part)), len(part) - 1)
            )
        )

    yield from (
        (("bogdanov-takens", u) for u in curve.zeros(path, next_coefficient))
        if len(part) > 1
        else ()
    )


def in_a_plane(unfolding: Unfolding) -> Curves:
    window = [(float(r.low), float(r.high)) for r in unfolding.ranges]
    followed: list[tuple[str, tuple[str, ...], Sheet, np.ndarray]] = []
    curves: list[Border] = []
    corners: list[Corner] = []
    with suppress(budget.OverBudget):
        for seed, values in _seeds(unfolding):
            point = dict(seed.point)
            if any(
                (kind, present) == (seed.kind, seed.present)
                and _is_on(path, s.coordinates(point, values))
                for kind, present, s, path in followed
            ):
                continue
            sheet = Sheet(unfolding, point, window)
            start = sheet.coordinates(point, values)
            part = min(
                (p for p in sheet.blocks if len(p) > (seed.kind == "hopf")),
                key=lambda p: abs(sheet.test(seed.kind, p, start)),
            )
            curve = Curve(partial(sheet.critical, seed.kind, part))
            path = curve.both_ways(start, sheet.is_inside, 0.01)
            followed.append((seed.kind, seed.present, sheet, np.array(path)))
            shadow = np.array([[sheet.known(u)[p] for p in unfolding.parameters] for u in path])
            shadow[
                [
                    not sheet.is_feasible(u)
                    or (seed.kind == "hopf" and not sheet.frequency(part, u))
                    for u in path
                ]
            ] = np.nan
            curves.append(Border(seed.kind, seed.present, shadow))
            for kind, u in _corners(sheet, curve, part, path) if seed.kind == "fold" else ():
                known = sheet.known(u)
                corner = Corner(
                    kind,
                    {p.name: float(known[p]) for p in unfolding.parameters},
                    {x.name: float(known[x]) for x in unfolding.model.states},
                )
                is_new = not any(
                    c.kind == kind
                    and np.allclose(list(c.values.values()), list(corner.values.values()), 1e-5)
                    for c in corners
                )
                if sheet.is_inside(u) and is_new:
                    corners.append(corner)
    return Curves(unfolding.model, unfolding.ranges, tuple(curves), tuple(corners))
