"""A Plan and many points of parameters -> their equilibria and stability, in floating point.

Every number carries a running error bound, to first order (Higham, Accuracy and Stability of
Numerical Algorithms, section 3.3). Wherever a sign is within its bound the kernel gives up on that
point, and leaves it to the exact solver.

The polynomials come from tables, so the kernel is compiled once for all models. It is one file
because Numba's cache does not notice a change in another. Importing it imports Numba.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numba import njit

from isocline.steady_states.tables import Plan, Tables

# The kernel allocates nothing, so Numba need not count references (`_nrt`). Counting them in each
# small function would double its time.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_jit = njit(no_cpython_wrapper=True, **_OPTIONS)
_inlined = njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)


def _entry(function: Callable[..., int]) -> Callable[..., int]:
    """Its code is kept on disk, if Numba finds a folder that it can write in."""
    try:
        return njit(cache=True, **_OPTIONS)(function)
    except RuntimeError:
        return njit(**_OPTIONS)(function)


_EPS = 4.5e-16  # charged to each operation: four times the unit roundoff
_SAFETY = 2.0  # covers the terms of second order, while relative errors are small
# Relative errors above these are too large for first-order bounds to be trusted further on.
_MAX_LINEAR_ROOT_ERROR = 1e-3
_MAX_ROOT_ERROR = 1e-5  # tighter, because it is itself an estimate, from the slope
_DENOMINATOR_MARGIN = 1e3  # times its error
# Newton's last step, relative; the error is about its square. A turning point only has to separate.
_ROOT_STEP, _TURN_STEP = 1e-10, 1e-6
_MAX_ITERATIONS = 200  # bisecting the logarithm alone would need about 60
_FAR = 1e12  # a power of more may overflow, so the leading coefficient gives the sign there

_VALUE, _ERROR = 0, 1  # an index of each array that holds numbers with their bounds
_UNSURE = -1  # in place of a count, a degree or a verdict
_UNSTABLE, _STABLE = 0, 1


@dataclass(frozen=True, eq=False)
class Solutions:
    """A row for each equilibrium, in the order of the points."""

    points: np.ndarray
    """The number of the point that it belongs to."""
    states: np.ndarray
    is_stable: np.ndarray
    """Otherwise it is unstable."""
    unsure: np.ndarray
    """The numbers of the points that were given up. They have no rows."""


def solve_at(plan: Plan, values: np.ndarray) -> Solutions:
    """`values` has a row for each point, and a column for each parameter of the plan."""
    room = len(values) * plan.most_equilibria
    points, is_stable = np.empty(room, np.int64), np.empty(room, bool)
    states = np.empty((room, plan.tables.states))
    is_unsure = np.empty(len(values), bool)
    scratch = _scratch(plan.tables, values.shape[1])
    rows = _solve_all(plan.tables, scratch, values, points, states, is_stable, is_unsure)
    return Solutions(points[:rows], states[:rows], is_stable[:rows], np.flatnonzero(is_unsure))


# Polynomials in several variables, from the tables.


@_inlined
def _assign(powers: np.ndarray, width: int, v: int, value: float, error: float) -> None:
    """Store each power of the variable v. Errors are relative, here and in `powers`."""
    power = 1.0
    for n in range(1, width):
        power *= value
        powers[_VALUE, v * width + n] = power
        powers[_ERROR, v * width + n] = n * (error + _EPS)


@_inlined
def _evaluate(tables: Tables, powers: np.ndarray, polynomial: int) -> tuple[float, float]:
    """Its value and a bound on the absolute error."""
    total = bound = 0.0
    for i in range(tables.term_starts[polynomial], tables.term_starts[polynomial + 1]):
        term, error = tables.coefficients[i], 2 * _EPS
        for j in range(tables.factor_starts[i], tables.factor_starts[i + 1]):
            term *= powers[_VALUE, tables.factors[j]]
            error += powers[_ERROR, tables.factors[j]]
        total += term
        bound += abs(term) * error + _EPS * abs(total)
    return total, _SAFETY * bound


# Real roots in one variable. Row k of `derivatives` has the coefficients of the k-th derivative,
# from the constant up. The one row of `errors` has the bounds for row 0.


@_inlined
def _horner(rows: np.ndarray, row: int, degree: int, x: float) -> tuple[float, float]:
    value = slope = 0.0
    for k in range(degree, -1, -1):
        slope = slope * x + value
        value = value * x + rows[row, k]
    return value, slope


@_inlined
def _sign_changes(derivatives: np.ndarray, row: int, degree: int) -> int:
    changes, previous = 0, 0.0
    for k in range(degree + 1):
        if derivatives[row, k] * previous < 0:
            changes += 1
        if derivatives[row, k] != 0:
            previous = derivatives[row, k]
    return changes


@_inlined
def _differentiate(derivatives: np.ndarray, degree: int) -> int:
    """Until Descartes' rule of signs allows at most one positive root. Gives that row."""
    row = 0
    while _sign_changes(derivatives, row, degree - row) > 1:
        for k in range(degree - row):
            derivatives[row + 1, k] = derivatives[row, k + 1] * (k + 1)
        row += 1
    return row


