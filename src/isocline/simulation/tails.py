"""The last stretch of a run -> which states stand still, which die out, and which swing.

There is one rule, `Tail`, for one run or for arrays of many. `fates` applies it with a fine
tolerance to a run that it can follow as long as it likes, and with a coarse one to runs that must
stop at a given time.
"""

from dataclasses import dataclass

import numpy as np

from isocline.simulation.stages import LOOKS


@dataclass(frozen=True)
class Tolerance:
    still: float
    """Of a state's size: how far it may drift and be at rest."""
    slack: float
    """Of its scale: how much farther."""
    gone: float
    """Of its scale: a state that has fallen so far, and goes on falling, tends to zero."""


# A hundred times the integrator's relative tolerance; and that tolerance itself.
FINE = Tolerance(still=1e-7, slack=0.0, gone=1e-9)
# What a plot of the run would show: there a ten-thousandth of the scale is on the axis.
COARSE = Tolerance(still=2e-3, slack=1e-4, gone=1e-4)

# A state is falling if the last eighth of a stage is this far below the last half. Even a decay
# like t^(-1/4) loses 9 % in that comparison.
_FALL_IN_A_STAGE = 0.95
_FALL_IN_A_GLANCE = 0.99  # less, since a glance is short
_ROUNDING = 1e-9  # of a state's scale: a tenth of the tolerance of runs that are glanced at
_EXTINCT_SCALE = 1e-3  # of its start: the measure of a run in which all dies out

_LEAST_SWING = 1e-4  # of a state's size: far above the integrator's error
_LEAST_TURNS = 5  # two whole cycles
# A swing is steady if it keeps more than this of itself from one stage to the next. The slowest
# damping, t^(-1/2) at a Hopf point, would halve it. Nor may it double.
_KEPT_SWING, _MOST_GROWTH = 0.8, 2.0


@dataclass(frozen=True, eq=False)
class Tail:
    """Each array has an entry for each state, in its last axis."""

    tolerance: Tolerance
    size: np.ndarray
    scale: np.ndarray
    """The size against which the state is small."""
    drift: np.ndarray
    """How far it moves over the stretch."""
    is_falling: np.ndarray
    noise: np.ndarray
    """Below this it is the integrator's error, which need not fall."""

    @property
    def is_still(self) -> np.ndarray:
        return self.drift <= self.tolerance.still * self.size + self.tolerance.slack * self.scale

    @property
    def is_gone(self) -> np.ndarray:
        is_small = self.size <= self.tolerance.gone * self.scale
        return is_small & (self.is_falling | (self.size <= self.noise))


def watched(states: np.ndarray, peaks: np.ndarray, noise: np.ndarray) -> Tail:
    """Of one run, from its looks in whole stages."""
    sizes = np.abs(states)
    return Tail(FINE, sizes[-1], peaks, np.ptp(states, axis=0), is_falling(sizes), noise)


def glanced(starts: np.ndarray, final: np.ndarray, later: np.ndarray) -> Tail:
    """Of many runs, a row for each, from their final states and one look a little later."""
    size = np.abs(final)
    scale = _scales(np.abs(starts), size)
    falls = np.abs(later) <= _FALL_IN_A_GLANCE * size
    return Tail(COARSE, size, scale, np.abs(later - final), falls, _ROUNDING * scale)


def _scales(first: np.ndarray, last: np.ndarray) -> np.ndarray:
    """A state's own size where it has one, but no more than that of the largest in its run."""
    largest = np.maximum(last, _EXTINCT_SCALE * first).max(axis=1, keepdims=True)
    own = np.minimum(np.maximum(first, last), largest)
    return np.where(first > 0, own, largest)


def is_falling(sizes: np.ndarray) -> np.ndarray:
    """For each column, whether it still falls at the end of a stage."""
    last_eighth, last_half = sizes[-LOOKS // 8 :], sizes[-LOOKS // 2 :]
    return np.asarray(last_eighth.max(axis=0) <= _FALL_IN_A_STAGE * last_half.max(axis=0))


def swings(before: np.ndarray, after: np.ndarray) -> bool:
    """Whether some state goes up and down, about as widely in one stage as in the one before."""
    late = after[LOOKS // 2 :]
    swing, earlier_swing = np.ptp(late, axis=0), np.ptp(before[LOOKS // 2 :], axis=0)
    directions = np.sign(np.diff(late, axis=0))
    turns = np.count_nonzero(np.diff(directions, axis=0), axis=0)
    is_wide = swing > _LEAST_SWING * np.abs(late).max(axis=0)
    is_main = swing > FINE.gone * np.abs(late).max()  # and not the rounding of a state near zero
    is_steady = (swing > _KEPT_SWING * earlier_swing) & (swing < _MOST_GROWTH * earlier_swing)
    return bool((is_wide & is_main & is_steady & (turns >= _LEAST_TURNS)).any())
