"""A point near an equilibrium of any smooth model -> a proved enclosure, and its stability.

The proof is the interval Newton test: see Moore, Kearfott and Cloud, Introduction to Interval
Analysis (2009), chapter 8.
"""

from collections.abc import Mapping, Sequence
from functools import cached_property

import sympy as sp
from flint import arb, arb_mat, ctx

from isocline.algebra.inertia import Inertia, ball_inertia, inertia
from isocline.algebra.intervals import ball
from isocline.algebra.matrices import characteristic
from isocline.algebra.points import BITS
from isocline.algebra.ring import to_rational
from isocline.model import Model
from isocline.model.calculus import jacobian
from isocline.steady_states.digits import bits_for, number
from isocline.steady_states.eigenvalues import eigenvalues
from isocline.steady_states.results import Equilibrium, stability
from isocline.symbolic.conservation import Law, on_level_set, reduced

Enclosure = list[arb]
"""A ball for each state. That of an absent state is exactly zero."""

# Relative. Over a wider box an enclosure of the determinant seldom tells, and is not worth trying.
_WIDEST_BOX = 1e-3


class RestEquations:
    """The equations of an equilibrium on a level set, with numbers for the parameters."""

    def __init__(
        self,
        model: Model,
        rates: Mapping[sp.Symbol, sp.Expr],
        totals: Mapping[Law, sp.Expr],
        digits: int | None,
    ) -> None:
        self.model, self.states, self.digits = model, model.states, digits
        self.positive = model.positive.intersection(model.states)
        self._rates, self._laws = list(rates.values()), list(totals)
        levels = {law: law.total(self.states) - level for law, level in totals.items()}
        self.equations: list[sp.Expr] = on_level_set(self._rates, levels)
        self.slopes = jacobian(self.equations, self.states)
        # The test box is only half as precise as the arithmetic.
        self.bits = 2 * (bits_for(digits) + BITS)

    def root_near(self, point: Sequence[arb], present: Sequence[sp.Symbol]) -> Enclosure | None:
        """Newton's method on a face, and then an interval step that maps a box into itself."""
        columns = [k for k, x in enumerate(self.states) if x in present]
        rows = self._live_rows(columns)
        if len(rows) != len(columns):
            return None
        with ctx.workprec(self.bits):
            centre = [x.mid() for x in point]
            if not columns:
                return centre
            try:
                # Each step doubles the bits that are right.
                for _ in range(self.bits.bit_length() + 2):
                    centre = [x.mid() for x in self._step(centre, centre, rows, columns)]
                box = self._box_around(centre, columns)
                image = self._step(centre, box, rows, columns)
            except ZeroDivisionError:  # the Jacobian may be singular
                return None
        if all(box[k].contains_interior(image[k]) for k in columns):
            return image
        return None

    def is_only_root(self, root: Enclosure, box: Enclosure) -> bool:
        """Whether the box holds no other: a map with a regular interval Jacobian is one-to-one."""
        with ctx.workprec(self.bits):
            hull = [a.union(b) for a, b in zip(root, box)]
            if any(x.rad() > _WIDEST_BOX * (1 + abs(x.mid())) for x in hull):
                return False
            columns = [k for k, x in enumerate(hull) if not x.is_zero()]
            if not columns:
                return True
            rows = self._live_rows(columns)
            if len(rows) != len(columns):
                rows = columns
            return abs(self._slopes_over(hull, rows, columns).det()) > 0

    def is_feasible(self, root: Enclosure, present: Sequence[sp.Symbol]) -> bool:
        """Whether each present state that cannot be negative is certainly positive."""
        signed = self.positive.intersection(present)
        return all(value > 0 for x, value in zip(self.states, root) if x in signed)

    def is_infeasible(self, root: Enclosure) -> bool:
        """Whether some state that cannot be negative certainly is."""
        return any(value < 0 for x, value in zip(self.states, root) if x in self.positive)

    def equilibrium(self, root: Enclosure) -> Equilibrium:
        shown = list(root)
        for k, value in enumerate(root):
            if value.contains(0):
                shown[k] = arb(0)
        with ctx.workprec(self.bits):
            counts = self._inertia(root)
            spectrum = eigenvalues(lambda: self._linearised_at(shown), counts, self.digits)
        point = {x.name: number(value, self.digits) for x, value in zip(self.states, shown)}
        return Equilibrium(point, stability(counts), spectrum, root)

    def _live_rows(self, columns: Sequence[int]) -> list[int]:
        """The equations that do not vanish all over the face on which these states are present.

        They are not always those of the present states: a total may stand in an absent one's.
        """
        zeros = {x: sp.S.Zero for k, x in enumerate(self.states) if k not in columns}
        return [k for k, e in enumerate(self.equations) if e.xreplace(zeros) != 0]

    def _slopes_over(self, box: Enclosure, rows: Sequence[int], columns: Sequence[int]) -> arb_mat:
        at = dict(zip(self.states, box))
        return arb_mat([[ball(self.slopes[i][j], at) for j in columns] for i in rows])

    def _step(
        self, centre: Enclosure, box: Enclosure, rows: Sequence[int], columns: Sequence[int]
    ) -> Enclosure:
        """centre - J(box)^-1 f(centre), which holds every root in the box."""
        at = dict(zip(self.states, centre))
        residuals = arb_mat([[ball(self.equations[i], at)] for i in rows])
        change = self._slopes_over(box, rows, columns).solve(residuals)
        image = list(centre)
        for place, k in enumerate(columns):
            image[k] = centre[k] - change[place, 0]
        return image

    def _box_around(self, centre: Enclosure, columns: Sequence[int]) -> Enclosure:
        radius = (max(abs(x) for x in centre) + 1) * arb(2) ** (-self.bits // 2)
        box = list(centre)
        for k in columns:
            box[k] = arb(centre[k], radius)
        return box

    @cached_property
    def _linearised(self) -> list[list[sp.Expr]]:
        """The Jacobian of the flow within the level set."""
        return reduced(jacobian(self._rates, self.states), self._laws, to_rational)

    def _linearised_at(self, point: Enclosure) -> list[list[arb]]:
        at = dict(zip(self.states, point))
        return [[ball(e, at) for e in row] for row in self._linearised]

    def _inertia(self, root: Enclosure) -> Inertia | None:
        matrix = self._linearised_at(root)
        if not all(x.is_finite() for row in matrix for x in row):
            return None
        counts = ball_inertia(matrix)
        if counts is None and all(x.is_exact() for x in root):
            return self._rational_inertia([to_rational(x.fmpq()) for x in root])
        return counts

    def _rational_inertia(self, root: Sequence[sp.Rational]) -> Inertia | None:
        """Enclosures cannot put an eigenvalue on the axis, but a rational Jacobian can."""
        at = dict(zip(self.states, root))
        matrix = [[sp.sympify(e.xreplace(at)) for e in row] for row in self._linearised]
        if not all(e.is_Rational for row in matrix for e in row):
            return None
        return inertia(characteristic(matrix, sp.S.One), lambda c: int(sp.sign(c)))


def is_among(root: Enclosure, known: Sequence[Enclosure]) -> bool:
    """Whether it may be one of them."""
    return any(all(map(arb.overlaps, root, other)) for other in known)