@_inlined
def _root_between(
    derivatives: np.ndarray, row: int, degree: int, low: float, high: float, is_rising: bool
) -> float:
    """Newton's method; where it strays or is slow, bisection of the logarithm."""
    tolerance = _TURN_STEP if row else _ROOT_STEP
    x, last_step = np.sqrt(low * high), high
    for _ in range(_MAX_ITERATIONS):
        value, slope = _horner(derivatives, row, degree, x)
        if (value < 0) == is_rising:
            low = x
        else:
            high = x
        step = value / slope
        if abs(step) <= tolerance * x:
            return x - step
        # Far from all roots Newton's steps shrink by a half at best, and a third tells that apart.
        if not (low < x - step < high and 3 * abs(step) < abs(last_step)):
            step = x - np.sqrt(low * high)
        x, last_step = x - step, step
        if high - low <= _EPS * high:
            break
    return x


@_inlined
def _roots_between_turns(
    derivatives: np.ndarray,
    errors: np.ndarray,
    row: int,
    degree: int,
    low: float,
    high: float,
    turns: np.ndarray,
    count: int,
) -> int:
    """Replace the `count` roots of the next row, in `turns`, by those of this row. Gives how many.

    By Rolle's theorem there is at most one between neighbouring turns.
    """
    roots, left = 0, low
    before, _ = _horner(derivatives, row, degree - row, low)
    turns[count] = high
    for k in range(count + 1):
        right = turns[k]
        if k == count and not high < _FAR:
            after = derivatives[0, degree]
        else:
            after, _ = _horner(derivatives, row, degree - row, right)
        if row == 0 and k < count and not abs(after) > _horner(errors, 0, degree, right)[0]:
            return _UNSURE  # there may be a double root
        if (before < 0) != (after < 0):
            turns[roots] = _root_between(derivatives, row, degree - row, left, right, before < 0)
            roots += 1
        left, before = right, after
    return roots


@_jit
def _positive_roots(
    derivatives: np.ndarray, errors: np.ndarray, degree: int, turns: np.ndarray
) -> int:
    """Of row 0, into `turns`. Gives how many."""
    largest = 0.0
    for k in range(degree + 1):
        if errors[0, k] > 0 and abs(derivatives[0, k]) <= errors[0, k]:
            return _UNSURE
        largest = max(largest, abs(derivatives[0, k]))
    if _sign_changes(derivatives, 0, degree) == 0:
        return 0
    # Cauchy's bounds on the size of a root.
    low = abs(derivatives[0, 0]) / (2 * largest)
    high = 2 * largest / abs(derivatives[0, degree])
    count = 0
    for row in range(_differentiate(derivatives, degree), -1, -1):
        count = _roots_between_turns(derivatives, errors, row, degree, low, high, turns, count)
    return count


@_inlined
def _add_roots(
    derivatives: np.ndarray,
    errors: np.ndarray,
    degree: int,
    turns: np.ndarray,
    sign: float,
    roots: np.ndarray,
    known: int,
) -> int:
    """Put the positive roots, times `sign`, after the `known` ones. Gives the new count."""
    count = _positive_roots(derivatives, errors, degree, turns)
    if count == _UNSURE:
        return _UNSURE
    for k in range(count):
        x = turns[k]
        value, slope = _horner(derivatives, 0, degree, x)
        error = (abs(value) + _horner(errors, 0, degree, x)[0]) / abs(slope * x)
        if not error < _MAX_ROOT_ERROR:
            return _UNSURE
        roots[_VALUE, known + k], roots[_ERROR, known + k] = sign * x, error
    return known + count


