"""XPPAUT's operators and functions, in SymPy. For XPPAUT, true is 1 and false is 0."""

import operator
from collections.abc import Callable

import sympy as sp

from isocline.model.expressions import FUNCTIONS, raised


def _indicator(condition: sp.Basic) -> sp.Expr:
    return sp.Piecewise((1, condition), (0, True))


def as_condition(value: sp.Expr) -> sp.Basic:
    """That `value` is not zero. For an indicator, this is the condition that it was made from."""
    if isinstance(value, sp.Piecewise) and [piece.expr for piece in value.args] == [1, 0]:
        return value.args[0].cond
    return sp.Ne(value, 0)


OPERATORS: dict[str, Callable[[sp.Expr, sp.Expr], sp.Expr]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": raised,
    "**": raised,
    "<": lambda a, b: _indicator(sp.Lt(a, b)),
    "<=": lambda a, b: _indicator(sp.Le(a, b)),
    ">": lambda a, b: _indicator(sp.Gt(a, b)),
    ">=": lambda a, b: _indicator(sp.Ge(a, b)),
    "==": lambda a, b: _indicator(sp.Eq(a, b)),
    "!=": lambda a, b: _indicator(sp.Ne(a, b)),
    "&": lambda a, b: _indicator(sp.And(as_condition(a), as_condition(b))),
    "|": lambda a, b: _indicator(sp.Or(as_condition(a), as_condition(b))),
}
BUILT_IN: dict[str, Callable[..., sp.Expr]] = {
    **FUNCTIONS,
    "ln": sp.log,
    "log10": lambda u: sp.log(u, 10),
    "sqrt": lambda u: raised(u, sp.S.Half),
    "abs": sp.Abs,
    "sign": sp.sign,
    "max": lambda u, v: sp.Max(u, v, evaluate=False),
    "min": lambda u, v: sp.Min(u, v, evaluate=False),
    "flr": sp.floor,
    "ceil": sp.ceiling,
    "mod": lambda u, v: u - v * sp.floor(u / v),
    "heav": lambda u: _indicator(u >= 0),
    "not": lambda u: _indicator(sp.Not(as_condition(u))),
    # The half-angle formula. It is 0/0 on the negative real axis.
    "atan2": lambda v, u: 2 * sp.atan(v / (sp.sqrt(u**2 + v**2) + u)),
}
