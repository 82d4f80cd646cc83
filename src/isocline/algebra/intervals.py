"""A SymPy expression, and ranges for its symbols -> a range that surely holds its values.

`Boxes` does so over many boxes at once, in floats that are rounded outwards (Moore, Interval
Analysis, 1966). `ball` does so at one point, in Arb, to any precision.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import reduce
from typing import NamedTuple

import numpy as np
import sympy as sp
from flint import arb, fmpq

_ROUNDING = 2.0**-49  # covers the few units in the last place by which NumPy's functions may err
_SMALLEST = 5e-324  # the least positive float
_LARGEST = 1e308  # just below overflow: a lower end that has overflowed is at least this
_UNDERFLOW = 1e-300  # just above where floats lose digits, and with them their relative accuracy
_EXACT_INTEGERS = 2**53  # floats hold every whole number below it
_CONSTANT_DIGITS = 30  # well over a float's 17, so that only the last rounding counts
_PHASE_SLACK = 1e-9  # relative; far over the rounding error in counting the periods of a sine

_INCREASING: dict[type, np.ufunc] = {
    sp.log: np.log,
    sp.sinh: np.sinh,
    sp.tanh: np.tanh,
    sp.asin: np.arcsin,
    sp.atan: np.arctan,
    sp.asinh: np.arcsinh,
    sp.acosh: np.arccosh,
    sp.atanh: np.arctanh,
    sp.floor: np.floor,
}
_DOMAINS = {sp.log: (0, np.inf), sp.asin: (-1, 1), sp.acosh: (1, np.inf), sp.atanh: (-1, 1)}
# The remaining functions, by way of the sine and those that increase.
_IDENTITIES: dict[type, Callable[[sp.Expr], sp.Expr]] = {
    sp.cos: lambda u: sp.sin(sp.Add(u, sp.pi / 2, evaluate=False), evaluate=False),
    sp.tan: lambda u: sp.sin(u) / sp.cos(u),
    sp.acos: lambda u: sp.pi / 2 - sp.asin(u),
    sp.cosh: lambda u: sp.sqrt(1 + sp.sinh(u) ** 2),
}


class Interval(NamedTuple):
    """One for each box."""

    low: np.ndarray
    high: np.ndarray


def exactly(value: np.ndarray | float) -> Interval:
    return Interval(np.asarray(value), np.asarray(value))


def _outward(low: np.ndarray, high: np.ndarray, exact_zero: bool = True) -> Interval:
    """Widened for rounding, and to everything where the result is undefined.

    Without `exact_zero`, an end that is zero may have underflowed, and is widened too.
    """
    low, high = np.minimum(low, _LARGEST), np.maximum(high, -_LARGEST)
    below, above = np.abs(low) * _ROUNDING, np.abs(high) * _ROUNDING
    if not exact_zero:
        below, above = below + _SMALLEST, above + _SMALLEST
    low, high = low - below, high + above
    return Interval(np.where(np.isnan(low), -np.inf, low), np.where(np.isnan(high), np.inf, high))


def add(a: Interval, b: Interval) -> Interval:
    return _outward(a.low + b.low, a.high + b.high)


def times(a: Interval, b: Interval) -> Interval:
    corners = [_product_of_ends(x, y) for x in a for y in b]
    low = reduce(np.minimum, [corner.low for corner in corners])
    high = reduce(np.maximum, [corner.high for corner in corners])
    return _outward(low, high)


def _product_of_ends(x: np.ndarray, y: np.ndarray) -> Interval:
    """Zero times an infinite end is zero. A product that may have underflowed keeps its sign."""
    product = np.where((x == 0) | (y == 0), 0.0, x * y)
    is_tiny = np.abs(product) < _UNDERFLOW
    farthest = np.sign(x) * np.sign(y) * _UNDERFLOW
    return Interval(
        np.where(is_tiny, np.minimum(farthest, 0), product),
        np.where(is_tiny, np.maximum(farthest, 0), product),
    )


def _constant(number: sp.Expr) -> Interval:
    value = np.nan
    if number.is_extended_real:
        value = float(number.evalf(_CONSTANT_DIGITS))
    if number.is_Integer and abs(value) < _EXACT_INTEGERS:
        return exactly(value)
    return _outward(*exactly(value), exact_zero=False)


def _increasing(function: np.ufunc, u: Interval) -> Interval:
    return _outward(function(u.low), function(u.high), exact_zero=False)


def _exponential(u: Interval) -> Interval:
    low, high = _increasing(np.exp, u)
    return Interval(np.maximum(low, 0), high)


def _whole_power(u: Interval, n: int) -> Interval:
    """For a positive n."""
    if n % 2 == 0:  # an even power increases with |u|
        u = Interval(np.maximum(0, np.maximum(u.low, -u.high)), np.maximum(-u.low, u.high))
    low, high = _outward(u.low**n, u.high**n, exact_zero=False)
    return Interval(np.where(u.low >= 0, np.maximum(low, 0), low), high)


def _reciprocal(u: Interval) -> Interval:
    low = np.where((u.low < 0) & (u.high >= 0), -np.inf, 1 / u.high)
    high = np.where((u.low <= 0) & (u.high > 0), np.inf, 1 / u.low)
    return _outward(low, high)


def _sine(u: Interval) -> Interval:
    at_low, at_high = np.sin(u.low), np.sin(u.high)
    low = np.where(_may_reach(u, -np.pi / 2), -1, np.minimum(at_low, at_high))
    high = np.where(_may_reach(u, np.pi / 2), 1, np.maximum(at_low, at_high))
    return _outward(low, high, exact_zero=False)


def _may_reach(u: Interval, phase: float) -> np.ndarray:
    """Whether u may hold phase + 2 pi k, for a whole k."""
    slack = _PHASE_SLACK * (1 + np.abs(u.low) + np.abs(u.high))
    first = (u.low - slack - phase) / (2 * np.pi)
    last = (u.high + slack - phase) / (2 * np.pi)
    return ~(np.floor(last) < first)  # negated, so that NaN counts as reaching


@dataclass(frozen=True)
class _Truth:
    """Of a condition, for each box."""

    surely: np.ndarray
    """It holds on all of the box."""
    possibly: np.ndarray
    """It may hold somewhere in the box."""
    undefined: np.ndarray
    """On all of the box."""


class Boxes:
    """Evaluates over arrays of boxes, noting where a formula is undefined or not smooth.

    The notes gather over all the formulas that it has been called on.
    """

    def __init__(self, ranges: Mapping[sp.Symbol, Interval], count: int) -> None:
        self._ranges = ranges
        self._count = count
        self._known: dict[sp.Expr, Interval] = dict(ranges)
        self.undefined = np.zeros(count, bool)
        """On all of the box."""
        self.rough = np.zeros(count, bool)
        """The box may hold a pole, a jump, or the edge of a domain."""

    def __call__(self, e: sp.Expr) -> Interval:
        if e not in self._known:
            with np.errstate(all="ignore"):
                low, high = self._enclose(e)
            count = self._count
            self._known[e] = Interval(np.broadcast_to(low, count), np.broadcast_to(high, count))
        return self._known[e]

    def _enclose(self, e: sp.Expr) -> Interval:
        if e.is_number:
            return _constant(e)
        if e.is_Add:
            return reduce(add, map(self, e.args))
        if e.is_Mul:
            return reduce(times, map(self, e.args))
        if e.is_Pow:
            return self._power(e.base, e.exp)
        if isinstance(e, sp.Piecewise):
            return self._piecewise(e)
        if e.func in _IDENTITIES:
            return self(_IDENTITIES[e.func](*e.args))
        return self._function(e.func, self(e.args[0]))

    def _function(self, function: type, u: Interval) -> Interval:
        if function is sp.sin:
            return _sine(u)
        if function is sp.exp:
            return _exponential(u)
        if function is sp.floor:
            self.rough |= np.floor(u.low) != np.floor(u.high)
        if function in _DOMAINS:
            u = self._within(u, *_DOMAINS[function])
        return _increasing(_INCREASING[function], u)

    def _within(self, u: Interval, low: float, high: float) -> Interval:
        """The part of u in a function's domain."""
        self.undefined |= (u.high < low) | (u.low > high)
        self.rough |= u.low <= low
        if high < np.inf:
            self.rough |= u.high >= high
        return Interval(np.clip(u.low, low, high), np.clip(u.high, low, high))

    def _power(self, base: sp.Expr, exponent: sp.Expr) -> Interval:
        u = self(base)
        if not exponent.is_Integer:
            logarithm = self._function(sp.log, u)
            return _exponential(times(logarithm, self(exponent)))
        if exponent >= 0:
            return _whole_power(u, int(exponent))
        divisor = self(base**-exponent)
        self.rough |= (divisor.low <= 0) & (divisor.high >= 0)
        return _reciprocal(divisor)

    def _piecewise(self, e: sp.Piecewise) -> Interval:
        """The hull of the branches that may be taken."""
        low, high = np.full(self._count, np.inf), np.full(self._count, -np.inf)
        may_reach, must_reach = np.ones(self._count, bool), np.ones(self._count, bool)
        for value, condition in e.args:
            truth = self._truth(condition)
            self.undefined |= must_reach & truth.undefined
            taken = may_reach & truth.possibly
            branch = Boxes(self._ranges, self._count)  # it may be undefined where it is not taken
            enclosure = branch(value)
            low = np.where(taken, np.minimum(low, enclosure.low), low)
            high = np.where(taken, np.maximum(high, enclosure.high), high)
            self.rough |= taken & (branch.rough | ~truth.surely)
            may_reach &= ~truth.surely
            must_reach &= ~truth.possibly
        return Interval(low, high)

    def _truth(self, condition: sp.Basic) -> _Truth:
        if condition is sp.true:
            always = np.ones(self._count, bool)
            return _Truth(always, always, ~always)
        if isinstance(condition, sp.Rel):
            return self._comparison(condition)
        if not isinstance(condition, sp.And | sp.Or):
            return self._truth(condition.to_nnf(simplify=False))
        parts = [self._truth(part) for part in condition.args]
        surely = np.array([part.surely for part in parts])
        possibly = np.array([part.possibly for part in parts])
        # One part can settle it where another is undefined, as in x > 0 and log(x) < 1.
        undefined = np.all([part.undefined for part in parts], axis=0)
        if isinstance(condition, sp.And):
            return _Truth(np.all(surely, axis=0), np.all(possibly, axis=0), undefined)
        return _Truth(np.any(surely, axis=0), np.any(possibly, axis=0), undefined)

    def _comparison(self, relation: sp.Rel) -> _Truth:
        """Equality is never sure, so a weak inequality is judged as the strict one."""
        sides = Boxes(self._ranges, self._count)  # they may be undefined where they are not reached
        gap = sides(relation.lhs - relation.rhs)
        self.rough |= sides.rough
        above, below = gap.low > 0, gap.high < 0
        never = np.zeros(self._count, bool)
        if relation.rel_op in (">", ">="):
            return _Truth(above, ~below, sides.undefined)
        if relation.rel_op in ("<", "<="):
            return _Truth(below, ~above, sides.undefined)
        if relation.rel_op == "==":
            return _Truth(never, ~(above | below), sides.undefined)
        return _Truth(above | below, ~never, sides.undefined)


