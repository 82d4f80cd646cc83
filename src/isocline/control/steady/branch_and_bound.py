"""A region -> nothing, if intervals show that it is empty; else controls at which it may not be.

Boxes that reach out to infinity are halved, and dropped where an equation cannot be zero or a slack
cannot be positive: Moore, Interval Analysis (1966).
"""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import sympy as sp

from isocline import budget
from isocline.algebra.intervals import Boxes, Interval
from isocline.control.steady.regions import Region
from isocline.model.expressions import is_defined
from isocline.steady_states.enclosed import smaller_systems

_MAX_BOXES, _MAX_ROUNDS = 40_000, 400  # about a second for each stratum
_PROBES = 6  # each costs a whole list of equilibria
_SMALLEST, _LARGEST = 1e-150, 1e150  # a product of two such numbers is still a float
_FAR_APART = 4  # up to this ratio, the two kinds of mean differ by a quarter at most

Controls = dict[sp.Symbol, float]


def promising_controls(region: Region) -> Iterator[Controls]:
    """The free controls in some of the boxes that cannot be excluded."""
    systems = smaller_systems(region.equations, list(region.stratum.unknowns), {})
    for equations, unknowns, solved in systems:
        signs = [solved[s] for s in region.positive if s in solved]
        slacks = [*(e.xreplace(solved) for e in region.slacks), *signs]
        if all(map(is_defined, slacks)):
            boxes, is_kept = _survivors(equations, slacks, unknowns, region.positive)
            if is_kept.any():
                yield from _centres(region, solved, boxes, is_kept)


def _survivors(
    equations: Sequence[sp.Expr],
    slacks: Sequence[sp.Expr],
    unknowns: Sequence[sp.Symbol],
    positive: Sequence[sp.Symbol],
) -> tuple[Boxes, np.ndarray]:
    """The boxes of the last round, and which of them may hold a solution."""
    high = np.full((1, len(unknowns)), np.inf)
    low = np.where([s in positive for s in unknowns], 0.0, -high)
    for done in range(_MAX_ROUNDS):
        budget.spend()
        boxes = Boxes({s: Interval(a, b) for s, a, b in zip(unknowns, low.T, high.T)}, len(low))
        is_kept = _may_hold(boxes, equations, slacks)
        if not unknowns or not 0 < is_kept.sum() <= _MAX_BOXES:
            break
        low, high = _halved(low[is_kept], high[is_kept], done % len(unknowns))
    return boxes, is_kept


def _may_hold(boxes: Boxes, equations: Sequence[sp.Expr], slacks: Sequence[sp.Expr]) -> np.ndarray:
    tests = [(boxes(e).low <= 0) & (boxes(e).high >= 0) for e in equations]
    tests += [boxes(e).high > 0 for e in slacks]
    # Last, since the boxes learn where a formula is undefined by evaluating it.
    tests.append(~boxes.undefined)
    return np.logical_and.reduce(tests)


def _centres(
    region: Region, solved: Mapping[sp.Symbol, sp.Expr], boxes: Boxes, is_kept: np.ndarray
) -> Iterator[Controls]:
    """Spread evenly over the boxes, from the one that promises the most."""
    least_gains = boxes(region.gain.xreplace(solved)).low[is_kept]
    ranked = np.flatnonzero(is_kept)[np.argsort(-least_gains)]
    ranges = {u: boxes(solved.get(u, u)) for u in region.stratum.free}
    stride = max(1, len(ranked) // _PROBES)
    for k in ranked[::stride]:
        yield {u: float(_middle(ends.low[k], ends.high[k])) for u, ends in ranges.items()}


def _middle(low: np.ndarray, high: np.ndarray) -> np.ndarray:
    """By orders of magnitude where the ends are far apart, since the scale is not known."""
    near = np.clip(np.minimum(np.abs(low), np.abs(high)), _SMALLEST, _LARGEST)
    far = np.clip(np.maximum(np.abs(low), np.abs(high)), _SMALLEST, _LARGEST)
    size = np.where(far > _FAR_APART * near, np.sqrt(near * far), (near + far) / 2)
    signed = np.where(high > 0, size, -size)
    straddles_zero = (low < 0) & (high > 0)
    return np.clip(np.where(straddles_zero, 0.0, signed), low, high)


def _halved(low: np.ndarray, high: np.ndarray, k: int) -> tuple[np.ndarray, np.ndarray]:
    """Each box, cut across the k-th unknown; or whole, if it is too narrow there for floats."""
    middle = _middle(low[:, k], high[:, k])
    is_cut = (low[:, k] < middle) & (middle < high[:, k])
    lower_high = high.copy()
    lower_high[is_cut, k] = middle[is_cut]
    upper_low = low[is_cut]
    upper_low[:, k] = middle[is_cut]
    return np.vstack([low, upper_low]), np.vstack([lower_high, high[is_cut]])
