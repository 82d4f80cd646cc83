"""Budgets and progress for heavy steps.

A call into FLINT cannot be interrupted, so a step is refused beforehand when its operands are too
large for the budget, and the clock is read between steps.
"""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

DEFAULT_SECONDS = 60.0
RAISE_IT = "Raise the budget with --budget SECONDS (budget= in Python)."
_WORK_PER_SECOND = 2_000_000  # products of two terms in one step, for each second of budget


class OverBudget(Exception):
    """A step would take more time or memory than it was given."""


class _Limits(NamedTuple):
    deadline: float
    work: float


_UNSET = _Limits(math.inf, DEFAULT_SECONDS * _WORK_PER_SECOND)
_limits: ContextVar[_Limits] = ContextVar("limits", default=_UNSET)
listener: ContextVar[Callable[[str, int, int], None] | None] = ContextVar("listener", default=None)


@contextmanager
def _within(limits: _Limits) -> Iterator[None]:
    token = _limits.set(limits)
    try:
        yield
    finally:
        _limits.reset(token)


@contextmanager
def limit(seconds: float | None = None) -> Iterator[None]:
    """Limit the block to `seconds`, within any enclosing limit. None: that limit,
    or the default.
    """
    outer = _limits.get()
    if seconds is None and outer is not _UNSET:
        yield
        return
    seconds = DEFAULT_SECONDS if seconds is None else seconds
    work = seconds * _WORK_PER_SECOND
    deadline = min(outer.deadline, time.monotonic() + seconds)
    with _within(_Limits(deadline, work if outer is _UNSET else min(work, outer.work))):
        yield


@contextmanager
def share(fraction: float) -> Iterator[None]:
    """Give the block a fraction of the time that is left, so that later steps still get some."""
    with _within(_limits.get()._replace(deadline=time.monotonic() + fraction * remaining())):
        yield


@contextmanager
def cap(work: float) -> Iterator[None]:
    """Refuse steps over this size. Unlike a limit of time, it gives one result on every machine."""
    with _within(_limits.get()._replace(work=min(work, _limits.get().work))):
        yield


def remaining() -> float:
    """The seconds that are left."""
    deadline = _limits.get().deadline
    return DEFAULT_SECONDS if deadline == math.inf else max(0.0, deadline - time.monotonic())


def spend(work: float = 0) -> None:
    """Raise OverBudget if the time is up, or a step of this size does not fit."""
    limits = _limits.get()
    if work > limits.work or time.monotonic() > limits.deadline:
        raise OverBudget


def progress(task: str, done: int, total: int) -> None:
    """Tell whoever listens how far a long task has come."""
    if (tell := listener.get()) is not None:
        tell(task, done, total)
