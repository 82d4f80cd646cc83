"""A SymPy expression in floating point, over arrays: for searches and plots, never
for a verdict.
"""

import operator
from functools import reduce
from typing import Any

import numpy as np
import sympy as sp

_JOINS: dict[Any, Any] = {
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


def approximate(e: sp.Basic, known: dict[Any, Any]) -> Any:
    """`known` holds the symbols' values, and gathers those of the subexpressions."""
    with np.errstate(all="ignore"):
        return _value(e, known)


def _value(e: sp.Basic, known: dict[Any, Any]) -> Any:
    if e not in known:
        if e.is_Atom:
            known[e] = np.float64(
                bool(e) if e.is_Boolean else float(e) if e.is_extended_real else np.nan
            )
        elif isinstance(e, sp.Piecewise):
            tests, values = zip(*((_value(c, known), _value(v, known)) for v, c in e.args))
            known[e] = np.select([np.asarray(test, bool) for test in tests], values, np.nan)
        else:
            known[e] = combined(e, [_value(argument, known) for argument in e.args])
    return known[e]


def combined(e: sp.Basic, arguments: list[Any]) -> Any:
    """The top operation of `e`, on these values of its arguments."""
    if e.func in _JOINS:
        return reduce(_JOINS[e.func], arguments)
    name = {"ITE": "where", "Not": "logical_not", "Abs": "abs"}.get(
        e.func.__name__, e.func.__name__
    )
    return getattr(np, name)(*arguments)
