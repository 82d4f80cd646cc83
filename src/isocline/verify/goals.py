"""What a statement can conclude. The docstrings here are the definitions that a reader must accept.

A *start* is a state that is not negative where the statement says so, lies in its region, and has
its totals. A state is *interior* if the coordinates that may not be negative are positive.

A *solution* runs forward, from any time that is not negative, for as long as the rates are defined
along it; that may be no time at all. It need not stay in the region.

Derivatives, Jacobians among them, are the formulas that the rules of differentiation give. So that
of x |x| is undefined at 0, and `diff(log(x), x)` is 1/x.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum

from isocline.verify.relations import Relation
from isocline.verify.terms import Term

Point = Mapping[str, Term]


@dataclass(frozen=True)
class Holds:
    """Each relation holds wherever it is defined. States are variables like any other."""

    relations: tuple[Relation, ...]


@dataclass(frozen=True)
class Divides:
    """The polynomial divides the characteristic polynomial of the Jacobian, at the equilibrium if
    there is one, wherever both are defined and its leading coefficient is not zero.
    """

    coefficients: tuple[Term, ...]


@dataclass(frozen=True)
class Radius:
    """The value is the spectral radius of F V^-1 at the equilibrium, wherever F is not negative and
    V is a non-singular M-matrix (van den Driessche and Watmough 2002).

    F is the Jacobian of the new infections in the infected states, and F - V that of their rates.
    """

    new_infections: Mapping[str, Term]
    value: Term


@dataclass(frozen=True)
class Impossible:
    """The hypotheses never hold together."""


@dataclass(frozen=True)
class Exists:
    """Some values of the unknowns meet the conditions, and make the point an equilibrium."""

    unknowns: tuple[str, ...]
    point: Point
    conditions: tuple[Relation, ...]
    unique: bool = False


class Property(StrEnum):
    """Each is worded, and so defined, in `wording.PROPERTIES`."""

    POSITIVE = "positive"
    BOUNDED = "bounded"
    DISSIPATIVE = "dissipative"
    PERMANENT = "permanent"
    NO_CYCLES = "no-cycles"
    STABLE = "stable"
    UNSTABLE = "unstable"
    GLOBALLY_STABLE = "globally-stable"


@dataclass(frozen=True)
class Has:
    property: Property


@dataclass(frozen=True)
class Eventually:
    """Every solution from an interior start meets each inequality in the limit: x <= K is
    limsup x <= K, and x < K is limsup x < K.
    """

    bounds: tuple[Relation, ...]


@dataclass(frozen=True)
class Not:
    """It arises only under a counterexample, once every parameter has a value."""

    goal: Goal


Goal = Holds | Divides | Radius | Impossible | Exists | Has | Eventually | Not
