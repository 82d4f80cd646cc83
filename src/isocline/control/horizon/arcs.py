"""A path -> the arcs of its controls: as phases in which to solve again, or as a result.

A control in which the Hamiltonian is linear is first sought as a step function, which shows its
arcs. In the phases made from them the switching times are unknowns, the bang arcs are fixed and the
singular arcs are polynomials. That leaves nothing to chatter.
"""

from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from isocline.control.horizon.paths import STAGES, Path, Phase, Shape
from isocline.control.horizon.problem import Horizon
from isocline.control.optimum import Arc, ArcKind

# Shares of a control's range.
_TOUCHING = 2e-3  # on a first mesh it is at its bound: an interior method stays that far off
_AT_BOUND = 1e-6  # the same, once the path has converged
_STANDS_OUT = 0.02  # more than a smooth control moves in `_INWARD` steps

_SWITCH_STEPS = 2  # a switch inside a step leaves up to this many between the bounds
_INWARD = 3  # steps from an end of the horizon: the first that a switch at that end leaves alone
_INTERVALS = 120  # over all the phases: half of the step function's, as no switch is hunted for
_LEAST_INTERVALS = 10  # of one phase: more than a singular arc has coefficients


class _Switch(NamedTuple):
    """From this time on, a control has this shape."""

    time: float
    shape: Shape


def phases_of(horizon: Horizon, path: Path) -> list[Phase]:
    """`path` has one phase, with steps for its linear controls. A new one starts at each switch."""
    schedules = [_switches(horizon, path, k) for k in range(len(path.u))]
    cuts = sorted({switch.time for schedule in schedules for switch in schedule})
    phases = []
    for start, end in pairwise([*cuts, horizon.until]):
        intervals = max(_LEAST_INTERVALS, round(_INTERVALS * (end - start) / horizon.until))
        shapes = tuple(_shape_at(start, schedule) for schedule in schedules)
        phases.append(Phase(end - start, intervals, shapes))
    return phases


def _shape_at(time: float, schedule: list[_Switch]) -> Shape:
    passed = [switch for switch in schedule if switch.time <= time]
    return passed[-1].shape


def _switches(horizon: Horizon, path: Path, k: int) -> list[_Switch]:
    """Those of the k-th control, from time 0."""
    if not horizon.is_linear[k]:
        return [_Switch(0.0, Shape.NODES)]
    heights = path.u[k, ::STAGES]
    width = horizon.until / len(heights)
    margin = _TOUCHING * horizon.spans(path)[k]
    shapes = [_shape_of(u, horizon.low[k] + margin, horizon.high[k] - margin) for u in heights]
    switches = _starts_of_runs(shapes, width)

    # A bang arc shorter than one step shows only as a first or last height that stands out.
    if shapes[0] is Shape.POLYNOMIAL:
        first = _bound_towards(heights[0] - heights[_INWARD], horizon, path, k)
        if first is not None and first is not switches[0].shape:
            switches = [_Switch(0.0, first), _Switch(width / 2, switches[0].shape), *switches[1:]]
    if shapes[-1] is Shape.POLYNOMIAL:
        last = _bound_towards(heights[-1] - heights[-1 - _INWARD], horizon, path, k)
        if last is not None:
            switches.append(_Switch(horizon.until - width / 2, last))
    return [next(alike) for _, alike in groupby(switches, key=lambda switch: switch.shape)]


def _shape_of(height: float, low: float, high: float) -> Shape:
    if height <= low:
        return Shape.LOW
    if height >= high:
        return Shape.HIGH
    return Shape.POLYNOMIAL


def _starts_of_runs(shapes: list[Shape], width: float) -> list[_Switch]:
    """`shapes` are those of steps of this width. A short run between the bounds is no arc."""
    switches, step = [], 0
    for shape, run in groupby(shapes):
        length = len(list(run))
        if shape is not Shape.POLYNOMIAL or length > _SWITCH_STEPS:
            switches.append(_Switch(step * width, shape))
        step += length
    return [_Switch(0.0, switches[0].shape), *switches[1:]]


def _bound_towards(jump: float, horizon: Horizon, path: Path, k: int) -> Shape | None:
    """The finite bound that the k-th control leaps towards, if the jump stands out."""
    least = _STANDS_OUT * horizon.spans(path)[k]
    if jump > least and np.isfinite(horizon.high[k]):
        return Shape.HIGH
    if jump < -least and np.isfinite(horizon.low[k]):
        return Shape.LOW
    return None


def arcs_of(horizon: Horizon, path: Path, k: int) -> list[Arc]:
    """The arcs of the k-th control: from the phases if they fix its shape, else from its values."""
    if path.phases[0].shapes[k] in (Shape.STEPS, Shape.NODES):
        margin = _AT_BOUND * horizon.spans(path)[k]
        low, high = horizon.low[k] + margin, horizon.high[k] - margin
        shapes = [_shape_of(u, low, high) for u in path.u[k]]
        joints = (path.t[:-1] + path.t[1:]) / 2
    else:
        shapes = [phase.shapes[k] for phase in path.phases]
        joints = np.cumsum([phase.duration for phase in path.phases])[:-1]

    # A control between its bounds may be held there by a constraint, and is then not singular.
    between = ArcKind.INTERIOR
    if horizon.is_linear[k] and not horizon.problem.constraints:
        between = ArcKind.SINGULAR
    kinds = {Shape.LOW: ArcKind.LOW, Shape.HIGH: ArcKind.HIGH, Shape.POLYNOMIAL: between}
    arcs: list[Arc] = []
    for shape, (start, end) in zip(shapes, pairwise([0.0, *joints.tolist(), horizon.until])):
        if arcs and arcs[-1].kind is kinds[shape]:
            start = arcs.pop().start
        arcs.append(Arc(kinds[shape], start, end))
    return arcs
