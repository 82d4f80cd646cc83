"""Linear conservation laws, and the Jacobian on a level set of them."""

import random
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import sympy as sp
from flint import fmpq, fmpq_mat

from isocline.algebra.matrices import Matrix, echelon
from isocline.algebra.polynomials import Poly
from isocline.algebra.ring import Ratio, to_rational
from isocline.symbolic.field import Field


class Law(NamedTuple):
    """sum(weights * states) is constant. The dependent state has weight 1 here and
    0 in other laws.
    """

    dependent: int
    weights: tuple[fmpq, ...]

    def total(self, states: Sequence[sp.Expr]) -> sp.Expr:
        return sp.Add(*(to_rational(w) * x for w, x in zip(self.weights, states)))


def laws(field: Field) -> list[Law]:
    """Candidates come from the rates at random points; each is then verified as an identity."""
    n, draw = field.size, random.Random(0)
    points = [[fmpq(draw.getrandbits(30) + 1) for _ in field.ring.gens] for _ in range(n + 1)]
    samples = fmpq_mat(
        [[rate.num(*point) / rate.den(*point) for rate in field.rates] for point in points]
    )
    if samples.rank() == n:
        return []
    basis, count = samples.numer_denom()[0].nullspace()
    rows = [[fmpq(basis[i, k]) for i in range(n)] for k in range(count)]
    # Of the choices of dependent states, prefer one whose totals are plain sums.
    orders = [[(start - k) % n for k in range(n)] for start in reversed(range(n))]
    best = min(
        (_solved(rows, order) for order in orders),
        key=lambda found: sum(w < 0 for law in found for w in law.weights),
    )
    zero = Ratio.of(field.ring.zero)
    return [
        law
        for law in best
        if not sum((Ratio(w * r.num, r.den) for w, r in zip(law.weights, field.rates) if w), zero)
    ]


def _solved(rows: Matrix, order: list[int]) -> list[Law]:
    reduced = echelon([[row[j] for j in order] for row in rows])
    return sorted(
        Law(order[k], tuple(row[order.index(j)] for j in range(len(order))))
        for k, row in reduced.items()
    )


def on_level_set(rates: Sequence[Any], totals: Mapping[Law, Any]) -> list[Any]:
    """The equilibrium equations, with the equation of each law in place of its
    dependent state's.
    """
    replaced = {law.dependent: equation for law, equation in totals.items()}
    return [replaced.get(i, rate) for i, rate in enumerate(rates)]


def reduced(
    jacobian: Matrix, conserved: Sequence[Law], convert: Any = lambda w: w
) -> list[list[Any]]:
    """The Jacobian in the independent states."""
    free = [i for i in range(len(jacobian)) if all(i != law.dependent for law in conserved)]
    matrix = [[jacobian[i][j] for j in free] for i in free]
    for law in conserved:
        for row, i in zip(matrix, free):
            row[:] = [
                x - jacobian[i][law.dependent] * convert(law.weights[j]) if law.weights[j] else x
                for x, j in zip(row, free)
            ]
    return matrix


def level_equations(field: Field, totals: Mapping[Law, sp.Expr]) -> list[Poly]:
    x, ring = field.ring.gens, field.ring
    levels = {
        law: (Ratio.of(sum(w * x[v] for v, w in enumerate(law.weights))) - ring.ratio(total)).num
        for law, total in totals.items()
    }
    return on_level_set([rate.num for rate in field.rates], levels)
