"""What a run was seen to do. `writeup.describe.simulation` words each to follow "The run"."""

from dataclasses import dataclass

import sympy as sp

from isocline.algebra.inertia import Stability
from isocline.display import Fact

Place = tuple[float, ...]


@dataclass(frozen=True)
class IsForced(Fact):
    """The equations depend on the time, so the run was not made."""


@dataclass(frozen=True)
class StartsOffTotal(Fact):
    total: sp.Eq


@dataclass(frozen=True)
class NotIntegrated(Fact):
    """Not even its first stage was finished."""


@dataclass(frozen=True)
class Escapes(Fact):
    """It grows without bound, in finite time or not."""


@dataclass(frozen=True)
class GrazesSaddle(Fact):
    """It leaves the saddle at a time that depends on the tolerance."""

    saddle: Place


@dataclass(frozen=True)
class LeavesInvariantSet(Fact):
    """It reaches a stable equilibrium that the true solution cannot."""


@dataclass(frozen=True)
class Rests(Fact):
    place: Place
    stability: Stability | None = None
    """None for a point that is not among the listed equilibria."""
    is_on_continuum: bool = False
    is_start: bool = False


@dataclass(frozen=True)
class AttractedWithinSet(Fact):
    """It converges to an equilibrium that is stable only within the invariant set of its start."""

    place: Place
    stability: Stability


@dataclass(frozen=True)
class Oscillates(Fact):
    until: float


@dataclass(frozen=True)
class NotSettled(Fact):
    until: float
