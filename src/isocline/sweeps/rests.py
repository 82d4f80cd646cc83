"""A batch of points -> the equilibria at each, and its regime: the faces of the stable ones.

The floating solver does the bulk. The points that it gives up go to the exact one.
"""

import threading
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from isocline.algebra.inertia import Stability
from isocline.display import Word
from isocline.errors import InputError
from isocline.model import Model
from isocline.steady_states.equilibria import equilibria
from isocline.steady_states.results import Equilibria
from isocline.sweeps.batches import STABILITIES, Batch, face_label
from isocline.sweeps.job import Job

_STABLE = STABILITIES.index(Stability.STABLE)
_UNSTABLE = STABILITIES.index(Stability.UNSTABLE)
_NO_EQUILIBRIUM = STABILITIES.index("")
_POINT_SECONDS = 20  # so that one hard point is marked as incomplete, and the sweep goes on
_CHECKSUM_RANGE = 2**40  # two regimes all but never collide, and sums are exact in floats
_SCRAMBLE = 1e3  # many turns of the sine, so that a checksum is far from linear in the states
_exact_solver = threading.Lock()  # Arb's working precision is one for the whole process


class Caveat(Word):
    """Why the rows of a point are not all there is to say. It follows the label, in brackets."""

    UNDEFINED = "undefined"
    CONTINUUM = "continuum"
    INCOMPLETE = "incomplete"


# Fractions, since those of the faces are whole.
_CAVEAT_CHECKSUMS = {Caveat.UNDEFINED: 0.25, Caveat.CONTINUUM: 0.5, Caveat.INCOMPLETE: 0.75}


@dataclass(frozen=True, eq=False)
class _Rows:
    """As in a Batch."""

    points: np.ndarray
    states: np.ndarray
    stabilities: np.ndarray


def rests_batch(job: Job, number: int) -> Batch:
    values, size = job.values(number), len(job.model.states)
    parts, unsure = _in_floats(job, values)
    caveats = {}
    for point in unsure:
        known = _exactly(job, values[point])
        if known is not None:
            parts.append(_listed_rows(point, known))
        caveat = _caveat(known)
        if caveat is not None:
            caveats[point] = caveat
    rows = _merged([*parts, _empty_rows(parts, len(values), size)])
    regimes, labels = _regimes(job.model, rows, caveats, len(values))
    return Batch(
        first=number * job.size,
        values=values,
        regimes=regimes,
        labels=labels,
        points=rows.points,
        states=rows.states,
        stabilities=rows.stabilities,
        exact=len(unsure),
    )


def _in_floats(job: Job, values: np.ndarray) -> tuple[list[_Rows], Sequence[int]]:
    """The rows that the floating solver gives, and the points that it leaves."""
    if job.plan is None:
        return [], range(len(values))
    from isocline.steady_states.floating import solve_at  # it imports Numba

    solutions = solve_at(job.plan, values)
    stabilities = np.where(solutions.is_stable, _STABLE, _UNSTABLE)
    return [_Rows(solutions.points, solutions.states, stabilities)], solutions.unsure.tolist()


def _exactly(job: Job, point: np.ndarray) -> Equilibria | None:
    """None if the model divides by zero at this point."""
    parameters, starts = job.parameters(point), job.starts(point)
    with _exact_solver:
        try:
            return equilibria(job.model, parameters, initial=starts, budget=_POINT_SECONDS)
        except InputError:
            return None


def _caveat(known: Equilibria | None) -> Caveat | None:
    if known is None:
        return Caveat.UNDEFINED
    if known.continua:
        return Caveat.CONTINUUM
    if not known.complete:
        return Caveat.INCOMPLETE
    return None


def _listed_rows(point: int, known: Equilibria) -> _Rows:
    states = np.array([list(e.point.values()) for e in known])
    stabilities = np.array([STABILITIES.index(e.stability) for e in known], int)
    size = len(known.model.states)
    return _Rows(np.full(len(known), point), states.reshape(-1, size), stabilities)


def _empty_rows(parts: Sequence[_Rows], count: int, size: int) -> _Rows:
    """One for each of the `count` points that has no other."""
    is_empty = np.ones(count, bool)
    for part in parts:
        is_empty[part.points] = False
    points = np.flatnonzero(is_empty)
    states = np.full((len(points), size), np.nan)
    return _Rows(points, states, np.full(len(points), _NO_EQUILIBRIUM))


def _merged(parts: Sequence[_Rows]) -> _Rows:
    """In the order of the points, which each part is in already."""
    parts = [part for part in parts if len(part.points)]
    points = np.concatenate([part.points for part in parts])
    states = np.concatenate([part.states for part in parts])
    stabilities = np.concatenate([part.stabilities for part in parts])
    if len(parts) == 1:
        return _Rows(points, states, stabilities)
    order = np.argsort(points, kind="stable")
    return _Rows(points[order], states[order], stabilities[order])


def _regimes(
    model: Model, rows: _Rows, caveats: Mapping[int, Caveat], count: int
) -> tuple[np.ndarray, list[str]]:
    """For each point a place in a list of labels, and that list.

    A label for each point would cost more than solving it. So the points are grouped by a
    checksum, and one of each group is labelled.
    """
    is_stable = rows.stabilities == _STABLE
    points, faces = rows.points[is_stable], rows.states[is_stable] != 0
    checksums = np.bincount(points, _checksums(faces), count).astype(float)
    for point, caveat in caveats.items():
        checksums[point] += _CAVEAT_CHECKSUMS[caveat]
    _, examples, regimes = np.unique(checksums, return_index=True, return_inverse=True)
    labels = [_label(model, faces[points == k], caveats.get(k)) for k in examples.tolist()]
    return regimes, labels


def _checksums(faces: np.ndarray) -> np.ndarray:
    """A whole number for each row, which says which states are present."""
    weights = np.random.default_rng(0).random(faces.shape[1])
    return np.floor(_CHECKSUM_RANGE * np.abs(np.sin(_SCRAMBLE * (1 + faces @ weights))))


def _label(model: Model, stable_faces: np.ndarray, caveat: Caveat | None) -> str:
    label = "none stable"
    if len(stable_faces):
        label = " | ".join(sorted(face_label(model, face) for face in stable_faces))
    if caveat is None:
        return label
    return f"{label} ({caveat})"
