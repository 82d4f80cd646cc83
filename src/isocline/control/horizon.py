"""The optimum over a finite time: find the arcs, refine the mesh, and test the
maximum principle.
"""

from collections.abc import Sequence
from contextlib import suppress
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from isocline import budget
from isocline.control.collocation import Path, Phase, Transcription
from isocline.control.policies import Trial

_COARSE, _FIRST, _MAX_INTERVALS, _MAX_PHASES = 60, 240, 2000, 24
_TOUCHING = 2e-3  # of a control's range: it is at its bound


class Arc(NamedTuple):
    kind: str
    """low, high, singular or interior."""
    start: float
    end: float


def _spans(work: Transcription, path: Path) -> np.ndarray:
    return (
        np.where(
            np.isfinite(work.high - work.low), work.high - work.low, np.abs(path.u).max(axis=1)
        )
        + 1e-300
    )


def _labels(work: Transcription, path: Path, k: int) -> np.ndarray:
    near, u = _TOUCHING * _spans(work, path)[k], path.u[k]
    return np.where(
        u <= work.low[k] + near, "low", np.where(u >= work.high[k] - near, "high", "polynomial")
    )


def _step_arcs(work: Transcription, path: Path, k: int) -> list[tuple[float, str]]:
    """When each arc of a step function starts. One or two steps in between are a switch, not an
    arc.
    """
    u, labels, width = path.u[k, ::3], _labels(work, path, k)[::3], work.until / (len(path.t) // 3)
    arcs, at = [], 0
    for label, run in groupby(labels):
        count = len(list(run))
        if label != "polynomial" or count > 2 or len(u) == count:
            arcs.append((at * width, str(label)))
        at += count
    arcs[:1] = [(0.0, arcs[0][1] if arcs else "polynomial")]
    # A bang arc shorter than one step shows only as a first or last value that stands out.
    for end, inner, start in ((0, 3, 0.0), (-1, -4, work.until - width / 2)):
        jump = u[end] - u[inner]
        mode, bound = ("high", work.high[k]) if jump > 0 else ("low", work.low[k])
        if (
            abs(jump) > 0.02 * _spans(work, path)[k]
            and np.isfinite(bound)
            and arcs[end][1] != mode
            and labels[end] == "polynomial"
        ):
            arcs = (
                [(0.0, mode), (width / 2, arcs[0][1]), *arcs[1:]]
                if end == 0
                else [*arcs, (start, mode)]
            )
    return [next(group) for _, group in groupby(arcs, key=lambda arc: arc[1])]


def _phases(work: Transcription, path: Path) -> list[Phase]:
    arcs = [
        _step_arcs(work, path, k) if is_linear else [(0.0, "nodes")]
        for k, is_linear in enumerate(work.is_linear)
    ]
    cuts = sorted({start for own in arcs for start, _ in own})
    return [
        Phase(
            end - start,
            max(10, round(_FIRST / 2 * (end - start) / work.until)),
            tuple([mode for at, mode in own if at <= start][-1] for own in arcs),
        )
        for start, end in pairwise([*cuts, work.until])
    ]


def _refined(work: Transcription, path: Path) -> tuple[Path, float]:
    """Halve the intervals until the gain and the final state stand still; and by how much they last
    moved.
    """
    change = np.inf
    with suppress(budget.OverBudget):
        while change > 2e-8 and sum(p.intervals for p in path.phases) <= _MAX_INTERVALS // 2:
            budget.spend()
            finer = work.solve([p._replace(intervals=2 * p.intervals) for p in path.phases], path)
            if not finer.is_solved:
                break
            moved = np.abs(finer.x[:, -1] - path.x[:, -1]) / (np.abs(path.x).max(axis=1) + 1e-300)
            # Gains and losses may cancel, so the objective is measured against their sizes.
            size = max(abs(finer.gain), 1e-4 * work.absolute_gain(finer), 1e-300)
            path, change = finer, max(abs(finer.gain - path.gain) / size, 1e-2 * moved.max())
    return path, float(change)


def optimal_path(
    work: Transcription, constant: Sequence[Trial], informed: Sequence[Trial]
) -> tuple[Path, float]:
    modes = tuple("steps" if is_linear else "nodes" for is_linear in work.is_linear)
    coarse = [Phase(work.until, _COARSE, modes)]
    tries = [work.solve(coarse, trial.path, is_near=False) for trial in constant]
    with suppress(budget.OverBudget), budget.share(0.4):
        for trial in informed:
            budget.spend()
            tries.append(work.solve(coarse, trial.path))
    best = max(tries, key=lambda path: (path.is_solved, path.gain))
    path = work.solve([Phase(work.until, _FIRST, modes)], best) if best.is_solved else best
    if not path.is_solved:
        return best if best.is_solved else path, np.inf
    if any(work.is_linear) and len(phases := _phases(work, path)) <= _MAX_PHASES:
        arcs = work.solve(phases, path)
        if kept := [p for p in arcs.phases if p.duration > 1e-7 * work.until]:
            arcs = work.solve(kept, arcs) if len(kept) < len(phases) else arcs
        if arcs.is_solved and arcs.gain > path.gain - 1e-5 * abs(path.gain):
            path = arcs
    return _refined(work, path)


def residual(work: Transcription, path: Path) -> float:
    """How far a step along dH/du would move the controls within their bounds, at the worst node."""
    slope, size = work.switching(path)
    spans, free = _spans(work, path)[:, None], np.ones(len(path.t), bool)
    if work.problem.constraints:  # where one binds, its multiplier joins dH/du
        limits = np.array(work.node.map(len(path.t))(path.t[None], path.x, path.u)[2])
        free = (limits > 1e-5 * np.abs(limits).max(axis=1, keepdims=True)).all(axis=0)
    moved = np.clip(
        path.u + spans * slope / (size.max(axis=1, keepdims=True) + 1e-300),
        work.low[:, None],
        work.high[:, None],
    )
    return float((np.abs(moved - path.u) / spans)[:, free].max(initial=0))


def arcs_of(work: Transcription, path: Path, k: int) -> Sequence[Arc]:
    inside = "singular" if work.is_linear[k] and not work.problem.constraints else "interior"
    if path.phases[0].modes[k] in ("steps", "nodes"):
        labels = np.where(
            np.isclose(path.u[k], work.low[k], 0, 1e-6 * _spans(work, path)[k]),
            "low",
            np.where(
                np.isclose(path.u[k], work.high[k], 0, 1e-6 * _spans(work, path)[k]), "high", inside
            ),
        )
        ends = [*((path.t[:-1] + path.t[1:]) / 2), work.until]
    else:
        labels = np.array(
            [inside if p.modes[k] == "polynomial" else p.modes[k] for p in path.phases]
        )
        ends = [*np.cumsum([p.duration for p in path.phases])[:-1], work.until]
    last = [
        (str(label), float(list(group)[-1][1]))
        for label, group in groupby(zip(labels, ends), key=lambda pair: pair[0])
    ]
    return [
        Arc(kind, start, end) for start, (kind, end) in zip([0.0, *(end for _, end in last)], last)
    ]
