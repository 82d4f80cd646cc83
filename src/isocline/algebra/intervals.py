"""Enclosures of SymPy expressions: over many boxes at once in floats, or over one ball in Arb."""

from collections.abc import Mapping
from functools import reduce
from typing import Any, NamedTuple

import numpy as np
import sympy as sp
from flint import arb, fmpq

_ROUNDING = 2.0**-49  # covers the few units in the last place by which NumPy's functions may err
_INCREASING = {
    sp.exp: np.exp,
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
_IDENTITIES: dict[Any, Any] = {
    sp.cos: lambda u: sp.sin(sp.Add(u, sp.pi / 2, evaluate=False), evaluate=False),
    sp.tan: lambda u: sp.sin(u) / sp.cos(u),
    sp.acos: lambda u: sp.pi / 2 - sp.asin(u),
    sp.cosh: lambda u: sp.sqrt(1 + sp.sinh(u) ** 2),
}


class Interval(NamedTuple):
    low: Any
    high: Any


def _outward(low: Any, high: Any, exact_zero: bool = True) -> Interval:
    """Widened for rounding, and to everything where the result is undefined."""
    tiny = 0.0 if exact_zero else 5e-324
    low, high = np.minimum(low, 1e308), np.maximum(high, -1e308)
    low, high = low - (np.abs(low) * _ROUNDING + tiny), high + (np.abs(high) * _ROUNDING + tiny)
    return Interval(np.where(np.isnan(low), -np.inf, low), np.where(np.isnan(high), np.inf, high))


def add(a: Interval, b: Interval) -> Interval:
    return _outward(a.low + b.low, a.high + b.high)


def times(a: Interval, b: Interval) -> Interval:
    lows, highs = [], []
    for x in a:
        for y in b:
            product = np.where((x == 0) | (y == 0), 0.0, x * y)
            lost = np.where(
                np.abs(product) < 1e-300, np.sign(x) * np.sign(y) * 1e-300, product
            )  # underflow
            lows.append(np.where(np.abs(product) < 1e-300, np.minimum(lost, 0), product))
            highs.append(np.where(np.abs(product) < 1e-300, np.maximum(lost, 0), product))
    return _outward(reduce(np.minimum, lows), reduce(np.maximum, highs))


class Boxes:
    """Evaluates over arrays of boxes, noting where a formula is undefined or not smooth."""

    def __init__(self, ranges: Mapping[sp.Symbol, Interval], count: int) -> None:
        self._known: dict[sp.Expr, Interval] = dict(ranges)
        self._ranges, self._count = ranges, count
        self.undefined = np.zeros(count, bool)
        """On all of the box."""
        self.rough = np.zeros(count, bool)
        """The box may hold a pole, a jump, or the edge of a domain."""

    def __call__(self, e: sp.Expr) -> Interval:
        if e not in self._known:
            with np.errstate(all="ignore"):
                self._known[e] = Interval(
                    *(np.broadcast_to(end, self._count) for end in self._enclose(e))
                )
        return self._known[e]

    def _enclose(self, e: sp.Expr) -> Interval:
        if e.is_number:
            value = float(e.evalf(30)) if e.is_extended_real else np.nan
            return (
                Interval(value, value)
                if e.is_Integer and abs(value) < 2**53
                else _outward(value, value, False)
            )
        if e.is_Add or e.is_Mul:
            return reduce(add if e.is_Add else times, map(self, e.args))
        if e.is_Pow:
            return self._power(e.base, e.exp)
        if isinstance(e, sp.Piecewise):
            return self._piecewise(e)
        if e.func in _IDENTITIES:
            return self(_IDENTITIES[e.func](*e.args))
        u = self(e.args[0])
        if e.func is sp.sin:
            return _sine(u)
        u = self._within(u, *_DOMAINS[e.func]) if e.func in _DOMAINS else u
        low, high = map(_INCREASING[e.func], u)
        if e.func is sp.floor:
            self.rough |= low != high
        found = _outward(low, high, exact_zero=False)
        return found._replace(low=np.maximum(found.low, 0)) if e.func is sp.exp else found

    def _within(self, u: Interval, low: float, high: float) -> Interval:
        self.undefined |= (u.high < low) | (u.low > high)
        self.rough |= (u.low <= low) | ((u.high >= high) & (high < np.inf))
        return Interval(np.clip(u.low, low, high), np.clip(u.high, low, high))

    def _power(self, base: sp.Expr, exponent: sp.Expr) -> Interval:
        u = self(base)
        if not exponent.is_Integer:
            low, high = np.log(self._within(u, 0, np.inf))
            low, high = np.exp(times(_outward(low, high, exact_zero=False), self(exponent)))
            low, high = _outward(low, high, exact_zero=False)
            return Interval(np.maximum(low, 0), high)
        if exponent < 0:
            u = self(base**-exponent)
            self.rough |= (u.low <= 0) & (u.high >= 0)
            low = np.where((u.low < 0) & (u.high >= 0), -np.inf, 1 / u.high)
            return _outward(low, np.where((u.low <= 0) & (u.high > 0), np.inf, 1 / u.low))
        if exponent % 2 == 0:
            u = Interval(np.maximum(0, np.maximum(u.low, -u.high)), np.maximum(-u.low, u.high))
        low, high = _outward(u.low ** int(exponent), u.high ** int(exponent), exact_zero=False)
        return Interval(np.where(u.low >= 0, np.maximum(low, 0), low), high)

    def _piecewise(self, e: sp.Piecewise) -> Interval:
        low, high = np.full(self._count, np.inf), np.full(self._count, -np.inf)
        reached = np.ones(self._count, bool)
        for value, condition in e.args:
            surely, possibly = self._holds(condition)
            branch = Boxes(self._ranges, self._count)  # it may be undefined where it is not taken
            found, taken = branch(value), reached & possibly
            low, high = (
                np.where(taken, np.minimum(low, found.low), low),
                np.where(taken, np.maximum(high, found.high), high),
            )
            self.rough |= taken & (branch.rough | ~surely)
            reached &= ~surely
        return Interval(low, high)

    def _holds(self, condition: Any) -> tuple[Any, Any]:
        """Whether it holds on all of each box, and whether on any of it."""
        if condition is sp.true:
            return np.ones(self._count, bool), np.ones(self._count, bool)
        if isinstance(condition, sp.And | sp.Or):
            join = np.logical_and if isinstance(condition, sp.And) else np.logical_or
            surely, possibly = zip(*map(self._holds, condition.args))
            return reduce(join, surely), reduce(join, possibly)
        if not isinstance(condition, sp.Rel):
            return self._holds(condition.to_nnf(simplify=False))
        low, high = self(condition.lhs - condition.rhs)
        above, below = low > 0, high < 0
        never = np.zeros(self._count, bool)
        cases = {
            ">": (above, ~below),
            "<": (below, ~above),
            "=": (never, ~(above | below)),
            "!": (above | below, ~never),
        }
        return cases[condition.rel_op[0]]


def _sine(u: Interval) -> Interval:
    def reaches(phase: float) -> Any:
        slack = 1e-9 * (1 + np.abs(u.low) + np.abs(u.high))
        return ~(
            np.floor((u.high + slack - phase) / (2 * np.pi)) < (u.low - slack - phase) / (2 * np.pi)
        )

    a, b = np.sin(u.low), np.sin(u.high)
    low, high = (
        np.where(reaches(-np.pi / 2), -1, np.minimum(a, b)),
        np.where(reaches(np.pi / 2), 1, np.maximum(a, b)),
    )
    return _outward(low, high, exact_zero=False)


def ball(e: sp.Expr, point: Mapping[sp.Expr, arb]) -> arb:
    """An enclosure at Arb's working precision; not finite where `e` is undefined or may jump."""
    if e in point:
        return point[e]
    if e.is_Rational:
        return arb(fmpq(e.p, e.q))
    if e.is_Atom:
        return arb.pi() if e is sp.pi else arb.const_e() if e is sp.E else arb.nan()
    if isinstance(e, sp.Piecewise):
        for value, condition in e.args:
            if (holds := decide(condition, point)) is not False:
                return ball(value, point) if holds else arb.nan()
        return arb.nan()
    first, *rest = (ball(argument, point) for argument in e.args)
    if e.is_Add or e.is_Mul:
        return reduce(arb.__add__ if e.is_Add else arb.__mul__, rest, first)
    if e.is_Pow:
        if first.is_zero() and rest[0] > 0:
            return first
        return (
            reduce(arb.__mul__, [first] * int(e.exp))
            if e.exp.is_Integer and e.exp > 0
            else first ** rest[0]
        )
    value = getattr(first, e.func.__name__)()
    return value if e.func is not sp.floor or value.is_exact() else arb.nan()


def decide(condition: Any, point: Mapping[sp.Expr, arb]) -> bool | None:
    """None where the point may lie on the condition's boundary."""
    if condition is sp.true or condition is sp.false:
        return bool(condition)
    if isinstance(condition, sp.And | sp.Or):
        found, decisive = (
            [decide(part, point) for part in condition.args],
            isinstance(condition, sp.Or),
        )
        return decisive if decisive in found else None if None in found else not decisive
    if not isinstance(condition, sp.Rel):
        return decide(condition.to_nnf(simplify=False), point)
    gap = ball(condition.lhs - condition.rhs, point)
    return bool(condition.func(1 if gap > 0 else -1, 0)) if gap > 0 or gap < 0 else None
