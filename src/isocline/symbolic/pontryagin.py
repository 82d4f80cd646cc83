"""Pontryagin's conditions for a model's control problem, and its steady states."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

import sympy as sp

from isocline import budget
from isocline.algebra.matrices import cleared, determinant
from isocline.algebra.polynomials import coefficients
from isocline.algebra.ring import Ring, factored, is_zero
from isocline.algebra.signs import Region
from isocline.algebra.system import System
from isocline.algebra.triangular import Triangulation
from isocline.errors import InputError
from isocline.model import Model
from isocline.model.calculus import along, derivative
from isocline.model.expressions import excess, substituted
from isocline.names import fresh, star
from isocline.symbolic.coordinates import LONG, Coordinate, coordinate
from isocline.symbolic.field import positive_in
from isocline.symbolic.stability import jacobian
from isocline.symbolic.tidy import size, tidy

_SMALL = 4e5
_STEADY_SIZE = 45  # a larger problem has steady states far too long to print


@dataclass(frozen=True)
class Problem:
    """Maximise the discounted integral of `gain`; for a cost, the gain is minus the cost."""

    model: Model
    equations: Mapping[sp.Symbol, sp.Expr]
    bounds: Mapping[sp.Symbol, tuple[sp.Expr, sp.Expr]]
    gain: sp.Expr
    sense: int
    discount: sp.Expr
    constraints: tuple[sp.Expr, ...]
    """Each must not be negative."""

    @property
    def states(self) -> tuple[sp.Symbol, ...]:
        return tuple(self.equations)

    @property
    def controls(self) -> tuple[sp.Symbol, ...]:
        return tuple(self.bounds)


def problem_of(model: Model) -> Problem:
    control = model.control
    if control is None:
        raise InputError(
            "the model has no control problem",
            "Add a [control] table (control=Control(...) in Python).",
        )
    zeros = dict.fromkeys(control.absent, sp.S.Zero)
    equations = {
        x: substituted(e, zeros)
        for x, e in model.equations.items()
        if x not in zeros and x not in control.bounds
    }
    sense = 1 if control.cost is None else -1
    gain = substituted(control.profit if sense > 0 else -control.cost, zeros)
    return Problem(
        model,
        equations,
        dict(control.bounds),
        gain,
        sense,
        control.discount,
        tuple(substituted(excess(c), zeros) for c in control.constraints),
    )


@dataclass(frozen=True)
class Law:
    """What maximising the Hamiltonian says of one control."""

    control: sp.Symbol
    switching: sp.Expr
    """dH/du, in current values."""
    kind: str
    """linear, quadratic, or other."""
    curvature: sp.Expr = sp.S.Zero
    unconstrained: sp.Expr | None = None
    """Quadratic: the root of dH/du, to be clipped. Linear: the singular control, if it is short."""
    switching_rate: sp.Expr | None = None
    legendre_clebsch: sp.Expr | None = None
    """d/du of the second derivative of the switching function: not negative on an optimal arc."""


@dataclass(frozen=True)
class Steady:
    """A steady state: the equations that define it, and their solutions where those are short."""

    name: str
    equations: tuple[sp.Expr, ...]
    solutions: tuple[tuple[Coordinate, ...], ...] = ()
    value: sp.Expr | None = None


@dataclass(frozen=True)
class Pontryagin:
    problem: Problem
    time: sp.Symbol
    adjoints: tuple[sp.Symbol, ...]
    """In current values; times exp(-discount t) they are the present values."""
    hamiltonian: sp.Expr
    adjoint_rates: tuple[sp.Expr, ...]
    present_adjoints: tuple[sp.Symbol, ...]
    present_hamiltonian: sp.Expr
    present_rates: tuple[sp.Expr, ...]
    laws: tuple[Law, ...]
    steady: tuple[Steady, ...]


def hamiltonian(
    problem: Problem, adjoints: Sequence[sp.Symbol], weight: sp.Expr = sp.S.One
) -> sp.Expr:
    return weight * problem.gain + sp.Add(
        *(a * rate for a, rate in zip(adjoints, problem.equations.values()))
    )


def gradient(
    problem: Problem, adjoints: Sequence[sp.Symbol], x: sp.Symbol, weight: sp.Expr = sp.S.One
) -> sp.Expr:
    """dH/dx, gathered by adjoint."""
    variables = (*problem.states, *problem.controls)
    slopes = (
        tidy(sp.Add(*(tidy(derivative(t, x), variables) for t in sp.Add.make_args(e))), variables)
        for e in (problem.gain, *problem.equations.values())
    )
    return sp.Add(*(a * slope for a, slope in zip((weight, *adjoints), slopes)))


def _law(
    problem: Problem, adjoints: Sequence[sp.Symbol], rates: Sequence[sp.Expr], u: sp.Symbol
) -> Law:
    switching = gradient(problem, adjoints, u)
    curvature = tidy(derivative(switching, u), adjoints)
    if curvature.has(u):
        return Law(u, switching, "other", curvature)
    if curvature != 0:
        return Law(
            u,
            switching,
            "quadratic",
            curvature,
            tidy(-switching.xreplace({u: sp.S.Zero}) / curvature, adjoints),
        )
    flow = {**problem.equations, **dict(zip(adjoints, rates))}
    variables = (*adjoints, *problem.controls)
    with suppress(budget.OverBudget), budget.cap(_SMALL):
        # Where the switching function is zero, its discounted and its current rates agree.
        first = factored(along(switching, flow) - problem.discount * switching)
        second = along(first, flow) - problem.discount * first
        slope = factored(derivative(second, u))
        singular = None if is_zero(slope) else factored(-second.xreplace({u: sp.S.Zero}) / slope)
        short = [
            tidy(e, variables) if e is not None and size(e) < 250 else None
            for e in (singular, first, slope)
        ]
        return Law(u, switching, "linear", curvature, *short)
    return Law(u, switching, "linear")


def golden_rules(problem: Problem, gain: sp.Expr, discount: sp.Expr) -> list[sp.Expr]:
    """For each control, dH/du = 0 with the steady adjoints eliminated: a bordered determinant."""
    J, n = jacobian(problem.equations), len(problem.states)
    found = []
    for u in problem.controls:
        rows = [
            [discount * int(i == j) - J[i, j] for j in range(n)] + [derivative(rate, u)]
            for i, rate in enumerate(problem.equations.values())
        ]
        rows.append([*(-derivative(gain, x) for x in problem.states), derivative(gain, u)])
        ring = Ring((), [e for row in rows for e in row])
        matrix = cleared([[ring.ratio(e) for e in row] for row in rows])
        found.append(ring.factored(determinant(matrix, ring.one)))
    return found


def _steady(
    name: str, problem: Problem, conditions: Sequence[sp.Expr], value: sp.Expr | None = None
) -> Steady:
    unknowns = (*problem.states, *problem.controls)
    names = {x: star(x) for x in unknowns}
    equations = [*problem.equations.values(), *conditions]
    ring = Ring(unknowns, equations)
    positive = positive_in(
        ring,
        problem.model.positive - {u for u, (low, _) in problem.bounds.items() if low.is_negative},
    )
    solutions: list[tuple[Coordinate, ...]] = []
    with suppress(budget.OverBudget), budget.cap(_SMALL):
        poles: list = []
        polys = tuple(ring.ratio(e, poles=poles).num for e in equations)
        system = System(
            polys, tuple(range(len(unknowns))), positive, inside=ring.inside()
        ).excluding(poles)
        chains = (
            [c for c in Triangulation(positive).chains(system) if c.is_generic and not c.implicit]
            if system
            else []
        )
        if all(
            link.polynomial is not None and len(link.polynomial) <= LONG // 3
            for c in chains
            for link in c.links
        ):
            solutions = [
                tuple(coordinate(link, ring, Region(positive), names) for link in c.links)
                for c in chains
            ]
    if value is not None:
        value = value.xreplace(names)
        for c in reversed(solutions[0] if len(solutions) == 1 else ()):
            value = tidy(value.xreplace({c.symbol: c.values[0]})) if c.degree == 1 else value
    return Steady(
        name,
        tuple(
            tidy(e.xreplace(names), tuple(names.values())) for e in conditions if size(e) <= LONG
        ),
        tuple(solutions),
        value,
    )


def harvest(problem: Problem) -> sp.Expr:
    """What the controls take from the states: the yield."""
    idle = dict.fromkeys(problem.controls, sp.S.Zero)
    return tidy(
        sp.Add(*(substituted(rate, idle) - rate for rate in problem.equations.values())),
        problem.states,
    )


def rents(problem: Problem) -> list[sp.Expr]:
    """What open access drives to zero: the profit on each control, or else the profit."""
    margins = [derivative(problem.gain, u) for u in problem.controls]
    is_linear = is_zero(problem.gain - sp.Add(*(m * u for m, u in zip(margins, problem.controls))))
    return margins if is_linear else [problem.gain]


def _steady_states(problem: Problem) -> list[Steady]:
    if not problem.model.is_autonomous:
        return []
    found = []
    is_harvest = problem.sense > 0 and problem.gain.has(*problem.controls)
    if is_harvest and not is_zero(problem.gain - harvest(problem)):
        found.append(_steady("bionomic", problem, rents(problem)))
    if sum(map(size, problem.equations.values())) > _STEADY_SIZE:
        return found
    if is_harvest:
        found.append(
            _steady(
                "yield",
                problem,
                golden_rules(problem, harvest(problem), sp.S.Zero),
                harvest(problem),
            )
        )
    if problem.discount != 0:
        found.append(
            _steady("discounted", problem, golden_rules(problem, problem.gain, problem.discount))
        )
    if not is_zero(problem.gain - harvest(problem)):
        found.append(_steady("patient", problem, golden_rules(problem, problem.gain, sp.S.Zero)))
    if problem.discount != 0:
        delta = sp.Dummy()
        rules = golden_rules(problem, problem.gain, delta)
        ring = Ring([delta], rules)
        found.append(
            _steady(
                "impatient",
                problem,
                [
                    ring.factored(coefficients(ring.poly(rule), 0)[-1])
                    for rule in rules
                    if rule != 0
                ],
            )
        )
    return found


def adjoint_names(
    problem: Problem, stems: Sequence[str], more: Sequence[sp.Symbol] = ()
) -> tuple[sp.Symbol, ...]:
    stem = fresh(stems, [*problem.model.states, *problem.model.parameters, *more])
    return tuple(
        sp.Symbol(f"{stem}{k if problem.states[1:] else ''}")
        for k in range(1, len(problem.states) + 1)
    )


def pontryagin(model: Model) -> Pontryagin:
    problem = problem_of(model)
    time = model.time or sp.Symbol(fresh(["t", "tau", "s"], [*model.states, *model.parameters]))
    present = adjoint_names(problem, ["lambda", "psi", "xi"])
    adjoints = (
        adjoint_names(problem, ["mu", "eta", "zeta"], present) if problem.discount != 0 else present
    )
    weight = sp.exp(-problem.discount * time)
    rates = tuple(
        problem.discount * a - gradient(problem, adjoints, x)
        for a, x in zip(adjoints, problem.states)
    )
    return Pontryagin(
        problem,
        time,
        adjoints,
        hamiltonian(problem, adjoints),
        rates,
        present,
        hamiltonian(problem, present, weight),
        tuple(-gradient(problem, present, x, weight) for x in problem.states),
        tuple(_law(problem, adjoints, rates, u) for u in problem.controls),
        tuple(_steady_states(problem)),
    )
