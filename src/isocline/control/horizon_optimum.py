"""The best control over a finite time, and how far it is known to be the best."""

import math
from contextlib import suppress

import numpy as np
from flint import arb

from isocline import budget
from isocline.control.collocation import Path, Transcription
from isocline.control.concavity import has_one_optimum, is_concave
from isocline.control.dynamic import Values, grid_values
from isocline.control.horizon import arcs_of, optimal_path, residual
from isocline.control.optimum import Optimum, Quantities
from isocline.control.policies import Runner, Trial
from isocline.errors import InputError
from isocline.symbolic.pontryagin import Problem

_SETTLED = 1e-5  # the change under refinement, above which fewer than five digits stand
_RESIDUAL = 1e-2  # of a control's range; near a switch, the mesh alone leaves some thousandths
_GRID_ERROR = 1e-2  # of the objective: the grid holds each control for 1/120 of the horizon


def _starts(work: Transcription, is_convex: bool) -> tuple[list[Trial], list[Trial], Values | None]:
    """Constant controls, better informed ones, and the grid's values if there are any."""
    runner = Runner(work)
    constant, informed, values = runner.constant(), [], None
    if not is_convex:
        with suppress(budget.OverBudget), budget.share(0.3):
            values = grid_values(work)
            if values is not None:
                informed.append(runner.run(values.policy))
            informed += runner.best_switching()
    return constant, informed, values


def _failures(path: Path, change: float, miss: float, trials: list[Trial]) -> list[str]:
    if not path.is_solved:
        return ["IPOPT did not converge; the problem may be infeasible or unbounded."]
    failures = []
    if change > _SETTLED:
        failures.append(f"The result still changed by {change:.1g} when the mesh was refined.")
    if miss > _RESIDUAL:
        failures.append(f"The maximum principle holds only to {miss:.1g}.")
    best = max(trials, key=lambda trial: trial.gain)
    if best.gain > path.gain + _SETTLED * best.path.gain:
        failures.append("A simple policy that served as a start does better.")
    return failures


def _quantities(problem: Problem, path: Path, change: float) -> Quantities:
    """The last change under refinement bounds the error; it counts a hundredth of a state's."""
    error = max(change, 1e-9)  # IPOPT's own tolerance
    if any(x in problem.model.positive and row.min() < 0 for x, row in zip(problem.states, path.x)):
        error = max(error, 1e-5)  # the collocation lets a stock be overdrawn by 1e-6 of its size
    final = {
        x.name: arb(row[-1], 100 * error * np.abs(row).max())
        for x, row in zip(problem.states, path.x)
    }
    return {"objective": arb(problem.sense * path.gain, error * abs(path.gain)), **final}


def horizon_optimum(problem: Problem, until: float | None) -> Optimum:
    """`problem` has numbers for its parameters."""
    if until is None or not 0 < until < math.inf:
        raise InputError("a horizon needs its length", "Pass --until T (until= in Python).")
    model = problem.model
    start = model.at(initial={x: 0 for x in model.states if x not in problem.equations}).start()
    work = Transcription(problem, np.array([float(start[x]) for x in problem.states]), float(until))
    is_convex = is_concave(problem)
    constant, informed, values = _starts(work, is_convex)
    path, change = optimal_path(work, constant, informed)
    miss = residual(work, path)
    failures = _failures(path, change, miss, [*constant, *informed])

    is_global, doubt = False, 0.0
    scope = "a local one, the best from several starts; it is not shown to be global"
    if is_convex:
        is_global = True
        scope = "global, because the equations are linear and the objective has the right curvature"
    elif values is not None and abs(values.best - path.gain) <= _GRID_ERROR * abs(path.gain):
        is_global, doubt = True, _GRID_ERROR * abs(path.gain)
        scope = "global to 1 %, as dynamic programming on a grid confirms"
    warnings = [f"Not converged. {text}" for text in failures]
    if failures:
        warnings.append("All of this is floating point.")
    else:
        warnings.append(f"All of this is floating point. The optimum is {scope}.")

    t, names = np.append(0.0, path.t), [x.name for x in problem.states]
    states = dict(zip(names, np.hstack([work.start[:, None], path.x])))
    # At t = 0 there is no node, so the first interval's polynomial is continued to it.
    first = [
        np.polyval(np.polyfit(path.t[:3] / path.t[2], rows[:, :3].T, 2), 0.0)[:, None]
        for rows in (path.u, path.adjoints)
    ]
    controls = np.clip(np.hstack([first[0], path.u]), work.low[:, None], work.high[:, None])
    growth = np.exp(np.minimum(float(problem.discount) * t, 700))
    adjoints = problem.sense * np.hstack([first[1], path.adjoints]) * growth
    # A path that has stopped changing is feasible, and can refute, even if it is not optimal.
    is_feasible = path.is_solved and change < _RESIDUAL
    return Optimum(
        model,
        "horizon",
        problem.sense * path.gain,
        dict(zip(map(str, problem.controls), controls)),
        {x: float(y[-1]) for x, y in states.items()},
        None,
        dict(zip(names, adjoints)),
        not failures,
        tuple(warnings),
        t,
        states,
        {u.name: arcs_of(work, path, k) for k, u in enumerate(problem.controls)},
        miss,
        is_global=is_global and not failures,
        optima=(_quantities(problem, path, change),) if is_feasible else (),
        may_tie=not (is_convex and has_one_optimum(problem)),
        doubt=doubt,
    )
