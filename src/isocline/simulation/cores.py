"""A user's `workers` -> the number of threads."""

import os

from isocline.errors import InputError


def worker_count(workers: int | None) -> int:
    """For None, one for each core that this process may use."""
    if workers is not None:
        if workers < 1:
            raise InputError("the number of workers must be at least 1")
        return workers
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
