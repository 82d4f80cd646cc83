"""A batch of points -> a run from each, labelled by where `simulation.fates` says that it ends."""

import numpy as np

from isocline.simulation.fates import Fates, fates_at
from isocline.simulation.members import members_of
from isocline.simulation.status import Status
from isocline.sweeps.batches import Batch, face_label
from isocline.sweeps.job import Job


def runs_batch(job: Job, number: int, until: float) -> Batch:
    values = job.values(number)
    members = members_of(job.model, job.parameters(values), job.starts(values))
    fates = fates_at(job.model, members, until, job.attractors)
    names = [_label(job, fates, run) for run in range(len(values))]
    labels, regimes = np.unique(names, return_inverse=True)
    points = np.arange(len(values))
    return Batch(number * job.size, values, regimes, labels.tolist(), points, fates.final)


def _label(job: Job, fates: Fates, run: int) -> str:
    if fates.status[run] != Status.OK:
        return str(fates.status[run])
    if not fates.is_at_rest[run]:
        return "not settled"
    reached = np.flatnonzero(fates.is_at_attractor[run])
    if len(reached):
        return "(" + " ".join(f"{x:.4g}" for x in job.attractors[reached[-1]]) + ")"
    return face_label(job.model, fates.is_present[run])
