"""`optimize`: the best steady state, the discounted one, or the best control over a finite time."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import sympy as sp

from isocline.budget import RAISE_IT, OverBudget, limit
from isocline.control.optimum import Optimum
from isocline.control.steady_optimum import steady_optimum
from isocline.errors import InputError, choices
from isocline.model import Control, Model
from isocline.model.declaration import Values
from isocline.model.expressions import is_defined, symbols_in
from isocline.names import find
from isocline.symbolic.pontryagin import Problem, harvest, problem_of

MODES = ("steady", "discounted", "horizon", "yield")


def _at_numbers(problem: Problem) -> Problem:
    model, controls = problem.model, set(problem.controls)
    every = [
        problem.gain,
        problem.discount,
        *problem.constraints,
        *problem.equations.values(),
        *(b for ends in problem.bounds.values() for b in ends),
    ]
    model.require(symbols_in(every) - {*model.states, *controls, model.time})
    values = {p: value for p, value in model.values.items() if p not in controls}

    def at(e: sp.Expr) -> sp.Expr:
        return sp.sympify(e.xreplace(values))

    bounds = {u: (at(low), at(high)) for u, (low, high) in problem.bounds.items()}
    numbered = replace(
        problem,
        equations={x: at(e) for x, e in problem.equations.items()},
        bounds=bounds,
        gain=at(problem.gain),
        discount=at(problem.discount),
        constraints=tuple(map(at, problem.constraints)),
    )
    if (
        not all(map(is_defined, (numbered.gain, *numbered.equations.values())))
        or not all(b.is_number for b in (numbered.discount, *sum(bounds.values(), ())))
        or any(low > high for low, high in bounds.values())
    ):
        raise InputError(
            "at these values the control problem is undefined, or its bounds are not a low "
            "and a high number"
        )
    return numbered


def posed(
    model: Model, mode: str, bounds: Values | None = None, constraints: Sequence[Any] = ()
) -> Problem:
    """The model's control problem, at its numbers."""
    if mode not in MODES:
        raise InputError(f"{mode} is not a kind of optimum", choices(mode, MODES))
    control: Control | None = model.control
    if control is not None and (bounds or constraints):
        changed = {find(u, control.bounds, "control"): ends for u, ends in (bounds or {}).items()}
        model = replace(
            model,
            control=replace(
                control,
                bounds={**control.bounds, **changed},
                constraints=[*control.constraints, *constraints],
            ),
        )
    problem = problem_of(model)
    if mode == "yield":
        problem = replace(problem, gain=harvest(problem), sense=1)
    return _at_numbers(problem)


def solved(problem: Problem, mode: str, until: float | None = None) -> Optimum:
    try:
        if mode != "horizon":
            return steady_optimum(problem, mode)
        from isocline.control.horizon_optimum import horizon_optimum  # CasADi is slow to load

        return horizon_optimum(problem, until)
    except OverBudget:
        return Optimum(problem.model, mode, None, warnings=(f"The time ran out. {RAISE_IT}",))


def optimize(
    model: Model,
    mode: str,
    values: Values | None = None,
    *,
    until: float | None = None,
    bounds: Values | None = None,
    constraints: Sequence[Any] = (),
    initial: Values | None = None,
    scenario: str | None = None,
    budget: float | None = None,
) -> Optimum:
    """`yield` is `steady` for the harvest itself. `bounds` replace the model's; `constraints` add
    to them.
    """
    problem = posed(model.at(values, initial, scenario), mode, bounds, constraints)
    with limit(budget):
        return solved(problem, mode, until)
