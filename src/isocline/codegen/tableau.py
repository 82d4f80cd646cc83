"""The method of Dormand and Prince of order 8, with Hairer's error estimators of orders 5 and 3."""

from functools import cache
from typing import NamedTuple


class Tableau(NamedTuple):
    """Each row lists (stage, weight) for the weights that are not zero."""

    nodes: list[float]
    rows: list[list[tuple[int, float]]]
    """Of the stages after the first; the last row is the step itself."""
    fifth: list[tuple[int, float]]
    third: list[tuple[int, float]]


@cache
def dop853() -> Tableau:
    from scipy.integrate import DOP853

    def sparse(weights: list[float]) -> list[tuple[int, float]]:
        return [(k, float(w)) for k, w in enumerate(weights) if w]

    rows = [sparse(row) for row in (*DOP853.A[1:], DOP853.B)]
    return Tableau([*map(float, DOP853.C[1:]), 1.0], rows, sparse(DOP853.E5), sparse(DOP853.E3))
