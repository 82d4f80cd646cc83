"""A model at its values: the one place where its formulas become numbers."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import sympy as sp

from isocline.algebra.floats import approximate
from isocline.errors import InputError
from isocline.model import Model
from isocline.model.expressions import is_defined, symbols_in


def evaluator(model: Model, expressions: Sequence[sp.Expr]) -> Callable[[Any, Any], np.ndarray]:
    """A function of the time and the states, which may be arrays, at the model's values."""
    parameters = tuple(symbols_in(expressions) - {*model.states, model.time})
    known = dict(zip(parameters, floats(model, parameters)))

    def evaluate(t: Any, y: Any) -> np.ndarray:
        at = {**known, model.time: t, **dict(zip(model.states, y))}
        columns = [approximate(e, at) for e in expressions]
        return np.array(np.broadcast_arrays(*columns, t, *y)[: len(expressions)], float)

    return evaluate


def floats(model: Model, parameters: tuple[sp.Symbol, ...]) -> np.ndarray:
    model.require(parameters)
    return np.array([as_float(model.values[p]) for p in parameters])


def as_float(value: sp.Expr) -> float:
    try:
        return value.p / value.q if value.is_Rational else float(value)
    except (TypeError, OverflowError):
        raise InputError(
            f"the value {value!s:.40} is not a real number that a float can hold"
        ) from None


def at_values(model: Model, but: Sequence[sp.Symbol] = ()) -> dict[sp.Symbol, sp.Expr]:
    """The equations with numbers for the parameters."""
    model.require(symbols_in(model.rhs) - {*model.states, model.time, *but})
    values = {p: value for p, value in model.values.items() if p not in but}
    try:
        rates = {x: sp.sympify(rate.xreplace(values)) for x, rate in model.equations.items()}
    except TypeError:
        rates = {model.states[0]: sp.nan}
    if not all(map(is_defined, rates.values())):
        raise InputError(
            "at these parameter values the model divides by zero or is not real",
            "Check the values.",
        )
    return rates
