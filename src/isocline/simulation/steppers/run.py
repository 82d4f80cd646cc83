"""What the explicit and the implicit method share: a run under way, and its tolerances."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np


class Settings(NamedTuple):
    floor: np.ndarray
    """The absolute tolerance of each state."""
    low: np.ndarray
    """0 for a state that the equations keep from going negative, else -inf."""
    rtol: float
    longest: float


@dataclass
class Run:
    """A trajectory under way. y holds logarithms where `logged` is set."""

    y: np.ndarray
    p: np.ndarray
    times: np.ndarray
    settings: Settings
    start: float = 0.0
    clock: np.ndarray = field(init=False)
    logged: np.ndarray = field(init=False)
    out: np.ndarray = field(init=False)
    method: str = "DOP853"
    implicit_steps: int = 0

    def __post_init__(self) -> None:
        self.logged, self.out = (
            np.zeros(len(self.y), bool),
            np.empty((len(self.times), len(self.y))),
        )
        self.out[0] = self.y
        self.clock = np.array([self.start, 0.0, float(self.times[0] <= self.start), 0.0])

    @property
    def state(self) -> np.ndarray:
        return np.exp(self.y, where=self.logged, out=self.y.copy())
