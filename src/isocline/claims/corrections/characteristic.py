"""A model and an equilibrium -> the characteristic polynomial there, by its diagonal blocks.

Coefficients run from the constant up.
"""

from collections.abc import Mapping, Sequence

import sympy as sp

from isocline import budget
from isocline.algebra.matrices import blocks
from isocline.claims.corrections.forms import jacobian_of
from isocline.model import Model
from isocline.model.expressions import substituted
from isocline.symbolic.stability import at_rest, characteristic_in_entries

_MOST_TERMS = 20_000  # enough for a full block of 7 states, whose polynomial has 13,700


def factors_at(
    model: Model, point: Mapping[sp.Symbol, sp.Expr], shortened: bool
) -> list[list[sp.Expr]]:
    """The polynomial of each block. `shortened`: with the equilibrium's equations used."""
    return _factors(model, tuple(point.items()), shortened)


def product(factors: Sequence[Sequence[sp.Expr]]) -> list[sp.Expr]:
    """With no coefficient multiplied out."""
    total = [sp.S.One]
    for factor in factors:
        summands: list[list[sp.Expr]] = [[] for _ in range(len(total) + len(factor) - 1)]
        for j, b in enumerate(factor):
            for i, a in enumerate(total):
                summands[i + j].append(a * b)
        total = [sp.Add(*terms) for terms in summands]
    return total


@budget.cached
def _factors(
    model: Model, coordinates: tuple[tuple[sp.Symbol, sp.Expr], ...], shortened: bool
) -> list[list[sp.Expr]]:
    matrix, point = jacobian_of(model), dict(coordinates)
    if shortened and point:
        matrix = at_rest(matrix, model.equations, point)
    else:
        matrix = matrix.applyfunc(lambda e: substituted(e, point))

    # Each entry is a name while the determinant is expanded, so that it keeps its form.
    names, entries = matrix.tolist(), {}
    for row in names:
        for j, entry in enumerate(row):
            if entry != 0:
                row[j] = sp.Dummy()
                entries[row[j]] = entry

    factors = []
    for block in blocks([[name != 0 for name in row] for row in names]):
        lower = characteristic_in_entries(
            [[names[i][j] for j in block] for i in block], longest=_MOST_TERMS
        )
        if not lower:
            raise budget.OverBudget
        factors.append([*(c.xreplace(entries) for c in reversed(lower)), sp.S.One])
    return factors
