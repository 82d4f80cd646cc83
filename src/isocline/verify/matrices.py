"""Determinants of matrices of terms, and the conditions of Routh and Hurwitz."""

from collections.abc import Sequence
from functools import cache

from isocline.verify.refusal import TooLarge
from isocline.verify.terms import ONE, ZERO, Term, add

Matrix = Sequence[Sequence[Term]]
MAX_MINORS = 5000  # enough for a dense matrix of 12 rows, which has 2^12


def pencil(a: Matrix, b: Matrix) -> list[Term]:
    """The coefficients of det(a + s b), by Laplace's expansion. The entries must be defined."""
    n = len(a)

    @cache
    def minor(columns: tuple[int, ...]) -> list[Term]:
        if not columns:
            return [ONE]
        if minor.cache_info().currsize > MAX_MINORS:
            raise TooLarge("a determinant is too large")
        i = n - len(columns)
        powers: list[list[Term]] = [[] for _ in range(len(columns) + 1)]
        for place, j in enumerate(columns):
            for shift, entry in enumerate((a[i][j], b[i][j])):
                if entry.is_zero:
                    continue
                signed = -entry if place % 2 else entry
                for k, c in enumerate(minor(columns[:place] + columns[place + 1 :])):
                    if c is not ZERO:
                        powers[k + shift].append(signed * c)
        return [add(*summands) for summands in powers]

    return minor(tuple(range(n)))


def determinant(matrix: Matrix) -> Term:
    return pencil(matrix, [[ZERO] * len(matrix)] * len(matrix))[0]


def characteristic(matrix: Matrix) -> list[Term]:
    """The coefficients of det(s I - matrix)."""
    n = len(matrix)
    identity = [[ONE if i == j else ZERO for j in range(n)] for i in range(n)]
    return pencil([[-entry for entry in row] for row in matrix], identity)


def hurwitz(monic: Sequence[Term]) -> list[Term]:
    """All roots have negative real parts if and only if these are positive.

    They are Hurwitz's determinants, with the constant coefficient in place of the last.
    """
    n = len(monic) - 1
    falling = dict(enumerate(reversed(monic)))
    determinants = [
        determinant([[falling.get(2 * j - i + 1, ZERO) for j in range(size)] for i in range(size)])
        for size in range(1, n)
    ]
    return [*determinants, monic[0]]
