"""A model -> the smallest invariant affine set through its start.

That may be a face, a level of a total, or a diagonal. A run cannot leave it, so an equilibrium
that is unstable only across the set can still be where the run ends.
"""

import random
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import sympy as sp
from flint import arb, ctx, fmpq

from isocline.algebra.inertia import Stability, ball_inertia
from isocline.algebra.intervals import ball
from isocline.algebra.matrices import blocks
from isocline.algebra.values import BITS, Value, as_ball
from isocline.model import Model
from isocline.model.calculus import jacobian
from isocline.model.evaluation import at_values
from isocline.model.expressions import is_defined, substituted
from isocline.steady_states.results import stability

Vector = list[arb]
Basis = dict[int, Vector]
"""By their pivots. Each vector is 1 at its own pivot and 0 at the others'."""

_PROBES = 2  # random points in a row that must add no direction
# A random step is one of a million, so as to miss any special point, and at most a sixteenth of the
# smallest state, so as to stay in the domain of roots and logarithms.
_STEP_CHOICES, _STEP_DENOMINATOR = 2**20, 2**24


@dataclass(frozen=True)
class InvariantSet:
    """start + span(basis)."""

    model: Model
    start: Vector
    basis: Basis

    @property
    def moving(self) -> np.ndarray:
        """For each state, whether it can change."""
        is_moving = np.zeros(len(self.start), bool)
        for vector in self.basis.values():
            is_moving |= [not x.is_zero() for x in vector]
        return is_moving

    def holds(self, point: Sequence[Value]) -> bool:
        """True unless the enclosures show that the point is outside."""
        with ctx.workprec(BITS):
            offset = [as_ball(x) - origin for x, origin in zip(point, self.start)]
            return all(x.contains(0) for x in _remainder(offset, self.basis))

    def repels(self, point: Sequence[Value]) -> bool:
        """Whether an equilibrium certainly has an unstable direction within the set."""
        return Stability.UNSTABLE in self._stabilities(point)

    def attracts(self, point: Sequence[Value]) -> bool:
        """Whether an equilibrium is certainly linearly stable within the set."""
        return self._stabilities(point) <= {Stability.STABLE}

    def _stabilities(self, point: Sequence[Value]) -> set[Stability]:
        """Of the diagonal blocks of the Jacobian within the set."""
        model = self.model
        slopes = jacobian(model.rhs, model.states)
        with ctx.workprec(BITS):
            at = _parameters(model) | dict(zip(model.states, map(as_ball, point)))
            matrix = []
            for pivot in self.basis:  # the states at the pivots are coordinates on the set
                gradient = [ball(e, at) for e in slopes[pivot]]
                matrix.append([_dot(gradient, vector) for vector in self.basis.values()])
            stabilities = set()
            for indices in blocks([[not x.is_zero() for x in row] for row in matrix]):
                block = [[matrix[i][j] for j in indices] for i in indices]
                stabilities.add(stability(ball_inertia(block)))
        return stabilities


def invariant_set(model: Model) -> InvariantSet:
    """With corners in the rates, or at the edge of their domain, only a face is recognised."""
    with ctx.workprec(2 * BITS):  # finer than the points that are later tested against it
        start = [ball(value, {}) for value in model.start().values()]
        basis = _span_of_rates(model, start)
    if basis is None:
        basis = _kept_face(model)
    return InvariantSet(model, start, basis)


def _span_of_rates(model: Model, start: Vector) -> Basis | None:
    """The span grows by the rates at random points of itself, until they all lie in it.

    That is enough for analytic rates; for others it gives None.
    """
    if any(rate.has(sp.Piecewise, sp.floor) for rate in model.rhs):
        return None
    parameters, draw = _parameters(model), random.Random(0)
    basis: Basis = {}
    point, idle_probes = start, 0
    while idle_probes < _PROBES and len(basis) < len(start):
        at = parameters | dict(zip(model.states, point))
        velocity = [ball(rate, at) for rate in model.rhs]
        if not all(x.is_finite() for x in velocity):
            return None
        across = _cleaned(_remainder(velocity, basis))
        if all(x.is_zero() for x in across):
            idle_probes += 1
        else:
            basis, idle_probes = _extended(basis, across), 0
        point = _random_point(start, basis, draw)
    return basis


def _kept_face(model: Model) -> Basis:
    """The directions of the smallest face through the start that the equations plainly keep."""
    rates = at_values(model)
    zeros = {x: sp.S.Zero for x, value in model.start().items() if value == 0}
    while not all(_vanishes(rates[x], zeros) for x in zeros):
        zeros = {x: sp.S.Zero for x in zeros if _vanishes(rates[x], zeros)}
    basis = {}
    for k, x in enumerate(model.states):
        if x not in zeros:
            basis[k] = [arb(int(x == y)) for y in model.states]
    return basis


def _vanishes(rate: sp.Expr, zeros: Mapping[sp.Symbol, sp.Expr]) -> bool:
    try:
        value = substituted(rate, zeros)
    except TypeError:  # a condition compares 0/0
        return False
    return is_defined(value) and value == 0


def _parameters(model: Model) -> dict[sp.Symbol, arb]:
    return {p: ball(value, {}) for p, value in model.values.items()}


def _random_point(start: Vector, basis: Basis, draw: random.Random) -> Vector:
    size = min((abs(x).mid() for x in start if not x.is_zero()), default=arb(1))
    point = start
    for vector in basis.values():
        step = size * fmpq(draw.randrange(1, _STEP_CHOICES), _STEP_DENOMINATOR)
        point = _cleaned([x + step * y for x, y in zip(point, vector)])
    return point


def _extended(basis: Basis, across: Vector) -> Basis:
    """One step of Gauss-Jordan elimination, on the largest entry of the new vector."""
    pivot = max(range(len(across)), key=lambda k: abs(across[k]).mid())
    new = {pivot: [x / across[pivot] for x in across]}
    return {k: _cleaned(_remainder(vector, new)) for k, vector in basis.items()} | new


def _remainder(vector: Vector, basis: Basis) -> Vector:
    """What is left of it across the span."""
    for pivot, direction in basis.items():
        vector = [a - vector[pivot] * b for a, b in zip(vector, direction)]
    return vector


def _cleaned(vector: Vector) -> Vector:
    """At this precision, an entry that may be zero is taken to be."""
    return [arb(0) if x.contains(0) else x for x in vector]


def _dot(gradient: Vector, direction: Vector) -> arb:
    # A slope across the set may be infinite, as that of sqrt(x) is on the face x = 0.
    return sum((a * b for a, b in zip(gradient, direction) if not b.is_zero()), arb(0))
