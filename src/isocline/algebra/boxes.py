"""Equations that need not be rational, and a box -> the tiny boxes in it that may hold a root.

This is branch and prune: a box is dropped where interval arithmetic excludes a root, cut down by
Krawczyk's operator, and halved. Boxes come as two arrays (count, unknowns), of low and high ends.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import sympy as sp

from isocline.algebra.intervals import Boxes, Interval, add, exactly, times
from isocline.budget import OverBudget, spend

_MAX_BOXES = 20_000  # isolated roots leave far fewer; a curve of them would fill the memory
# A side is tiny below either width: near enough for Newton's method, and well above rounding.
_RELATIVE_WIDTH = 1e-9
_ABSOLUTE_WIDTH = 1e-13
_FAR = 1e30  # a side beyond it stands for infinity, and is not cut again
_ZOOM = 1e3  # cuts are even within 1/_ZOOM of zero, and go by orders of magnitude outside
_CUT_WEIGHTS = (0.51, 0.49)  # off centre, so that a root at a round number is not on a cut


class Problem(NamedTuple):
    equations: Sequence[sp.Expr]
    unknowns: Sequence[sp.Symbol]
    jacobian: Sequence[Sequence[sp.Expr]]
    limits: Sequence[tuple[sp.Expr, float, float]]
    """Expressions that must lie in a range, each with its least and its greatest value."""


class Remains(NamedTuple):
    """The tiny boxes. Every root is in one of them, if the search `finished`."""

    low: np.ndarray
    high: np.ndarray
    finished: bool


def over(problem: Problem, low: np.ndarray, high: np.ndarray) -> Boxes:
    """The evaluator of formulas in the problem's unknowns, on these boxes."""
    ranges = {x: Interval(low[:, k], high[:, k]) for k, x in enumerate(problem.unknowns)}
    return Boxes(ranges, len(low))


def narrow(problem: Problem, low: np.ndarray, high: np.ndarray) -> Remains:
    """What remains of the boxes. Past the budget, it gives the tiny ones that it has so far."""
    tiny_low, tiny_high = low[:0], high[:0]
    try:
        with np.errstate(all="ignore"):
            while len(low):
                spend()
                if len(low) + len(tiny_low) > _MAX_BOXES:
                    spend(math.inf)  # too large for any budget
                low, high = _pruned(problem, low, high)
                wide_sides = _wide_sides(low, high)
                is_wide = np.any(wide_sides, axis=1)
                tiny_low = np.vstack([tiny_low, low[~is_wide]])
                tiny_high = np.vstack([tiny_high, high[~is_wide]])
                if not is_wide.any():
                    break
                low, high = _halved(low[is_wide], high[is_wide], wide_sides[is_wide])
    except OverBudget:
        return Remains(tiny_low, tiny_high, finished=False)
    return Remains(tiny_low, tiny_high, finished=True)


