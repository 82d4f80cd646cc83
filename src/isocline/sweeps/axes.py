"""What a user gives for one varied name -> an Axis of values."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
import sympy as sp

from isocline.errors import InputError
from isocline.model import Model
from isocline.model.expressions import exact
from isocline.names import find

MAX_AXIS = 1_000_000  # values; each is computed in exact arithmetic, and held by every worker
_DEFAULT_COUNT = 101  # a hundred steps


@dataclass(frozen=True, eq=False)
class Axis:
    symbol: sp.Symbol
    """A parameter, or a state whose start varies."""
    values: np.ndarray
    """Of the grid. For random samples only the two ends count."""
    is_logarithmic: bool = False

    def at_shares(self, shares: np.ndarray) -> np.ndarray:
        """The values that lie these shares of the way from one end to the other."""
        low, high = self.values[0], self.values[-1]
        if self.is_logarithmic:
            return low * (high / low) ** shares
        return low + (high - low) * shares


def axis_of(model: Model, name: str | sp.Symbol, given: Iterable[object], is_sampled: bool) -> Axis:
    """A tuple is a range (low, high[, count][, "log"]). Anything else lists the values."""
    symbol = find(name, (*model.parameters, *model.states), "parameter or state")
    if isinstance(given, tuple):
        return _from_range(symbol, given, is_sampled)
    values = np.array([float(exact(value)) for value in given])
    if is_sampled or not len(values):
        raise InputError(f"{symbol} needs a range (low, high)")
    return Axis(symbol, values)


def _from_range(symbol: sp.Symbol, given: tuple[object, ...], is_sampled: bool) -> Axis:
    is_logarithmic = given[-1:] == ("log",)
    if is_logarithmic:
        given = given[:-1]
    numbers = [exact(value) for value in given]
    if len(numbers) == 2:
        numbers.append(sp.Integer(2 if is_sampled else _DEFAULT_COUNT))
    if not _is_range(numbers, is_logarithmic):
        raise InputError(
            f"the range of {symbol} is not low, high and a count from 2 to {MAX_AXIS:,}",
            f"Write --vary {symbol}=1:10:100, or {symbol}=1:10:100:log.",
        )
    low, high, count = numbers
    if is_logarithmic:
        return Axis(symbol, np.geomspace(float(low), float(high), int(count)), is_logarithmic=True)
    return Axis(symbol, _evenly(_fraction(low), _fraction(high), int(count)))


def _is_range(numbers: list[sp.Expr], is_logarithmic: bool) -> bool:
    if len(numbers) != 3:
        return False
    low, high, count = numbers
    if is_logarithmic and not low > 0:
        return False
    return bool(low < high and count.is_Integer and 2 <= count <= MAX_AXIS)


def _fraction(end: sp.Expr) -> Fraction:
    if end.is_Rational:
        return Fraction(end)
    return Fraction(float(end))


def _evenly(low: Fraction, high: Fraction, count: int) -> np.ndarray:
    """In fractions, so that round values stay round: a bifurcation may be at just such a one."""
    return np.array([float(low + (high - low) * k / (count - 1)) for k in range(count)])
