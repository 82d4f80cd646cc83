"""A control problem at numbers and a length of time -> the best control, with its caveats."""

import math
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from flint import arb

from isocline import budget
from isocline.control.caveats import (
    FloatingPoint,
    PrincipleMissed,
    Scope,
    SolverFailed,
    StartDoesBetter,
    StillChanging,
)
from isocline.control.horizon.arcs import arcs_of
from isocline.control.horizon.concavity import has_one_optimum, is_concave
from isocline.control.horizon.dynamic_programming import value_function
from isocline.control.horizon.maximum_principle import residual
from isocline.control.horizon.paths import STAGES, Path
from isocline.control.horizon.policies import Runner, Trial
from isocline.control.horizon.problem import Horizon
from isocline.control.horizon.refinement import STATE_SLACK, Refined, optimal_path
from isocline.control.optimum import Mode, Optimum, Quantities
from isocline.display import Fact
from isocline.errors import InputError
from isocline.symbolic.pontryagin import Problem

_STARTS_SHARE = 0.3  # of the time: better starts are a help, and the collocation a need
_SETTLED = 1e-5  # the change under refinement, above which fewer than five digits stand
_FEASIBLE = 1e-2  # the change below which a path is near a true run, even if not the best one
_RESIDUAL = 1e-2  # of a control's range; near a switch, the mesh alone leaves some thousandths
_GRID_ERROR = 1e-2  # of the objective: the grid holds each control for 1/120 of the horizon
_SOLVER_ERROR = 1e-9  # ten times IPOPT's tolerance
_OVERDRAFT_ERROR = 1e-5  # ten times the share by which the collocation lets a stock be overdrawn
_MAX_EXPONENT = 700  # exp overflows at 710


@dataclass(frozen=True)
class _Starts:
    constant: list[Trial]
    informed: list[Trial]
    grid_best: float | None = None
    """The gain that dynamic programming finds, where it applies."""


def horizon_optimum(problem: Problem, until: float | None) -> Optimum:
    horizon = _horizon(problem, until)
    concave = is_concave(problem)
    starts = _starts(horizon, concave)
    refined = optimal_path(horizon, starts.constant, starts.informed)
    path = refined.path
    miss = residual(horizon, path)
    failures = _failures(refined, miss, starts)
    scope = _scope(concave, starts, path)

    t = np.append(0.0, path.t)
    states = _by_state(problem, np.hstack([horizon.start[:, None], path.x]))
    return Optimum(
        model=problem.model,
        mode=Mode.HORIZON,
        objective=problem.sense * path.gain,
        controls=_controls(horizon, path),
        point={x: float(values[-1]) for x, values in states.items()},
        adjoints=_shadow_prices(problem, path, t),
        complete=not failures,
        caveats=(*failures, FloatingPoint(None if failures else scope)),
        t=t,
        states=states,
        arcs={u.name: arcs_of(horizon, path, k) for k, u in enumerate(problem.controls)},
        residual=miss,
        is_global=scope is not Scope.LOCAL and not failures,
        optima=_optima(horizon, refined),
        may_tie=not (concave and has_one_optimum(problem)),
        doubt=_doubt(scope, path),
    )


def _horizon(problem: Problem, until: float | None) -> Horizon:
    if until is None or not 0 < until < math.inf:
        raise InputError("a horizon needs its length", "Pass --until T (until= in Python).")
    model = problem.model
    # A state that is absent, or has become a control, needs no initial value.
    start = model.at(initial={x: 0 for x in model.states if x not in problem.equations}).start()
    return Horizon(problem, np.array([float(start[x]) for x in problem.states]), float(until))


def _starts(horizon: Horizon, concave: bool) -> _Starts:
    runner = Runner(horizon)
    constant = runner.constant()
    if concave:  # there is one hill, so any start will do
        return _Starts(constant, [])
    informed, grid_best = [], None
    with suppress(budget.OverBudget), budget.share(_STARTS_SHARE):
        values = value_function(horizon)
        if values is not None:
            grid_best = values.best
            informed.append(runner.run(values.policy))
        informed += runner.best_switching()
    return _Starts(constant, informed, grid_best)


def _failures(refined: Refined, miss: float, starts: _Starts) -> list[Fact]:
    """The reasons why the path has not converged."""
    if not refined.path.is_solved:
        return [SolverFailed()]
    failures: list[Fact] = []
    if refined.change > _SETTLED:
        failures.append(StillChanging(refined.change))
    if miss > _RESIDUAL:
        failures.append(PrincipleMissed(miss))
    best = max([*starts.constant, *starts.informed], key=lambda trial: trial.gain)
    if best.gain > refined.path.gain + _SETTLED * best.guess.gain_size:
        failures.append(StartDoesBetter())
    return failures


def _scope(concave: bool, starts: _Starts, path: Path) -> Scope:
    if concave:
        return Scope.CONCAVE
    if starts.grid_best is None:
        return Scope.LOCAL
    if abs(starts.grid_best - path.gain) <= _GRID_ERROR * abs(path.gain):
        return Scope.GRID
    return Scope.LOCAL


def _doubt(scope: Scope, path: Path) -> float:
    if scope is Scope.GRID:
        return _GRID_ERROR * abs(path.gain)
    return 0.0


def _optima(horizon: Horizon, refined: Refined) -> tuple[Quantities, ...]:
    """The objective and the final state, with the last change under refinement as their error.

    A path that has nearly stopped changing is feasible, and can refute, even if it is not optimal.
    """
    path, problem = refined.path, horizon.problem
    if not (path.is_solved and refined.change < _FEASIBLE):
        return ()
    error = max(refined.change, _SOLVER_ERROR)
    if (path.x[horizon.is_signed] < 0).any():
        error = max(error, _OVERDRAFT_ERROR)
    quantities = {"objective": arb(problem.sense * path.gain, error * abs(path.gain))}
    for x, values in _by_state(problem, path.x).items():
        quantities[x] = arb(values[-1], STATE_SLACK * error * np.abs(values).max())
    return (quantities,)


def _by_state(problem: Problem, rows: np.ndarray) -> dict[str, np.ndarray]:
    return {x.name: row for x, row in zip(problem.states, rows)}


def _controls(horizon: Horizon, path: Path) -> dict[str, np.ndarray]:
    rows = np.clip(_from_time_zero(path, path.u), horizon.low[:, None], horizon.high[:, None])
    return {u.name: row for u, row in zip(horizon.problem.controls, rows)}


def _shadow_prices(problem: Problem, path: Path, t: np.ndarray) -> dict[str, np.ndarray]:
    """The adjoints in current values, and for a cost in its own sign."""
    growth = np.exp(np.minimum(float(problem.discount) * t, _MAX_EXPONENT))
    return _by_state(problem, problem.sense * _from_time_zero(path, path.adjoints) * growth)


def _from_time_zero(path: Path, rows: np.ndarray) -> np.ndarray:
    """At t = 0 there is no node, so the first interval's polynomial is continued to it."""
    places = path.t[:STAGES] / path.t[STAGES - 1]
    polynomials = np.polyfit(places, rows[:, :STAGES].T, STAGES - 1)
    return np.hstack([np.polyval(polynomials, 0.0)[:, None], rows])
