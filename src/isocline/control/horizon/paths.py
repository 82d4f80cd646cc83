"""What the steps of a horizon hand to one another. Arrays have a column for each time."""

from dataclasses import dataclass

import numpy as np

from isocline.display import Word

TINY = 1e-300  # added to a divisor that may be zero
STAGES = 3  # collocation nodes in each interval; Radau IIA then has order 5


class Shape(Word):
    """The form in which a control is sought during a phase."""

    LOW = "low"
    HIGH = "high"
    STEPS = "steps"
    """Constant on each interval."""
    POLYNOMIAL = "polynomial"
    """One polynomial over the whole phase."""
    NODES = "nodes"
    """Free at every node."""


@dataclass(frozen=True)
class Phase:
    """A part of the horizon, cut into equal intervals."""

    duration: float
    intervals: int
    shapes: tuple[Shape, ...]
    """One for each control."""


@dataclass(frozen=True)
class Guess:
    """Where the collocation starts. It also sets the scales of the states and of the objective."""

    t: np.ndarray
    x: np.ndarray
    u: np.ndarray
    gain_size: float


@dataclass(frozen=True)
class Path:
    """Where the collocation ends: the values at its nodes, of which t = 0 is not one."""

    t: np.ndarray
    x: np.ndarray
    u: np.ndarray
    adjoints: np.ndarray
    """In present values."""
    gain: float
    phases: tuple[Phase, ...]
    is_solved: bool

    @property
    def intervals(self) -> int:
        return sum(phase.intervals for phase in self.phases)

    def as_guess(self) -> Guess:
        return Guess(self.t, self.x, self.u, abs(self.gain))
