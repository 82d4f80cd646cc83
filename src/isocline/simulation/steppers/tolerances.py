"""Equations, starts and the user's two tolerances -> what each state is held to."""

from dataclasses import dataclass

import numpy as np

from isocline.algebra.floats import approximate
from isocline.simulation.accuracy import Accuracy
from isocline.simulation.steppers.equations import Equations

_LEAST = 1e-290  # so that the reciprocal is a float
_KEPT = 1e-100  # a chain of states that start at zero would else take ever shorter steps
LEAST_IMPLICIT = 1e-30  # Newton's iteration mixes the states, and with them their rounding
_LEAST_RTOL = 1e-15  # a few units of rounding
_MOST_RTOL = 1e-3  # with more, a step may reach beyond where its series converges
_NUDGE = 1e-9  # of the largest start. The rounding of that reaches a state which is any smaller
_UNROUND_TIMES = (0.0, 0.618, 16.18)  # at which a forcing is not zero all three times


@dataclass(frozen=True, eq=False)
class Tolerances:
    """An array has an entry for each state."""

    rtol: float
    longest_step: float
    fine: np.ndarray
    """The absolute tolerance. A state that stays positive has next to none, however small it is."""
    implicit: np.ndarray
    rough: np.ndarray
    """For passing a point where the solution is not smooth, as at zero under a root."""
    low: np.ndarray
    """0 for a state that the equations keep from going negative, and otherwise -inf."""


def tolerances_for(
    equations: Equations, starts: np.ndarray, parameters: np.ndarray, accuracy: Accuracy
) -> Tolerances:
    """The arrays have a column for each member."""
    accuracy.require_valid()
    known = dict(zip(equations.parameters, parameters))
    premises_hold = all(np.all(approximate(c, known) >= 0) for c in equations.kept.premises)
    is_kept = equations.is_kept & (premises_hold and bool(np.all(starts[equations.is_kept] >= 0)))
    rough = np.maximum(accuracy.atol * _sizes(equations, starts, parameters), _LEAST)
    fine = np.where(is_kept, np.minimum(rough, _KEPT), rough)
    implicit = np.maximum(fine, np.minimum(rough, LEAST_IMPLICIT))
    for absolute in (rough, fine, implicit):
        absolute[equations.is_factored] = _LEAST
    rtol = min(max(float(accuracy.rtol), _LEAST_RTOL), _MOST_RTOL)
    low = np.where(is_kept, 0.0, -np.inf)
    return Tolerances(rtol, float(accuracy.longest_step), fine, implicit, rough, low)


def _sizes(equations: Equations, starts: np.ndarray, parameters: np.ndarray) -> np.ndarray:
    """The size of each state, if below one: a model in mol/l must not drown in `atol`."""
    sizes = np.abs(starts)
    largest = sizes.max(axis=0)
    if not largest.any():  # only a forcing has a size
        largest = np.full(len(largest), _largest_rate(equations, parameters))
    largest = np.where(largest > 0, largest, 1.0)
    sizes = np.where(sizes > 0, np.maximum(sizes, _NUDGE * largest), largest)
    return np.asarray(sizes.min(axis=1, initial=1.0))  # the smallest member decides


def _largest_rate(equations: Equations, parameters: np.ndarray) -> float:
    """At the origin."""
    known = dict(zip(equations.parameters, parameters)) | dict.fromkeys(equations.states, 0.0)
    largest = 0.0
    for t in _UNROUND_TIMES:
        for rate in equations.rates.values():
            values = np.nan_to_num(np.abs(approximate(rate, known | {equations.time: t})))
            largest = max(largest, float(np.max(values)))
    return largest
