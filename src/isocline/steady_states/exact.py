"""Every equilibrium of a rational model at rational values, in exact arithmetic."""

from collections.abc import Mapping, Sequence
from typing import Any

import sympy as sp
from flint import arb, ctx

from isocline import budget
from isocline.algebra.inertia import Inertia, ball_inertia, inertia
from isocline.algebra.matrices import blocks, characteristic
from isocline.algebra.points import BITS, Point
from isocline.algebra.polynomials import Poly, evaluate
from isocline.algebra.roots import Algebraic
from isocline.algebra.solve import Variety, solve
from isocline.model import Model
from isocline.steady_states.results import (
    Continuum,
    Equilibria,
    Equilibrium,
    bits_for,
    eigenvalues,
    number,
    stability,
)
from isocline.symbolic.conservation import Law, level_equations, reduced
from isocline.symbolic.field import Field, face, faces


class Linearisation:
    """The Jacobian at equilibria, where the derivative of num/den is num'/den."""

    def __init__(self, field: Field, laws: Sequence[Law] = ()) -> None:
        self._rows = [
            ([rate.num.derivative(j) for j in range(field.size)], rate.den) for rate in field.rates
        ]
        self._laws = laws

    def at(self, point: Sequence[Any]) -> list[list[Any]]:
        zero = point[0] * 0
        matrix = []
        for row, den in self._rows:
            scale = zero + evaluate(den, point)
            matrix.append([(zero + evaluate(p, point)) / scale if p else zero for p in row])
        return reduced(matrix, self._laws)

    def inertia(self, point: Point, matrix: list[list[arb]] | None = None) -> Inertia:
        """Block by block: from enclosures where they tell, and otherwise in the point's field."""
        with ctx.workprec(BITS):
            matrix = self.at(point.balls()) if matrix is None else matrix
            parts = blocks([[not x.is_zero() for x in row] for row in matrix])
            counts = [ball_inertia([[matrix[i][j] for j in part] for i in part]) for part in parts]
        known = [
            self._harder(point, part) if count is None else count
            for count, part in zip(counts, parts)
        ]
        return Inertia(sum(c.right for c in known), sum(c.axis for c in known))

    def _harder(self, point: Point, part: list[int]) -> Inertia:
        with ctx.workprec(16 * BITS):
            matrix = self.at(point.balls())
            if counts := ball_inertia([[matrix[i][j] for j in part] for i in part]):
                return counts
        matrix = self.at(point.exact)
        coefficients = characteristic(
            [[matrix[i][j] for j in part] for i in part], point.exact[0] * 0 + 1
        )
        return inertia(coefficients, Algebraic.sign)

    def equilibrium(
        self, states: Sequence[sp.Symbol], point: Point, digits: int | None = None
    ) -> Equilibrium:
        coordinates = point.enclosure(bits_for(digits))
        with ctx.workprec(BITS):
            matrix = self.at(coordinates)
            try:
                counts = self.inertia(point, matrix)
            except budget.OverBudget:
                counts = None

            def matrix_at() -> list[list[arb]]:
                return matrix if ctx.prec == BITS else self.at(point.enclosure(ctx.prec))

            spectrum = eigenvalues(matrix_at, counts, digits)
        return Equilibrium(
            {x.name: number(c, digits) for x, c in zip(states, coordinates)},
            stability(counts),
            spectrum,
            point if point.size == len(states) else point.enclosure(4 * BITS)[: len(states)],
            point,
        )


def present_names(states: Sequence[sp.Symbol], absent: Sequence[int]) -> str:
    return ", ".join(x.name for v, x in enumerate(states) if v not in absent) or "no state"


def exact_equilibria(
    model: Model,
    field: Field,
    totals: Mapping[Law, sp.Expr],
    digits: int | None,
    defining: Sequence[Poly] = (),
) -> Equilibria:
    """`defining` has an equation for each variable of the field that follows the states."""
    x, states = field.ring.gens, model.states
    equations = [*level_equations(field, totals), *defining]
    constants = range(field.size, field.size + len(defining))
    signed = [v for v in sorted(field.positive) if v < field.size]
    linearisation = Linearisation(field, list(totals))
    points: list[Equilibrium] = []
    varieties: list[Variety] = []
    missing: list[str] = []
    notes = []
    try:
        todo = sorted(faces(field, equations, signed), key=lambda absent: -len(absent))
    except budget.OverBudget:
        todo, missing = [], ["The faces of the orthant are too many to list."]
    for done, absent in enumerate(todo):
        budget.progress("equilibria", done, len(todo))
        try:
            with budget.share(1 if done == len(todo) - 1 else 0.5):
                if (system := face(field, equations, absent, constants)) is None:
                    notes.append(
                        f"Where {present_names(states, absent)} is present the model divides "
                        "by zero, so nothing there is an equilibrium."
                    )
                    continue
                for solution in solve(system, constants.stop):
                    if isinstance(solution, Point):
                        points.append(linearisation.equilibrium(states, solution, digits))
                    else:
                        varieties.append(
                            Variety(
                                (*(x[v] for v in absent), *solution.equations),
                                solution.free,
                                solution.sample,
                            )
                        )
        except budget.OverBudget:
            missing.append(present_names(states, absent))
    continua = _largest([v for v in varieties if v.sample is not None])
    embedded = [
        e
        for e in points
        if e.stability != "stable" and any(_holds(v, e._solution) for v in continua)
    ]
    points = [e for e in points if e not in embedded]
    spread = frozenset(
        tuple(states[k].name for k in signed if v.sample.sign(x[k]))
        for v in varieties
        if v.sample is not None
    )
    undecided = [v for v in varieties if v.sample is None]
    for variety in undecided:
        shown = ", ".join(f"{field.ring.factored(p)} = 0" for p in variety.equations)
        notes.append(f"No feasible point was found on the set {shown[:300]}, but it may hold some.")
    if missing:
        listed = "; ".join(missing[:6]) + (f"; and {len(missing) - 6} more" if missing[6:] else "")
        notes.append(f"Not searched to the end, by the states present: {listed}. {budget.RAISE_IT}")
    complete = not (missing or undecided) and all(e.stability != "undecided" for e in points)
    return Equilibria(
        model,
        tuple(points),
        tuple(_continuum(v, field) for v in continua),
        complete,
        tuple(notes),
        digits=digits,
        embedded=tuple(embedded),
        spread=spread,
    )


def _holds(variety: Variety, point: Point | None) -> bool:
    return point is not None and all(point.sign(p) == 0 for p in variety.equations)


def _largest(varieties: list[Variety]) -> list[Variety]:
    """Without those that are the edge of another."""
    return [
        v
        for v in varieties
        if not any(len(w.free) > len(v.free) and _holds(w, v.sample) for w in varieties)
    ]


def _continuum(variety: Variety, field: Field) -> Continuum:
    assert variety.sample is not None
    sample = {
        x.name: value for x, value in zip(field.ring.symbols[: field.size], variety.sample.floats())
    }
    equations = (
        field.ring.expanded(p if p.leading_coefficient() > 0 else -p) for p in variety.equations
    )
    return Continuum(tuple(equations), len(variety.free), sample)
