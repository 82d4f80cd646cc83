"""A model at its values: the one place where its formulas become numbers."""

from collections.abc import Callable, Sequence

import numpy as np
import sympy as sp

from isocline.algebra.floats import Floats, approximate
from isocline.errors import InputError
from isocline.model import Model
from isocline.model.expressions import is_defined, symbols_in


def evaluator(
    model: Model, expressions: Sequence[sp.Expr]
) -> Callable[[Floats, Floats], np.ndarray]:
    """A function of the time and the states, which may be arrays, with a row for each formula."""
    parameters = tuple(symbols_in(expressions) - {*model.states, model.time})
    known = dict(zip(parameters, floats(model, parameters)))

    def evaluate(t: Floats, y: Floats) -> np.ndarray:
        at = {**known, model.time: t, **dict(zip(model.states, y))}
        rows = [approximate(e, at) for e in expressions]
        # With t and y among them, even a constant row takes their shape.
        return np.array(np.broadcast_arrays(*rows, t, *y)[: len(rows)], float)

    return evaluate


def floats(model: Model, parameters: tuple[sp.Symbol, ...]) -> np.ndarray:
    """The values of these parameters, in this order."""
    model.require(parameters)
    return np.array([as_float(model.values[p]) for p in parameters])


def as_float(value: sp.Expr) -> float:
    try:
        if value.is_Rational:
            return value.p / value.q  # rounded once, and it raises where float() gives infinity
        return float(value)
    except (TypeError, OverflowError):
        raise InputError(
            f"the value {value!s:.40} is not a real number that a float can hold"
        ) from None


def at_values(model: Model, but: Sequence[sp.Symbol] = ()) -> dict[sp.Symbol, sp.Expr]:
    """The equations with exact numbers for the parameters, except those in `but`."""
    model.require(symbols_in(model.rhs) - {*model.states, model.time, *but})
    values = {p: value for p, value in model.values.items() if p not in but}
    try:
        rates = {x: sp.sympify(rate.xreplace(values)) for x, rate in model.equations.items()}
    except TypeError:  # a condition compares 0/0
        raise _undefined() from None
    if not all(map(is_defined, rates.values())):
        raise _undefined()
    return rates


def _undefined() -> InputError:
    return InputError(
        "at these parameter values the model divides by zero or is not real", "Check the values."
    )
