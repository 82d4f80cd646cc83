"""`sweep`: equilibria, or the ends of runs, over a grid or a sample of parameters and starts."""

import hashlib
from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from fractions import Fraction
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import sympy as sp

from isocline.budget import OverBudget, limit, progress
from isocline.display import Displayed
from isocline.errors import InputError, extra
from isocline.model import Model
from isocline.model.declaration import Values
from isocline.model.expressions import exact, symbols_in
from isocline.names import find
from isocline.simulation.ensemble import worker_count
from isocline.simulation.trajectory import longest_step
from isocline.steady_states.equilibria import equilibria
from isocline.steady_states.tables import plan_for
from isocline.steady_states.unfolding import Range, Unfolding
from isocline.sweeps.batches import Axis, Batch, Job
from isocline.sweeps.store import Record, Store, columns, formatted, header, read_rows
from isocline.symbolic.field import require_autonomous

MAX_AXIS, MAX_POINTS = 1_000_000, 10**10


@dataclass(frozen=True, eq=False)
class Sweep(Displayed):
    model: Model
    points: int
    regimes: Mapping[str, int]
    """How many points each has. A regime names the states present at each attractor."""
    exact: int
    """How many points went to the exact solver."""
    path: Path | None
    _job: Job = field(repr=False)
    _batches: Sequence[Batch] = field(repr=False)

    def table(self) -> dict[str, np.ndarray]:
        """The columns of the CSV file; pandas.DataFrame takes them as they are."""
        names = header(self._job)
        if self.path is None:
            return dict(zip(names, map(np.concatenate, zip(*map(columns, self._batches)))))
        kinds = [
            int,
            *[float] * len(self._job.axes),
            object,
            *[float] * len(self.model.states),
            object,
        ]
        return {
            name: np.array(column, kind)
            for name, kind, column in zip(names, kinds, zip(*read_rows(self.path)))
        }

    def _regime_of_each(self) -> np.ndarray:
        places, regimes = (
            {label: k for k, label in enumerate(self.regimes)},
            np.zeros(self.points, np.int32),
        )
        for batch in self._batches:
            regimes[batch.first : batch.first + len(batch.values)] = np.array(
                [places[label] for label in batch.labels]
            )[batch.regimes]
        for row in read_rows(self.path) if self.path else ():
            label = row[len(self._job.axes) + 1]
            regimes[int(row[0])] = places.get(label, places.get(label[1:], 0))
        return regimes


def _axis(model: Model, name: Any, given: Any, is_sampled: bool) -> Axis:
    symbol = find(name, (*model.parameters, *model.states), "parameter or state")
    if not isinstance(given, tuple):
        values = np.array([float(exact(v)) for v in given])
        if is_sampled or not len(values):
            raise InputError(f"{symbol} needs a range (low, high)")
        return Axis(symbol, values)
    is_log = given[-1:] == ("log",)
    low, high, count, *_ = [
        *map(exact, given[: len(given) - is_log]),
        *[sp.Integer(2 if is_sampled else 101)] * 3,
    ]
    if not (
        2 <= len(given) - is_log <= 3
        and low < high
        and count.is_Integer
        and 2 <= count <= MAX_AXIS
        and (low > 0 or not is_log)
    ):
        raise InputError(
            f"the range of {symbol} is not low, high and a count from 2 to {MAX_AXIS:,}",
            f"Write --vary {symbol}=1:10:100, or {symbol}=1:10:100:log.",
        )
    if is_log:
        return Axis(symbol, np.geomspace(float(low), float(high), int(count)), True)
    a, b = (
        Fraction(end) if end.is_Rational else Fraction(float(end)) for end in (low, high)
    )  # round values stay round
    return Axis(symbol, np.array([float(a + (b - a) * k / (int(count) - 1)) for k in range(count)]))


def _attractors(model: Model) -> list[tuple[str, np.ndarray]]:
    """The stable equilibria that all starts share. A total gives each start its own."""
    known = equilibria(model, budget=10)
    if known.laws:
        return []
    places = [np.array(list(e.point.values())) for e in known if e.stability == "stable"]
    return [("(" + " ".join(f"{x:.4g}" for x in place) + ")", place) for place in places]


