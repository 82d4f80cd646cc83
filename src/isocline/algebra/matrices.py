"""Determinants, characteristic polynomials and linear systems, over any exact ring or field."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from isocline.algebra.polynomials import Poly, multiply
from isocline.algebra.ring import Ratio
from isocline.budget import spend

Matrix = Sequence[Sequence[Any]]


def determinant(matrix: Sequence[Sequence[Poly]], one: Poly) -> Poly:
    """By cofactors with the minors remembered: no division, and zeros cost nothing."""

    @cache
    def minor(columns: tuple[int, ...]) -> Poly:
        if not columns:
            return one
        row, total = matrix[len(matrix) - len(columns)], 0 * one
        for k, j in enumerate(columns):
            if not row[j].is_zero():
                total += (-1) ** k * multiply(row[j], minor(columns[:k] + columns[k + 1 :]))
        spend(100 * len(total))
        return total

    return minor(tuple(range(len(matrix))))


def characteristic(matrix: Matrix, one: Any) -> list[Any]:
    """The coefficients of det(sI - matrix) from the leading 1, by Berkowitz's method."""
    zero, found = one - one, [one]
    for k in range(len(matrix)):
        spend()
        column, factors = [matrix[i][k] for i in range(k)], [one, -matrix[k][k]]
        for step in range(k):
            if step:
                column = [sum((a * b for a, b in zip(matrix[i], column)), zero) for i in range(k)]
            factors.append(-sum((a * b for a, b in zip(matrix[k], column)), zero))
        found = [
            sum((factors[i - j] * c for j, c in enumerate(found[: i + 1])), zero)
            for i in range(k + 2)
        ]
    return found


def hurwitz_matrix(coefficients: Sequence[Any], size: int, zero: Any) -> list[list[Any]]:
    """Its leading block of that size, for coefficients from the highest power."""
    at = dict(enumerate(coefficients))
    return [[at.get(2 * j - i + 1, zero) for j in range(size)] for i in range(size)]


def blocks(pattern: Matrix) -> list[list[int]]:
    """The diagonal blocks of the block-triangular form: indices that reach one another."""
    n = len(pattern)
    reach = [{i, *(j for j in range(n) if pattern[i][j])} for i in range(n)]
    for k in range(n):
        reach = [r | reach[k] if k in r else r for r in reach]
    found = {tuple(j for j in sorted(reach[i]) if i in reach[j]) for i in range(n)}
    return [list(block) for block in sorted(found)]


def echelon(rows: Matrix, cost: Callable[[Any], int] = lambda x: 0) -> dict[int, list[Any]]:
    """The reduced echelon form over a field, as its rows by pivot column."""
    waiting = [list(row) for row in rows]
    done: dict[int, list[Any]] = {}
    for j in range(len(rows[0]) if rows else 0):
        spend()
        if candidates := [k for k, row in enumerate(waiting) if row[j]]:
            pivot = waiting.pop(min(candidates, key=lambda k: cost(waiting[k][j])))
            pivot = [x / pivot[j] if x else x for x in pivot]
            for row in (*waiting, *done.values()):
                if scale := row[j]:
                    row[:] = [x - scale * y if y else x for x, y in zip(row, pivot)]
            done[j] = pivot
    return done


def cleared(rows: Sequence[Sequence[Ratio]]) -> list[list[Poly]]:
    """Each row times its common denominator: minors keep their zeros."""
    found = []
    for row in rows:
        common = row[0].den
        for entry in row:
            common = multiply(common, entry.den / entry.den.gcd(common))
        found.append([entry.num * (common / entry.den) for entry in row])
    return found
