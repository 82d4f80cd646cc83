"""A horizon and some starts -> the best path that they lead to, refined until it stands still."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from isocline import budget
from isocline.control.horizon.arcs import phases_of
from isocline.control.horizon.collocation import collocated
from isocline.control.horizon.paths import TINY, Path, Phase, Shape
from isocline.control.horizon.policies import Trial
from isocline.control.horizon.problem import Horizon

# Numbers of intervals.
_COARSE = 60  # enough to rank the starts, each of which costs a solution
_FIRST = 240  # enough to show an arc of a hundredth of the horizon
_MAX_INTERVALS = 2000  # one solution then takes some seconds

_INFORMED_SHARE = 0.4  # of the time that is left: the finer meshes need the rest
_MAX_PHASES = 24  # a control with more arcs chatters, and is left as a step function
_VANISHED = 1e-7  # of the horizon: a phase that the solver has shrunk to this was no arc
_ALLOWED_LOSS = 1e-5  # of the gain: a step function may seem that much better by its mesh's error
_STILL = 2e-8  # the change at which refining stops: near the solver's own noise
_CANCELLATION = 1e-4  # of gains and losses together: the least size that their sum is measured by
STATE_SLACK = 100  # the gain is stationary at an optimum, so it settles sooner than the states


@dataclass(frozen=True)
class Refined:
    path: Path
    change: float
    """Relative, in the last halving: the gain's, or the final state's over its slack."""


def optimal_path(horizon: Horizon, constant: Sequence[Trial], informed: Sequence[Trial]) -> Refined:
    """The solver may roam from a `constant` start, but keeps near an `informed` one."""
    coarse = _best_on_coarse_mesh(horizon, constant, informed)
    if not coarse.is_solved:
        return Refined(coarse, np.inf)
    path = collocated(horizon, _one_phase(horizon, _FIRST), coarse.as_guess())
    if not path.is_solved:
        return Refined(coarse, np.inf)
    if any(horizon.is_linear):
        path = _with_switching_times(horizon, path)
    return _refined(horizon, path)


def _one_phase(horizon: Horizon, intervals: int) -> list[Phase]:
    """A linear control that was free at every node would chatter between them."""
    shapes = tuple(Shape.STEPS if is_linear else Shape.NODES for is_linear in horizon.is_linear)
    return [Phase(horizon.until, intervals, shapes)]


def _best_on_coarse_mesh(
    horizon: Horizon, constant: Sequence[Trial], informed: Sequence[Trial]
) -> Path:
    phases = _one_phase(horizon, _COARSE)
    paths = [collocated(horizon, phases, trial.guess, keeps_near=False) for trial in constant]
    with suppress(budget.OverBudget), budget.share(_INFORMED_SHARE):
        for trial in informed:
            budget.spend()
            paths.append(collocated(horizon, phases, trial.guess))
    return max(paths, key=lambda path: (path.is_solved, path.gain))


def _with_switching_times(horizon: Horizon, steps: Path) -> Path:
    """The path solved again arc by arc; or as it was, if that fails or does worse."""
    phases = phases_of(horizon, steps)
    if len(phases) > _MAX_PHASES:
        return steps
    path = collocated(horizon, phases, steps.as_guess())
    lasting = [phase for phase in path.phases if phase.duration > _VANISHED * horizon.until]
    if 0 < len(lasting) < len(phases):
        path = collocated(horizon, lasting, path.as_guess())
    if path.is_solved and path.gain > steps.gain - _ALLOWED_LOSS * abs(steps.gain):
        return path
    return steps


def _refined(horizon: Horizon, path: Path) -> Refined:
    """Halve the intervals until the gain and the final state stand still."""
    change = np.inf
    with suppress(budget.OverBudget):
        while change > _STILL and 2 * path.intervals <= _MAX_INTERVALS:
            budget.spend()
            phases = [replace(phase, intervals=2 * phase.intervals) for phase in path.phases]
            finer = collocated(horizon, phases, path.as_guess())
            if not finer.is_solved:
                break
            change = _change(horizon, path, finer)
            path = finer
    return Refined(path, change)


def _change(horizon: Horizon, path: Path, finer: Path) -> float:
    turnover = np.trapezoid(np.abs(horizon.gains(finer.t, finer.x, finer.u)), finer.t)
    gain_size = max(abs(finer.gain), _CANCELLATION * float(turnover), TINY)
    in_gain = abs(finer.gain - path.gain) / gain_size
    in_states = np.abs(finer.x[:, -1] - path.x[:, -1]) / (np.abs(path.x).max(axis=1) + TINY)
    return float(max(in_gain, (1 / STATE_SLACK) * in_states.max()))
