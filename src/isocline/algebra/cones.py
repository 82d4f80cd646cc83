"""Columns and a target -> weights, none negative, with sum(weight * column) = target.

HiGHS finds in floating point which columns to use, and their weights are then solved exactly.
A column is sparse: it maps the name of a row, such as a monomial, to its entry.
"""

import math
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import SupportsFloat, TypeVar

import numpy as np
from flint import fmpq

from isocline import budget
from isocline.algebra.matrices import echelon
from isocline.algebra.structures import InField

RowName = TypeVar("RowName", bound=Hashable)

_COLUMN_COST = 1000  # in the budget's units of work, for one column of a linear programme
_NOISE = 1e-13  # a weight below this is the rounding error of a zero, in rows scaled to 1
# Statuses of SciPy's linprog.
_OPTIMAL = 0
_LIMIT_REACHED = 1


def combination(
    columns: Sequence[Mapping[RowName, fmpq]],
    target: Mapping[RowName, fmpq],
    cost: Sequence[float] | None = None,
) -> dict[int, fmpq] | None:
    """Exact weights by column, all positive; None if the search gives none."""
    used = support(columns, target, cost)
    if used is None:
        return None
    weights = weights_on({k: columns[k] for k in used}, target, fmpq(0))
    if weights is None or any(weight < 0 for weight in weights.values()):
        return None
    return weights


def support(
    columns: Sequence[Mapping[RowName, SupportsFloat]],
    target: Mapping[RowName, SupportsFloat],
    cost: Sequence[float] | None = None,
) -> dict[int, float] | None:
    """The positive weights, in floats, at a cheapest vertex; None if there is no vertex."""
    from scipy.optimize import linprog
    from scipy.sparse import coo_array

    rows = {name: i for i, name in enumerate(_row_names([target, *columns]))}
    if not rows or not columns:
        if any(target.values()):
            return None
        return {}
    budget.spend(_COLUMN_COST * len(columns))
    wanted = np.array([float(target.get(name, 0)) for name in rows])
    # HiGHS has absolute tolerances, so each row is scaled to a target of size 1.
    scale = np.where(wanted != 0, np.abs(wanted), 1.0)
    entries, entry_rows, entry_columns = [], [], []
    for j, column in enumerate(columns):
        for name, entry in column.items():
            entries.append(float(entry))
            entry_rows.append(rows[name])
            entry_columns.append(j)
    scaled = np.array(entries) / scale[entry_rows]
    matrix = coo_array((scaled, (entry_rows, entry_columns)), shape=(len(rows), len(columns)))
    if cost is None:
        cost = [1.0] * len(columns)
    # The simplex method ends at a vertex, whose columns are independent.
    options = {"time_limit": budget.remaining()}
    outcome = linprog(cost, A_eq=matrix, b_eq=wanted / scale, method="highs-ds", options=options)
    if outcome.status == _LIMIT_REACHED:
        budget.spend(math.inf)  # raises OverBudget, and tells the caches
    if outcome.status != _OPTIMAL:
        return None
    return {j: weight for j, weight in enumerate(outcome.x) if weight > _NOISE}


def weights_on(
    columns: Mapping[int, Mapping[RowName, InField]],
    target: Mapping[RowName, InField],
    zero: InField,
    cost: Callable[[InField], int] = lambda x: 0,
) -> dict[int, InField] | None:
    """The weights that are not zero, of any sign and in any field; None if there is no solution.

    A weight that the equations leave free is taken as zero. `cost` ranks the pivots.
    """
    augmented = [*columns.values(), target]
    rows = []
    for name in _row_names([target, *columns.values()]):
        rows.append([column.get(name, zero) for column in augmented])
    rows.sort(key=lambda row: sum(map(bool, row)))  # sparse rows fill the others in least
    reduced = echelon(rows, cost)
    if len(columns) in reduced:  # a pivot in the target's column reads 0 = 1
        return None
    weights = {k: reduced[j][-1] for j, k in enumerate(columns) if j in reduced}
    return {k: weight for k, weight in weights.items() if weight}


def _row_names(columns: Iterable[Mapping[RowName, object]]) -> list[RowName]:
    return list(dict.fromkeys(name for column in columns for name in column))
