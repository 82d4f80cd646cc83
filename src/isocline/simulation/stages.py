"""A model -> its run in ever longer stages, for as long as that is affordable.

A model may have times of any size, so no end time would suit all. The stages start from the
model's own shortest time, and grow geometrically.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from isocline.model import Model
from isocline.model.calculus import jacobian
from isocline.model.evaluation import evaluator
from isocline.simulation.status import Status
from isocline.simulation.stepping import Stepper

# A run goes in stages, each four times as long as the last, from 25 of its shortest times. The
# last ends after 1e14 of them, beyond which a float cannot add a step to the clock.
_FIRST, _GROWTH, _STAGES = 25.0, 4.0, 22
LOOKS = 256  # in a stage: enough to measure the swing of a cycle to a few per cent
# A run is given up after a stage of this many steps; an implicit one costs 30 times as much.
_EXPLICIT_STEPS, _IMPLICIT_STEPS = 50_000, 5_000


@dataclass(frozen=True, eq=False)
class Stage:
    until: float
    status: Status
    states: np.ndarray
    """(looks, states), at evenly spaced times."""


class Flow:
    """The rates of an autonomous model and their Jacobian, in floats."""

    def __init__(self, model: Model) -> None:
        slopes = jacobian(model.rhs, model.states)
        self._rates = evaluator(model, model.rhs)
        self._slopes = evaluator(model, [e for row in slopes for e in row])

    def rates(self, point: np.ndarray) -> np.ndarray:
        return self._rates(0.0, point)

    def jacobian(self, point: np.ndarray) -> np.ndarray:
        """A slope that is infinite or undefined is left out, as zero."""
        matrix = self._slopes(0.0, point).reshape(len(point), len(point))
        return np.nan_to_num(matrix, posinf=0, neginf=0)

    def shortest_time(self, point: np.ndarray) -> float:
        """That of the fastest eigenvalue, or the time to move by the point's own size."""
        rate = np.abs(np.linalg.eigvals(self.jacobian(point))).max()
        size = np.abs(point).max()
        if size > 0:
            rate = max(rate, np.abs(self.rates(point)).max() / size)
        if 0 < rate < math.inf:
            return 1 / rate
        return 1.0


def stages(stepper: Stepper, shortest_time: float) -> Iterator[Stage]:
    """Only the last can have a status other than OK."""
    leg, begin, until = stepper.at_start(), 0.0, _FIRST * shortest_time
    for _ in range(_STAGES):
        leg = stepper.onward(leg, np.linspace(begin, until, LOOKS + 1)[1:])
        yield Stage(until, leg.status, leg.states)
        is_dear = leg.steps > _EXPLICIT_STEPS or leg.implicit_steps > _IMPLICIT_STEPS
        if is_dear or leg.status is not Status.OK:
            return
        begin, until = until, until * _GROWTH
