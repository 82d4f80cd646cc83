"""Progress on standard error: a bar in a terminal, and otherwise a line now and then."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from isocline import budget

_WIDTH = 24
# Seconds before the first report and between two. Work that is quicker shows nothing.
_IN_A_TERMINAL = (1.0, 0.1)
_IN_A_LOG = (5.0, 10.0)


class _Bar:
    def __init__(self) -> None:
        self._is_terminal = sys.stderr.isatty()
        patience, self._interval = _IN_A_TERMINAL if self._is_terminal else _IN_A_LOG
        self._due = time.monotonic() + patience
        self._length = 0

    def _is_due(self, task: str, done: int) -> bool:
        if self._is_terminal and task == "compiling":
            return True  # it reports only once, before the wait
        if not self._is_terminal and done == 0:
            return False
        return time.monotonic() >= self._due

    def __call__(self, task: str, done: int, total: int) -> None:
        if not self._is_due(task, done):
            return
        self._due = time.monotonic() + self._interval
        total = max(total, 1)
        bar = ("#" * (_WIDTH * done // total)).ljust(_WIDTH, ".")
        line = f"[{bar}] {task}, {100 * done // total} %"
        if self._is_terminal:
            _write("\r" + line.ljust(self._length))
            self._length = len(line)
        else:
            _write(line + "\n")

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
    token = budget.listener.set(_Bar())
    try:
        yield
    finally:
        clear()
        budget.listener.reset(token)