def ball(e: sp.Expr, point: Mapping[sp.Expr, arb]) -> arb:
    """An enclosure at Arb's working precision; not finite where `e` is undefined or may jump."""
    if e in point:
        return point[e]
    if e.is_Atom:
        return _ball_of_atom(e)
    if isinstance(e, sp.Piecewise):
        return _ball_of_branch(e, point)
    arguments = [ball(argument, point) for argument in e.args]
    if e.is_Add:
        return reduce(arb.__add__, arguments)
    if e.is_Mul:
        return reduce(arb.__mul__, arguments)
    if e.is_Pow:
        return _ball_of_power(e, *arguments)
    value: arb = getattr(arguments[0], e.func.__name__)()  # Arb has SymPy's names for functions
    if e.func is sp.floor and not value.is_exact():
        return arb.nan()
    return value


def _ball_of_atom(atom: sp.Expr) -> arb:
    if atom.is_Rational:
        return arb(fmpq(atom.p, atom.q))
    if atom is sp.pi:
        return arb.pi()
    if atom is sp.E:
        return arb.const_e()
    return arb.nan()


def _ball_of_power(e: sp.Pow, base: arb, exponent: arb) -> arb:
    """Arb's own power is undefined for a ball that holds zero."""
    if base.is_zero() and exponent > 0:
        return base
    if e.exp.is_Integer and e.exp > 0:
        return reduce(arb.__mul__, [base] * int(e.exp))
    return base**exponent


def _ball_of_branch(e: sp.Piecewise, point: Mapping[sp.Expr, arb]) -> arb:
    for value, condition in e.args:
        holds = decide(condition, point)
        if holds is None:
            break
        if holds:
            return ball(value, point)
    return arb.nan()


def decide(condition: sp.Basic, point: Mapping[sp.Expr, arb]) -> bool | None:
    """Whether the condition holds; None where the point may lie on its boundary."""
    if condition is sp.true or condition is sp.false:
        return bool(condition)
    if isinstance(condition, sp.Rel):
        gap = ball(condition.lhs - condition.rhs, point)
        if gap > 0:
            return bool(condition.func(1, 0))
        if gap < 0:
            return bool(condition.func(-1, 0))
        return None
    if not isinstance(condition, sp.And | sp.Or):
        return decide(condition.to_nnf(simplify=False), point)
    parts = [decide(part, point) for part in condition.args]
    decisive = isinstance(condition, sp.Or)  # one true part settles an Or, and one false an And
    if decisive in parts:
        return decisive
    if None in parts:
        return None
    return not decisive
