"""A model's listed equilibria -> how far a run is from each, in the problem's own sizes."""

from dataclasses import dataclass

import numpy as np

from isocline.steady_states.results import Equilibria, Equilibrium

_ROUNDING = 1e-12  # relative: equilibria that agree so far in a state do not differ there
_NO_SIZE = 1e-300  # in place of a size of zero, against which any offset is huge
# Equilibria that are closer than a hundredth of their size shrink the unit of distance with them.
_CROWDING = 100


@dataclass(frozen=True, eq=False)
class Landmark:
    equilibrium: Equilibrium
    point: np.ndarray
    gaps: np.ndarray
    """(equilibria, states): its distance from each listed equilibrium, itself included."""

    def distances(self, states: np.ndarray, peaks: np.ndarray) -> np.ndarray:
        """Of each row of `states`, in units of how far each state has to go to matter.

        A present state is measured by its own value. An absent one is measured by its peak in the
        run, or by its value at another equilibrium if that is less.
        """
        own = np.abs(self.point)
        nearest_other = np.where(self.gaps > _ROUNDING * own, self.gaps, np.inf).min(axis=0)
        sizes = np.where(own != 0, own, np.minimum(peaks, nearest_other)) + _NO_SIZE
        offsets = np.abs(states - self.point) / sizes
        # Near a fold, two equilibria are closer to one another than their size.
        apart = (self.gaps / sizes).clip(max=1).max(axis=1)
        unit = min(1.0, _CROWDING * apart[apart > 0].min(initial=1.0))
        return offsets.max(axis=-1) / unit


def landmarks(known: Equilibria) -> list[Landmark]:
    """The ends of continua are among them."""
    listed = known.having(None)
    points = np.array([list(e.point.values()) for e in listed], float)
    return [Landmark(e, point, np.abs(points - point)) for e, point in zip(listed, points)]
