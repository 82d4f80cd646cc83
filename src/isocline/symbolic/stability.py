"""Equations -> their Jacobian as it is printed; a matrix -> the conditions of Routh and Hurwitz."""

from collections.abc import Sequence
from contextlib import suppress

import sympy as sp

from isocline import budget
from isocline.algebra.matrices import determinant, hurwitz_matrix
from isocline.algebra.polynomials import coefficients
from isocline.algebra.ring import Ring
from isocline.model.calculus import derivative
from isocline.model.expressions import substituted
from isocline.symbolic.field import Equations, Point
from isocline.symbolic.tidy import has_only_minus_signs, size, tidy

_EXPLICIT_HURWITZ = 6  # the largest degree whose determinants are short enough to write out
_LONGEST_CHARACTERISTIC = 400  # terms; a full matrix of order 5 has 326, and one of order 6, 1957
_WORK_PER_TERM = 2500  # of the characteristic polynomial: leaves room for the minors on the way
_WORTH_OF_A_SIGN = 3  # symbols that a diagonal entry may grow by, to show that it is negative
_ONE_DIGIT = 9  # in a larger matrix, J_111 could mean two entries


def short_derivative(e: sp.Expr, x: sp.Symbol, variables: Sequence[sp.Symbol]) -> sp.Expr:
    """de/dx term by term, so that each functional response stays one fraction."""
    terms = [tidy(derivative(term, x), variables) for term in sp.Add.make_args(e) if term.has(x)]
    return tidy(sp.Add(*terms), variables)


def jacobian(equations: Equations) -> sp.Matrix:
    """In the short form that is printed. For computing, `model.calculus.jacobian` is quicker."""
    states = tuple(equations)
    entries = [short_derivative(rate, x, states) for rate in equations.values() for x in states]
    return sp.Matrix(len(states), len(states), entries)


def at_rest(matrix: sp.Matrix, equations: Equations, point: Point) -> sp.Matrix:
    """The Jacobian `matrix` at an equilibrium, shortened by the equilibrium equations."""
    stars = tuple(value for value in point.values() if value != 0)
    resting = matrix.applyfunc(lambda e: tidy(substituted(e, point), stars))
    for i, (x, rate) in enumerate(equations.items()):
        if point[x] == 0 or resting[i, i] == 0:
            continue
        # With x' = x g, the diagonal entry is g + x dg/dx, and g is zero where x is present.
        terms = [tidy(x * derivative(term / x, x), (x,)) for term in sp.Add.make_args(rate)]
        without_growth = tidy(substituted(sp.Add(*terms), point), stars)
        longest = size(resting[i, i])
        if has_only_minus_signs(without_growth):
            longest += _WORTH_OF_A_SIGN
        if size(without_growth) <= longest:
            resting[i, i] = without_growth
    return resting


def entry_name(stem: str, i: int, j: int, n: int) -> sp.Symbol:
    """For row i and column j, counted from 0, of a matrix of order n."""
    if n > _ONE_DIGIT:
        return sp.Symbol(f"{stem}_{i + 1},{j + 1}")
    return sp.Symbol(f"{stem}_{i + 1}{j + 1}")


def entry_names(matrix: sp.Matrix, stem: str) -> sp.Matrix:
    """The matrix with a name in the place of each entry that is not zero."""

    def name(i: int, j: int) -> sp.Expr:
        if matrix[i, j] == 0:
            return sp.S.Zero
        return entry_name(stem, i, j, matrix.rows)

    return sp.Matrix(matrix.rows, matrix.cols, name)


def coefficient_names(stem: str, n: int) -> tuple[sp.Symbol, ...]:
    return tuple(sp.Symbol(f"{stem}{k}") for k in range(1, n + 1))


def characteristic_in_entries(
    names: Sequence[Sequence[sp.Expr]], longest: int = _LONGEST_CHARACTERISTIC
) -> tuple[sp.Expr, ...]:
    """a_1 ... a_n of det(sI - J), for a matrix of symbols and zeros; () if they are too long."""
    ring = Ring([sp.Dummy()], [e for row in names for e in row])
    matrix = [[-ring.poly(e) for e in row] for row in names]
    for i, row in enumerate(matrix):
        row[i] = row[i] + ring.gens[0]
    with suppress(budget.OverBudget), budget.cap(_WORK_PER_TERM * longest):
        polynomial = determinant(matrix, ring.one)
        if len(polynomial) <= longest:
            *lower, _ = coefficients(polynomial, 0)
            return tuple(ring.expanded(c) for c in reversed(lower))
    return ()


@budget.cached
def hurwitz_determinants(a: tuple[sp.Symbol, ...]) -> tuple[sp.Expr, ...]:
    """Delta_1 ... Delta_n of s^n + a_1 s^(n-1) + ... + a_n."""
    ring = Ring(a)
    polynomial = [ring.one, *ring.gens]
    return tuple(
        ring.factored(determinant(hurwitz_matrix(polynomial, order, ring.zero), ring.one))
        for order in range(1, len(a) + 1)
    )


def hurwitz_conditions(a: tuple[sp.Symbol, ...]) -> tuple[sp.Expr, ...]:
    """All roots lie in the left half-plane if and only if these are positive (Hurwitz 1895).

    The last is a_n, since Delta_n = a_n Delta_(n-1). Long determinants are only named.
    """
    if len(a) > _EXPLICIT_HURWITZ:
        return (*coefficient_names("Delta", len(a) - 1), a[-1])
    return (*hurwitz_determinants(a)[:-1], a[-1])
