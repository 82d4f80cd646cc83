"""The array of floats through which Python and a compiled method speak, and why a method stops."""

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

HUGE = 1e150  # a state beyond it has escaped; its square is still a float
TINY = 1e-60  # one below it has crashed; its fourth power is still a normal float


class Slot(IntEnum):
    """The numbers at the head of a frame."""

    TIME = 0
    END = 1
    STEP = 2
    """The size of the last step, or a guess at the first."""
    LONGEST = 3
    RTOL = 4
    ROW = 5
    """The next output to fill."""
    STEPS = 6
    """Those left before the method must return."""
    PATIENCE = 7
    """A stiff run with fewer explicit steps than this to go is not worth an implicit method."""
    SWITCH = 8
    """After a crossing: 2 j if function j fell to its low bound, and 2 j + 1 if it rose."""


class Stop(IntEnum):
    RUNNING = 0
    """It has taken the steps that it was allowed."""
    DONE = 1
    STIFF = 2
    RELAXED = 3
    """It is no longer stiff."""
    FAR = 4
    CRASHED = 5
    CROSSED = 6
    STUCK = 7
    """The step has shrunk to nothing."""


@dataclass(frozen=True)
class Layout:
    """After the slots come four arrays with an entry for each state, and then the parameters."""

    states: int

    def _array(self, k: int) -> slice:
        start = len(Slot) + k * self.states
        return slice(start, start + self.states)

    @cached_property
    def y(self) -> slice:
        return self._array(0)

    @cached_property
    def absolute(self) -> slice:
        """A state's tolerance is absolute + relative * its size."""
        return self._array(1)

    @cached_property
    def relative(self) -> slice:
        return self._array(2)

    @cached_property
    def low(self) -> slice:
        """0 for a state that the equations keep from going negative, and otherwise -inf."""
        return self._array(3)

    @cached_property
    def parameters(self) -> slice:
        return slice(self.low.stop, None)
