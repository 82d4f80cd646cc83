"""Batches <-> the rows of a sweep's table, as columns in memory or as lines of CSV.

A row is: the number of its point, the value on each axis, the regime, each state, and in a sweep
of equilibria the stability.
"""

import csv
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from isocline import files
from isocline.sweeps.batches import STABILITIES, Batch
from isocline.sweeps.job import Job

_STATE_FORMAT = "%.12g"  # the last digits of a float are only its error
_STABILITY_TEXTS = np.array([str(stability) for stability in STABILITIES], object)


def header(job: Job) -> list[str]:
    states = [x.name for x in job.model.states]
    axes = []
    for axis in job.axes:
        if axis.symbol in job.model.states:
            axes.append(f"{axis.symbol.name}_0")
        else:
            axes.append(axis.symbol.name)

    def own(name: str) -> str:
        """The model's names come first."""
        if name in states or name in axes:
            return f"{name}_"
        return name

    names = [own("point"), *axes, own("regime"), *states]
    if job.until is None:
        names.append(own("stability"))
    return names


def columns(batch: Batch) -> list[np.ndarray]:
    points = batch.points
    regimes = np.array(batch.labels, object)[batch.regimes[points]]
    table = [batch.first + points, *batch.values[points].T, regimes, *batch.states.T]
    if batch.stabilities is not None:
        table.append(_STABILITY_TEXTS[batch.stabilities])
    return table


def csv_lines(batch: Batch) -> bytes:
    """One `%` formats the whole batch: a loop over its rows would cost more than solving it."""
    cells = [_point_cells(batch)[batch.points], batch.states]
    formats = ["%s"] + [_STATE_FORMAT] * batch.states.shape[1]
    if batch.stabilities is not None:
        cells.append(_STABILITY_TEXTS[batch.stabilities])
        formats.append("%s")
    template = (",".join(formats) + "\n") * len(batch.points)
    return (template % tuple(np.column_stack(cells).ravel().tolist())).encode()


def _point_cells(batch: Batch) -> np.ndarray:
    """For each point, the text that begins all of its rows. Its values keep every digit."""
    labels = [files.csv_line([label]).rstrip("\n") for label in batch.labels]
    template = "%d" + ",%r" * batch.values.shape[1] + ",%s"
    texts = []
    for k, (values, regime) in enumerate(zip(batch.values.tolist(), batch.regimes.tolist())):
        texts.append(template % (batch.first + k, *values, labels[regime]))
    return np.array(texts, object)


def read_columns(path: Path, job: Job) -> list[np.ndarray]:
    """As `columns` gives them. Only a sweep of equilibria has the last."""
    axes, states = [float] * len(job.axes), [float] * len(job.model.states)
    types: list[type] = [int, *axes, object, *states, object]
    return [np.array(column, own) for column, own in zip(zip(*_read(path)), types)]


def read_regimes(path: Path, job: Job) -> Iterator[tuple[int, str]]:
    """The point and the label of each row."""
    for row in _read(path):
        yield int(row[0]), row[1 + len(job.axes)]


def _read(path: Path) -> Iterator[list[str]]:
    with path.open(newline="", encoding="utf-8") as file:
        rows = csv.reader(file)
        next(rows)  # the header
        yield from rows
