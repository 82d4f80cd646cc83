"""Equilibria and their stability at many parameter values, in floating point with error bounds.

The kernel reads polynomials from tables, so it is compiled once for all models. Wherever a sign
is within its error bound it gives up on that point, which the exact solver then takes.
"""

from typing import Any, NamedTuple

import numpy as np
from numba import njit

_EPS = 4.5e-16
_SAFETY = 2.0
_jit = njit(nogil=True, error_model="numpy", cache=True)
_inlined = njit(nogil=True, error_model="numpy", forceinline=True)


class Tables(NamedTuple):
    """Ranges are pairs of neighbours in a list of starts; -1 is no polynomial."""

    term_starts: np.ndarray
    coefficients: np.ndarray
    factor_starts: np.ndarray
    factors: np.ndarray
    """variable * width + exponent."""
    width: int
    guards: np.ndarray
    links: np.ndarray
    """Rows: variable, first coefficient, degree, is positive, polynomial to check."""
    chains: np.ndarray
    """Rows: first link, last link, face, is generic."""
    face_starts: np.ndarray
    blocks: np.ndarray
    """Rows: size, and the first of its rows' polynomials: for each row a denominator, then entries.
    """
    states: int


@_inlined
def _assign(powers: Any, width: int, v: int, value: float, error: float) -> None:
    """powers[0] holds each power of each variable, and powers[1] its relative error."""
    power = 1.0
    for e in range(1, width):
        power *= value
        powers[0, v * width + e], powers[1, v * width + e] = power, e * (error + _EPS)


@_inlined
def _evaluate(tables: Any, powers: Any, k: int) -> tuple[float, float]:
    total = bound = 0.0
    for i in range(tables[0][k], tables[0][k + 1]):
        term, error = tables[1][i], 2 * _EPS
        for j in range(tables[2][i], tables[2][i + 1]):
            term *= powers[0, tables[3][j]]
            error += powers[1, tables[3][j]]
        total += term
        bound += abs(term) * error + _EPS * abs(total)
    return total, _SAFETY * bound


@_inlined
def _horner(table: Any, row: int, degree: int, x: float) -> tuple[float, float]:
    value = slope = 0.0
    for k in range(degree, -1, -1):
        value, slope = value * x + table[row, k], slope * x + value
    return value, slope


@_inlined
def _root(
    table: Any, row: int, degree: int, low: float, high: float, is_rising: bool, tolerance: float
) -> float:
    x, last = np.sqrt(low * high), high
    for _ in range(200):
        value, slope = _horner(table, row, degree, x)
        low, high = (x, high) if (value < 0) == is_rising else (low, x)
        step = value / slope
        if abs(step) <= tolerance * x:
            return x - step
        if not (low < x - step < high and 3 * abs(step) < abs(last)):
            step = x - np.sqrt(low * high)
        x, last = x - step, step
        if high - low <= _EPS * high:
            break
    return x


@_jit
def _positive_roots(
    table: Any, errors: Any, degree: int, turns: Any, out: Any, at: int, sign: float
) -> int:
    """Of table[0], into out[:, at:] with relative errors, times `sign`; the new count, or -1 if
    unsure.

    The roots of each derivative separate those of the one before. Descartes' rule says where to
    start.
    """
    top = 0
    while True:
        changes, previous = 0, 0.0
        for k in range(degree - top + 1):
            changes += table[top, k] * previous < 0
            previous = table[top, k] if table[top, k] != 0 else previous
        if changes <= 1:
            break
        for k in range(degree - top):
            table[top + 1, k] = table[top, k + 1] * (k + 1)
        top += 1
    largest = 0.0
    for k in range(degree + 1):
        if abs(table[0, k]) <= errors[0, k] and errors[0, k] > 0:
            return -1
        largest = max(largest, abs(table[0, k]))
    if changes == 0 and top == 0:
        return at
    low, high, count = abs(table[0, 0]) / (2 * largest), 2 * largest / abs(table[0, degree]), 0
    for row in range(top, -1, -1):
        left, isolated = low, 0
        before = _horner(table, row, degree - row, low)[0]
        for k in range(count + 1):
            right = turns[(row + 1) % 2, k] if k < count else high
            after = (
                _horner(table, row, degree - row, right)[0]
                if k < count or high < 1e12
                else table[0, degree]
            )
            if row == 0 and k < count and not abs(after) > _horner(errors, 0, degree, right)[0]:
                return -1
            if (before < 0) != (after < 0):
                turns[row % 2, isolated] = _root(
                    table, row, degree - row, left, right, before < 0, 1e-6 if row else 1e-10
                )
                isolated += 1
            left, before = right, after
        count = isolated
    for k in range(count):
        x = turns[0, k]
        value, slope = _horner(table, 0, degree, x)
        out[0, at + k], out[1, at + k] = (
            sign * x,
            (abs(value) + _horner(errors, 0, degree, x)[0]) / abs(slope * x),
        )
        if not out[1, at + k] < 1e-5:
            return -1
    return at + count


