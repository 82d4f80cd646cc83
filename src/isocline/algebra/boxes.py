"""Where in a box a system of any smooth equations can have a root: branch and prune."""

from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np
import sympy as sp

from isocline.algebra.intervals import Boxes, Interval, add, times
from isocline.budget import OverBudget, spend

_MAX_BOXES = 20_000
_RELATIVE, _ABSOLUTE, _FAR = 1e-9, 1e-13, 1e30


class Problem(NamedTuple):
    equations: Sequence[sp.Expr]
    unknowns: Sequence[sp.Symbol]
    jacobian: Sequence[Sequence[sp.Expr]]
    limits: Sequence[tuple[sp.Expr, float, float]]
    """Expressions that must lie in a range."""


class Remains(NamedTuple):
    """Every root is in one of these boxes: arrays (count, unknowns)."""

    low: np.ndarray
    high: np.ndarray
    finished: bool
    """Whether all are tiny; otherwise the search was cut short, and only the tiny ones are here."""


def over(problem: Problem, low: np.ndarray, high: np.ndarray) -> Boxes:
    return Boxes(
        {x: Interval(low[:, k], high[:, k]) for k, x in enumerate(problem.unknowns)}, len(low)
    )


def _may_hold_root(problem: Problem, low: np.ndarray, high: np.ndarray) -> np.ndarray:
    boxes, keep = over(problem, low, high), np.ones(len(low), bool)
    for e, least, most in (*((e, 0, 0) for e in problem.equations), *problem.limits):
        keep &= (boxes(e).low <= most) & (boxes(e).high >= least)
    return keep & ~boxes.undefined


def _contracted(
    problem: Problem, low: np.ndarray, high: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The boxes cut down by Krawczyk's operator, which keeps every root."""
    n, middle = len(problem.unknowns), (low + high) / 2
    boxes, centre = over(problem, low, high), over(problem, middle, middle)
    rows = range(min(n, len(problem.equations)))
    slopes = [[boxes(e) for e in problem.jacobian[i]] for i in rows]
    values = [(boxes(problem.equations[i]), centre(problem.equations[i]))[1] for i in rows]
    guess = np.moveaxis(np.array([[s.low + s.high for s in row] for row in slopes]) / 2, 2, 0)
    usable = ~boxes.rough & np.isfinite(guess).all(axis=(1, 2)) & np.isfinite(middle).all(axis=1)
    inverse = -np.linalg.pinv(np.where(usable[:, None, None], guess, 0))
    offsets = [
        add(Interval(low[:, j], high[:, j]), Interval(-middle[:, j], -middle[:, j]))
        for j in range(n)
    ]
    low, high = low.copy(), high.copy()
    for i in range(n):
        weights = [Interval(inverse[:, i, k], inverse[:, i, k]) for k in rows]
        image = reduce(add, map(times, weights, values), Interval(middle[:, i], middle[:, i]))
        for j in range(n):
            entry = reduce(
                add,
                map(times, weights, (row[j] for row in slopes)),
                Interval(float(i == j), float(i == j)),
            )
            image = add(image, times(entry, offsets[j]))
        low[usable, i] = np.maximum(low[:, i], image.low)[usable]
        high[usable, i] = np.minimum(high[:, i], image.high)[usable]
    kept = (low <= high).all(axis=1)
    return low[kept], high[kept]


def _halved(low: np.ndarray, high: np.ndarray, wide: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Cut on a scale that is linear near zero and logarithmic far from it, a little off centre."""
    a, b = (np.arcsinh(np.clip(end, -10 * _FAR, 10 * _FAR) * 1e3) for end in (low, high))
    rows, axis = np.arange(len(low)), np.argmax(np.where(wide, b - a, -1), axis=1)
    cut = np.sinh(0.51 * a + 0.49 * b)[rows, axis] / 1e3
    upper, lower = high.copy(), low.copy()
    upper[rows, axis] = lower[rows, axis] = np.clip(cut, low[rows, axis], high[rows, axis])
    return np.vstack([low, lower]), np.vstack([upper, high])


def narrow(problem: Problem, low: np.ndarray, high: np.ndarray) -> Remains:
    tiny_low, tiny_high = low[:0], high[:0]
    try:
        with np.errstate(all="ignore"):
            while len(low):
                spend(np.inf if len(low) + len(tiny_low) > _MAX_BOXES else 0)
                keep = _may_hold_root(problem, low, high)
                low, high = low[keep], high[keep]
                if len(low) and problem.equations and problem.unknowns:
                    low, high = _contracted(problem, low, high)
                near = np.minimum(np.abs(low), np.abs(high))
                wide = (
                    (high - low > np.maximum(_ABSOLUTE, _RELATIVE * near))
                    & (low < _FAR)
                    & (high > -_FAR)
                )
                done = ~wide.any(axis=1)
                tiny_low, tiny_high = (
                    np.vstack([tiny_low, low[done]]),
                    np.vstack([tiny_high, high[done]]),
                )
                if done.all():
                    break
                low, high = _halved(low[~done], high[~done], wide[~done])
    except OverBudget:
        return Remains(tiny_low, tiny_high, False)
    return Remains(tiny_low, tiny_high, True)


def clusters(low: np.ndarray, high: np.ndarray) -> list[tuple[np.ndarray, np.ndarray]]:
    """The hulls of the groups of boxes that lie next to one another."""
    found = []
    while len(low):
        hull, members = (low[0], high[0]), 0
        while True:
            with np.errstate(invalid="ignore"):
                slack = np.nan_to_num(2 * (hull[1] - hull[0]), posinf=0) + _ABSOLUTE
            near = ((low <= hull[1] + slack) & (high >= hull[0] - slack)).all(axis=1)
            if near.sum() == members:
                break
            hull, members = (low[near].min(axis=0), high[near].max(axis=0)), near.sum()
        found.append(hull)
        low, high = low[~near], high[~near]
    return found
