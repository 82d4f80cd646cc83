"""Budgets and progress for heavy steps.

A call into FLINT cannot be interrupted, so a step is refused beforehand when its operands are too
large for the budget, and the clock is read between steps.
"""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import lru_cache, wraps
from typing import NamedTuple, ParamSpec, TypeVar, cast

DEFAULT_SECONDS = 60.0  # about as long as one waits at a prompt
RAISE_IT = "Raise the budget with --budget SECONDS (budget= in Python)."
_WORK_PER_SECOND = 2_000_000  # products of two terms in one step, for each second of budget
_CACHE_SIZE = 4096  # the formulas of one derivation, many times over


class OverBudget(Exception):
    """A step would take more time or memory than it was given."""


class _Limits(NamedTuple):
    deadline: float
    """On the clock of `time.monotonic`."""
    work: float
    """Of the largest single step. The unit is one product of two terms of polynomials."""


@dataclass
class _CachedCall:
    work: float
    """The limit that its caller set."""
    was_cut_short: bool = False


class _Partial(Exception):
    """Carries a result past the cache."""


Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
_cached_calls: ContextVar[tuple[_CachedCall, ...]] = ContextVar("cached calls", default=())
_UNSET = _Limits(math.inf, DEFAULT_SECONDS * _WORK_PER_SECOND)
_limits: ContextVar[_Limits] = ContextVar("limits", default=_UNSET)
listener: ContextVar[Callable[[str, int, int], None] | None] = ContextVar("listener", default=None)
"""Is called with a task, how many of its parts are done, and how many there are."""


@contextmanager
def _within(limits: _Limits) -> Iterator[None]:
    token = _limits.set(limits)
    try:
        yield
    finally:
        _limits.reset(token)


@contextmanager
def limit(seconds: float | None = None) -> Iterator[None]:
    """Limit the block to `seconds`, within any enclosing limit.

    With None, the enclosing limit holds, or the default if there is none.
    """
    outer = _limits.get()
    if seconds is None and outer is not _UNSET:
        yield
        return
    if seconds is None:
        seconds = DEFAULT_SECONDS
    work = seconds * _WORK_PER_SECOND
    if outer is not _UNSET:  # an outermost limit may allow larger steps than the default does
        work = min(work, outer.work)
    deadline = min(outer.deadline, time.monotonic() + seconds)
    with _within(_Limits(deadline, work)):
        yield


@contextmanager
def share(fraction: float) -> Iterator[None]:
    """Give the block a fraction of the time that is left, so that later steps still get some."""
    deadline = time.monotonic() + fraction * remaining()
    with _within(_Limits(deadline, _limits.get().work)):
        yield


@contextmanager
def cap(work: float) -> Iterator[None]:
    """Refuse steps over this size. Unlike a limit of time, it gives one result on every machine."""
    outer = _limits.get()
    with _within(_Limits(outer.deadline, min(work, outer.work))):
        yield


def remaining() -> float:
    """The seconds that are left; outside any limit, the default."""
    deadline = _limits.get().deadline
    if deadline == math.inf:
        return DEFAULT_SECONDS
    return max(0.0, deadline - time.monotonic())


def spend(work: float = 0) -> None:
    """Raise OverBudget if the time is up, or a step of this size does not fit."""
    limits = _limits.get()
    is_late = time.monotonic() > limits.deadline
    if not is_late and work <= limits.work:
        return
    for call in _cached_calls.get():
        # A cap that the call set itself would stop it under any budget, so its result stands.
        is_own_cap = limits.work < call.work
        if is_late or not is_own_cap:
            call.was_cut_short = True
    raise OverBudget


def cached(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Like `lru_cache`, but it keeps no result that a budget has cut short."""

    @lru_cache(maxsize=_CACHE_SIZE)
    def whole(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        call = _CachedCall(_limits.get().work)
        token = _cached_calls.set((*_cached_calls.get(), call))
        try:
            result = function(*args, **kwargs)
        finally:
            _cached_calls.reset(token)
        if call.was_cut_short:
            raise _Partial(result)  # lru_cache keeps nothing of a call that raises
        return result

    @wraps(function)
    def either(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        try:
            return whole(*args, **kwargs)  # type: ignore[arg-type]  # they must be hashable
        except _Partial as partial:
            return cast(Result, partial.args[0])

    return either


def progress(task: str, done: int, total: int) -> None:
    """Tell whoever listens how far a long task has come."""
    tell = listener.get()
    if tell is not None:
        tell(task, done, total)
