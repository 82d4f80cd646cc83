"""What an optimum rests on, or why there is none. `writeup.describe` words each as a warning."""

from collections.abc import Mapping
from dataclasses import dataclass

import sympy as sp

from isocline.display import Fact, Word

Place = Mapping[str, float]
"""A steady state: its controls and then its states, by name."""


@dataclass(frozen=True)
class TimeRanOut(Fact):
    """Before there was any result."""


# Why no steady optimum is given.


@dataclass(frozen=True)
class HiddenTotal(Fact):
    """A total is conserved that cannot be eliminated: its weights are not rational numbers."""


@dataclass(frozen=True)
class Infeasible(Fact):
    """It is shown that no equilibrium meets the bounds and the constraints."""


@dataclass(frozen=True)
class NoCandidate(Fact):
    """No critical point is feasible, but some other equilibrium may be."""


@dataclass(frozen=True)
class NoExtremal(Fact):
    """No feasible equilibrium meets Pontryagin's conditions."""


@dataclass(frozen=True)
class NotAttained(Fact):
    """This equilibrium beats every critical point."""

    place: Place
    objective: float


# About a steady optimum.


@dataclass(frozen=True)
class WipesOut(Fact):
    states: tuple[str, ...]


@dataclass(frozen=True)
class NeedsFeedback(Fact):
    """At constant controls the optimal equilibrium is unstable."""


@dataclass(frozen=True)
class Tie(Fact):
    place: Place


@dataclass(frozen=True)
class Rival(Fact):
    """Another steady state that meets Pontryagin's conditions."""

    place: Place


@dataclass(frozen=True)
class InvadableDoesBetter(Fact):
    place: Place
    objective: float


@dataclass(frozen=True)
class TotalKept(Fact):
    total: sp.Expr
    eliminated: sp.Symbol


@dataclass(frozen=True)
class StrataUnfinished(Fact):
    """Some critical points may be missing."""


@dataclass(frozen=True)
class NotShownGlobal(Fact):
    """It is not decided whether a steady state beats the best critical point."""


@dataclass(frozen=True)
class GlobalWithinMargin(Fact):
    """Intervals exclude only what does better by this share."""

    margin: sp.Rational


@dataclass(frozen=True)
class FloatsDecided(Fact):
    """An enclosure held zero, in a tie, a constraint or an invasion, and was taken for zero."""


@dataclass(frozen=True)
class OnlyNecessary(Fact):
    """Pontryagin's conditions are not sufficient, and their multipliers are floats."""


# About a horizon.


@dataclass(frozen=True)
class SolverFailed(Fact):
    """IPOPT did not converge."""


@dataclass(frozen=True)
class StillChanging(Fact):
    change: float
    """Relative, in the last refinement of the mesh."""


@dataclass(frozen=True)
class PrincipleMissed(Fact):
    residual: float


@dataclass(frozen=True)
class StartDoesBetter(Fact):
    """One of the simple policies beats the path that was computed from them."""


class Scope(Word):
    """Among which controls a converged one is the best."""

    CONCAVE = "concave"
    """All: a concave problem has no other local optimum."""
    GRID = "grid"
    """All, within the error of dynamic programming."""
    LOCAL = "local"


@dataclass(frozen=True)
class FloatingPoint(Fact):
    scope: Scope | None
    """None if it did not converge."""
