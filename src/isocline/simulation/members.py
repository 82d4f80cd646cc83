"""A user's arrays of starts and parameters -> the members of an ensemble, checked."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
import sympy as sp
from numpy.typing import ArrayLike

from isocline.algebra.floats import approximate
from isocline.errors import InputError
from isocline.model import Model
from isocline.model.evaluation import as_float
from isocline.names import find

Arrays: TypeAlias = Mapping[str | sp.Symbol, ArrayLike] | ArrayLike
"""By name, a number or one for each member; or one array, with a row for each member."""
Columns = dict[sp.Symbol, np.ndarray]


@dataclass(frozen=True, eq=False)
class Members:
    starts: np.ndarray
    """(members, states)."""
    values: Columns
    """Of the parameters that differ from the model's: one number, or one for each member."""


def members_of(model: Model, values: Arrays | None, initial: Arrays | None) -> Members:
    """A state that `initial` leaves out has the model's start, at each member's own values."""
    varied = _columns(values, model.parameters, "parameter")
    starts = _columns(initial, model.states, "state")
    missing = [x for x in model.states if x not in starts]
    if missing:
        require_start(model, list(varied), list(starts))
        at = {p: as_float(value) for p, value in model.values.items()} | varied
        starts |= {x: np.asarray(approximate(model.initial[x], at)) for x in missing}
    shapes = [column.shape for column in (*starts.values(), *varied.values())]
    try:
        (count,) = np.broadcast_shapes((1,), *shapes)
    except ValueError:
        raise InputError(
            "the arrays of starts and parameters differ in length",
            "Give one entry for each member.",
        ) from None
    return Members(table([starts[x] for x in model.states], count), varied)


def require_start(
    model: Model, parameters: Sequence[sp.Symbol], states: Sequence[sp.Symbol]
) -> None:
    """Refuse a model that has no start even when these parameters and states are given."""
    model.at(dict.fromkeys(parameters, 1), dict.fromkeys(states, 1)).start()


def table(columns: Sequence[ArrayLike], rows: int) -> np.ndarray:
    """A column that is one number is repeated."""
    filled = np.empty((rows, len(columns)))
    for k, column in enumerate(columns):
        filled[:, k] = column
    return filled


def _columns(given: Arrays | None, symbols: Sequence[sp.Symbol], kind: str) -> Columns:
    if given is None:
        return {}
    try:
        if isinstance(given, Mapping):
            columns = {find(name, symbols, kind): np.asarray(given[name], float) for name in given}
        else:
            rows = np.atleast_2d(np.asarray(given, float))
            columns = dict(zip(symbols, rows.T, strict=True))
    except InputError:  # it is a ValueError too, with a better message
        raise
    except (TypeError, ValueError):
        raise InputError(
            f"the {kind}s are not an array of shape (members, {len(symbols)}), nor arrays by name"
        ) from None
    if any(column.ndim > 1 for column in columns.values()):
        raise InputError(f"each {kind} takes a number, or one number for each member")
    return columns
