"""What `optimize` returns."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from isocline.algebra.inertia import Stability
from isocline.algebra.values import Value
from isocline.display import Displayed, Fact, Word
from isocline.model import Model
from isocline.standing import Standing

Quantities = Mapping[str, Value]
"""The objective, controls, states and prices by name, each within its error."""


class Mode(Word):
    STEADY = "steady"
    """The best equilibrium under constant controls."""
    DISCOUNTED = "discounted"
    """The best steady state of Pontryagin's conditions."""
    HORIZON = "horizon"
    """The best controls over a finite time."""
    YIELD = "yield"
    """As `steady`, for the harvest itself."""


class ArcKind(Word):
    LOW = "low"
    HIGH = "high"
    SINGULAR = "singular"
    """Between the bounds, though the Hamiltonian is linear in the control."""
    INTERIOR = "interior"


class Arc(NamedTuple):
    """A time during which one control keeps to a bound, or stays between them."""

    kind: ArcKind
    start: float
    end: float


@dataclass(frozen=True, eq=False)
class Optimum(Displayed):
    model: Model
    mode: Mode
    objective: float | None
    """The profit or cost: a rate for `steady` and `yield`, and else a discounted integral.

    None if there is no optimum.
    """
    controls: Mapping[str, float | np.ndarray] = field(default_factory=dict)
    """Numbers at rest; over a horizon, their values at the times `t`."""
    point: Mapping[str, float] = field(default_factory=dict)
    """The steady state, or the final one."""
    stability: Stability | None = None
    adjoints: Mapping[str, float | np.ndarray] = field(default_factory=dict)
    """Shadow prices, in current values, by state."""
    complete: bool = False
    """For `horizon`: whether it converged."""
    caveats: tuple[Fact, ...] = ()
    """They include all that rests on floating point."""

    # Over a horizon.
    t: np.ndarray | None = None
    states: Mapping[str, np.ndarray] = field(default_factory=dict)
    arcs: Mapping[str, Sequence[Arc]] = field(default_factory=dict)
    residual: float | None = None
    """Of the maximum principle, as a share of a control's range."""

    # What a claim about the optimum is judged by.
    standing: Standing = Standing.NUMERICAL
    """Exact, if floating point decided nothing."""
    is_global: bool = False
    """For `discounted`: whether no other steady state with its stocks meets the conditions."""
    optima: tuple[Quantities, ...] = field(default=(), repr=False)
    """This one, and those that tie with it."""
    may_tie: bool = field(default=False, repr=False)
    """Whether there may be ties beside those in `optima`."""
    rivals: tuple[Quantities, ...] = field(default=(), repr=False)
    """Other steady states that meet Pontryagin's conditions."""
    beaten: tuple[Quantities, ...] = field(default=(), repr=False)
    """If there is no optimum: the critical points, each of which some steady state beats."""
    doubt: float = field(default=0.0, repr=False)
    """For a horizon that `is_global`: by how much another control might still do better."""

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(map(str, self.caveats))
