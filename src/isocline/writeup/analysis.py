"""A model's whole analysis, as facts: `analysing` gives one, and `describe.analysis` words it.

To add to the report, add a type to `Part`, yield it in the first, and register it in the second.
"""

from dataclasses import dataclass

import sympy as sp

from isocline.bifurcation.diagram import Bifurcations
from isocline.budget import OverBudget
from isocline.claims.review import Review
from isocline.control.optimum import Optimum
from isocline.display import Word
from isocline.errors import InputError, Unsupported
from isocline.model import Model
from isocline.proofs.prove import Proof
from isocline.simulation.trajectory import Trajectory
from isocline.steady_states.remarks import (
    BoxCutShort,
    TooLargeToExpand,
    TooManyFaces,
    UnsearchedFaces,
)
from isocline.steady_states.results import Equilibria
from isocline.symbolic.derive import Derivation
from isocline.symbolic.pontryagin import Pontryagin
from isocline.symbolic.reproduction import Reproduction
from isocline.verify.goals import Property
from isocline.writeup.predation import Response


class Topic(Word):
    MODEL = "the model"
    BOUNDS = "positivity and bounds"
    EQUILIBRIA = "equilibria"
    REPRODUCTION = "the basic reproduction number"
    GLOBAL = "global results"
    BIFURCATIONS = "bifurcations"
    CONTROL = "optimal control"
    FIGURES = "figures"
    CLAIMS = "the printed claims"


@dataclass(frozen=True)
class Declaration:
    model: Model
    has_values: bool
    """Whether every parameter of the equations has one."""


@dataclass(frozen=True)
class Compartments:
    """A model in which something passes from one state to another."""

    model: Model


@dataclass(frozen=True)
class Theorem:
    about: Property
    present: tuple[str, ...] | None
    """The states present at the equilibrium, if it speaks of one."""
    for_all: Proof | None
    """None if it was not tried, since the model's own values are a counterexample."""
    at_values: Proof | None
    """None if there are no values, or if `for_all` settles the matter at all of them."""
    given: tuple[sp.Rel, ...] = ()
    """The hypotheses of `for_all`, beside the model's own."""


@dataclass(frozen=True)
class Omissions:
    """What the derivation left out, and why."""

    notes: tuple[str, ...]


@dataclass(frozen=True)
class SteadyStates:
    derivation: Derivation
    at_values: Equilibria | None


def ran_out(listing: Equilibria) -> bool:
    """Whether its budget cut the list short, so that its length means nothing."""
    late = TooLargeToExpand | UnsearchedFaces | TooManyFaces | BoxCutShort
    return any(isinstance(remark, late) for remark in listing.remarks)


@dataclass(frozen=True)
class Diagram:
    bifurcations: Bifurcations
    r0: Reproduction | None
    """If it can stand for the parameter all along the range."""


@dataclass(frozen=True)
class TimeSeries:
    run: Trajectory
    is_start_assumed: bool
    """Whether some state, for which the model gives no start, starts at 1."""


@dataclass(frozen=True)
class Portrait:
    run: Trajectory
    states: tuple[sp.Symbol, ...]


@dataclass(frozen=True)
class Predation:
    run: Trajectory
    responses: tuple[Response, ...]


Part = (
    Declaration
    | Compartments
    | Theorem
    | Omissions
    | SteadyStates
    | Reproduction
    | Diagram
    | Pontryagin
    | Optimum
    | TimeSeries
    | Portrait
    | Predation
    | Review
)
Failure = InputError | Unsupported | OverBudget


@dataclass(frozen=True)
class Section:
    """It has no parts if its topic does not apply to the model."""

    topic: Topic
    parts: tuple[Part, ...]
    failure: Failure | None = None
    """What stopped it after those parts."""


@dataclass(frozen=True)
class Analysis:
    model: Model
    sections: tuple[Section, ...]
