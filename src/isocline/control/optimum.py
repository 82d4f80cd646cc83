"""What `optimize` returns."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from isocline.algebra.values import Value
from isocline.display import Displayed
from isocline.model import Model

Quantities = Mapping[str, Value]
"""The objective, controls, states and prices by name, each within its error."""


@dataclass(frozen=True, eq=False)
class Optimum(Displayed):
    model: Model
    mode: str
    objective: float | None
    """The profit or cost: its rate for `steady`, else its discounted integral. None if there is no
    optimum.
    """
    controls: Mapping[str, Any] = field(default_factory=dict)
    point: Mapping[str, float] = field(default_factory=dict)
    """The steady state, or the final one."""
    stability: str | None = None
    adjoints: Mapping[str, Any] = field(default_factory=dict)
    """Shadow prices, in current values, by state."""
    complete: bool = False
    """For `horizon`: whether it converged."""
    warnings: tuple[str, ...] = ()
    """They include all that rests on floating point."""
    t: np.ndarray | None = None
    states: Mapping[str, np.ndarray] = field(default_factory=dict)
    arcs: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    residual: float | None = None
    standing: str = "numerical"
    """exact, if floating point decided nothing."""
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