@_inlined
def _linear_root(
    derivatives: np.ndarray, errors: np.ndarray, is_positive: bool, roots: np.ndarray
) -> int:
    constant, slope = derivatives[0, 0], derivatives[0, 1]
    x = -constant / slope
    if is_positive and x < 0:
        return 0
    error = errors[0, 0] / abs(constant) + errors[0, 1] / abs(slope)
    if not error < _MAX_LINEAR_ROOT_ERROR:
        return _UNSURE
    roots[_VALUE, 0], roots[_ERROR, 0] = x, error
    return 1


@_inlined
def _load_link(
    tables: Tables, powers: np.ndarray, link: np.void, derivatives: np.ndarray, errors: np.ndarray
) -> int:
    """Its polynomial at the variables assigned so far, into row 0. Gives the degree.

    Coefficients that are exactly zero are cut off at both ends: a root at zero belongs to another
    face.
    """
    degree = -1
    for k in range(link["degree"] + 1):
        value, error = _evaluate(tables, powers, link["coefficients"] + k)
        if degree >= 0 or error > 0:
            degree += 1
            derivatives[0, degree] = value
            errors[0, degree] = error + _EPS * link["degree"] * abs(value)  # with Horner's own
    while degree >= 0 and errors[0, degree] == 0:
        degree -= 1
    if degree < 0:
        return _UNSURE
    if abs(derivatives[0, 0]) > errors[0, 0] and abs(derivatives[0, degree]) > errors[0, degree]:
        return degree
    return _UNSURE


@_inlined
def _feasible_roots(
    derivatives: np.ndarray,
    errors: np.ndarray,
    degree: int,
    is_positive: bool,
    turns: np.ndarray,
    roots: np.ndarray,
) -> int:
    """Of row 0, into `roots` with their relative errors. Gives how many."""
    if degree == 0:
        return 0
    if degree == 1:
        return _linear_root(derivatives, errors, is_positive, roots)
    count = _add_roots(derivatives, errors, degree, turns, 1.0, roots, 0)
    if is_positive or count == _UNSURE:
        return count
    for k in range(1, degree + 1, 2):  # p(-x)
        derivatives[0, k] = -derivatives[0, k]
    return _add_roots(derivatives, errors, degree, turns, -1.0, roots, count)


# Stability. These are the rows of `work`, each followed by a row of its absolute errors.
_CHARACTERISTIC, _FACTOR, _COLUMN, _NEXT_COLUMN = 0, 2, 4, 6
_WORK_ROWS = 8


@_inlined
def _add_product(
    total: float, bound: float, a: float, a_error: float, b: float, b_error: float
) -> tuple[float, float]:
    """total + a b, and its bound."""
    total += a * b
    rounding = _EPS * (abs(a * b) + abs(total))
    return total, bound + abs(a) * b_error + a_error * (abs(b) + b_error) + rounding


@_inlined
def _get(work: np.ndarray, row: int, k: int) -> tuple[float, float]:
    return work[row, k], work[row + _ERROR, k]


@_inlined
def _put(work: np.ndarray, row: int, k: int, value: float, error: float) -> None:
    work[row, k], work[row + _ERROR, k] = value, error


@_inlined
def _row_times_column(
    matrix: np.ndarray, i: int, size: int, work: np.ndarray, column: int
) -> tuple[float, float]:
    total = bound = 0.0
    for j in range(size):
        entry, error = _get(work, column, j)
        total, bound = _add_product(
            total, bound, matrix[_VALUE, i, j], matrix[_ERROR, i, j], entry, error
        )
    return total, bound


