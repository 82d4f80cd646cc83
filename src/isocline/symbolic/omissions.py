"""What a derivation left out, and why. `writeup.describe.omissions` words them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

import sympy as sp

from isocline.budget import OverBudget, share
from isocline.display import Fact, Word
from isocline.errors import InputError
from isocline.symbolic.branches import Obstacle

_STAGE_SHARE = 0.25  # of the time that is left

_Result = TypeVar("_Result")


class Stage(Word):
    """A part of the derivation that only some models have."""

    REPRODUCTION = "reproduction"
    ENDEMIC = "endemic"
    BIFURCATION = "bifurcation"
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


@dataclass(frozen=True)
class NoSimpleBifurcation(Fact):
    """Castillo-Chavez and Song's theorem does not apply along the parameter asked for."""

    parameter: sp.Symbol


def attempt(stage: Stage, compute: Callable[[], _Result], omissions: list[Fact]) -> _Result | None:
    """The stage's result; or None, with the reason added to `omissions`."""
    try:
        with share(_STAGE_SHARE):
            return compute()
    except OverBudget:
        omissions.append(StageOverBudget(stage))
    except InputError as error:
        omissions.append(StageRefused(stage, str(error)))
    return None
