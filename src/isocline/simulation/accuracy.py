"""How closely a run is to follow the solution."""

import math
from typing import NamedTuple

from isocline.errors import InputError
from isocline.model import Model

RTOL = 1e-9  # a long run still has the seven digits that are printed
ATOL = 1e-12  # for a state of size one; the steppers scale it down for smaller states
_FORCED_STEPS = 1000  # at least, in a forced run: a pulse of a thousandth of its length is seen


class Accuracy(NamedTuple):
    rtol: float = RTOL
    atol: float = ATOL
    longest_step: float = math.inf

    def require_valid(self) -> None:
        if not (0 < self.rtol < 1 and 0 <= self.atol < math.inf and self.longest_step > 0):
            raise InputError(
                "rtol must lie between 0 and 1, atol must not be negative, and the longest "
                "step must be positive"
            )


def require_end_time(until: float) -> None:
    if not 0 < until < math.inf:
        raise InputError("the end time must be a positive number", "Pass --until 100, for example.")


def longest_step(model: Model, until: float, max_step: float | None) -> float:
    """A forcing may be a short pulse, which a long step would miss."""
    if max_step is not None:
        return max_step
    if model.is_autonomous:
        return math.inf
    return until / _FORCED_STEPS