@_inlined
def _berkowitz_factor(matrix: np.ndarray, k: int, work: np.ndarray) -> None:
    """1, -a, -R C, -R A C, ..., where the leading block of size k + 1 is [[A, C], [R, a]]."""
    _put(work, _FACTOR, 0, 1.0, 0.0)
    _put(work, _FACTOR, 1, -matrix[_VALUE, k, k], matrix[_ERROR, k, k])
    column, next_column = _COLUMN, _NEXT_COLUMN
    for i in range(k):
        _put(work, column, i, matrix[_VALUE, i, k], matrix[_ERROR, i, k])
    for power in range(k):
        total, bound = _row_times_column(matrix, k, k, work, column)
        _put(work, _FACTOR, power + 2, -total, bound)
        if power < k - 1:
            for i in range(k):
                total, bound = _row_times_column(matrix, i, k, work, column)
                _put(work, next_column, i, total, bound)
            column, next_column = next_column, column


@_inlined
def _characteristic(matrix: np.ndarray, size: int, work: np.ndarray) -> None:
    """The coefficients of det(sI - matrix) from the leading 1, by Berkowitz (1984)."""
    _put(work, _CHARACTERISTIC, 0, 1.0, 0.0)
    for k in range(size):
        _berkowitz_factor(matrix, k, work)
        for i in range(k + 1, -1, -1):  # a convolution, in place
            total = bound = 0.0
            for j in range(min(i, k) + 1):
                a, a_error = _get(work, _FACTOR, i - j)
                b, b_error = _get(work, _CHARACTERISTIC, j)
                total, bound = _add_product(total, bound, a, a_error, b, b_error)
            _put(work, _CHARACTERISTIC, i, total, bound)


@_inlined
def _routh(work: np.ndarray, degree: int) -> int:
    """Routh's criterion. His table overwrites the coefficients, two rows interleaved."""
    for k in range(1, degree + 1):
        coefficient, error = _get(work, _CHARACTERISTIC, k)
        if coefficient < -error:
            return _UNSTABLE
    for k in range(1, degree + 1):
        pivot, doubt = _get(work, _CHARACTERISTIC, k)
        if pivot < -doubt:
            return _UNSTABLE
        if not pivot > 2 * doubt:
            return _UNSURE
        above, above_error = _get(work, _CHARACTERISTIC, k - 1)
        ratio = above / pivot
        ratio_error = 2 * (above_error + ratio * doubt) / pivot  # the true pivot is over half of it
        for j in range(k + 1, degree, 2):
            total, bound = _get(work, _CHARACTERISTIC, j)
            below, below_error = _get(work, _CHARACTERISTIC, j + 1)
            total, bound = _add_product(total, bound, -ratio, ratio_error, below, below_error)
            _put(work, _CHARACTERISTIC, j, total, bound)
    return _STABLE


@_jit
def _matrix_stability(matrix: np.ndarray, size: int, work: np.ndarray) -> int:
    _characteristic(matrix, size, work)
    return _routh(work, size)


@_inlined
def _load_block(tables: Tables, powers: np.ndarray, block: np.void, matrix: np.ndarray) -> bool:
    """False if a denominator is too near zero."""
    size = block["size"]
    for i in range(size):
        denominator = block["entries"] + i * (size + 1)
        below, doubt = _evaluate(tables, powers, denominator)
        if not abs(below) > _DENOMINATOR_MARGIN * doubt:
            return False
        for j in range(size):
            above, error = _evaluate(tables, powers, denominator + 1 + j)
            matrix[_VALUE, i, j] = above / below
            matrix[_ERROR, i, j] = (error + abs(above / below) * doubt) / abs(below)
    return True


@_inlined
def _stability(
    tables: Tables, powers: np.ndarray, face: int, matrix: np.ndarray, work: np.ndarray
) -> int:
    """One unstable block decides, even if another is in doubt."""
    verdict = _STABLE
    for k in range(tables.block_starts[face], tables.block_starts[face + 1]):
        block = tables.blocks[k]
        if not _load_block(tables, powers, block, matrix):
            return _UNSURE
        own = _matrix_stability(matrix, block["size"], work)
        if own == _UNSTABLE:
            return _UNSTABLE
        if own == _UNSURE:
            verdict = _UNSURE
    return verdict


# The equilibria of each point.


class _Scratch(NamedTuple):
    """Allocated once for all points."""

    powers: np.ndarray
    state: np.ndarray
    roots: np.ndarray
    """Of each link of the chain at hand."""
    untried: np.ndarray
    """How many of each link's roots."""
    derivatives: np.ndarray
    errors: np.ndarray
    turns: np.ndarray
    matrix: np.ndarray
    work: np.ndarray