def _job(
    model: Model, axes: tuple[Axis, ...], samples: int | None, seed: int, until: float | None
) -> Job:
    varied = [axis.symbol for axis in axes]
    model.require(symbols_in(model.rhs) - {*model.states, model.time, *varied})
    plan, attractors = None, []
    if until is None:
        require_autonomous(model)
        if set(varied).isdisjoint(model.states):
            with suppress(OverBudget), limit(30):
                plan = plan_for(
                    Unfolding(
                        model,
                        [
                            Range(a.symbol, exact(a.values.min()), exact(a.values.max()))
                            for a in axes
                        ],
                    )
                )
    else:
        longest_step(model, until, None)
        model.at(
            dict.fromkeys(set(varied) - set(model.states), 1),
            dict.fromkeys(set(varied) & set(model.states), 1),
        ).start()
        if set(varied) <= set(model.states):
            attractors = _attractors(model)
    return Job(model, axes, samples, seed, until, plan, attractors)


def _fingerprint(job: Job) -> str:
    model = job.model
    numbers = [sorted(map(str, table.items())) for table in (model.values, model.initial)]
    parts = [
        list(map(str, model.equations.items())),
        numbers,
        sorted(map(str, model.real)),
        job.samples,
        job.seed,
        job.until,
        job.size,
    ]
    parts += map(str, model.totals)
    return hashlib.sha256(
        repr(
            [*parts, [(str(a.symbol), a.values.tobytes(), a.is_logarithmic) for a in job.axes]]
        ).encode()
    ).hexdigest()


def _work(job: Job, k: int, as_text: bool) -> tuple[Batch | bytes, dict[str, int], int]:
    batch = job.run(k)
    counts: dict[str, int] = {}
    for label, count in zip(batch.labels, np.bincount(batch.regimes).tolist()):
        counts[label] = counts.get(label, 0) + count
    return formatted(batch) if as_text else batch, counts, batch.exact


@contextmanager
def _executor(
    workers: int | None, scheduler: str | None
) -> Iterator[tuple[Callable[..., Any], Callable[[], int]]]:
    """How to submit a batch, and how many to keep under way."""
    if scheduler is None:
        pool = ThreadPoolExecutor(count := worker_count(workers))
        try:
            yield pool.submit, lambda: 2 * count
        finally:
            pool.shutdown(cancel_futures=True)
        return
    try:
        client = extra("distributed", "dask").Client(scheduler, timeout=10, set_as_default=False)
    except InputError:
        raise
    except (OSError, ValueError):
        raise InputError(
            f"no Dask scheduler answers at {scheduler}",
            "Start one with `dask scheduler`, and check the address.",
        ) from None
    with client:
        yield (
            lambda *call: client.submit(*call, pure=False, retries=2),
            lambda: 2 * max(2, sum(client.nthreads().values())),
        )


def sweep(
    model: Model,
    vary: Mapping[Any, Any],
    values: Values | None = None,
    *,
    until: float | None = None,
    samples: int | None = None,
    seed: int = 0,
    out: str | PathLike[str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    initial: Values | None = None,
    scenario: str | None = None,
) -> Sweep:
    """`vary` gives each parameter or start a tuple (low, high, count[, "log"]), or a list of
    values.

    With `until`, each point is a run; without, its equilibria. With `out`, the rows stream to that
    CSV file, and the same call resumes a sweep that was stopped.
    """
    model = model.at(values, initial, scenario)
    if not vary or (samples is not None and samples < 1) or seed < 0:
        raise InputError(
            "a sweep needs something to vary, and at least one sample", "Write --vary K=1:10:100."
        )
    job = _job(
        model,
        tuple(_axis(model, name, given, samples is not None) for name, given in vary.items()),
        samples,
        seed,
        until,
    )
    if job.count > MAX_POINTS:
        raise InputError(
            f"the sweep is over the limit of {MAX_POINTS:,} points", "Use fewer, or --samples."
        )
    kept: list[Batch] = []
    with _executor(workers, scheduler) as (submit, window):
        store = None if out is None else Store(Path(out), _fingerprint(job), header(job))
        record = store.record if store else Record("")
        waiting: deque[Any] = deque()
        while record.batches < job.batches:
            progress("sweeping", min(job.count, record.batches * job.size), job.count)
            for k in range(
                record.batches + len(waiting), min(job.batches, record.batches + window())
            ):
                waiting.append(submit(_work, job, k, store is not None))
            result, counts, solved = waiting.popleft().result()
            record.add(counts, solved)
            (store.append if store else kept.append)(result)
    regimes = dict(sorted(record.regimes.items(), key=lambda item: -item[1]))
    return Sweep(model, job.count, regimes, record.exact, store.path if store else None, job, kept)
