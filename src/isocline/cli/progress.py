"""Progress on standard error: a bar in a terminal, and nothing in a pipe or a log."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from isocline import budget

_WIDTH = 24
_PATIENCE = 1.0  # seconds before the first report: work that is quicker shows nothing
_INTERVAL = 0.1  # seconds between two


class _Bar:
    def __init__(self) -> None:
        self._due = time.monotonic() + _PATIENCE
        self._length = 0

    def __call__(self, task: str, done: int, total: int) -> None:
        # Compiling reports only once, before the wait.
        if task != "compiling" and time.monotonic() < self._due:
            return
        self._due = time.monotonic() + _INTERVAL
        total = max(total, 1)
        bar = ("#" * (_WIDTH * done // total)).ljust(_WIDTH, ".")
        line = f"[{bar}] {task}, {100 * done // total} %"
        _write("\r" + line.ljust(self._length))
        self._length = len(line)

    def clear(self) -> None:
        if self._length:
            _write("\r" + " " * self._length + "\r")
        self._length = 0


def _write(text: str) -> None:
    print(text, end="", file=sys.stderr, flush=True)


def clear() -> None:
    bar = budget.listener.get()
    if isinstance(bar, _Bar):
        bar.clear()


@contextmanager
def shown() -> Iterator[None]:
    if not sys.stderr.isatty():
        yield
        return
    token = budget.listener.set(_Bar())
    try:
        yield
    finally:
        clear()
        budget.listener.reset(token)
