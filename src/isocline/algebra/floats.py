"""A SymPy expression, and floats or arrays for its symbols -> its value in floating point.

It serves searches and plots, never a verdict. Where an expression is undefined, its value is NaN
or infinite, and nothing is raised.
"""

import operator
from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any, TypeAlias

import numpy as np
import sympy as sp

Floats: TypeAlias = Any
"""A number, a truth value, or an array of either. NumPy has no one type for all that broadcasts."""

_JOINS: dict[type, Callable[[Floats, Floats], Floats]] = {
    sp.Add: operator.add,
    sp.Mul: operator.mul,
    sp.Pow: np.power,
    sp.Max: np.maximum,
    sp.Min: np.minimum,
    sp.And: np.logical_and,
    sp.Or: np.logical_or,
    sp.Lt: np.less,
    sp.Le: np.less_equal,
    sp.Gt: np.greater,
    sp.Ge: np.greater_equal,
    sp.Eq: np.equal,
    sp.Ne: np.not_equal,
}
# Every other function has the same name in SymPy and in NumPy.
_NUMPY_NAMES = {"ITE": "where", "Not": "logical_not", "Abs": "abs"}


def approximate(e: sp.Basic, known: dict[sp.Basic, Floats]) -> Floats:
    """`known` holds the symbols' values, and gathers those of the subexpressions."""
    with np.errstate(all="ignore"):
        return _value(e, known)


def _value(e: sp.Basic, known: dict[sp.Basic, Floats]) -> Floats:
    if e in known:
        return known[e]
    if e.is_Atom:
        value = _constant(e)
    elif isinstance(e, sp.Piecewise):
        conditions = [np.asarray(_value(condition, known), bool) for _, condition in e.args]
        branches = [_value(branch, known) for branch, _ in e.args]
        value = np.select(conditions, branches, np.nan)
    else:
        value = combined(e, [_value(argument, known) for argument in e.args])
    known[e] = value
    return value


def _constant(atom: sp.Basic) -> Floats:
    """NaN for a symbol without a value, and for a number that is not real."""
    if atom.is_Boolean:
        return np.float64(bool(atom))
    if atom.is_extended_real:
        return np.float64(float(atom))
    return np.float64(np.nan)


def combined(e: sp.Basic, arguments: Sequence[Floats]) -> Floats:
    """The top operation of `e`, on these values of its arguments."""
    if e.func in _JOINS:
        return reduce(_JOINS[e.func], arguments)
    name = e.func.__name__
    return getattr(np, _NUMPY_NAMES.get(name, name))(*arguments)
