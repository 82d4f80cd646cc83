"""What a bifurcation analysis has to tell beside its points. `writeup.describe` words each."""

from dataclasses import dataclass

from isocline.display import Fact, Word

Present = tuple[str, ...]
"""The names of the states that are not zero on a face."""


class Degeneracy(Word):
    """How a Jacobian is singular at a bifurcation."""

    ZERO_EIGENVALUE = "zero eigenvalue"
    OPPOSITE_PAIR = "opposite pair"


@dataclass(frozen=True)
class NotRational(Fact):
    """Elimination does not apply, so continuation took its place."""


@dataclass(frozen=True)
class AlgebraOverBudget(Fact):
    """Elimination did not finish, so continuation took its place."""

    faces: tuple[Present, ...] = ()
    """Empty if it did not get as far as listing them."""


@dataclass(frozen=True)
class NoElimination(Fact):
    """No budget would finish the elimination, so continuation took its place."""

    faces: tuple[Present, ...]


@dataclass(frozen=True)
class ContinuationOverBudget(Fact):
    """Some branches or curves were not followed at all."""


@dataclass(frozen=True)
class NotIsolated(Fact):
    """The condition for a bifurcation holds all along a branch."""

    present: Present
    degeneracy: Degeneracy


@dataclass(frozen=True)
class WholeCurve(Fact):
    """At this value of the parameter, and not beside it, the equilibria form a curve."""

    present: Present
    value: float


@dataclass(frozen=True)
class EquilibriaIncomplete(Fact):
    """Between some of the points, not every equilibrium is known."""


@dataclass(frozen=True)
class FloatingNormalForms(Fact):
    """The points are exact, but the coefficients of their normal forms are not."""

    digits: int


@dataclass(frozen=True)
class CurvesFromSlices(Fact):
    """Only the curves that cross one of a few lines through the plane are followed."""
