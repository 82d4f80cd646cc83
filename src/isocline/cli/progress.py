"""Progress on standard error: a bar in a terminal, and otherwise a line now and then."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from isocline import budget

_PATIENCE, _LOG_EVERY, _WIDTH = 1.0, 10.0, 24


class _Bar:
    def __init__(self) -> None:
        self.is_terminal = sys.stderr.isatty()
        self._due, self._length = (
            time.monotonic() + (_PATIENCE if self.is_terminal else _LOG_EVERY / 2),
            0,
        )

    def __call__(self, task: str, done: int, total: int) -> None:
        if not (done or self.is_terminal):
            return
        if time.monotonic() < self._due and not (
            self.is_terminal and total == 1 and task == "compiling"
        ):
            return
        self._due = time.monotonic() + (0.1 if self.is_terminal else _LOG_EVERY)
        filled = _WIDTH * done // max(total, 1)
        line = f"[{'#' * filled}{'.' * (_WIDTH - filled)}] {task}, {100 * done // max(total, 1)} %"
        if self.is_terminal:
            line, self._length = f"\r{line:{self._length}}", len(line)
        print(line, end="" if self.is_terminal else "\n", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._length:
            print(f"\r{'':{self._length}}\r", end="", file=sys.stderr, flush=True)
        self._length = 0


def clear() -> None:
    if isinstance(bar := budget.listener.get(), _Bar):
        bar.clear()


@contextmanager
def shown() -> Iterator[None]:
    token = budget.listener.set(_Bar())
    try:
        yield
    finally:
        clear()
        budget.listener.reset(token)
