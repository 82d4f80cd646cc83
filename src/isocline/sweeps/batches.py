"""The unit of work of a sweep: a numbered batch of points -> its rows. Any worker
can do any batch.
"""

import math
import threading
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import sympy as sp

from isocline.algebra.floats import approximate
from isocline.errors import InputError
from isocline.model import Model
from isocline.simulation.ensemble import ensemble
from isocline.steady_states.equilibria import equilibria
from isocline.steady_states.floating import solve_all
from isocline.steady_states.results import Equilibria
from isocline.steady_states.tables import Plan

STABILITIES = ("unstable", "stable", "nonhyperbolic", "undecided", "")
_exact = threading.Lock()  # Arb's working precision is one for the whole process


class Axis(NamedTuple):
    symbol: sp.Symbol
    values: np.ndarray
    """Of the grid; for random samples, the two ends."""
    is_logarithmic: bool = False


class Batch(NamedTuple):
    """A row for each equilibrium, or for each run. A point with no equilibrium has
    one row of NaN.
    """

    first: int
    values: np.ndarray
    regimes: np.ndarray
    """For each point, its place in `labels`."""
    labels: list[str]
    rows: np.ndarray
    """The point of each row."""
    states: np.ndarray
    stability: np.ndarray
    exact: int


def _names(model: Model, is_present: Sequence[Any]) -> str:
    return " ".join(x.name for x, present in zip(model.states, is_present) if present) or "origin"


def _remark(solved: Equilibria | None) -> str:
    if solved is None:
        return " (undefined)"
    if solved.continua:
        return " (continuum)"
    return "" if solved.complete else " (incomplete)"


