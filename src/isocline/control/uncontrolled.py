"""An optimum over a horizon -> the run with no control, to compare it with."""

from dataclasses import dataclass

import sympy as sp

from isocline.budget import OverBudget
from isocline.control.optimum import Optimum
from isocline.errors import InputError
from isocline.model import Model
from isocline.simulation.status import Status
from isocline.simulation.trajectory import Trajectory, simulate
from isocline.symbolic.pontryagin import problem_of


@dataclass(frozen=True)
class Uncontrolled:
    run: Trajectory
    controls: dict[sp.Symbol, sp.Expr]
    """Each is held at zero, or at its bound that is nearest to zero."""


def uncontrolled(optimum: Optimum) -> Uncontrolled | None:
    """From the same start. None if the model cannot be run so to the end of the horizon."""
    if optimum.t is None:
        return None
    model = optimum.model
    problem = problem_of(model)
    idle = {
        u: sp.Max(low, sp.Min(0, high)).xreplace(model.values)
        for u, (low, high) in problem.bounds.items()
    }
    numbers = {**model.values, **idle}
    try:
        free = Model(
            model.name,
            {x: rate.xreplace(numbers) for x, rate in problem.equations.items()},
            initial={x: float(optimum.states[x.name][0]) for x in problem.states},
            real=[x for x in problem.states if x in model.real],
            time=model.time,
        )
        run = simulate(free, float(optimum.t[-1]))
    except (InputError, OverBudget):
        return None
    if run.status != Status.OK:
        return None
    return Uncontrolled(run, idle)
