"""What a numbered batch of a sweep's points comes to: its rows, and the regime of each point."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from isocline.algebra.inertia import Stability
from isocline.model import Model

# A row holds its stability as a place in this list, which is far smaller than the word. The last is
# for the row of a point with no equilibrium.
STABILITIES = (*Stability, "")


@dataclass(frozen=True, eq=False)
class Batch:
    """A row for each equilibrium or run. A point with no equilibrium has one row of NaN."""

    first: int
    """The number of its first point in the whole sweep."""
    values: np.ndarray
    """(points, axes)."""
    regimes: np.ndarray
    """For each point, its place in `labels`."""
    labels: list[str]
    points: np.ndarray
    """For each row, its point within the batch."""
    states: np.ndarray
    """(rows, states)."""
    stabilities: np.ndarray | None = None
    """For each row, its place in STABILITIES. None for runs."""
    exact: int = 0
    """How many points went to the exact solver."""

    def counts(self) -> Counter[str]:
        """The points of each regime. A label may be listed twice."""
        counts: Counter[str] = Counter()
        for label, count in zip(self.labels, np.bincount(self.regimes).tolist()):
            counts[label] += count
        return counts


def face_label(model: Model, is_present: np.ndarray) -> str:
    names = [x.name for x, present in zip(model.states, is_present) if present]
    if not names:
        return "origin"
    return " ".join(names)