@dataclass(frozen=True, eq=False)
class Job:
    model: Model
    axes: tuple[Axis, ...]
    samples: int | None
    seed: int
    until: float | None
    plan: Plan | None
    attractors: Sequence[tuple[str, np.ndarray]] = ()
    """Where only starts vary: the equilibria that a run can end at, by label."""

    @cached_property
    def count(self) -> int:
        return self.samples or math.prod(len(axis.values) for axis in self.axes)

    @property
    def size(self) -> int:
        if self.until:
            return 512
        return 8192 if self.plan else 16

    @property
    def batches(self) -> int:
        return -(-self.count // self.size)

    def values(self, k: int) -> np.ndarray:
        points = np.arange(k * self.size, min(self.count, (k + 1) * self.size))
        if self.samples is None:
            places = np.unravel_index(points, [len(axis.values) for axis in self.axes])
            return np.column_stack([axis.values[place] for axis, place in zip(self.axes, places)])
        shares = np.random.default_rng([self.seed, k]).random((len(points), len(self.axes))).T
        ends = [(a.values[0], a.values[-1], a.is_logarithmic) for a in self.axes]
        return np.column_stack(
            [
                low * (high / low) ** s if log else low + (high - low) * s
                for (low, high, log), s in zip(ends, shares)
            ]
        )

    def run(self, k: int) -> Batch:
        values = self.values(k)
        return (
            self._ends(k * self.size, values) if self.until else self._rests(k * self.size, values)
        )

    def _split(self, columns: Sequence[Any]) -> tuple[dict[sp.Symbol, Any], dict[sp.Symbol, Any]]:
        given = {axis.symbol: column for axis, column in zip(self.axes, columns)}
        return {s: v for s, v in given.items() if s not in self.model.states}, {
            s: v for s, v in given.items() if s in self.model.states
        }

    def _exactly(self, row: np.ndarray) -> Equilibria | None:
        parameters, starts = self._split(row.tolist())
        with _exact:
            try:
                return equilibria(self.model, parameters, initial=starts, budget=20)
            except InputError:  # the model divides by zero at this point
                return None

    def _rests(self, first: int, values: np.ndarray) -> Batch:
        n, count = len(self.model.states), len(values)
        room = count * self.plan.most if self.plan else 0
        states, labels, is_unsure = (
            np.empty((room, n)),
            np.empty((room, 3), np.int64),
            np.ones(count, bool),
        )
        filled = (
            solve_all(tuple(self.plan.tables), values, states, labels, is_unsure)
            if self.plan
            else 0
        )
        parts, remarks = [(labels[:filled, 0], states[:filled], labels[:filled, 2])], {}
        for k in np.flatnonzero(is_unsure).tolist():
            solved = self._exactly(values[k])
            remarks[k] = _remark(solved)
            listed = [] if solved is None else list(solved)
            parts.append(
                (
                    np.full(len(listed), k),
                    np.array([list(e.point.values()) for e in listed]).reshape(-1, n),
                    np.array([STABILITIES.index(e.stability) for e in listed], int),
                )
            )
        empty = np.flatnonzero(
            np.bincount(np.concatenate([part[0] for part in parts]), minlength=count) == 0
        )
        parts.append(
            (empty, np.full((len(empty), n), np.nan), np.full(len(empty), len(STABILITIES) - 1))
        )
        rows, states, stability = (np.concatenate(column) for column in zip(*parts))
        if filled < len(rows):
            order = np.argsort(rows, kind="stable")
            rows, states, stability = rows[order], states[order], stability[order]
        return Batch(
            first,
            values,
            *self._regimes(count, rows[stability == 1], states[stability == 1] != 0, remarks),
            rows,
            states,
            stability,
            int(is_unsure.sum()),
        )

    def _regimes(
        self, count: int, rows: np.ndarray, is_present: np.ndarray, remarks: Mapping[int, str]
    ) -> tuple[np.ndarray, list[str]]:
        """Named by the states present at each stable equilibrium. Points are
        grouped by a checksum.
        """
        weights = np.random.default_rng(0).random(is_present.shape[1])
        sums = np.bincount(
            rows, np.floor(2**40 * np.abs(np.sin(1e3 * (1 + is_present @ weights)))), count
        ).astype(float)
        for k, remark in remarks.items():
            sums[k] += len(remark) / 16
        _, examples, regimes = np.unique(sums, return_index=True, return_inverse=True)
        names = [
            " | ".join(sorted(_names(self.model, own) for own in is_present[rows == k]))
            or "none stable"
            for k in examples
        ]
        return regimes, [name + remarks.get(k, "") for name, k in zip(names, examples)]

    def _scales(
        self,
        parameters: Mapping[sp.Symbol, np.ndarray],
        starts: Mapping[sp.Symbol, np.ndarray],
        final: np.ndarray,
    ) -> np.ndarray:
        """The size against which each state of each run is small: its own, where it has one."""
        known = {**{p: float(value) for p, value in self.model.values.items()}, **parameters}
        first = np.empty_like(final)
        for k, x in enumerate(self.model.states):
            first[:, k] = starts[x] if x in starts else approximate(self.model.initial[x], known)
        first = np.abs(first)
        # A run in which all dies out is measured by a thousandth of its start.
        common = np.maximum(final, 1e-3 * first).max(axis=1, keepdims=True)
        return np.where(first > 0, np.minimum(np.maximum(first, final), common), common)

    def _ends(self, first: int, values: np.ndarray) -> Batch:
        """A run has settled if a further, unround stretch of time leaves it where it is."""
        assert self.until is not None
        parameters, starts = self._split(list(values.T))
        run = ensemble(self.model, self.until, parameters, initial=starts, workers=1, rtol=1e-8)
        later = (
            ensemble(
                self.model, 0.0618 * self.until, parameters, initial=run.final, workers=1, rtol=1e-8
            ).final
            if self.model.is_autonomous
            else np.nan * run.final
        )
        size, next_size = np.abs(run.final), np.abs(later)
        scale = self._scales(parameters, starts, size)
        # A state that is small and still falling is on its way out; below 1e-9 it is rounding.
        is_present = (size > 1e-4 * scale) | (next_size > 0.99 * size) & (size > 1e-9 * scale)
        is_settled = (np.abs(later - run.final) <= 2e-3 * size + 1e-4 * scale).all(axis=1)
        names = run.status.tolist()
        for k in np.flatnonzero(run.status == "ok"):
            names[k] = _names(self.model, is_present[k]) if is_settled[k] else "not settled"
        for label, point in self.attractors:
            is_near = (np.abs(later - point) <= 1e-2 * np.abs(point) + 1e-3 * scale).all(axis=1)
            is_alike = (is_present == (point != 0)).all(axis=1)
            for k in np.flatnonzero(is_settled & is_near & is_alike):
                names[k] = label
        labels, regimes = np.unique(names, return_inverse=True)
        return Batch(
            first,
            values,
            regimes,
            labels.tolist(),
            np.arange(len(values)),
            run.final,
            np.zeros(0, int),
            0,
        )
