"""Determinants, characteristic polynomials and linear systems, over any exact ring or field.

A matrix is a sequence of rows.
"""

from collections.abc import Callable, Sequence
from functools import cache
from typing import TypeAlias

from isocline.algebra.polynomials import Poly, multiply
from isocline.algebra.ring import Ratio
from isocline.algebra.structures import Entry, InField, InRing
from isocline.budget import spend

Matrix: TypeAlias = Sequence[Sequence[Entry]]

_MINOR_COST = 100  # for each term of a minor, which is stored and multiplied many times over


def determinant(matrix: Matrix[Poly], one: Poly) -> Poly:
    """Laplace's expansion with the minors remembered: no division, and zeros cost nothing."""

    @cache
    def minor(columns: tuple[int, ...]) -> Poly:
        """Of these columns, and as many of the last rows."""
        if not columns:
            return one
        row = matrix[len(matrix) - len(columns)]
        total = 0 * one
        for k, j in enumerate(columns):
            if not row[j].is_zero():
                total += (-1) ** k * multiply(row[j], minor(columns[:k] + columns[k + 1 :]))
        spend(_MINOR_COST * len(total))
        return total

    return minor(tuple(range(len(matrix))))


def characteristic(matrix: Matrix[InRing], one: InRing) -> list[InRing]:
    """The coefficients of det(sI - matrix) from the leading 1, without division (Berkowitz 1984).

    The polynomial of each leading block is a Toeplitz matrix times that of the block before.
    """
    zero = one - one
    falling = [one]
    for k in range(len(matrix)):
        spend()
        toeplitz = _toeplitz_column(matrix, k, one)
        falling = [_dot(toeplitz[i::-1], falling, zero) for i in range(k + 2)]
    return falling


def _toeplitz_column(matrix: Matrix[InRing], k: int, one: InRing) -> list[InRing]:
    """1, -a, -R C, -R A C, -R A^2 C, ..., where the block that ends at row k is [A C; R a]."""
    zero = one - one
    entries = [one, -matrix[k][k]]
    column = [matrix[i][k] for i in range(k)]
    for exponent in range(k):
        if exponent:
            column = [_dot(matrix[i], column, zero) for i in range(k)]
        entries.append(-_dot(matrix[k], column, zero))
    return entries


def _dot(row: Sequence[InRing], column: Sequence[InRing], zero: InRing) -> InRing:
    """As far as the shorter goes."""
    return sum((a * b for a, b in zip(row, column)), zero)


def hurwitz_matrix(coefficients: Sequence[Entry], size: int, zero: Entry) -> list[list[Entry]]:
    """Its leading block of that size, for coefficients from the highest power."""
    at = dict(enumerate(coefficients))
    return [[at.get(2 * j - i + 1, zero) for j in range(size)] for i in range(size)]


def blocks(pattern: Matrix[object]) -> list[list[int]]:
    """The diagonal blocks of the block-triangular form: indices that reach one another.

    Index i leads to j where that entry is true. The closure is Warshall's (1962).
    """
    indices = range(len(pattern))
    reach = [{j for j in indices if i == j or pattern[i][j]} for i in indices]
    for k in indices:
        for reached in reach:
            if k in reached:
                reached.update(reach[k])
    components = {tuple(j for j in sorted(reach[i]) if i in reach[j]) for i in indices}
    return [list(component) for component in sorted(components)]


def echelon(
    rows: Matrix[InField], cost: Callable[[InField], int] = lambda x: 0
) -> dict[int, list[InField]]:
    """The reduced echelon form, as its rows by pivot column. Each pivot is one of least cost."""
    if not rows:
        return {}
    waiting = [list(row) for row in rows]
    reduced: dict[int, list[InField]] = {}
    for j in range(len(rows[0])):
        spend()
        candidates = [k for k, row in enumerate(waiting) if row[j]]
        if not candidates:
            continue
        cheapest = min(candidates, key=lambda k: cost(waiting[k][j]))
        pivot_row = waiting.pop(cheapest)
        _divide(pivot_row, pivot_row[j])
        for row in (*waiting, *reduced.values()):
            if row[j]:
                _subtract(row, row[j], pivot_row)
        reduced[j] = pivot_row
    return reduced


def _divide(row: list[InField], divisor: InField) -> None:
    for j, x in enumerate(row):
        if x:
            row[j] = x / divisor


def _subtract(row: list[InField], multiple: InField, other: list[InField]) -> None:
    for j, y in enumerate(other):
        if y:
            row[j] = row[j] - multiple * y


def cleared(rows: Matrix[Ratio]) -> list[list[Poly]]:
    """Each row times its common denominator: minors keep their zeros."""
    return [_cleared_row(row) for row in rows]


def _cleared_row(row: Sequence[Ratio]) -> list[Poly]:
    common = row[0].den
    for entry in row:
        common = multiply(common, entry.den / entry.den.gcd(common))
    return [entry.num * (common / entry.den) for entry in row]
