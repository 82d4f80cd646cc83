"""When a disease-free state is stable in the absence of disease.

This is condition (A5) of van den Driessche and Watmough (2002).
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import sympy as sp

from isocline.algebra.matrices import blocks, characteristic, echelon, hurwitz_matrix
from isocline.algebra.ring import Ratio, Ring, to_rational
from isocline.budget import OverBudget, cap
from isocline.model.calculus import derivative
from isocline.model.expressions import is_defined, substituted
from isocline.symbolic.conservation import Law, reduced
from isocline.symbolic.premises import Premises, Requirement

_MAX_WORK = 2e6


class Criterion(NamedTuple):
    """Where the requirements hold, the eigenvalues other than `zeros` have negative real parts."""

    requirements: tuple[Requirement, ...]
    zeros: int
    """How many eigenvalues are zero for all parameters."""
    is_sufficient: bool
    """False at a centre, and where a part of the criterion could not be worked out."""


def criterion(
    equations: Mapping[sp.Symbol, sp.Expr],
    infected: Sequence[sp.Symbol],
    conserved: Sequence[Law],
    point: Mapping[sp.Symbol, sp.Expr],
    premises: Premises,
) -> Criterion:
    """Among the states with no infected and the same totals."""
    zeros = dict.fromkeys(infected, sp.S.Zero)
    rates = {x: substituted(e, zeros) for x, e in equations.items() if x not in infected}
    weights = [[w for x, w in zip(equations, law.weights) if x in rates] for law in conserved]
    jacobian = reduced(
        [[substituted(derivative(e, y), point) for y in rates] for e in rates.values()],
        [Law(dependent, tuple(row)) for dependent, row in echelon(weights).items()],
        to_rational,
    )
    entries = [entry for row in jacobian for entry in row]
    if not all(map(is_defined, entries)):
        return Criterion((), 0, False)
    ring = Ring((), entries)
    try:
        matrix = [[ring.ratio(entry) for entry in row] for row in jacobian]
    except ZeroDivisionError:
        return Criterion((), 0, False)
    parts = []
    for block in blocks(matrix):
        try:
            with cap(_MAX_WORK):
                parts.append(
                    _of_block(ring, [[matrix[i][j] for j in block] for i in block], premises)
                )
        except OverBudget:
            parts.append(Criterion((), 0, False))
    return Criterion(
        tuple(requirement for part in parts for requirement in part.requirements),
        sum(part.zeros for part in parts),
        all(part.is_sufficient for part in parts),
    )


def _of_block(ring: Ring, block: list[list[Ratio]], premises: Premises) -> Criterion:
    polynomial = characteristic(block, Ratio.of(ring.one))
    while not polynomial[-1]:
        polynomial.pop()
    order = len(polynomial) - 1
    quantities = polynomial[1:]
    # The rightmost eigenvalue of a cooperative block is real (Perron and Frobenius), so positive
    # coefficients are enough. Otherwise Liénard and Chipart add every second Hurwitz determinant.
    if order > 2 and not _is_cooperative(ring, block, premises):
        for size in range(order - 1, 1, -2):
            quantities.append(minor(hurwitz_matrix(polynomial, size, Ratio.of(ring.zero))))
    requirements = [Requirement(ring.factored(q)) for q in quantities if q]
    return Criterion(tuple(requirements), len(block) - order, all(quantities))


def _is_cooperative(ring: Ring, block: list[list[Ratio]], premises: Premises) -> bool:
    off_diagonal = [e for i, row in enumerate(block) for j, e in enumerate(row) if i != j and e]
    return all(premises.sign(ring.factored(e), strict=False) > 0 for e in off_diagonal)


def minor(matrix: Sequence[Sequence[Ratio]]) -> Ratio:
    """The determinant of a matrix of rational functions."""
    return (-1) ** len(matrix) * characteristic(matrix, matrix[0][0] ** 0)[-1]
