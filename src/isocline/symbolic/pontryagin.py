"""A model -> its control problem in one form, and Pontryagin's Hamiltonian for it.

`Pontryagin` holds the necessary conditions. `maximum_principle` derives them from these two.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import sympy as sp

from isocline.display import Word
from isocline.errors import InputError
from isocline.model import Model
from isocline.model.expressions import excess, substituted
from isocline.symbolic.coordinates import Coordinate
from isocline.symbolic.stability import short_derivative
from isocline.symbolic.tidy import tidy


@dataclass(frozen=True)
class Problem:
    """Maximise the discounted integral of `gain`."""

    model: Model
    equations: Mapping[sp.Symbol, sp.Expr]
    """Without the states that are held at zero, or that have become controls."""
    bounds: Mapping[sp.Symbol, tuple[sp.Expr, sp.Expr]]
    """The least and the greatest value of each control."""
    gain: sp.Expr
    sense: int
    """+1 if the gain is the user's profit, and -1 if it is minus the user's cost."""
    discount: sp.Expr
    constraints: tuple[sp.Expr, ...]
    """Each must not be negative."""

    @property
    def states(self) -> tuple[sp.Symbol, ...]:
        return tuple(self.equations)

    @property
    def controls(self) -> tuple[sp.Symbol, ...]:
        return tuple(self.bounds)


class Dependence(Word):
    """Of the Hamiltonian on a control."""

    LINEAR = "linear"
    QUADRATIC = "quadratic"
    OTHER = "other"


@dataclass(frozen=True)
class ControlLaw:
    """In current values. What does not apply, or is too long, is None."""

    control: sp.Symbol
    switching: sp.Expr
    """dH/du."""
    kind: Dependence
    curvature: sp.Expr = sp.S.Zero
    """d^2 H/du^2."""
    unconstrained: sp.Expr | None = None
    """Quadratic: the root of dH/du, to be clipped. Linear: the singular control."""
    switching_rate: sp.Expr | None = None
    legendre_clebsch: sp.Expr | None = None
    """d/du of the second derivative of the switching function: not negative on an optimal arc."""


class Regime(Word):
    """How the controls of a steady state are set."""

    BIONOMIC = "bionomic"
    """By open access, which drives the rents to zero (Gordon 1954)."""
    YIELD = "yield"
    """For the greatest harvest."""
    DISCOUNTED = "discounted"
    """For the greatest discounted gain."""
    PATIENT = "patient"
    """The same with no discounting."""
    IMPATIENT = "impatient"
    """The same in the limit of infinite discounting."""


@dataclass(frozen=True)
class Steady:
    """A steady state: what it solves beside the equilibrium equations, and its solutions.

    Equations and solutions that are too long to print are left out.
    """

    regime: Regime
    equations: tuple[sp.Expr, ...]
    solutions: tuple[tuple[Coordinate, ...], ...] = ()
    value: sp.Expr | None = None
    """Of the yield."""

    @property
    def name(self) -> str:
        return self.regime


@dataclass(frozen=True)
class Pontryagin:
    """The conditions in current values; the fields named `present_` are in present values."""

    problem: Problem
    time: sp.Symbol
    adjoints: tuple[sp.Symbol, ...]
    """Times exp(-discount t), they are the present values."""
    hamiltonian: sp.Expr
    adjoint_rates: tuple[sp.Expr, ...]
    present_adjoints: tuple[sp.Symbol, ...]
    present_rates: tuple[sp.Expr, ...]
    laws: tuple[ControlLaw, ...]
    steady: tuple[Steady, ...]


def problem_of(model: Model) -> Problem:
    control = model.control
    if control is None:
        raise InputError(
            "the model has no control problem",
            "Add a [control] table (control=Control(...) in Python).",
        )
    zeros = dict.fromkeys(control.absent, sp.S.Zero)
    states = [x for x in model.states if x not in zeros and x not in control.bounds]
    if control.cost is None:
        gain, sense = control.profit, 1
    else:
        gain, sense = -control.cost, -1
    return Problem(
        model,
        equations={x: substituted(model.equations[x], zeros) for x in states},
        bounds=dict(control.bounds),
        gain=substituted(gain, zeros),
        sense=sense,
        discount=control.discount,
        constraints=tuple(substituted(excess(c), zeros) for c in control.constraints),
    )


def harvest(problem: Problem) -> sp.Expr:
    """What the controls take from the states: the yield."""
    idle = dict.fromkeys(problem.controls, sp.S.Zero)
    taken = [substituted(rate, idle) - rate for rate in problem.equations.values()]
    return tidy(sp.Add(*taken), problem.states)


def hamiltonian(
    problem: Problem, adjoints: Sequence[sp.Symbol], weight: sp.Expr = sp.S.One
) -> sp.Expr:
    """H, with `weight` on the gain: 1 in current values, and exp(-discount t) in present values."""
    terms = [adjoint * rate for adjoint, rate in zip(adjoints, problem.equations.values())]
    return weight * problem.gain + sp.Add(*terms)


def gradient(
    problem: Problem, adjoints: Sequence[sp.Symbol], x: sp.Symbol, weight: sp.Expr = sp.S.One
) -> sp.Expr:
    """dH/dx, gathered by adjoint."""
    variables = (*problem.states, *problem.controls)
    parts = zip((weight, *adjoints), (problem.gain, *problem.equations.values()))
    return sp.Add(*(factor * short_derivative(e, x, variables) for factor, e in parts))
