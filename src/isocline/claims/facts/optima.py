"""Facts on a printed optimum of a control problem."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum, auto

from isocline.display import Fact


class OnOptimum(Fact, Enum):
    # The best steady state
    ANOTHER_TIES = auto()
    ONE_OF_TIES = auto()
    MAY_TIE = auto()
    CRITICAL_NOT_BEST = auto()
    NOT_GLOBAL = auto()

    # The discounted steady state
    NOT_CERTIFIED = auto()
    NO_PRICE = auto()
    CURVE_MAY_TIE = auto()
    ONE_OF_CANDIDATES = auto()
    MEETS_PONTRYAGIN = auto()

    # The best control over a finite time
    NO_OPTIMUM = auto()
    AGREES_WITH_LOCAL = auto()
    DIFFERS_FROM_LOCAL = auto()
    CONTROL_MAY_TIE = auto()


@dataclass(frozen=True)
class BetterChoice(Fact):
    """A feasible steady state, whose objective beats the printed one."""

    quantities: Mapping[str, float]


@dataclass(frozen=True)
class BetterControl(Fact):
    objective: float
