"""Every fold, branch and Hopf point of a rational model in a range, by exact elimination."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations

import numpy as np
from flint import arb, arb_mat, ctx

from isocline import budget
from isocline.algebra.inertia import inertia
from isocline.algebra.matrices import blocks, characteristic, cleared, determinant, hurwitz_matrix
from isocline.algebra.points import Point
from isocline.algebra.polynomials import (
    Poly,
    coefficients,
    evaluate,
    univariate,
    variables,
)
from isocline.algebra.ring import Ratio, to_fmpq
from isocline.algebra.roots import Algebraic, real_roots
from isocline.algebra.solve import solve
from isocline.algebra.system import System
from isocline.algebra.triangular import Triangulation
from isocline.algebra.values import coordinates
from isocline.bifurcation.normal_forms import Bifurcation, classified
from isocline.steady_states.exact import present_names
from isocline.steady_states.unfolding import Unfolding
from isocline.symbolic.conservation import level_equations
from isocline.symbolic.field import face, faces

_BITS = 240


@dataclass
class Critical:
    points: list[Bifurcation] = field(default_factory=list)
    breaks: list[float] = field(default_factory=list)
    """Values at which an equilibrium may meet a pole, the boundary or infinity."""
    vertical: set[tuple[tuple[int, ...], float]] = field(default_factory=set)
    """The faces and values at which a whole curve of equilibria exists, at that value only."""
    unfinished: list[tuple[int, ...]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def _hurwitz(matrix: Sequence[Sequence[Ratio]], one: Poly) -> Poly:
    """Zero where two eigenvalues add up to zero (Orlando's formula)."""
    cs = characteristic(matrix, Ratio.of(one))
    return determinant(cleared(hurwitz_matrix(cs, len(matrix) - 1, Ratio.of(0 * one))), one)


def _frequency(matrix: Sequence[Sequence[Ratio]], point: Point) -> float | None:
    """Of the pair that adds up to zero, if that is imaginary: not a neutral saddle or a double
    zero.
    """
    with ctx.workprec(4 * _BITS):
        at = point.enclosure(3 * _BITS)
        balls = arb_mat(
            [[(arb(0) + evaluate(e.num, at)) / evaluate(e.den, at) for e in row] for row in matrix]
        )
        cs, n = balls.charpoly().coeffs()[::-1], len(matrix)
        below, above = (
            arb_mat(hurwitz_matrix(cs, k, arb(0))).det() if k > 0 else arb(1)
            for k in (n - 2, n - 3)
        )
        square = cs[-1] * above / below
    if square > 0:
        return float(square.sqrt())
    if square < 0:
        return None
    # Several pairs at once, or a zero eigenvalue beside the pair: only exact signs can tell.
    zero = point.exact[0] * 0
    entries = [
        [(zero + evaluate(e.num, point.exact)) / (zero + evaluate(e.den, point.exact)) for e in row]
        for row in matrix
    ]
    cs = characteristic(entries, zero + 1)
    while not cs[-1]:
        cs.pop()
    on_axis = inertia(cs, Algebraic.sign).axis
    if not on_axis:
        return None
    roots = sorted(np.roots([float(c) for c in cs]), key=lambda z: abs(z.real / z))
    return float(max(abs(z) for z in roots[:on_axis]))


class _Face:
    def __init__(self, unfolding: Unfolding, absent: tuple[int, ...], system: System) -> None:
        self.unfolding, self.absent, self.system = unfolding, absent, system
        self.n, self.one = unfolding.field.size, unfolding.field.ring.one
        self.free = [
            i for i, x in enumerate(unfolding.model.states) if x not in unfolding.dependent
        ]
        self.matrix, self.drift = unfolding.jacobian_at_rest(absent)

    def _in_range(self, condition: Poly, critical: Critical, what: str) -> Iterator[Point]:
        (_, low, high), p = self.unfolding.ranges[0], self.unfolding.field.ring.gens[self.n]
        for solution in solve(self.system.also(condition), self.n + 1):
            point = solution if isinstance(solution, Point) else solution.sample
            is_inside = (
                point is not None and point.sign((p - to_fmpq(low)) * (to_fmpq(high) - p)) >= 0
            )
            if isinstance(solution, Point):
                if is_inside:
                    yield solution
            elif point is not None and any(variables(e) == {self.n} for e in solution.equations):
                if is_inside:
                    critical.vertical.add((self.absent, point.floats()[self.n]))
            else:
                where = present_names(self.unfolding.model.states, self.absent)
                critical.notes.append(
                    f"With {where} present, {what} all along a branch, so its bifurcations "
                    "are not isolated."
                )

    def _is_singular(self, point: Point) -> bool:
        """Whether curves of equilibria meet here: [J | df/dp] loses rank."""
        inner = [k for k, i in enumerate(self.free) if i not in self.absent]
        rows = cleared([[*(self.matrix[i][j] for j in inner), self.drift[i]] for i in inner])
        minors = [
            determinant([[row[j] for j in columns] for row in rows], self.one)
            for columns in combinations(range(len(inner) + 1), len(inner))
        ]
        with ctx.workprec(
            _BITS
        ):  # one minor is the determinant, whose exact zero is dear to confirm
            if any(abs(arb(0) + evaluate(minor, point.enclosure(_BITS))) > 0 for minor in minors):
                return False
        return not any(point.sign(minor) for minor in minors[1:])

    def search(self, critical: Critical) -> None:
        for part in blocks(self.matrix):
            block = [[self.matrix[i][j] for j in part] for i in part]
            is_invasion = all(self.free[i] in self.absent for i in part)
            for point in self._in_range(
                determinant(cleared(block), self.one), critical, "an eigenvalue is zero"
            ):
                kind = "branch" if is_invasion or self._is_singular(point) else "fold"
                critical.points.append(self._bifurcation(kind, point))
            if len(part) == 1:
                continue
            if len(part) == 2 and determinant(cleared(block), self.one).is_zero():
                continue
            condition = _hurwitz(block, self.one)
            for point in self._in_range(condition, critical, "two eigenvalues add up to zero"):
                if frequency := _frequency(block, point):
                    critical.points.append(self._bifurcation("hopf", point, frequency))

    def _bifurcation(self, kind: str, point: Point, frequency: float = 0.0) -> Bifurcation:
        described = classified(self.unfolding, kind, point.enclosure(_BITS), frequency)
        return replace(described, standing="exact", _value=coordinates(point)[self.n])

    def breaks(self) -> Iterator[float]:
        """The zeros of the first and last coefficients of the face's triangular form, and of its
        poles.
        """
        states = tuple(v for v in self.system.unknowns if v != self.n)
        work = Triangulation(self.system.positive)
        for chain in work.chains(
            System(self.system.equations, states, self.system.positive, self.system.nonzero)
        ):
            for k, link in enumerate(chain.links):
                cs = coefficients(link.equations[0], link.variable)
                for c in (c for c in (cs[0], cs[-1]) if c):
                    work.guard(c, states, chain.links[:k])
            for pole in self.system.nonzero:
                work.guard(pole, states, chain.links)
        for guard in (g for g in work.guards if variables(g) == {self.n}):
            for root in real_roots(univariate(guard, self.n)):
                yield float(root.ball())


def critical_points(unfolding: Unfolding) -> Critical:
    field_, critical = unfolding.field, Critical()
    equations = level_equations(field_, unfolding.totals)
    todo = sorted(
        faces(field_, equations, [v for v in sorted(field_.positive) if v < field_.size]),
        key=lambda absent: -len(absent),
    )
    for done, absent in enumerate(todo):
        budget.progress("bifurcations", done, len(todo))
        if (system := face(field_, equations, absent, [field_.size])) is None:
            continue
        try:
            with budget.share(0.9 if done == len(todo) - 1 else 0.4):
                own = _Face(unfolding, absent, system)
                critical.breaks += own.breaks()
                known = len(critical.points)
                own.search(critical)
                critical.points[known:] = [
                    b for b in critical.points[known:] if (absent, b.value) not in critical.vertical
                ]
        except budget.OverBudget:
            critical.unfinished.append(absent)
    return critical
