"""A model -> its functional responses that are not linear in the prey.

A functional response is the loss of prey per predator (Holling 1959). They are told from the form
of the terms alone, which is good enough to choose what to draw.
"""

from dataclasses import dataclass

import sympy as sp

from isocline.model import Model
from isocline.model.expressions import symbols_in
from isocline.symbolic.tidy import shapes


@dataclass(frozen=True)
class Response:
    prey: sp.Symbol
    predator: sp.Symbol
    loss: sp.Expr
    """Of prey, per unit of predator."""


def responses(model: Model) -> list[Response]:
    """Those whose parameters all have values."""
    return [
        Response(prey, predator, -coefficient * shape / predator)
        for prey, rate in model.equations.items()
        for shape, coefficient in _losses(model, rate).items()
        for predator in _predators(model, prey, shape)
    ]


def _losses(model: Model, rate: sp.Expr) -> dict[sp.Expr, sp.Expr]:
    """The coefficient of each negative term, by its shape in the states."""
    known = {*model.states, *model.values}
    return {
        shape: coefficient
        for shape, coefficient in shapes(rate, model.states).items()
        if coefficient.could_extract_minus_sign() and symbols_in([coefficient * shape]) <= known
    }


def _predators(model: Model, prey: sp.Symbol, shape: sp.Expr) -> list[sp.Symbol]:
    """The states that a loss of this shape is proportional to, and that depend on the prey."""
    if not shape.has(prey) or _is_proportional(shape, prey):
        return []
    return [y for y in model.states if _is_proportional(shape, y) and model.equations[y].has(prey)]


def _is_proportional(shape: sp.Expr, x: sp.Symbol) -> bool:
    return not (shape / x).has(x)
