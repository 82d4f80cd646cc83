"""What a list of equilibria has to tell its reader. `writeup.describe.steady_states` words it."""

from dataclasses import dataclass

import sympy as sp

from isocline.display import Fact

Face = tuple[str, ...]
"""A face of the orthant, by the states that are present on it."""


@dataclass(frozen=True)
class DependsOnTime(Fact):
    time: sp.Symbol


@dataclass(frozen=True)
class TooLargeToExpand(Fact):
    """The budget ran out before a solver had anything to show."""


@dataclass(frozen=True)
class FreeTotal(Fact):
    """A conserved total whose level is neither declared nor set by a start."""

    total: sp.Expr


@dataclass(frozen=True)
class UndefinedFace(Fact):
    """The model divides by zero all over it."""

    face: Face


@dataclass(frozen=True)
class UnsampledSet(Fact):
    """Infinitely many complex solutions, among which a feasible one is not ruled out."""

    equations: tuple[sp.Expr, ...]


@dataclass(frozen=True)
class UnsearchedFaces(Fact):
    """The budget ran out on each of them."""

    faces: tuple[Face, ...]


@dataclass(frozen=True)
class TooManyFaces(Fact):
    """The budget ran out while they were being listed."""


@dataclass(frozen=True)
class NoneBeyondBox(Fact):
    """Interval methods covered the whole space."""


@dataclass(frozen=True)
class AllInBox(Fact):
    """Interval methods covered the box, and no more."""

    is_box_given: bool


@dataclass(frozen=True)
class UndecidedPlaces(Fact):
    """Tiny boxes in which a root was neither proved nor excluded, by their centres."""

    centres: tuple[tuple[float, ...], ...]


@dataclass(frozen=True)
class BoxCutShort(Fact):
    """Interval methods did not get through the box."""


@dataclass(frozen=True)
class CompleteAtNeighbours(Fact):
    """The list is complete at rationals on both sides of the constant, within 2^-bits of it."""

    constant: sp.Expr
    bits: int


@dataclass(frozen=True)
class OthersNotRuledOut(Fact):
    """The neighbours of irrational constants proposed the equilibria, and may have missed some."""
