"""Dynamic programming on a grid, for a horizon with one state.

It is coarse, but it looks at every policy, so it tells a global optimum from a local one.
"""

from dataclasses import dataclass
from itertools import product

import numpy as np

from isocline import budget
from isocline.algebra.floats import approximate
from isocline.control.collocation import Transcription
from isocline.control.policies import STEPS

_STATES = 200  # evenly spaced; as many again are spaced by ratios, to resolve a small stock
_CONTROLS = {1: 25, 2: 7}  # values of each control, by their number
_SUBSTEPS, _MAX_SUBSTEPS = 2, 32
_FORBIDDEN = -1e200  # finite, so that it can be interpolated


@dataclass(frozen=True)
class Programme:
    work: Transcription
    choices: np.ndarray
    """(controls, choices)."""
    substeps: int

    def _rates(self, t: float, x: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The state's rate, the gain, and whether the constraints hold: (states, choices)."""
        problem = self.work.problem
        at = {problem.model.time: t, problem.states[0]: x}
        at.update(zip(problem.controls, self.choices[:, None, :]))
        (rate,) = problem.equations.values()
        zero = np.zeros((len(x), self.choices.shape[1]))
        is_allowed = zero == 0
        for limit in problem.constraints:
            is_allowed &= approximate(limit, at) >= 0
        gain = np.exp(-float(problem.discount) * t) * approximate(problem.gain, at)
        return approximate(rate, at) + zero, gain + zero, is_allowed

    def step(self, k: int, states: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Where each choice leads from each state, and what it earns, by Runge and Kutta."""
        problem = self.work.problem
        h = self.work.until / STEPS / self.substeps
        x, earned = states[:, None], np.zeros((len(states), self.choices.shape[1]))
        is_allowed = earned == 0
        for t in h * (k * self.substeps + np.arange(self.substeps)):
            a, ga, allowed = self._rates(t, x)
            b, gb, _ = self._rates(t + h / 2, x + h / 2 * a)
            c, gc, _ = self._rates(t + h / 2, x + h / 2 * b)
            d, gd, _ = self._rates(t + h, x + h * c)
            x = x + h / 6 * (a + 2 * b + 2 * c + d)
            earned += h / 6 * (ga + 2 * gb + 2 * gc + gd)
            is_allowed &= allowed
        is_allowed &= np.isfinite(x) & np.isfinite(earned)
        if problem.states[0] in problem.model.positive:
            is_allowed &= x >= 0
        return x, np.where(is_allowed, earned, _FORBIDDEN)

    def stiffness(self, k: int, grid: np.ndarray) -> float:
        """The largest slope of the rate, times a whole step."""
        rates = self._rates(k * self.work.until / STEPS, grid[:, None])[0]
        gaps = np.diff(grid)[:, None]
        is_apart = gaps[:, 0] > 1e-9 * np.abs(grid[1:])
        slopes = np.nan_to_num(np.abs(np.diff(rates, axis=0) / gaps)[is_apart])
        return float(slopes.max(initial=0) * self.work.until / STEPS)


@dataclass(frozen=True)
class Values:
    """The most that can still be earned, from each grid point before each step."""

    programme: Programme
    grids: list[np.ndarray]
    values: list[np.ndarray]

    @property
    def best(self) -> float:
        return float(self.values[0][0])

    def policy(self, k: int, state: np.ndarray) -> np.ndarray:
        with np.errstate(all="ignore"):
            x, earned = self.programme.step(k, state)
        totals = earned + np.interp(np.nan_to_num(x), self.grids[k + 1], self.values[k + 1])
        return np.asarray(self.programme.choices[:, totals.argmax()])


def _grid(low: float, high: float) -> np.ndarray:
    grid = np.linspace(low, high, _STATES)
    if low >= 0 and high > 0:
        grid = np.append(grid, np.geomspace(max(low, 1e-12 * high), high, _STATES))
    return np.unique(grid)


def _solved(programme: Programme) -> Values | None:
    """None if the steps are too long for the rates."""
    grids, moves = [programme.work.start], []
    for k in range(STEPS):
        budget.spend()
        x, earned = programme.step(k, grids[-1])
        reached = x[earned > _FORBIDDEN]
        # At a slope of one in a substep, the method is still good to a per cent of the change.
        if not len(reached) or programme.stiffness(k, grids[-1]) > programme.substeps:
            return None
        moves.append((np.nan_to_num(x), earned))
        grids.append(_grid(reached.min(), reached.max()))
    values = [np.zeros(len(grids[-1]))]
    for (x, earned), grid in zip(moves[::-1], grids[::-1]):
        totals = earned + np.interp(x, grid, values[-1])
        values.append(np.maximum(totals.max(axis=1), _FORBIDDEN))
    return Values(programme, grids, values[::-1])


def grid_values(work: Transcription) -> Values | None:
    """None unless there is one state, and one or two bounded controls."""
    count = len(work.low)
    if len(work.start) != 1 or count not in _CONTROLS or np.isinf(work.high - work.low).any():
        return None
    axes = [np.linspace(low, high, _CONTROLS[count]) for low, high in zip(work.low, work.high)]
    choices = np.array(list(product(*axes))).T
    substeps = _SUBSTEPS
    with np.errstate(all="ignore"):
        while substeps <= _MAX_SUBSTEPS:
            if (values := _solved(Programme(work, choices, substeps))) is not None:
                return values
            substeps *= 4
    return None
