"""Non-negative combinations: HiGHS finds which columns to use, and the weights are
solved exactly.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from flint import fmpq

from isocline import budget
from isocline.algebra.matrices import echelon

Column = Mapping[Any, Any]


def support(
    columns: Sequence[Column], target: Column, cost: Sequence[float] | None = None
) -> dict[int, float] | None:
    """The weights, in floats, of a cheapest vertex of: sum(weight * column) =
    target, weight >= 0.
    """
    from scipy.optimize import linprog
    from scipy.sparse import coo_array

    rows = {
        key: k
        for k, key in enumerate(
            dict.fromkeys(key for column in (target, *columns) for key in column)
        )
    }
    if not rows or not columns:
        return None if any(target.values()) else {}
    budget.spend(1000 * len(columns))
    i, j, values = zip(
        *((rows[key], k, float(x)) for k, column in enumerate(columns) for key, x in column.items())
    )
    wanted = np.array([float(target.get(key, 0)) for key in rows])
    scale = np.where(wanted != 0, np.abs(wanted), 1.0)
    matrix = coo_array((np.array(values) / scale[list(i)], (i, j)), shape=(len(rows), len(columns)))
    costs = np.ones(len(columns)) if cost is None else cost
    found = linprog(
        costs,
        A_eq=matrix,
        b_eq=wanted / scale,
        method="highs-ds",
        options={"time_limit": budget.remaining()},
    )
    return {k: x for k, x in enumerate(found.x) if x > 1e-13} if found.status == 0 else None


def weights_on(
    columns: Mapping[int, Column], target: Column, zero: Any, cost: Any = lambda x: 0
) -> dict[int, Any] | None:
    """Weights in any field with sum(weight * column) = target; those left free are zero."""
    keys = dict.fromkeys(key for column in (target, *columns.values()) for key in column)
    rows = [[column.get(key, zero) for column in (*columns.values(), target)] for key in keys]
    solved = echelon(sorted(rows, key=lambda row: sum(map(bool, row))), cost)
    if len(columns) in solved:
        return None
    return {k: solved[j][-1] for j, k in enumerate(columns) if j in solved and solved[j][-1]}


def combination(
    columns: Sequence[Column], target: Column, cost: Sequence[float] | None = None
) -> dict[int, fmpq] | None:
    """Exact weights, all positive, or None."""
    used = support(columns, target, cost)
    found = None if used is None else weights_on({k: columns[k] for k in used}, target, fmpq(0))
    return found if found is not None and all(x > 0 for x in found.values()) else None
