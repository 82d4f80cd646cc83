"""Facts on a printed polynomial: that of a coordinate, or a characteristic one."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum, auto

import sympy as sp

from isocline.claims.facts.formulas import Disagreement
from isocline.display import Fact


class OnPolynomial(Fact, Enum):
    EQUILIBRIUM_IS_NO_ROOT = auto()
    ALL_ZERO = auto()
    """Its coefficients, at the equilibrium."""
    ALL_WRONG = auto()
    EXTRA_FACTORS = auto()
    NOT_CHARACTERISTIC = auto()
    NOT_AN_EIGENVALUE = auto()


@dataclass(frozen=True)
class WrongDegree(Fact):
    printed: int
    right: int


@dataclass(frozen=True)
class WrongPowers(Fact):
    """The coefficients of these are wrong, and the others are right."""

    powers: tuple[sp.Expr, ...]


@dataclass(frozen=True)
class AtPower(Fact):
    power: sp.Expr
    slip: Fact
    """In its coefficient."""


@dataclass(frozen=True)
class FirstWrongPower(Fact):
    at: Disagreement


@dataclass(frozen=True)
class FailsAt(Fact):
    values: Mapping[sp.Symbol, sp.Rational | float]


@dataclass(frozen=True)
class ProperFactor(Fact):
    """It divides the characteristic polynomial, and is not all of it."""

    other_roots: int


@dataclass(frozen=True)
class NotEvenAFactor(Fact):
    """Its degree is too low for the characteristic polynomial, and it does not divide that."""

    states: int
