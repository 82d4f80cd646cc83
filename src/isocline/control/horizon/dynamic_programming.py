"""A horizon with one state -> the most that can be earned from each point of a grid, and how.

The method is Bellman's backward recursion (Dynamic Programming, 1957). It is coarse, but it looks
at every policy, so it tells a global optimum from a local one.
"""

from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np

from isocline import budget
from isocline.algebra.floats import approximate
from isocline.control.horizon.policies import STEPS
from isocline.control.horizon.problem import Horizon

_STATES = 200  # evenly spaced; as many again are spaced by ratios, to resolve a small stock
_SMALLEST_STOCK = 1e-12  # of the largest: where the ratios begin if the grid reaches zero
_CHOICES = {1: 25, 2: 7}  # values of each control, by their number: at most 49 in all
_SUBSTEPS = (2, 8, 32)  # tried in turn; any more would cost more than the collocation
_APART = 1e-9  # relative: across grid points that are closer, a slope is mostly rounding
_FORBIDDEN = -1e200  # finite, so that it can be interpolated


class _Rates(NamedTuple):
    """A row for each state, and a column for each choice."""

    state: np.ndarray
    gain: np.ndarray
    is_allowed: np.ndarray


class _Moves(NamedTuple):
    """A row for each state, and a column for each choice."""

    ends: np.ndarray
    earned: np.ndarray

    def totals(self, grid: np.ndarray, values: np.ndarray) -> np.ndarray:
        """What each earns in all, if the points of `grid` are worth `values` afterwards."""
        return self.earned + np.interp(np.nan_to_num(self.ends), grid, values)


@dataclass(frozen=True)
class _Programme:
    horizon: Horizon
    choices: np.ndarray
    """(controls, choices)."""
    substeps: int

    def _rates(self, t: float, x: np.ndarray) -> _Rates:
        problem = self.horizon.problem
        at = {problem.model.time: t, problem.states[0]: x}
        at.update(zip(problem.controls, self.choices[:, None, :]))
        (rate,) = problem.equations.values()
        zero = np.zeros((len(x), self.choices.shape[1]))  # adding it gives a constant this shape
        is_allowed = np.ones(zero.shape, bool)
        for constraint in problem.constraints:
            is_allowed &= approximate(constraint, at) >= 0
        gain = np.exp(-float(problem.discount) * t) * approximate(problem.gain, at)
        return _Rates(approximate(rate, at) + zero, gain + zero, is_allowed)

    def moves(self, k: int, states: np.ndarray) -> _Moves:
        """Over the k-th step, by the classical method of Runge and Kutta."""
        h = self.horizon.until / STEPS / self.substeps
        x = states[:, None]
        earned = np.zeros((len(states), self.choices.shape[1]))
        is_allowed = np.ones(earned.shape, bool)
        for t in h * (k * self.substeps + np.arange(self.substeps)):
            a = self._rates(t, x)
            b = self._rates(t + h / 2, x + h / 2 * a.state)
            c = self._rates(t + h / 2, x + h / 2 * b.state)
            d = self._rates(t + h, x + h * c.state)
            x = x + h / 6 * (a.state + 2 * b.state + 2 * c.state + d.state)
            earned += h / 6 * (a.gain + 2 * b.gain + 2 * c.gain + d.gain)
            is_allowed &= a.is_allowed
        is_allowed &= np.isfinite(x) & np.isfinite(earned)
        if self.horizon.is_signed[0]:
            is_allowed &= x >= 0
        return _Moves(x, np.where(is_allowed, earned, _FORBIDDEN))

    def is_too_stiff(self, k: int, grid: np.ndarray) -> bool:
        """Up to a slope of one in a substep, the method is good to a per cent of the change."""
        until = self.horizon.until
        rates = self._rates(k * until / STEPS, grid[:, None]).state
        gaps = np.diff(grid)
        slopes = np.abs(np.diff(rates, axis=0) / gaps[:, None])
        steepest = np.nan_to_num(slopes[gaps > _APART * np.abs(grid[1:])]).max(initial=0)
        return bool(steepest * until / STEPS > self.substeps)


@dataclass(frozen=True)
class ValueFunction:
    """The most that can still be earned, from each grid point before each step."""

    programme: _Programme
    grids: list[np.ndarray]
    values: list[np.ndarray]

    @property
    def best(self) -> float:
        """From the start."""
        return float(self.values[0][0])

    def policy(self, k: int, state: np.ndarray) -> np.ndarray:
        with np.errstate(all="ignore"):
            moves = self.programme.moves(k, state)
        totals = moves.totals(self.grids[k + 1], self.values[k + 1])
        return np.asarray(self.programme.choices[:, totals.argmax()])


def value_function(horizon: Horizon) -> ValueFunction | None:
    """None unless there is one state, that is not too stiff, and one or two bounded controls."""
    count = len(horizon.low)
    is_bounded = np.isfinite(horizon.high - horizon.low).all()
    if len(horizon.start) != 1 or count not in _CHOICES or not is_bounded:
        return None
    axes = [np.linspace(low, high, _CHOICES[count]) for low, high in zip(horizon.low, horizon.high)]
    choices = np.array(list(product(*axes))).T
    with np.errstate(all="ignore"):
        for substeps in _SUBSTEPS:
            values = _solved(_Programme(horizon, choices, substeps))
            if values is not None:
                return values
    return None


def _solved(programme: _Programme) -> ValueFunction | None:
    """None if the steps are too long for the rates, or no choice is allowed."""
    # Forwards: each grid spans what can be reached from the one before.
    grids, steps = [programme.horizon.start], []
    for k in range(STEPS):
        budget.spend()
        moves = programme.moves(k, grids[-1])
        reached = moves.ends[moves.earned > _FORBIDDEN]
        if len(reached) == 0 or programme.is_too_stiff(k, grids[-1]):
            return None
        steps.append(moves)
        grids.append(_grid(reached.min(), reached.max()))
    # Backwards: the final state is free, and so worth nothing.
    values = [np.zeros(len(grids[-1]))]
    for moves, grid in zip(reversed(steps), reversed(grids)):
        values.append(np.maximum(moves.totals(grid, values[-1]).max(axis=1), _FORBIDDEN))
    return ValueFunction(programme, grids, values[::-1])


def _grid(low: float, high: float) -> np.ndarray:
    grid = np.linspace(low, high, _STATES)
    if low >= 0 and high > 0:
        grid = np.append(grid, np.geomspace(max(low, _SMALLEST_STOCK * high), high, _STATES))
    return np.unique(grid)
