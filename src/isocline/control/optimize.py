"""`optimize`: a model and a mode -> the best steady state, or the best control over time."""

from collections.abc import Sequence
from dataclasses import replace

import sympy as sp

from isocline.budget import OverBudget, limit
from isocline.control.caveats import TimeRanOut
from isocline.control.optimum import Mode, Optimum
from isocline.control.steady_optimum import steady_optimum
from isocline.errors import InputError, choices
from isocline.model import Model
from isocline.model.declaration import Values
from isocline.model.expressions import is_defined, symbols_in
from isocline.names import find
from isocline.symbolic.pontryagin import Problem, harvest, problem_of

MODES = tuple(Mode)


def optimize(
    model: Model,
    mode: str,
    values: Values | None = None,
    *,
    until: float | None = None,
    bounds: Values | None = None,
    constraints: Sequence[sp.Rel] = (),
    initial: Values | None = None,
    scenario: str | None = None,
    budget: float | None = None,
) -> Optimum:
    """The optimum in this mode: steady, yield, discounted, or horizon, which lasts `until`.

    `bounds` replace the model's, and `constraints` add to them.
    """
    problem = posed(model.at(values, initial, scenario), mode, bounds, constraints)
    with limit(budget):
        return solved(problem, mode, until)


def posed(
    model: Model, mode: str, bounds: Values | None = None, constraints: Sequence[sp.Rel] = ()
) -> Problem:
    """The model's control problem, at its numbers."""
    if mode not in MODES:
        raise InputError(f"{mode} is not a kind of optimum", choices(mode, MODES))
    if bounds or constraints:
        model = _restricted(model, bounds, constraints)
    problem = problem_of(model)
    if mode == Mode.YIELD:
        problem = replace(problem, gain=harvest(problem), sense=1)
    problem = _at_numbers(problem)
    if not _is_well_posed(problem):
        raise InputError(
            "at these values the control problem is undefined, or its bounds are not a low "
            "and a high number"
        )
    return problem


def solved(problem: Problem, mode: str, until: float | None = None) -> Optimum:
    """`problem` is as `posed` gives it."""
    mode = Mode(mode)
    try:
        if mode is not Mode.HORIZON:
            return steady_optimum(problem, mode)
        from isocline.control.horizon_optimum import horizon_optimum  # CasADi is slow to load

        return horizon_optimum(problem, until)
    except OverBudget:
        return Optimum(problem.model, mode, None, caveats=(TimeRanOut(),))


def _restricted(model: Model, bounds: Values | None, constraints: Sequence[sp.Rel]) -> Model:
    control = model.control
    if control is None:
        return model  # `problem_of` says what is missing
    all_bounds = dict(control.bounds)
    if bounds:
        all_bounds |= {find(u, control.bounds, "control"): ends for u, ends in bounds.items()}
    all_constraints = [*control.constraints, *constraints]
    return replace(model, control=replace(control, bounds=all_bounds, constraints=all_constraints))


def _ends(problem: Problem) -> list[sp.Expr]:
    return [end for ends in problem.bounds.values() for end in ends]


def _at_numbers(problem: Problem) -> Problem:
    model, controls = problem.model, set(problem.controls)
    formulas = [problem.gain, problem.discount, *problem.constraints, *problem.equations.values()]
    model.require(symbols_in([*formulas, *_ends(problem)]) - {*model.states, *controls, model.time})
    values = {p: value for p, value in model.values.items() if p not in controls}

    def at(e: sp.Expr) -> sp.Expr:
        return sp.sympify(e.xreplace(values))

    return replace(
        problem,
        equations={x: at(rate) for x, rate in problem.equations.items()},
        bounds={u: (at(low), at(high)) for u, (low, high) in problem.bounds.items()},
        gain=at(problem.gain),
        discount=at(problem.discount),
        constraints=tuple(map(at, problem.constraints)),
    )


def _is_well_posed(problem: Problem) -> bool:
    if not all(map(is_defined, (problem.gain, *problem.equations.values()))):
        return False
    if not all(e.is_number for e in (problem.discount, *_ends(problem))):
        return False
    return not any(low > high for low, high in problem.bounds.values())
