"""Facts on a printed formula: where it fails, and how to mend it."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum, auto

import sympy as sp

from isocline.claims.finding import Slip
from isocline.display import Fact


class OnFormula(Fact, Enum):
    DIVIDES_BY_ZERO = auto()
    NO_SUCH_EQUILIBRIUM = auto()
    """For generic parameters."""
    ONE_BRANCH = auto()
    MOST_TERMS_DIFFER = auto()


@dataclass(frozen=True)
class Disagreement(Fact):
    """A point, and the values there of the printed formula and of the true one."""

    values: Mapping[sp.Symbol, sp.Rational | float]
    printed: sp.Rational | float
    right: sp.Rational | float


@dataclass(frozen=True)
class OtherRoot(Fact):
    """The formula solves the equations, but on a branch that is not the named or feasible one."""

    is_branch_named: bool


@dataclass(frozen=True)
class NoClosedForm(Fact):
    degree: int
    """Of the coordinate's polynomial; 0 if it has none."""


@dataclass(frozen=True)
class SmallChange(Fact):
    """The formula is right with `new` for `old`, in one place."""

    slip: Slip
    old: sp.Expr
    new: sp.Expr
    term: sp.Expr
    """The printed term that holds the place."""
    factor: sp.Expr | None
    """new/old, if the change is to multiply."""


@dataclass(frozen=True)
class Renaming(Fact):
    """The formula is right with `new` for `old`, in every place."""

    old: sp.Symbol
    new: sp.Symbol


@dataclass(frozen=True)
class LostTerm(Fact):
    term: sp.Expr


@dataclass(frozen=True)
class TermsDiffer(Fact):
    extra: tuple[sp.Expr, ...]
    missing: tuple[sp.Expr, ...]


@dataclass(frozen=True)
class TooSmallBy(Fact):
    gap: sp.Expr
    """Right minus printed."""


@dataclass(frozen=True)
class OffByPositiveFactor(Fact):
    factor: sp.Expr
    slip: Fact | None = None
    """The one change that loses the factor, if there is one."""


class OnR0(Fact, Enum):
    NOT_THE_RADIUS = auto()
    MEMBERS_DIFFER = auto()
    """Each member of a chain is R0, but by a convention of its own."""
    SAME_THRESHOLD = auto()
    """As by the usual convention."""


@dataclass(frozen=True)
class UsualR0(Fact):
    expression: sp.Expr


@dataclass(frozen=True)
class AtTotal(Fact):
    """R0 is right for the total that the start has."""

    total: sp.Expr
