"""The smallest invariant affine set through a start: a face, a level of a total, a diagonal."""

import random
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import sympy as sp
from flint import arb, ctx, fmpq

from isocline.algebra.inertia import Inertia, ball_inertia
from isocline.algebra.intervals import ball
from isocline.algebra.matrices import blocks
from isocline.algebra.values import BITS, Value, as_ball
from isocline.model import Model
from isocline.model.calculus import derivative
from isocline.model.evaluation import at_values
from isocline.model.expressions import is_defined, substituted

Rates = Mapping[sp.Symbol, sp.Expr]
_PROBES = 2  # random points in a row that must add no direction


@dataclass(frozen=True)
class InvariantSet:
    """start + span(basis). Each vector is 1 at its own pivot and 0 at the others'."""

    model: Model
    start: list[arb]
    basis: dict[int, list[arb]]

    @property
    def moving(self) -> np.ndarray:
        """For each state, whether it can change."""
        return np.array(
            [any(not v[k].is_zero() for v in self.basis.values()) for k in range(len(self.start))]
        )

    def holds(self, point: list[Value]) -> bool:
        """Unless the enclosures show that the point is outside."""
        with ctx.workprec(BITS):
            offset = [as_ball(x) - s for x, s in zip(point, self.start)]
            return all(x.contains(0) for x in _remainder(offset, self.basis))

    def repels(self, point: list[Value]) -> bool:
        """Whether an equilibrium certainly has an unstable direction within the set."""
        return any(counts is not None and counts.right for counts in self._inertias(point))

    def attracts(self, point: list[Value]) -> bool:
        """Whether it is certainly linearly stable within the set."""
        return all(counts == (0, 0) for counts in self._inertias(point))

    def _inertias(self, point: list[Value]) -> list[Inertia | None]:
        with ctx.workprec(BITS):
            at = _parameters(self.model) | dict(zip(self.model.states, map(as_ball, point)))
            matrix = []
            for i in self.basis:
                row = [ball(e, at) for e in slopes(self.model)[i]]
                matrix.append([_product(row, v) for v in self.basis.values()])
            parts = blocks([[not x.is_zero() for x in row] for row in matrix])
            return [ball_inertia([[matrix[i][j] for j in part] for i in part]) for part in parts]


@lru_cache(maxsize=64)
def _slopes(rhs: tuple[sp.Expr, ...], states: tuple[sp.Symbol, ...]) -> list[list[sp.Expr]]:
    return [[derivative(rate, x) for x in states] for rate in rhs]


def slopes(model: Model) -> list[list[sp.Expr]]:
    """The Jacobian, with the parameters left in, so that all their values share it."""
    return _slopes(model.rhs, model.states)


def _parameters(model: Model) -> dict[sp.Symbol, arb]:
    return {p: ball(value, {}) for p, value in model.values.items()}


def _product(row: list[arb], vector: list[arb]) -> arb:
    # A slope across the set may be infinite, as that of sqrt(x) is on the face x = 0.
    return sum((a * b for a, b in zip(row, vector) if not b.is_zero()), arb(0))


def _remainder(vector: list[arb], basis: dict[int, list[arb]]) -> list[arb]:
    for k, v in basis.items():
        vector = [a - vector[k] * b for a, b in zip(vector, v)]
    return vector


def _cleaned(vector: list[arb]) -> list[arb]:
    return [arb(0) if x.contains(0) else x for x in vector]


def _face(rates: Rates, start: Rates) -> dict[int, list[arb]]:
    """The directions of the smallest face that the equations plainly keep."""
    absent = {x: sp.S.Zero for x, value in start.items() if value == 0}
    while fed := [x for x in absent if not _vanishes(rates[x], absent)]:
        absent = {x: zero for x, zero in absent.items() if x not in fed}
    return {k: [arb(int(x == y)) for y in rates] for k, x in enumerate(rates) if x not in absent}


def _vanishes(rate: sp.Expr, absent: Rates) -> bool:
    try:
        value = substituted(rate, absent)
    except TypeError:  # a condition compares 0/0
        return False
    return is_defined(value) and value == 0


def invariant_set(model: Model) -> InvariantSet:
    """The span grows by the rates at random points of itself, until they all lie in it.

    That is enough for analytic rates. With corners, or at the edge of their domain, only a face
    is recognised.
    """
    rates, start, draw = model.equations, model.start(), random.Random(0)
    with ctx.workprec(2 * BITS):
        origin = [ball(value, {}) for value in start.values()]
        if any(rate.has(sp.Piecewise, sp.floor) for rate in rates.values()):
            return InvariantSet(model, origin, _face(at_values(model), start))
        basis: dict[int, list[arb]] = {}
        point, quiet = origin, 0
        while quiet < _PROBES and len(basis) < len(origin):
            at = _parameters(model) | dict(zip(rates, point))
            velocity = [ball(rate, at) for rate in rates.values()]
            if not all(x.is_finite() for x in velocity):
                return InvariantSet(model, origin, _face(at_values(model), start))
            new = _cleaned(_remainder(velocity, basis))
            quiet += 1
            if not all(x.is_zero() for x in new):
                pivot = max(range(len(new)), key=lambda k: abs(new[k]).mid())
                new = [x / new[pivot] for x in new]
                basis = {k: _cleaned(_remainder(v, {pivot: new})) for k, v in basis.items()}
                basis[pivot], quiet = new, 0
            point = _random_point(origin, basis, draw)
    return InvariantSet(model, origin, basis)


def _random_point(origin: list[arb], basis: dict[int, list[arb]], draw: random.Random) -> list[arb]:
    """Near the start, so as to stay in the domain of roots and logarithms."""
    size = min((abs(x).mid() for x in origin if not x.is_zero()), default=arb(1))
    point = origin
    for v in basis.values():
        step = size * fmpq(draw.randrange(1, 2**20), 2**24)
        point = _cleaned([x + step * y for x, y in zip(point, v)])
    return point
