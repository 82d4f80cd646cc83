"""Facts on printed numbers, and on the equilibria that they are compared with."""

from dataclasses import dataclass
from enum import Enum, auto

import sympy as sp

from isocline.claims.finding import Verdict
from isocline.display import Fact


class OnNumbers(Fact, Enum):
    WRONG_DIGITS = auto()
    TIME_DEPENDENT = auto()
    LIST_INCOMPLETE = auto()
    """It fits none of the equilibria that were found, but there may be more."""
    CONTINUUM_REMAINS = auto()
    """It fits none of the isolated equilibria, but there are others."""
    ON_CONTINUUM = auto()
    NO_EQUILIBRIUM_THERE = auto()
    NO_JACOBIAN = auto()


@dataclass(frozen=True)
class WrongDigits(Fact):
    names: tuple[sp.Expr, ...]


@dataclass(frozen=True)
class DigitsDoNotDecide(Fact):
    names: tuple[sp.Expr, ...]


@dataclass(frozen=True)
class EigenvaluesUndecided(Fact):
    names: tuple[sp.Expr, ...]


@dataclass(frozen=True)
class Ambiguous(Fact):
    """The verdict depends on which decimal mark is meant."""

    digits: str
    with_point: Verdict
    with_comma: Verdict


@dataclass(frozen=True)
class NoSuchEquilibrium(Fact):
    """At the claim's numbers."""

    others: tuple[tuple[str, ...], ...] = ()
    """The states that are present at each of those that do exist, if they are to be told."""
