"""Equations that no search has got through -> some of their roots, with every state present.

A local search from scattered starts proposes them, and interval Newton steps prove them.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress

import numpy as np
import sympy as sp
from flint import arb

from isocline import budget
from isocline.model import Model
from isocline.model.evaluation import evaluator
from isocline.steady_states.newton import Enclosure, RestEquations, is_among

Box = Mapping[sp.Symbol, tuple[float, float]]
"""The least and the greatest value of each state."""

# The starts scatter more and more widely about the model's own: the last by two powers of ten.
_STARTS, _STARTS_PER_DECADE = 30, 15
_SIGNS = (1, 1, -1)  # for a real state: the sign of its own start is the likelier
_EVALUATIONS = 80  # a local search that needs more is not closing in on a regular root


def guessed_roots(rest: RestEquations, box: Box, known: Sequence[Enclosure]) -> list[Enclosure]:
    """Roots inside the box, other than the known ones: those that the budget allows."""
    low, high = np.array([box[x] for x in rest.states]).T
    roots: list[Enclosure] = []
    with suppress(budget.OverBudget):
        for start in _scattered_starts(rest.model, low, high):
            budget.spend()
            root = _root_from(rest, start, low, high)
            if root is not None and not is_among(root, [*known, *roots]):
                roots.append(root)
    return roots


def _scattered_starts(model: Model, low: np.ndarray, high: np.ndarray) -> Iterator[np.ndarray]:
    centre = np.array([_size(model, x) for x in model.states])
    draw = np.random.default_rng(0)
    for attempt in range(_STARTS):
        signs = np.where(low < 0, draw.choice(_SIGNS, len(low)), 1)
        factors = 10 ** draw.normal(0, attempt / _STARTS_PER_DECADE, len(low))
        yield np.clip(centre * signs * factors, low, high)


def _size(model: Model, state: sp.Symbol) -> float:
    """Its start, if that is a number other than zero."""
    start = model.initial.get(state, sp.S.One).xreplace(model.values)
    if start.is_number and float(start) != 0:
        return float(start)
    return 1.0


def _root_from(
    rest: RestEquations, start: np.ndarray, low: np.ndarray, high: np.ndarray
) -> Enclosure | None:
    from scipy.optimize import least_squares

    residuals = evaluator(rest.model, rest.equations)
    slopes = evaluator(rest.model, [e for row in rest.slopes for e in row])
    try:
        with np.errstate(all="ignore"):
            fit = least_squares(
                lambda y: residuals(0.0, y),
                start,
                lambda y: slopes(0.0, y).reshape(-1, len(y)),
                (low, high),
                x_scale="jac",
                max_nfev=_EVALUATIONS,
            )
        root = rest.root_near([arb(x) for x in fit.x], rest.states)
    except (ValueError, np.linalg.LinAlgError):  # the search left the domain of the equations
        return None
    if root is not None and all(a < x < b for a, x, b in zip(low, root, high)):
        return root
    return None
