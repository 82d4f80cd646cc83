"""Facts on printed conditions, and on theorems."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum, auto

import sympy as sp

from isocline.display import Fact


class OnConditions(Fact, Enum):
    NOT_SUFFICIENT = auto()
    NOT_NECESSARY = auto()
    NOT_UNIQUE = auto()
    NOT_ALWAYS = auto()
    """An inequality with no hypotheses fails."""
    DOES_NOT_FOLLOW = auto()
    CONVERSE_FAILS = auto()
    NOT_EQUIVALENT = auto()
    STEP_FAILS = auto()
    """A bound on a derivative, which is a step in a proof."""
    FALSE_THEOREM = auto()
    STRONGER_THAN_HURWITZ = auto()


@dataclass(frozen=True)
class MissingDeterminant(Fact):
    """The conditions allow one of Hurwitz's to fail."""

    order: int | None
    """Of the determinant; None for the last coefficient."""


@dataclass(frozen=True)
class RootsAt(Fact):
    """Coefficients at which the conditions and the roots disagree on stability."""

    values: Mapping[sp.Symbol, sp.Rational]
    conditions_hold: bool
    outside: int
    """How many roots are not in the open left half-plane."""


@dataclass(frozen=True)
class EigenvaluesUnaccounted(Fact):
    degree: int
    eigenvalues: int