def _pruned(problem: Problem, low: np.ndarray, high: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    kept = _may_hold_root(problem, low, high)
    low, high = low[kept], high[kept]
    if len(low) and problem.equations and problem.unknowns:
        return _contracted(problem, low, high)
    return low, high


def _may_hold_root(problem: Problem, low: np.ndarray, high: np.ndarray) -> np.ndarray:
    boxes = over(problem, low, high)
    kept = np.ones(len(low), bool)
    for e in problem.equations:
        kept &= (boxes(e).low <= 0) & (boxes(e).high >= 0)
    for e, least, greatest in problem.limits:
        kept &= (boxes(e).low <= greatest) & (boxes(e).high >= least)
    return kept & ~boxes.undefined


def _contracted(
    problem: Problem, low: np.ndarray, high: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Each box X, cut down to its part in m - Y f(m) + (I - Y f'(X)) (X - m) (Krawczyk 1969).

    By the mean value theorem that keeps every root, for any matrix Y, if f is smooth on X.
    Here m is the middle of X, and Y is about the inverse of f' there.
    """
    n = len(problem.unknowns)
    equations = problem.equations[:n]
    middle = (low + high) / 2
    boxes, centres = over(problem, low, high), over(problem, middle, middle)
    slopes = [[boxes(e) for e in row] for row in problem.jacobian[: len(equations)]]
    residuals = [centres(e) for e in equations]
    for e in equations:
        boxes(e)  # notes the jumps, which the slopes do not show
    middle_slopes = np.array([[(s.low + s.high) / 2 for s in row] for row in slopes])
    middle_slopes = np.moveaxis(middle_slopes, 2, 0)  # a matrix for each box
    is_finite = np.isfinite(middle_slopes).all(axis=(1, 2)) & np.isfinite(middle).all(axis=1)
    usable = is_finite & ~boxes.rough
    minus_y = -np.linalg.pinv(np.where(usable[:, None, None], middle_slopes, 0))
    offsets = [add(boxes(x), exactly(-middle[:, j])) for j, x in enumerate(problem.unknowns)]
    low, high = low.copy(), high.copy()
    for i in range(n):
        weights = [exactly(minus_y[:, i, k]) for k in range(len(equations))]
        image = _plus_products(exactly(middle[:, i]), weights, residuals)
        for j in range(n):
            entry = _plus_products(exactly(float(i == j)), weights, [row[j] for row in slopes])
            image = add(image, times(entry, offsets[j]))
        low[usable, i] = np.maximum(low[:, i], image.low)[usable]
        high[usable, i] = np.minimum(high[:, i], image.high)[usable]
    kept = (low <= high).all(axis=1)
    return low[kept], high[kept]


def _plus_products(total: Interval, left: list[Interval], right: list[Interval]) -> Interval:
    for a, b in zip(left, right):
        total = add(total, times(a, b))
    return total


def _wide_sides(low: np.ndarray, high: np.ndarray) -> np.ndarray:
    """For each box and unknown, whether that side is still to be cut."""
    size = np.minimum(np.abs(low), np.abs(high))
    is_wide = high - low > np.maximum(_ABSOLUTE_WIDTH, _RELATIVE_WIDTH * size)
    return is_wide & (low < _FAR) & (high > -_FAR)


def _halved(
    low: np.ndarray, high: np.ndarray, wide_sides: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Each box in two, across the side that is widest on the scale of `_stretched`."""
    a, b = _stretched(low), _stretched(high)
    widest = (np.arange(len(low)), np.argmax(np.where(wide_sides, b - a, -1), axis=1))
    cut = np.sinh(_CUT_WEIGHTS[0] * a + _CUT_WEIGHTS[1] * b)[widest] / _ZOOM
    cut = np.clip(cut, low[widest], high[widest])
    first_high, second_low = high.copy(), low.copy()
    first_high[widest] = cut
    second_low[widest] = cut
    return np.vstack([low, second_low]), np.vstack([first_high, high])


def _stretched(ends: np.ndarray) -> np.ndarray:
    """Linear near zero and logarithmic far from it. Infinity is put a little beyond _FAR."""
    return np.arcsinh(np.clip(ends, -10 * _FAR, 10 * _FAR) * _ZOOM)


def clusters(low: np.ndarray, high: np.ndarray) -> list[tuple[np.ndarray, np.ndarray]]:
    """The low and high ends of the hull of each group of boxes that lie next to one another."""
    hulls = []
    while len(low):
        members = _cluster_of_first(low, high)
        hulls.append((low[members].min(axis=0), high[members].max(axis=0)))
        low, high = low[~members], high[~members]
    return hulls


def _cluster_of_first(low: np.ndarray, high: np.ndarray) -> np.ndarray:
    """A cluster takes in every box within twice its own width, until there is no more."""
    members = np.arange(len(low)) == 0
    while True:
        hull_low, hull_high = low[members].min(axis=0), high[members].max(axis=0)
        with np.errstate(invalid="ignore"):
            reach = np.nan_to_num(2 * (hull_high - hull_low), posinf=0) + _ABSOLUTE_WIDTH
        is_near = np.all((low <= hull_high + reach) & (high >= hull_low - reach), axis=1)
        if is_near.sum() == members.sum():
            return is_near
        members = is_near
