"""The quotient ring of an ideal with finitely many zeros -> those zeros, by linear algebra.

The eigenvalues of multiplication by a polynomial are its values at the zeros (Cox, Little and
O'Shea, Using Algebraic Geometry, chapter 2). If a linear form t takes each value once, its powers
are a basis of the quotient, so that every unknown is a polynomial in t.
"""

from __future__ import annotations

from dataclasses import dataclass

from flint import fmpq_mat, fmpq_poly

from isocline.algebra.groebner import WORD_BITS
from isocline.budget import spend


@dataclass(frozen=True)
class Shape:
    """There is one zero for each root t of a square-free polynomial."""

    polynomial: fmpq_poly
    coordinates: list[fmpq_poly]
    """As polynomials in t."""


@dataclass(frozen=True)
class Quotient:
    """The ring as a vector space over Q, of a dimension that is not zero."""

    multiplications: list[fmpq_mat]
    """The matrix of multiplication by each unknown."""
    one: fmpq_mat
    """The polynomial 1, as a column."""

    @property
    def dimension(self) -> int:
        return self.one.nrows()

    def shape(self) -> Shape:
        """By the forms t = x_0 + b x_1 + b^2 x_2 + ..., for b = 2, 3, ..."""
        base = 2
        shape = self._shape_by(base)
        if shape is not None:
            return shape
        # No form will do while a zero is multiple. Once none is, all but finitely many do.
        radical = self._radical()
        while shape is None:
            base += 1
            shape = radical._shape_by(base)
        return shape

    def _shape_by(self, base: int) -> Shape | None:
        """None if the form has a multiple eigenvalue."""
        n = self.dimension
        form = fmpq_mat(n, n)
        for k, multiplication in enumerate(self.multiplications):
            form += multiplication * base**k
        _, denominator = form.numer_denom()
        spend(n**3 * (1 + denominator.bit_length() // WORD_BITS))
        characteristic = form.charpoly()
        if _square_free(characteristic).degree() < n:
            return None
        powers = [self.one]
        while len(powers) < n:
            powers.append(form * powers[-1])
        unknowns = [multiplication * self.one for multiplication in self.multiplications]
        in_powers = _side_by_side(powers).solve(_side_by_side(unknowns))
        return Shape(characteristic, [fmpq_poly(row) for row in in_powers.transpose().tolist()])

    def _radical(self) -> Quotient:
        """Seidenberg's lemma: adjoin the square-free part of each unknown's polynomial."""
        quotient = self
        for k in range(len(self.multiplications)):
            unknown = quotient.multiplications[k]
            nilpotent = _at_matrix(_square_free(unknown.charpoly()), unknown)
            quotient = quotient._modulo(nilpotent)
        return quotient

    def _modulo(self, element: fmpq_mat) -> Quotient:
        """Divided by the multiples of an element, which are the image of its matrix."""
        whole, _ = element.transpose().numer_denom()
        kernel, nullity = whole.nullspace()
        # Its rows vanish on the image, and its pivot columns are a basis of what remains.
        projection, _ = fmpq_mat(kernel.transpose().tolist()[:nullity]).rref()
        pivots = [next(j for j, c in enumerate(row) if c) for row in projection.tolist()]
        multiplications = [_columns(projection * m, pivots) for m in self.multiplications]
        return Quotient(multiplications, projection * self.one)


def _square_free(p: fmpq_poly) -> fmpq_poly:
    return p // p.gcd(p.derivative())


def _at_matrix(p: fmpq_poly, matrix: fmpq_mat) -> fmpq_mat:
    """By Horner's rule."""
    n = matrix.nrows()
    identity = fmpq_mat(n, n, [int(i == j) for i in range(n) for j in range(n)])
    total = fmpq_mat(n, n)
    for c in reversed(p.coeffs()):
        spend(n**3)
        total = total * matrix + identity * c
    return total


def _side_by_side(columns: list[fmpq_mat]) -> fmpq_mat:
    return fmpq_mat([column.entries() for column in columns]).transpose()


def _columns(matrix: fmpq_mat, kept: list[int]) -> fmpq_mat:
    return fmpq_mat([[row[j] for j in kept] for row in matrix.tolist()])
