"""The functions that a formula may call: a name and its arguments -> SymPy."""

from collections.abc import Callable, Sequence

import sympy as sp

from isocline.errors import InputError
from isocline.model import expressions

FUNCTIONS: dict[str, Callable[..., sp.Expr]] = {
    **expressions.FUNCTIONS,
    "ln": sp.log,
    "arcsin": sp.asin,
    "arccos": sp.acos,
    "arctan": sp.atan,
    "abs": sp.Abs,
    "sign": sp.sign,
    "sqrt": lambda u: expressions.raised(u, sp.S.Half),
    "log10": lambda u: sp.log(u, 10),
    "heaviside": sp.Heaviside,
    # To evaluate these, SymPy would compare every pair of arguments, which is slow.
    "min": lambda u, *others: sp.Min(u, *others, evaluate=False),
    "max": lambda u, *others: sp.Max(u, *others, evaluate=False),
    "if": lambda condition, yes, no: sp.Piecewise((yes, condition), (no, True)),
}
WITH_SEVERAL_ARGUMENTS = ("min", "max", "if")


def applied(name: str, arguments: Sequence[sp.Basic]) -> sp.Expr:
    for argument in arguments:
        # A tower exp(exp(exp(9))) has too many digits to be evaluated, even for its sign.
        is_tower = name == "exp" and argument.is_number and argument.has(sp.exp)
        if is_tower or argument.has(sp.zoo, sp.nan):
            raise InputError(f"the argument of {name} is undefined or too large")
    try:
        return FUNCTIONS[name](*arguments)
    except (TypeError, ValueError):
        raise InputError(f"{name} cannot take these arguments", "Check how many it has.") from None
