"""A task and a range of batches -> its result for each, in order, from threads or a cluster."""

from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import AbstractContextManager, closing
from typing import Protocol, TypeVar

from isocline.budget import progress
from isocline.errors import InputError, extra
from isocline.simulation.cores import worker_count
from isocline.sweeps.job import Job

Result = TypeVar("Result")
Task = Callable[[Job, int], Result]
"""It does one batch. It must be a function of a module, so that a cluster can import it."""

_BATCHES_PER_THREAD = 2  # one in hand and one waiting; more would only fill the memory
_CONNECT_SECONDS = 10  # a scheduler that is up answers far sooner
_RETRIES = 2  # a batch is repeatable, and its failure may have been its machine's
_LEAST_THREADS = 2  # so that there is work waiting for a cluster that has no workers yet


class Workers(Protocol):
    def submit(self, task: Task[Result], job: Job, batch: int) -> Future[Result]: ...

    def threads(self) -> int:
        """How many there are now."""

    def close(self) -> None: ...


class _Threads:
    def __init__(self, count: int) -> None:
        self._count = count
        self._pool = ThreadPoolExecutor(count)

    def submit(self, task: Task[Result], job: Job, batch: int) -> Future[Result]:
        return self._pool.submit(task, job, batch)

    def threads(self) -> int:
        return self._count

    def close(self) -> None:
        self._pool.shutdown(cancel_futures=True)


class _Cluster:
    """Dask's."""

    def __init__(self, scheduler: str) -> None:
        distributed = extra("distributed", "dask")
        try:
            self._client = distributed.Client(
                scheduler, timeout=_CONNECT_SECONDS, set_as_default=False
            )
        except (OSError, ValueError):
            raise InputError(
                f"no Dask scheduler answers at {scheduler}",
                "Start one with `dask scheduler`, and check the address.",
            ) from None

    def submit(self, task: Task[Result], job: Job, batch: int) -> Future[Result]:
        return self._client.submit(task, job, batch, pure=False, retries=_RETRIES)

    def threads(self) -> int:
        return max(_LEAST_THREADS, sum(self._client.nthreads().values()))

    def close(self) -> None:
        self._client.close()


def started(count: int | None, scheduler: str | None) -> AbstractContextManager[Workers]:
    """Those of the cluster at the scheduler's address; without one, `count` threads."""
    if scheduler is None:
        return closing(_Threads(worker_count(count)))
    return closing(_Cluster(scheduler))


def in_order(workers: Workers, task: Task[Result], job: Job, first: int = 0) -> Iterator[Result]:
    """For each batch from `first` on. Only a few are under way at a time."""
    under_way: deque[Future[Result]] = deque()
    for batch in range(first, job.batches):
        progress("sweeping", batch * job.size, job.count)
        horizon = min(job.batches, batch + _BATCHES_PER_THREAD * workers.threads())
        for ahead in range(batch + len(under_way), horizon):
            under_way.append(workers.submit(task, job, ahead))
        yield under_way.popleft().result()
