"""A disease-free state -> the inequalities under which it is stable in the absence of disease.

This is condition (A5) of van den Driessche and Watmough (2002).
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import permutations

import sympy as sp

from isocline.algebra.matrices import blocks, characteristic, hurwitz_matrix
from isocline.algebra.ring import Ratio, Ring, to_rational
from isocline.budget import OverBudget, cap
from isocline.model.calculus import jacobian
from isocline.model.expressions import is_defined, substituted
from isocline.symbolic.conservation import Law, reduced, solved_for
from isocline.symbolic.field import Equations, Point
from isocline.symbolic.premises import Premises, Requirement

_BLOCK_WORK = 2e6  # a second of the budget; the conditions of a larger block could not be read


@dataclass(frozen=True)
class Criterion:
    """Where the requirements hold, the eigenvalues other than `zeros` have negative real parts."""

    requirements: tuple[Requirement, ...]
    zeros: int
    """How many eigenvalues are zero for all parameters."""
    is_sufficient: bool
    """False at a centre, and where a part of the criterion could not be worked out."""


_UNKNOWN = Criterion(requirements=(), zeros=0, is_sufficient=False)


def criterion(
    equations: Equations,
    infected: Sequence[sp.Symbol],
    conserved: Sequence[Law],
    point: Point,
    premises: Premises,
) -> Criterion:
    """Among the states with no infected and the same totals."""
    slopes = _jacobian_without_disease(equations, infected, conserved, point)
    entries = [entry for row in slopes for entry in row]
    if not all(map(is_defined, entries)):
        return _UNKNOWN
    ring = Ring((), entries)
    try:
        matrix = [list(map(ring.ratio, row)) for row in slopes]
    except ZeroDivisionError:
        return _UNKNOWN
    parts = [_within_budget(ring, submatrix(matrix, block), premises) for block in blocks(matrix)]
    return Criterion(
        tuple(requirement for part in parts for requirement in part.requirements),
        sum(part.zeros for part in parts),
        all(part.is_sufficient for part in parts),
    )


def _jacobian_without_disease(
    equations: Equations, infected: Sequence[sp.Symbol], conserved: Sequence[Law], point: Point
) -> list[list[sp.Expr]]:
    zeros = dict.fromkeys(infected, sp.S.Zero)
    rates = {x: substituted(e, zeros) for x, e in equations.items() if x not in infected}
    slopes = [[substituted(e, point) for e in row] for row in jacobian(rates.values(), rates)]
    healthy = [i for i, x in enumerate(equations) if x in rates]
    weights = [[law.weights[i] for i in healthy] for law in conserved]
    return reduced(slopes, solved_for(weights, range(len(healthy))), to_rational)


def _within_budget(ring: Ring, block: list[list[Ratio]], premises: Premises) -> Criterion:
    try:
        with cap(_BLOCK_WORK):
            return _of_block(ring, block, premises)
    except OverBudget:
        return _UNKNOWN


def _of_block(ring: Ring, block: list[list[Ratio]], premises: Premises) -> Criterion:
    polynomial = characteristic(block, Ratio.of(ring.one))
    while not polynomial[-1]:
        polynomial.pop()
    degree = len(polynomial) - 1
    quantities = polynomial[1:]
    # The rightmost eigenvalue of a cooperative block is real (Perron and Frobenius), so positive
    # coefficients are enough. Otherwise Liénard and Chipart add every second Hurwitz determinant.
    if degree > 2 and not _is_cooperative(ring, block, premises):
        for order in range(degree - 1, 1, -2):
            quantities.append(minor(hurwitz_matrix(polynomial, order, Ratio.of(ring.zero))))
    requirements = tuple(Requirement(ring.factored(q)) for q in quantities if q)
    return Criterion(requirements, zeros=len(block) - degree, is_sufficient=all(quantities))


def _is_cooperative(ring: Ring, block: list[list[Ratio]], premises: Premises) -> bool:
    off_diagonal = [block[i][j] for i, j in permutations(range(len(block)), 2)]
    return all(premises.sign(ring.factored(e), strict=False) > 0 for e in off_diagonal if e)


def submatrix(matrix: Sequence[Sequence[Ratio]], indices: Sequence[int]) -> list[list[Ratio]]:
    """The principal one, in these rows and columns."""
    return [[matrix[i][j] for j in indices] for i in indices]


def minor(matrix: Sequence[Sequence[Ratio]]) -> Ratio:
    """The determinant of a matrix of rational functions."""
    one = matrix[0][0] ** 0
    return (-1) ** len(matrix) * characteristic(matrix, one)[-1]