def _scratch(tables: Tables, parameters: int) -> _Scratch:
    n, terms = tables.states, tables.highest_degree + 1
    return _Scratch(
        powers=np.zeros((2, (n + parameters) * tables.width)),
        state=np.zeros(n),
        roots=np.zeros((n, 2, terms)),
        untried=np.zeros(n, np.int64),
        derivatives=np.zeros((terms, terms)),
        errors=np.zeros((1, terms)),
        turns=np.zeros(terms),
        matrix=np.zeros((2, n, n)),
        work=np.zeros((_WORK_ROWS, n + 2)),
    )


@_inlined
def _guards_hold(tables: Tables, powers: np.ndarray) -> bool:
    for k in range(len(tables.guards)):
        value, error = _evaluate(tables, powers, tables.guards[k])
        if not abs(value) > error:
            return False
    return True


@_inlined
def _solve_link(tables: Tables, scratch: _Scratch, link: np.void, level: int) -> int:
    """Gives the number of its roots."""
    derivatives, errors = scratch.derivatives, scratch.errors
    degree = _load_link(tables, scratch.powers, link, derivatives, errors)
    if degree == _UNSURE:
        return _UNSURE
    roots = scratch.roots[level]
    return _feasible_roots(derivatives, errors, degree, link["is_positive"], scratch.turns, roots)


@_inlined
def _take_root(tables: Tables, scratch: _Scratch, link: np.void, level: int) -> bool:
    """Assign the next untried root to the link's state. False if it fails the link's check."""
    scratch.untried[level] -= 1
    k, v = scratch.untried[level], link["variable"]
    scratch.state[v] = scratch.roots[level, _VALUE, k]
    _assign(scratch.powers, tables.width, v, scratch.state[v], scratch.roots[level, _ERROR, k])
    if link["check"] < 0:
        return True
    value, error = _evaluate(tables, scratch.powers, link["check"])
    return abs(value) <= error


@_inlined
def _solve_chain(
    tables: Tables,
    scratch: _Scratch,
    chain: np.void,
    states: np.ndarray,
    is_stable: np.ndarray,
    row: int,
) -> int:
    """Write its solutions from `row` on, and give the next free row.

    The search is depth first: each root of a link leads down to the next link.
    """
    scratch.state[:] = 0.0
    level, is_new = 0, True
    while level >= 0:
        if level == chain["length"]:
            verdict = _stability(
                tables, scratch.powers, chain["face"], scratch.matrix, scratch.work
            )
            # A chain that is not generic has solutions only at special points: floats cannot tell.
            if verdict == _UNSURE or not chain["is_generic"] or row == len(states):
                return _UNSURE
            for v in range(tables.states):
                states[row, v] = scratch.state[v]
            is_stable[row] = verdict == _STABLE
            row += 1
            level, is_new = level - 1, False
            continue
        link = tables.links[chain["first_link"] + level]
        if is_new:
            scratch.untried[level] = _solve_link(tables, scratch, link, level)
            is_new = False
        if scratch.untried[level] == _UNSURE:
            return _UNSURE
        if scratch.untried[level] == 0:
            level -= 1
        elif _take_root(tables, scratch, link, level):
            level, is_new = level + 1, True
    return row


@_entry
def _solve_all(
    tables: Tables,
    scratch: _Scratch,
    values: np.ndarray,
    points: np.ndarray,
    states: np.ndarray,
    is_stable: np.ndarray,
    is_unsure: np.ndarray,
) -> int:
    """Fill the last four arrays, and give the number of rows."""
    rows = 0
    for point in range(len(values)):
        for k in range(values.shape[1]):
            _assign(scratch.powers, tables.width, tables.states + k, values[point, k], _EPS)
        end = rows
        if not _guards_hold(tables, scratch.powers):
            end = _UNSURE
        for k in range(len(tables.chains)):
            if end != _UNSURE:
                end = _solve_chain(tables, scratch, tables.chains[k], states, is_stable, end)
        is_unsure[point] = end == _UNSURE
        if end != _UNSURE:
            points[rows:end] = point
            rows = end
    return rows
