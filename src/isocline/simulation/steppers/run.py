"""A run under way: its frame, its outputs, and the form of its equations."""

from __future__ import annotations

from collections.abc import MutableSequence
from typing import cast

import numpy as np
import sympy as sp
from numpy.typing import ArrayLike

from isocline.algebra.floats import approximate
from isocline.simulation.steppers.equations import Equations, Form
from isocline.simulation.steppers.frame import Slot
from isocline.simulation.steppers.tolerances import Tolerances

FIRST_STEP = 1e-3  # of the span. It is only a scale: the first series says what step it allows
# A stiff run with this many explicit steps to go is done sooner by the implicit method.
_PATIENCE = 1500.0
_PLAIN = Form()


def frame_of(
    equations: Equations, tolerances: Tolerances, t: float, y: np.ndarray, parameters: np.ndarray
) -> np.ndarray:
    head = np.zeros(len(Slot))
    head[Slot.TIME], head[Slot.PATIENCE] = t, _PATIENCE
    head[Slot.RTOL], head[Slot.LONGEST] = tolerances.rtol, tolerances.longest_step
    relative = np.full(len(y), tolerances.rtol)
    bounds = bounds_at(equations, t, y, parameters)
    return np.hstack([head, y, tolerances.fine, relative, tolerances.low, parameters, *bounds])


def bounds_at(
    equations: Equations, t: float, y: np.ndarray, parameters: np.ndarray
) -> list[np.ndarray]:
    """The two bounds of each switch. The arrays may have a column for each member."""
    if not equations.switches:
        return []
    known: dict[sp.Basic, ArrayLike] = {equations.time: t}
    known |= zip((*equations.states, *equations.parameters), (*y, *parameters))
    bounds: list[np.ndarray] = []
    for switch in equations.switches:
        low, high = switch.bounds_at(approximate(switch.function, dict(known)))
        known[switch.low], known[switch.high] = low, high
        bounds += [low, high]
    return bounds


class Run:
    """From the time and the state in a frame, which it keeps, to the last of `times`."""

    def __init__(
        self,
        equations: Equations,
        tolerances: Tolerances,
        frame: np.ndarray,
        times: np.ndarray,
        form: Form = _PLAIN,
    ) -> None:
        self.equations, self.tolerances, self.frame = equations, tolerances, frame
        self.times, self.form = times, form
        self.y = frame[equations.layout.y]
        """The states, or the logarithms of those in `form.logs`."""
        self.outputs = np.empty((len(times), len(self.y)))
        self.steps = self.implicit_steps = 0
        self.slots = slots = cast(MutableSequence[float], frame.data)
        """The frame again. Python reads and writes single numbers of it faster than NumPy does."""
        start, end = slots[Slot.TIME], times.item(-1)
        slots[Slot.END], slots[Slot.STEP], slots[Slot.ROW] = end, FIRST_STEP * (end - start), 0
        if times.item(0) <= start:
            self.outputs[0], slots[Slot.ROW] = self.state, 1

    def onward(self, times: np.ndarray) -> Run:
        run = Run(self.equations, self.tolerances, self.frame.copy(), times, self.form)
        run.frame[Slot.PATIENCE] = _PATIENCE
        return run

    @property
    def time(self) -> float:
        return self.slots[Slot.TIME]

    @property
    def rows(self) -> int:
        """The outputs that are filled."""
        return int(self.slots[Slot.ROW])

    @property
    def state(self) -> np.ndarray:
        state = self.y.copy()
        if self.form.logs:
            logs = list(self.form.logs)
            state[logs] = np.exp(state[logs])
        return state

    def hold_to(self, absolute: np.ndarray) -> None:
        """An error in a logarithm is a relative one."""
        self.frame[self.equations.layout.absolute] = absolute
        self.frame[self.equations.layout.absolute][list(self.form.logs)] = self.frame[Slot.RTOL]

    def take_logarithms(self) -> None:
        """Of all that can be at once, so that one more kernel serves every later crash."""
        layout = self.equations.layout
        positive = np.flatnonzero(self.equations.is_factored & (self.y > 0)).tolist()
        new = [i for i in positive if i not in self.form.logs]
        self.y[new] = np.log(self.y[new])
        self.frame[layout.absolute][new] = self.frame[Slot.RTOL]
        self.frame[layout.relative][new] = 0
        self.frame[layout.low][new] = -np.inf
        self.form = self.form._replace(logs=self.form.logs.union(new))
