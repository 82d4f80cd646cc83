"""A model and axes -> a Job: all that a worker needs to do any batch of the sweep's points."""

import hashlib
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import sympy as sp

from isocline.algebra.inertia import Stability
from isocline.budget import OverBudget, limit
from isocline.model import Model
from isocline.model.expressions import exact, symbols_in
from isocline.simulation.accuracy import require_end_time
from isocline.simulation.members import require_start
from isocline.steady_states.equilibria import equilibria
from isocline.steady_states.tables import Plan, plan_for
from isocline.steady_states.unfolding import Range, Unfolding
from isocline.sweeps.axes import Axis
from isocline.symbolic.field import require_autonomous

# Points in a batch: work enough to dwarf its handling, and little enough to lose in a kill. Stored
# sweeps count in these, so they cannot change.
_RUNS, _FLOATING_POINTS, _EXACT_POINTS = 512, 8192, 16
# A sweep can do without either, so neither may hold it up for long.
_PLAN_SECONDS, _ATTRACTOR_SECONDS = 30, 10


@dataclass(frozen=True, eq=False)
class Job:
    model: Model
    axes: tuple[Axis, ...]
    samples: int | None
    """None for the whole grid."""
    seed: int
    until: float | None
    """The length of each run; None for a sweep of equilibria."""
    plan: Plan | None = None
    """For the floating solver. Without one, every point is solved exactly."""
    attractors: Sequence[np.ndarray] = ()
    """Where only starts vary: the stable equilibria, which all runs then share."""

    @property
    def count(self) -> int:
        """Of points."""
        if self.samples is not None:
            return self.samples
        return math.prod(len(axis.values) for axis in self.axes)

    @property
    def size(self) -> int:
        """Of a batch."""
        if self.until is not None:
            return _RUNS
        if self.plan is not None:
            return _FLOATING_POINTS
        return _EXACT_POINTS

    @property
    def batches(self) -> int:
        return math.ceil(self.count / self.size)

    def values(self, batch: int) -> np.ndarray:
        """A row for each point of the batch, and a column for each axis."""
        points = np.arange(batch * self.size, min(self.count, (batch + 1) * self.size))
        if self.samples is None:
            places = np.unravel_index(points, [len(axis.values) for axis in self.axes])
            return np.column_stack([axis.values[own] for axis, own in zip(self.axes, places)])
        # Each batch has a generator of its own, so that the order of the work does not matter.
        shares = np.random.default_rng([self.seed, batch]).random((len(points), len(self.axes)))
        return np.column_stack([axis.at_shares(own) for axis, own in zip(self.axes, shares.T)])

    def parameters(self, values: np.ndarray) -> dict[sp.Symbol, np.ndarray]:
        """From the values of one point, or of a batch."""
        columns = zip(self.axes, values.T)
        return {a.symbol: own for a, own in columns if a.symbol not in self.model.states}

    def starts(self, values: np.ndarray) -> dict[sp.Symbol, np.ndarray]:
        """From the values of one point, or of a batch."""
        columns = zip(self.axes, values.T)
        return {a.symbol: own for a, own in columns if a.symbol in self.model.states}

    def fingerprint(self) -> str:
        """Tells this sweep from any other. Stored sweeps hold it, so its recipe cannot change."""
        model = self.model
        parts = [
            list(map(str, model.equations.items())),
            [sorted(map(str, table.items())) for table in (model.values, model.initial)],
            sorted(map(str, model.real)),
            self.samples,
            self.seed,
            self.until,
            self.size,
            *map(str, model.totals),
            [(str(a.symbol), a.values.tobytes(), a.is_logarithmic) for a in self.axes],
        ]
        return hashlib.sha256(repr(parts).encode()).hexdigest()


def job_for(
    model: Model, axes: tuple[Axis, ...], samples: int | None, seed: int, until: float | None
) -> Job:
    """Bad input is refused here, before a file is written or a worker is started."""
    starts = [axis.symbol for axis in axes if axis.symbol in model.states]
    parameters = [axis.symbol for axis in axes if axis.symbol not in model.states]
    model.require(symbols_in(model.rhs) - {*model.states, model.time, *parameters})
    if until is None:
        require_autonomous(model)
        if starts:  # they act through the totals, which a plan takes as fixed
            return Job(model, axes, samples, seed, until)
        return Job(model, axes, samples, seed, until, plan=_plan(model, axes))
    require_end_time(until)
    require_start(model, parameters, starts)
    if parameters:
        return Job(model, axes, samples, seed, until)
    return Job(model, axes, samples, seed, until, attractors=_attractors(model))


def _plan(model: Model, axes: Sequence[Axis]) -> Plan | None:
    ranges = [Range(a.symbol, exact(a.values.min()), exact(a.values.max())) for a in axes]
    try:
        with limit(_PLAN_SECONDS):
            return plan_for(Unfolding(model, ranges))
    except OverBudget:
        return None


def _attractors(model: Model) -> list[np.ndarray]:
    known = equilibria(model, budget=_ATTRACTOR_SECONDS)
    if known.laws:  # a total gives each start equilibria of its own
        return []
    return [np.array(list(e.point.values())) for e in known if e.stability is Stability.STABLE]
