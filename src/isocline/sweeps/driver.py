"""`sweep`: a model and a grid or a sample of parameters and starts -> a Sweep.

Each point gets its equilibria, or the end of a run.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path

import numpy as np
import sympy as sp

from isocline.display import Displayed
from isocline.errors import InputError
from isocline.model import Model
from isocline.model.declaration import Values
from isocline.sweeps import rows
from isocline.sweeps.axes import axis_of
from isocline.sweeps.batches import Batch
from isocline.sweeps.job import Job, job_for
from isocline.sweeps.rests import rests_batch
from isocline.sweeps.runs import runs_batch
from isocline.sweeps.store import Record, Store
from isocline.sweeps.workers import Workers, in_order, started

MAX_POINTS = 10**10  # their rows would fill terabytes, so more is surely a slip


@dataclass(frozen=True, eq=False)
class Sweep(Displayed):
    model: Model
    points: int
    regimes: Mapping[str, int]
    """How many points each has, the commonest first. It names the states at each attractor."""
    exact: int
    """How many points went to the exact solver."""
    path: Path | None
    _job: Job = field(repr=False)
    _batches: Sequence[Batch] = field(repr=False)
    """Empty if the rows are in a file."""

    @property
    def is_of_runs(self) -> bool:
        return self._job.until is not None

    def table(self) -> dict[str, np.ndarray]:
        """The columns of the CSV file; pandas.DataFrame takes them as they are."""
        if self.path is None:
            by_batch = [rows.columns(batch) for batch in self._batches]
            columns = [np.concatenate(parts) for parts in zip(*by_batch)]
        else:
            columns = rows.read_columns(self.path, self._job)
        return dict(zip(rows.header(self._job), columns))

    def _regime_of_each(self) -> np.ndarray:
        """For each point, the place of its regime in `regimes`."""
        places = {label: k for k, label in enumerate(self.regimes)}
        regimes = np.zeros(self.points, np.int32)
        for batch in self._batches:
            own = np.array([places[label] for label in batch.labels])
            regimes[batch.first : batch.first + len(batch.values)] = own[batch.regimes]
        if self.path is not None:
            # In the file, a label that a spreadsheet would take for a formula has a quote mark.
            places = {f"'{label}": k for label, k in places.items()} | places
            for point, label in rows.read_regimes(self.path, self._job):
                regimes[point] = places.get(label, 0)
        return regimes


def sweep(
    model: Model,
    vary: Mapping[str | sp.Symbol, Iterable[object]],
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
    """The equilibria at each point; or with `until`, the end of a run.

    `vary` gives each parameter or start a tuple (low, high, count[, "log"]), or a list of values.
    With `out`, the rows stream to that CSV file, and the same call resumes a stopped sweep.
    """
    model = model.at(values, initial, scenario)
    is_sampled = samples is not None
    if not vary or (samples is not None and samples < 1) or seed < 0:
        raise InputError(
            "a sweep needs something to vary, and at least one sample", "Write --vary K=1:10:100."
        )
    axes = tuple(axis_of(model, name, given, is_sampled) for name, given in vary.items())
    job = job_for(model, axes, samples, seed, until)
    if job.count > MAX_POINTS:
        raise InputError(
            f"the sweep is over the limit of {MAX_POINTS:,} points", "Use fewer, or --samples."
        )
    with started(workers, scheduler) as pool:
        if out is None:
            return _in_memory(job, pool)
        return _to_file(job, pool, Path(out))


def _in_memory(job: Job, workers: Workers) -> Sweep:
    batches = list(in_order(workers, _batch, job))
    record = Record(fingerprint="")
    for batch in batches:
        record = record.with_batch(batch.counts(), batch.exact)
    return _finished(job, record, None, batches)


def _to_file(job: Job, workers: Workers, path: Path) -> Sweep:
    store = Store(path, job.fingerprint(), rows.header(job))
    for written in in_order(workers, _written_batch, job, first=store.record.batches):
        store.add_batch(written.lines, written.counts, written.exact)
    return _finished(job, store.record, path, [])


def _finished(job: Job, record: Record, path: Path | None, batches: Sequence[Batch]) -> Sweep:
    regimes = dict(sorted(record.regimes.items(), key=lambda item: -item[1]))
    return Sweep(job.model, job.count, regimes, record.exact, path, job, batches)


def _batch(job: Job, number: int) -> Batch:
    if job.until is None:
        return rests_batch(job, number)
    return runs_batch(job, number, job.until)


@dataclass(frozen=True)
class _WrittenBatch:
    lines: bytes
    counts: Mapping[str, int]
    exact: int


def _written_batch(job: Job, number: int) -> _WrittenBatch:
    """The worker formats its own rows, since that is much of the work."""
    batch = _batch(job, number)
    return _WrittenBatch(rows.csv_lines(batch), batch.counts(), batch.exact)
