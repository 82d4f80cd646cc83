"""`simulate`: one trajectory."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import ArrayLike

from isocline.budget import limit
from isocline.display import Displayed
from isocline.errors import InputError
from isocline.model import Model
from isocline.model.declaration import Values
from isocline.model.evaluation import as_float, evaluator, floats
from isocline.simulation.steppers.integrator import Integrator, Run, Settings, integrator_of

MAX_POINTS = 10_000_000
RTOL, ATOL = 1e-9, 1e-12


@dataclass(frozen=True, eq=False)
class Trajectory(Displayed):
    """y[i] is state i at the times t. A run that stops early ends with the last
    state it reached.
    """

    model: Model
    t: np.ndarray
    y: np.ndarray
    status: str
    """ok; unbounded; blow-up (in finite time); failed; or over budget."""
    method: str
    steps: int
    _options: Mapping[str, float] = field(repr=False)

    @property
    def final(self) -> dict[str, float]:
        return dict(zip((x.name for x in self.model.states), self.y[:, -1].tolist()))

    @cached_property
    def outputs(self) -> dict[str, np.ndarray]:
        outputs = self.model.outputs
        return dict(
            zip(map(str, outputs), evaluator(self.model, list(outputs.values()))(self.t, self.y))
        )

    def __getitem__(self, name: object) -> np.ndarray:
        """A state or an output over time."""
        return {**self.outputs, **dict(zip(map(str, self.model.states), self.y))}[str(name)]

    def __call__(self, times: ArrayLike) -> np.ndarray:
        """The states at any times of the run, to the full order of the method."""
        wanted, places = np.unique(np.append(times, self.t[-1]), return_inverse=True)
        if wanted[0] < 0 or wanted[-1] > self.t[-1]:
            raise InputError(f"the run covers the times from 0 to {self.t[-1]:g} only")
        return _run(self.model, wanted, **self._options).y[:, places[:-1].reshape(np.shape(times))]


@lru_cache(maxsize=64)
def _prepared(
    model: Model, rtol: float, atol: float, longest: float
) -> tuple[Integrator, np.ndarray, np.ndarray, Settings]:
    integrator = integrator_of(model)
    p = floats(model, integrator.kernel.parameters)
    y = np.array([as_float(value) for value in model.start().values()])
    return integrator, y, p, integrator.settings(y, p, rtol, atol, longest)


def longest_step(model: Model, until: float, max_step: float | None) -> float:
    """A forcing may be a short pulse, which a long step would miss."""
    if not 0 < until < math.inf:
        raise InputError("the end time must be a positive number", "Pass --until 100, for example.")
    if max_step is not None:
        return max_step
    return math.inf if model.is_autonomous else until / 1000


def _run(model: Model, times: np.ndarray, rtol: float, atol: float, longest: float) -> Trajectory:
    options = {"rtol": rtol, "atol": atol, "longest": longest}
    if not model.states:
        return Trajectory(model, times, np.empty((0, len(times))), "ok", "none", 0, options)
    integrator, start, p, settings = _prepared(model, rtol, atol, longest)
    integrator.calls += 1
    run = Run(start.copy(), p, times, settings)
    status = integrator.finish(run, start)
    rows, out = int(run.clock[2]), run.out
    if rows < len(times):
        rows -= bool(rows and times[rows - 1] == run.clock[0])
        times, out = np.append(times[:rows], run.clock[0]), np.vstack([out[:rows], run.state])
    return Trajectory(model, times, out.T, status, run.method, int(run.clock[3]), options)


def simulate(
    model: Model,
    until: float,
    values: Values | None = None,
    *,
    initial: Values | None = None,
    scenario: str | None = None,
    points: int = 501,
    rtol: float = RTOL,
    atol: float = ATOL,
    max_step: float | None = None,
    budget: float | None = None,
) -> Trajectory:
    """Integrate from time 0, and report the states at `points` evenly spaced times."""
    if initial is not None and not isinstance(initial, Mapping):
        if len(initial) != len(model.states):
            raise InputError(
                f"the model has {len(model.states)} states, but {len(initial)} starts are given"
            )
        initial = dict(zip(model.states, initial))
    model = model.at(values, initial, scenario)
    if not 2 <= points <= MAX_POINTS:
        raise InputError(f"the number of points must be between 2 and {MAX_POINTS:,}")
    longest = longest_step(model, until, max_step)
    times = np.arange(0.0, points)
    times *= float(until)
    times /= points - 1
    times[-1] = until
    with limit(budget):
        return _run(model, times, rtol, atol, longest)