@_inlined
def _roots(
    tables: Any, powers: Any, link: Any, table: Any, errors: Any, turns: Any, out: Any
) -> int:
    degree = -1
    for k in range(link[2] + 1):
        value, error = _evaluate(tables, powers, link[1] + k)
        if degree >= 0 or error > 0:  # a root at zero belongs to another face
            degree += 1
            table[0, degree], errors[0, degree] = value, error + _EPS * link[2] * abs(value)
    while degree >= 0 and errors[0, degree] == 0:
        degree -= 1
    if degree < 0 or not (
        abs(table[0, 0]) > errors[0, 0] and abs(table[0, degree]) > errors[0, degree]
    ):
        return -1
    if degree <= 1:
        out[0, 0] = -table[0, 0] / table[0, degree]
        out[1, 0] = errors[0, 0] / abs(table[0, 0]) + errors[0, degree] / abs(table[0, degree])
        if degree == 0 or (link[3] and out[0, 0] < 0):
            return 0
        return 1 if out[1, 0] < 1e-3 else -1
    count = _positive_roots(table, errors, degree, turns, out, 0, 1.0)
    if count >= 0 and not link[3]:
        for k in range(1, degree + 1, 2):
            table[0, k] = -table[0, k]
        count = _positive_roots(table, errors, degree, turns, out, count, -1.0)
    return count


@_inlined
def _add_product(
    total: float, bound: float, a: float, da: float, b: float, db: float
) -> tuple[float, float]:
    total += a * b
    return total, bound + abs(a) * db + da * (abs(b) + db) + _EPS * (abs(a * b) + abs(total))


@_jit
def _hurwitz(a: Any, n: int, work: Any) -> int:
    """1 if a[0] is stable, 0 if unstable, -1 if the errors a[1] leave doubt.
    Berkowitz, then Routh.
    """
    c, factor, column, spare = 0, 2, 4, 6  # rows of `work`, each followed by its errors
    work[c, 0], work[c + 1, 0] = 1.0, 0.0
    for k in range(n):
        work[factor, 0], work[factor + 1, 0], work[factor, 1], work[factor + 1, 1] = (
            1.0,
            0.0,
            -a[0, k, k],
            a[1, k, k],
        )
        for i in range(k):
            work[column, i], work[column + 1, i] = a[0, i, k], a[1, i, k]
        for step in range(k):
            for i in range(0 if step < k - 1 else k, k + 1):
                total = bound = 0.0
                for j in range(k):
                    total, bound = _add_product(
                        total, bound, a[0, i, j], a[1, i, j], work[column, j], work[column + 1, j]
                    )
                work[spare, i], work[spare + 1, i] = total, bound
            work[factor, step + 2], work[factor + 1, step + 2] = -work[spare, k], work[spare + 1, k]
            column, spare = spare, column
        for i in range(k + 1, -1, -1):
            total = bound = 0.0
            for j in range(min(i, k) + 1):
                total, bound = _add_product(
                    total,
                    bound,
                    work[factor, i - j],
                    work[factor + 1, i - j],
                    work[c, j],
                    work[c + 1, j],
                )
            work[c, i], work[c + 1, i] = total, bound
    for k in range(1, n + 1):
        if work[c, k] < -work[c + 1, k]:
            return 0
    for k in range(1, n + 1):
        pivot, doubt = work[c, k], work[c + 1, k]
        if not pivot > 2 * doubt:
            return 0 if pivot < -doubt else -1
        ratio = work[c, k - 1] / pivot
        spread = 2 * (work[c + 1, k - 1] + ratio * doubt) / pivot
        for j in range(k + 1, n, 2):
            work[c, j], work[c + 1, j] = _add_product(
                work[c, j], work[c + 1, j], -ratio, spread, work[c, j + 1], work[c + 1, j + 1]
            )
    return 1


