"""An equilibrium -> enclosures of the eigenvalues of the whole Jacobian, to judge printed ones."""

from dataclasses import dataclass
from typing import cast

import mpmath
import sympy as sp
from flint import acb, acb_mat, arb, ctx, fmpq_mat, fmpq_poly

from isocline.algebra.matrices import blocks
from isocline.algebra.ring import to_fmpq, to_rational
from isocline.algebra.values import BITS, Value, as_ball, is_finite, sign_of, value_at
from isocline.model import Model
from isocline.model.calculus import jacobian
from isocline.model.evaluation import at_values
from isocline.steady_states.results import Equilibrium

_DIGITS = 70  # more than BITS holds, so that nothing is lost on the way to mpmath
_LOST_BITS = 20  # a generous allowance for the rounding in the QR algorithm


@dataclass(frozen=True)
class Eigenvalue:
    real: Value
    imaginary: Value
    is_enclosed: bool = True
    """False if the error is only estimated."""

    def __complex__(self) -> complex:
        return complex(float(self.real), float(self.imaginary))


def spectrum(model: Model, point: Equilibrium) -> list[Eigenvalue] | None:
    """Those across the level set of a total are included. None where there is no Jacobian."""
    at = dict(zip(model.states, point.coordinates))
    slopes = jacobian(at_values(model).values(), model.states)
    matrix = [[value_at(e, at) for e in row] for row in slopes]
    if not all(is_finite(x) for row in matrix for x in row):
        return None
    eigenvalues = []
    with ctx.workprec(BITS):
        for indices in blocks([[sign_of(x) != 0 for x in row] for row in matrix]):
            eigenvalues += _of_block([[matrix[i][j] for j in indices] for i in indices])
    return eigenvalues


def _of_block(matrix: list[list[Value]]) -> list[Eigenvalue]:
    if len(matrix) == 1:
        return [Eigenvalue(matrix[0][0], sp.S.Zero)]
    if not any(isinstance(x, arb) for row in matrix for x in row):
        return _of_rational(matrix)
    balls = acb_mat([[acb(as_ball(x)) for x in row] for row in matrix])
    try:
        return [Eigenvalue(z.real, z.imag) for z in balls.eig(multiple=True)]
    except ValueError:  # Arb could not isolate them
        return _estimated(balls)


def _of_rational(matrix: list[list[sp.Rational]]) -> list[Eigenvalue]:
    polynomial = fmpq_mat([[to_fmpq(x) for x in row] for row in matrix]).charpoly()
    _, factors = polynomial.factor()
    eigenvalues = []
    for factor, multiplicity in factors:
        eigenvalues += _roots(factor) * multiplicity
    return eigenvalues


def _roots(irreducible: fmpq_poly) -> list[Eigenvalue]:
    """A rational real part stays exact: a printed one may lie just on the edge of its rounding."""
    leading = irreducible[irreducible.degree()]
    monic = [to_rational(c / leading) for c in irreducible.coeffs()]
    if irreducible.degree() == 1:
        return [Eigenvalue(-monic[0], sp.S.Zero)]
    if irreducible.degree() == 2 and monic[1] ** 2 < 4 * monic[0]:
        real = -monic[1] / 2
        frequency = sp.sqrt(monic[0] - real**2)
        return [Eigenvalue(real, value_at(sign * frequency, {})) for sign in (1, -1)]
    # FLINT's stub leaves out the multiplicities.
    roots = cast(list[tuple[acb, int]], irreducible.complex_roots())
    return [Eigenvalue(z.real, z.imag) for z, _ in roots]


def _estimated(balls: acb_mat) -> list[Eigenvalue]:
    """By mpmath, with the error of the worst case: multiplicity n keeps 1/n of the digits."""
    fine = mpmath.mp.clone()
    fine.prec = BITS
    rows = []
    for row in balls.tolist():
        rows.append([fine.mpf(z.real.mid().str(_DIGITS, radius=False)) for z in row])
    matrix = fine.matrix(rows)
    error = float(fine.norm(matrix)) * 2.0 ** (-(BITS - _LOST_BITS) / balls.nrows())
    return [
        Eigenvalue(arb(str(z.real), error), arb(str(z.imag), error), is_enclosed=False)
        for z in fine.eig(matrix, right=False)
    ]
