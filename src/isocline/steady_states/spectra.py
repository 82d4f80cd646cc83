"""Enclosures of the eigenvalues of the whole Jacobian at an equilibrium."""

from typing import NamedTuple

import mpmath
import sympy as sp
from flint import acb, acb_mat, arb, ctx, fmpq_mat

from isocline.algebra.matrices import blocks
from isocline.algebra.ring import to_fmpq, to_rational
from isocline.algebra.values import BITS, Value, as_ball, is_finite, sign_of, value_at
from isocline.model import Model
from isocline.model.calculus import derivative
from isocline.model.evaluation import at_values
from isocline.steady_states.results import Equilibrium


class Eigenvalue(NamedTuple):
    real: Value
    imaginary: Value
    is_enclosed: bool = True
    """False if the error is only estimated."""

    def __complex__(self) -> complex:
        return complex(float(self.real), float(self.imaginary))


def spectrum(model: Model, point: Equilibrium) -> list[Eigenvalue] | None:
    """Those across the level set of a total are included. None where there is no Jacobian."""
    at = dict(zip(model.states, point.coordinates))
    rates = at_values(model).values()
    matrix = [[value_at(derivative(rate, x), at) for x in model.states] for rate in rates]
    if not all(is_finite(x) for row in matrix for x in row):
        return None
    parts = blocks([[sign_of(x) != 0 for x in row] for row in matrix])
    with ctx.workprec(BITS):
        return [z for part in parts for z in _block([[matrix[i][j] for j in part] for i in part])]


def _block(matrix: list[list[Value]]) -> list[Eigenvalue]:
    if len(matrix) == 1:
        return [Eigenvalue(matrix[0][0], sp.S.Zero)]
    if not any(isinstance(x, arb) for row in matrix for x in row):
        return _rational(matrix)
    balls = acb_mat([[acb(as_ball(x)) for x in row] for row in matrix])
    try:
        return [Eigenvalue(z.real, z.imag) for z in balls.eig(multiple=True)]
    except ValueError:
        return _estimated(balls)


def _rational(matrix: list[list[sp.Rational]]) -> list[Eigenvalue]:
    roots = []
    polynomial = fmpq_mat([[to_fmpq(x) for x in row] for row in matrix]).charpoly()
    for factor, multiplicity in polynomial.factor()[1]:
        cs = [to_rational(c / factor[factor.degree()]) for c in factor.coeffs()]
        if len(cs) == 2:
            own = [Eigenvalue(-cs[0], sp.S.Zero)]
        elif len(cs) == 3 and cs[1] ** 2 < 4 * cs[0]:
            frequency = sp.sqrt(cs[0] - cs[1] ** 2 / 4)
            own = [Eigenvalue(-cs[1] / 2, value_at(s * frequency, {})) for s in (1, -1)]
        else:
            own = [Eigenvalue(z.real, z.imag) for z, _ in factor.complex_roots()]
        roots += own * multiplicity
    return roots


def _estimated(balls: acb_mat) -> list[Eigenvalue]:
    """An eigenvalue of multiplicity n keeps 1/n of the digits."""
    fine = mpmath.mp.clone()
    fine.prec = BITS
    entries = [[fine.mpf(z.real.mid().str(70, radius=False)) for z in r] for r in balls.tolist()]
    matrix = fine.matrix(entries)
    error = float(fine.norm(matrix)) * 2.0 ** (-(BITS - 20) / balls.nrows())
    return [
        Eigenvalue(arb(str(z.real), error), arb(str(z.imag), error), is_enclosed=False)
        for z in fine.eig(matrix, right=False)
    ]
