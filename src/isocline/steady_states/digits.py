"""An enclosure -> the number that a user sees: a float, or one with the digits asked for."""

from typing import TypeAlias

import mpmath
from flint import arb

Number: TypeAlias = float | mpmath.mpf

_FLOAT_BITS = 60  # a float's 53, and a margin so that it is rounded rightly
_BITS_PER_DIGIT = 3.33  # just over log2(10)
_GUARD_BITS = 16  # so that the last digit is rounded rightly


def bits_for(digits: int | None) -> int:
    """The relative accuracy that an enclosure needs for `number`."""
    if digits is None:
        return _FLOAT_BITS
    return int(digits * _BITS_PER_DIGIT) + _GUARD_BITS


def context(digits: int) -> mpmath.MPContext:
    """Its numbers keep their precision, whatever is done to mpmath's global one."""
    own = mpmath.mp.clone()
    own.dps = digits
    return own


def number(x: arb, digits: int | None) -> Number:
    """The midpoint of x."""
    if digits is None:
        return float(x)
    mantissa, exponent = x.mid().man_exp()
    return context(digits).mpf((int(mantissa), int(exponent)))
