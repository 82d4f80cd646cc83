"""The endemic equilibria, in the form that authors print."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import sympy as sp

from isocline.display import Displayed
from isocline.model import Model
from isocline.model.expressions import symbols_in
from isocline.symbolic.coordinates import Sign
from isocline.symbolic.endemic.descartes import Case
from isocline.symbolic.reproduction import Reproduction


@dataclass(frozen=True)
class Endemic(Displayed):
    """The equilibria at which every state is positive.

    Where the provisos hold, they are the positive roots of the polynomial at which every formula
    of the chain is positive.
    """

    reproduction: Reproduction
    variable: sp.Symbol
    """A force of infection, or an infected state."""
    forces: Mapping[sp.Symbol, sp.Expr]
    """Each force of infection, in the states and the model's parameters."""
    abbreviations: Mapping[sp.Symbol, sp.Expr]
    """Each in the parameters, and the names before it."""
    chain: Mapping[sp.Symbol, sp.Expr]
    """Each other state and force, in the variable and those before it."""
    coefficients: tuple[sp.Expr, ...]
    """From the highest power down. The last is a positive multiple of 1 - R0."""
    signs: tuple[Sign, ...]
    """Of all coefficients but the last: None where it depends, or is not proved."""
    cases: tuple[Case, ...]
    provisos: tuple[sp.Rel, ...]
    """What is taken beside the model's assumptions, such as that a fraction is below 1."""
    is_always_feasible: bool
    """Whether the chain is proved to be positive at every positive root."""
    states: tuple[Mapping[sp.Symbol, float], ...] | None = None
    """At the model's values. None if some are missing, or the equilibria there are unknown."""

    @property
    def model(self) -> Model:
        return self.reproduction.model

    @property
    def definition(self) -> sp.Expr:
        """The variable, in the states."""
        return self.forces.get(self.variable, self.variable)

    @property
    def degree(self) -> int:
        return len(self.coefficients) - 1

    def abbreviations_in(self, formulas: Iterable[sp.Expr]) -> dict[sp.Symbol, sp.Expr]:
        """Those that the formulas need, directly or through others."""
        needed = symbols_in(formulas)
        for name, meaning in reversed(list(self.abbreviations.items())):
            if name in needed:
                needed |= meaning.free_symbols
        return {name: e for name, e in self.abbreviations.items() if name in needed}
