"""What a derivation left out, and why. `writeup.describe.omissions` words them."""

from dataclasses import dataclass

import sympy as sp

from isocline.display import Fact, Word
from isocline.symbolic.branches import Obstacle


class Stage(Word):
    """A part of the derivation that only some models have."""

    REPRODUCTION = "reproduction"
    CONTROL = "control"


@dataclass(frozen=True)
class StageOverBudget(Fact):
    stage: Stage


@dataclass(frozen=True)
class StageRefused(Fact):
    stage: Stage
    reason: str
    """The message of the InputError."""


@dataclass(frozen=True)
class DependsOnTime(Fact):
    """So there are no equilibria."""

    time: sp.Symbol


@dataclass(frozen=True)
class EquilibriaOverBudget(Fact):
    """Not even the faces could be listed."""


@dataclass(frozen=True)
class AnalysisOverBudget(Fact):
    """Some families are missing, or lack their stability."""


@dataclass(frozen=True)
class TooManyFaces(Fact):
    searched: int


@dataclass(frozen=True)
class NotEliminated(Fact):
    """These families are given by their equations alone."""

    labels: tuple[str, ...]
    obstacle: Obstacle