@_inlined
def _stability(tables: Any, powers: Any, face: int, matrix: Any, work: Any) -> int:
    verdict = 1
    for block in range(tables[8][face], tables[8][face + 1]):
        n, k = tables[9][block, 0], tables[9][block, 1]
        for i in range(n):
            below, doubt = _evaluate(tables, powers, k + i * (n + 1))
            if not abs(below) > 1e3 * doubt:
                return -1
            for j in range(n):
                value, error = _evaluate(tables, powers, k + i * (n + 1) + j + 1)
                matrix[0, i, j], matrix[1, i, j] = (
                    value / below,
                    (error + abs(value / below) * doubt) / abs(below),
                )
        own = _hurwitz(matrix, n, work)
        if own == 0:
            return 0
        verdict = min(verdict, own)
    return verdict


@_jit
def solve_all(tables: Any, values: Any, points: Any, labels: Any, is_unsure: Any) -> int:
    """Fill `points` with equilibria and `labels` with their row of `values`, face and stability."""
    width, guards, links, chains, n = tables[4], tables[5], tables[6], tables[7], tables[10]
    size = max(2, links[:, 2].max() + 1 if len(links) else 0)
    powers, state = np.zeros((2, (n + values.shape[1]) * width)), np.zeros(n)
    table, errors, turns = np.zeros((size, size)), np.zeros((1, size)), np.zeros((2, size))
    roots, left = np.zeros((n + 1, 2, size)), np.zeros(n + 1, np.int64)
    matrix, work = np.zeros((2, n, n)), np.zeros((8, n + 2))
    row = 0
    for point in range(len(values)):
        for v in range(values.shape[1]):
            _assign(powers, width, n + v, values[point, v], _EPS)
        first_row, is_sure = row, True
        for k in guards:
            value, error = _evaluate(tables, powers, k)
            is_sure &= abs(value) > error
        for chain in range(len(chains)):
            first, depth, level, is_new = (
                chains[chain, 0],
                chains[chain, 1] - chains[chain, 0],
                0,
                True,
            )
            state[:] = 0.0
            while level >= 0 and is_sure:
                if level == depth:
                    stable = _stability(tables, powers, chains[chain, 2], matrix, work)
                    is_sure = stable >= 0 and chains[chain, 3] == 1 and row < len(points)
                    if is_sure:
                        for v in range(n):
                            points[row, v] = state[v]
                        labels[row, 0], labels[row, 1], labels[row, 2] = (
                            point,
                            chains[chain, 2],
                            stable,
                        )
                        row += 1
                    level, is_new = level - 1, False
                    continue
                link = links[first + level]
                if is_new:
                    left[level] = _roots(tables, powers, link, table, errors, turns, roots[level])
                    is_sure, is_new = left[level] >= 0, False
                if left[level] <= 0:
                    level -= 1
                    continue
                left[level] -= 1
                state[link[0]] = roots[level, 0, left[level]]
                _assign(powers, width, link[0], state[link[0]], roots[level, 1, left[level]])
                value, error = _evaluate(tables, powers, link[4]) if link[4] >= 0 else (0.0, 0.0)
                if abs(value) <= error:
                    level, is_new = level + 1, True
        is_unsure[point] = not is_sure
        row = row if is_sure else first_row
    return row
