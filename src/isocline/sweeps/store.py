"""A sweep's results on disk: one CSV file that only grows, and a record of how much of it is whole.

The record is replaced after each batch has reached the disk. So after a kill, whatever follows the
recorded length is cut off, and the sweep goes on from the next batch.
"""

import csv
import json
import os
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from isocline import files
from isocline.errors import InputError
from isocline.sweeps.batches import STABILITIES, Batch, Job

FORMAT = 1


def header(job: Job) -> list[str]:
    states = [x.name for x in job.model.states]
    axes = [axis.symbol.name + "_0" * (axis.symbol in job.model.states) for axis in job.axes]
    own = [name + "_" * (name in (*states, *axes)) for name in ("point", "regime", "stability")]
    return [own[0], *axes, own[1], *states, *own[2:] * (job.until is None)]


def columns(batch: Batch) -> list[np.ndarray]:
    rows = batch.rows
    text = [
        np.array(batch.labels, object)[batch.regimes[rows]],
        *([np.array(STABILITIES, object)[batch.stability]] if len(batch.stability) else []),
    ]
    return [batch.first + rows, *batch.values[rows].T, text[0], *batch.states.T, *text[1:]]


def formatted(batch: Batch) -> bytes:
    labels = [files.csv_line([label]).rstrip("\n") for label in batch.labels]
    start = "%d" + ",%r" * batch.values.shape[1] + ",%s"
    starts = np.array(
        [
            start % (k, *row, labels[r])
            for k, (row, r) in enumerate(zip(batch.values.tolist(), batch.regimes), batch.first)
        ],
        object,
    )
    cells = np.column_stack(
        [
            starts[batch.rows],
            batch.states,
            *([np.array(STABILITIES, object)[batch.stability]] if len(batch.stability) else []),
        ]
    )
    line = "%s" + ",%.12g" * batch.states.shape[1] + ",%s" * bool(len(batch.stability)) + "\n"
    return (line * len(cells) % tuple(cells.ravel().tolist())).encode()


@dataclass
class Record:
    fingerprint: str
    format: int = FORMAT
    batches: int = 0
    length: int = 0
    exact: int = 0
    regimes: dict[str, int] = field(default_factory=dict)

    def add(self, counts: dict[str, int], exact: int) -> None:
        self.batches, self.exact = self.batches + 1, self.exact + exact
        self.regimes = dict(Counter(self.regimes) + Counter(counts))


class Store:
    def __init__(self, path: Path, fingerprint: str, names: Sequence[str]) -> None:
        self.path, self._beside = path, path.with_name(path.name + ".json")
        self.record = (
            self._resumed(fingerprint)
            if path.exists() and path.stat().st_size
            else Record(fingerprint)
        )
        if not self.record.length:
            self._save()
            self.append(files.csv_line(names).encode())

    def _resumed(self, fingerprint: str) -> Record:
        mend = "Choose another --out, or delete the file to begin again."
        try:
            record = Record(**json.loads(self._beside.read_text()))
        except (OSError, ValueError, TypeError):
            raise InputError(
                f"the file exists, and {self._beside.name} does not show it to be a sweep",
                mend,
                self.path,
            ) from None
        if (
            record.fingerprint != fingerprint
            or record.format > FORMAT
            or self.path.stat().st_size < record.length
        ):
            raise InputError(
                "the file holds a different sweep, or has been changed", mend, self.path
            )
        return record

    def _save(self) -> None:
        files.write(self._beside, json.dumps(asdict(self.record), indent=1))

    def append(self, data: bytes) -> None:
        try:
            with self.path.open("ab") as file:
                file.truncate(self.record.length)
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
        except OSError as error:
            raise InputError(
                f"cannot write it ({error.strerror})",
                "Make room; the same command then resumes.",
                self.path,
            ) from None
        self.record.length += len(data)
        self._save()


def read_rows(path: Path) -> Iterator[list[Any]]:
    with path.open(newline="", encoding="utf-8") as file:
        rows = csv.reader(file)
        next(rows)
        yield from rows
