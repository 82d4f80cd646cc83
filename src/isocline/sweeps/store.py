"""A sweep's results on disk: one CSV file that only grows, and a record of how much of it is whole.

The record is replaced after each batch has reached the disk. So after a kill, whatever follows the
recorded length is cut off, and the sweep goes on from the next batch.
"""

import json
import os
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path

from isocline import files
from isocline.errors import InputError

FORMAT = 1
_BEGIN_AGAIN = "Choose another --out, or delete the file to begin again."


@dataclass(frozen=True)
class Record:
    """How far a sweep has come. Its fields are the keys of the JSON file."""

    fingerprint: str
    format: int = FORMAT
    batches: int = 0
    length: int = 0
    """Of the part of the CSV file that is whole, in bytes."""
    exact: int = 0
    regimes: dict[str, int] = field(default_factory=dict)

    def with_batch(self, counts: Mapping[str, int], exact: int) -> "Record":
        regimes = dict(Counter(self.regimes) + Counter(counts))
        return replace(self, batches=self.batches + 1, exact=self.exact + exact, regimes=regimes)


class Store:
    """Resumes the sweep at `path`, or begins it. A file that holds anything else is refused."""

    def __init__(self, path: Path, fingerprint: str, header: Sequence[str]) -> None:
        self._path, self._record_path = path, path.with_name(path.name + ".json")
        self.record = Record(fingerprint)
        if path.exists() and path.stat().st_size:
            self.record = self._stored_record(fingerprint)
        if not self.record.length:
            # The record comes first: a file without one would be taken for somebody else's.
            self._save(self.record)
            self._append(files.csv_line(header).encode(), self.record)

    def add_batch(self, lines: bytes, counts: Mapping[str, int], exact: int) -> None:
        self._append(lines, self.record.with_batch(counts, exact))

    def _stored_record(self, fingerprint: str) -> Record:
        try:
            record = Record(**json.loads(self._record_path.read_text()))
        except (OSError, ValueError, TypeError):
            cause = f"the file exists, and {self._record_path.name} does not show it to be a sweep"
            raise InputError(cause, _BEGIN_AGAIN, self._path) from None
        is_same_sweep = record.fingerprint == fingerprint and record.format <= FORMAT
        if not is_same_sweep or self._path.stat().st_size < record.length:
            cause = "the file holds a different sweep, or has been changed"
            raise InputError(cause, _BEGIN_AGAIN, self._path)
        return record

    def _append(self, lines: bytes, record: Record) -> None:
        try:
            with self._path.open("ab") as file:
                file.truncate(record.length)
                file.write(lines)
                file.flush()
                os.fsync(file.fileno())
        except OSError as error:
            raise InputError(
                f"cannot write it ({error.strerror})",
                "Make room; the same command then resumes.",
                self._path,
            ) from None
        self._save(replace(record, length=record.length + len(lines)))

    def _save(self, record: Record) -> None:
        files.write(self._record_path, json.dumps(asdict(record), indent=1))
        self.record = record
