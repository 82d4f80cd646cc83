"""Facts on where a run ends, on a threshold of a parameter, and on a range of one."""

from dataclasses import dataclass
from enum import Enum, auto

import sympy as sp

from isocline.bifurcation.normal_forms import Bifurcation, Kind
from isocline.display import Fact


class OnRun(Fact, Enum):
    TARGETS_UNSTABLE = auto()
    """All the equilibria at which it is claimed to end."""


@dataclass(frozen=True)
class RunEnds(Fact):
    end: str
    """As `simulation.fates` tells it."""


class OnThreshold(Fact, Enum):
    NO_START = auto()
    RUNS_DO_NOT_TELL = auto()
    RUNS_END_ALIKE = auto()
    OTHER_ENDS = auto()
    """The run changes its end, but the claim's equilibrium is neither of the two."""
    END_ON_CONTINUUM = auto()
    BASIN = auto()
    MAY_BE_OF_CYCLES = auto()
    OTHER_CHANGE = auto()
    """The equilibria change, but at no isolated fold or branch point."""
    SEARCH_INCOMPLETE = auto()
    NONE_NEAR = auto()


@dataclass(frozen=True)
class RunsOnTwoSides(Fact):
    start: tuple[sp.Expr, ...]
    low: float
    high: float
    ends: tuple[str, str]
    """As `simulation.fates` tells them."""


@dataclass(frozen=True)
class BifurcationThere(Fact):
    point: Bifurcation


@dataclass(frozen=True)
class BifurcationInDoubt(Fact):
    """Its value or its branch is not known well enough to say that it is the one meant."""

    point: Bifurcation


@dataclass(frozen=True)
class EndChangesBranch(Fact):
    point: Bifurcation


@dataclass(frozen=True)
class NearestBifurcation(Fact):
    point: Bifurcation


@dataclass(frozen=True)
class NoBifurcation(Fact):
    kind: Kind | None
    """None for any kind."""
    names_equilibrium: bool
    """Whether only the branches of the claim's equilibrium were considered."""


class OnRange(Fact, Enum):
    NOT_CERTIFIED = auto()
    STABLE = auto()
    ALSO_STABLE = auto()
    """Beside being reached by the runs."""
    NOT_CERTIFIED_BETWEEN_RUNS = auto()


@dataclass(frozen=True)
class NotStableAt(Fact):
    parameter: sp.Symbol
    value: sp.Rational
    exists: bool
    """Whether there is such an equilibrium at all."""


@dataclass(frozen=True)
class NotStableBetween(Fact):
    parameter: sp.Symbol
    low: float
    high: float
    exists: bool


@dataclass(frozen=True)
class StableButFor(Fact):
    point: Bifurcation


@dataclass(frozen=True)
class RunAt(Fact):
    parameter: sp.Symbol
    value: sp.Rational | float
    facts: tuple[Fact, ...]


@dataclass(frozen=True)
class RunsArrive(Fact):
    count: int
