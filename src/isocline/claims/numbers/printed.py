"""A printed number -> the true values that it may stand for."""

from typing import NamedTuple

import sympy as sp

from isocline.algebra.values import Value, compared, sign_of


class Printed(NamedTuple):
    value: sp.Rational
    unit: sp.Rational
    """Of the last printed digit."""

    @property
    def is_bare_zero(self) -> bool:
        return bool(self.value == 0 and self.unit == 1)

    @property
    def ends(self) -> tuple[sp.Rational, sp.Rational]:
        """Of the numbers that give it when rounded or cut off. A whole unit away is excluded."""
        below = above = self.unit / 2
        # Cutting off moves a number towards zero.
        if self.value < 0:
            below = self.unit
        if self.value > 0:
            above = self.unit
        return self.value - below, self.value + above

    def matches(self, true: Value) -> bool | None:
        """Whether it is the true value, rounded or cut off.

        None if an enclosure cannot tell; or if 0 stands for a number that is not zero, since it may
        or may not be meant exactly.
        """
        low, high = self.ends
        above_low, above_high = compared(true, low), compared(true, high)
        if above_low == -1 or above_high == 1:
            return False
        if above_low is None or above_high is None:
            return None
        if above_low == 0 and self.value < 0:
            return False
        if above_high == 0 and self.value > 0:
            return False
        if self.is_bare_zero and sign_of(true):
            return None
        return True
