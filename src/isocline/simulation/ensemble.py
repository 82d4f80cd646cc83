"""`ensemble`: many trajectories at once, in SIMD lanes and threads."""

import os
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

import numpy as np
import sympy as sp

from isocline import budget as budgets
from isocline.algebra.floats import approximate
from isocline.codegen.kernel import LANES
from isocline.display import Displayed
from isocline.errors import InputError
from isocline.model import Model
from isocline.model.declaration import Values
from isocline.model.evaluation import as_float, floats
from isocline.names import find
from isocline.simulation.steppers.compiled import compiled
from isocline.simulation.steppers.integrator import (
    PATIENCE,
    Integrator,
    Run,
    Settings,
    integrator_of,
)
from isocline.simulation.trajectory import ATOL, RTOL, longest_step

_FEW = 8  # members; fewer are not worth the lanes
_BATCH = 64 * LANES


@dataclass(frozen=True, eq=False)
class Ensemble(Displayed):
    model: Model
    final: np.ndarray
    """(members, states); NaN for a member that did not reach the end."""
    status: np.ndarray
    """Of each member, as for a Trajectory."""


def worker_count(workers: int | None) -> int:
    if workers is not None and workers < 1:
        raise InputError("the number of workers must be at least 1")
    return workers or (
        len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    )


def _columns(given: Any, symbols: tuple[sp.Symbol, ...], kind: str) -> dict[sp.Symbol, np.ndarray]:
    try:
        if isinstance(given, Mapping):
            columns = {
                find(name, symbols, kind): np.asarray(value, float) for name, value in given.items()
            }
        else:
            rows = np.atleast_2d(np.asarray(given, float))
            columns = dict(zip(symbols, rows.T, strict=True))
    except InputError:
        raise
    except (TypeError, ValueError):
        raise InputError(
            f"the {kind}s are not an array of shape (members, {len(symbols)}), nor arrays by name"
        ) from None
    if any(column.ndim > 1 for column in columns.values()):
        raise InputError(f"each {kind} takes a number, or one number for each member")
    return columns


def _members(
    model: Model, integrator: Integrator, initial: Any, values: Values | None
) -> tuple[np.ndarray, np.ndarray]:
    """Starts and parameters, a member in each row; one row of parameters if all
    members share it.
    """
    parameters = integrator.kernel.parameters
    varied = _columns(values or {}, model.parameters, "parameter")
    starts = _columns({} if initial is None else initial, model.states, "state")
    if missing := [x for x in model.states if x not in starts]:
        model = model.at(dict.fromkeys(varied, 1), dict.fromkeys(starts, 1))
        model.start()
        at = {p: as_float(value) for p, value in model.values.items()} | varied
        starts |= {x: approximate(model.initial[x], at) for x in missing}
    fixed = tuple(p for p in parameters if p not in varied)
    numbers = dict(zip(fixed, floats(model, fixed))) | varied
    try:
        (count,) = np.broadcast_shapes((1,), *map(np.shape, (*starts.values(), *varied.values())))
    except ValueError:
        raise InputError(
            "the arrays of starts and parameters differ in length",
            "Give one entry for each member.",
        ) from None
    ys, ps = (
        np.empty((count, len(starts))),
        np.empty((count if any(v.size > 1 for v in varied.values()) else 1, len(parameters))),
    )
    for table, columns in (
        (ys, [starts[x] for x in model.states]),
        (ps, [numbers[p] for p in parameters]),
    ):
        for k, column in enumerate(columns):
            table[:, k] = column
    return ys, ps


def _in_lanes(
    integrator: Integrator,
    ys: np.ndarray,
    ps: np.ndarray,
    ends: np.ndarray,
    until: float,
    settings: Settings,
    workers: int,
) -> None:
    rest = (until, *settings, PATIENCE)
    kernel = compiled(integrator.kernel.source, "ensemble", ys, ps, ends, *rest)
    size = min(_BATCH, -(-len(ys) // workers))

    def advance(first: int) -> None:
        part = slice(first, first + size)
        kernel(ys[part], ps[part] if len(ps) > 1 else ps, ends[part], *rest)

    pool = ThreadPoolExecutor(workers)
    try:
        for done, _ in enumerate(
            (pool.map if workers > 1 else map)(advance, range(0, len(ys), size))
        ):
            budgets.progress("simulating", done * size, len(ys))
    finally:
        pool.shutdown(cancel_futures=True)


def ensemble(
    model: Model,
    until: float,
    values: Values | None = None,
    *,
    initial: Any = None,
    scenario: str | None = None,
    rtol: float = RTOL,
    atol: float = ATOL,
    max_step: float | None = None,
    workers: int | None = None,
    budget: float | None = None,
) -> Ensemble:
    """The final state of each member.

    `initial` is an array (members, states), or arrays by name; `values` are numbers or arrays by
    name. `budget` is the seconds for each member that has to be finished on its own.
    """
    model = model.at(scenario=scenario)
    longest, integrator = longest_step(model, until, max_step), integrator_of(model)
    starts, ps = _members(model, integrator, initial, values)
    usable = np.isfinite(starts).all(axis=1)
    settings = integrator.settings(starts[usable].T, ps.T, rtol, atol, longest)
    ys, ends = starts.copy(), np.zeros(len(starts))
    integrator.calls += 1
    if len(ys) >= _FEW:
        _in_lanes(integrator, ys, ps, ends, float(until), settings, worker_count(workers))
    status = np.full(len(ys), "ok", dtype="U11")
    has_grown = np.abs(ys).max(axis=1) >= 100 * np.maximum(1.0, np.abs(starts).max(axis=1))
    for k in np.flatnonzero((ends < until) | has_grown | ~usable):
        run = Run(ys[k].copy(), ps[k % len(ps)], np.array([float(until)]), settings, ends[k])
        with budgets.limit(budget):
            status[k] = integrator.finish(run, starts[k]) if usable[k] else "failed"
        ys[k] = run.out[0] if run.clock[2] and usable[k] else np.nan
    return Ensemble(model, ys, status)
