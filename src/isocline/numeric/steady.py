"""Optimal steady states, from the exact solver on every face and every set of active constraints.

With discounting, the Jacobian is shifted by the rate; with none, the conditions are Lagrange's.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, product

import numpy as np
import sympy as sp
from flint import arb, ctx

from isocline import budget
from isocline.algebra.inertia import ball_inertia
from isocline.algebra.intervals import ball
from isocline.algebra.matrices import blocks, cleared, determinant
from isocline.algebra.points import Point
from isocline.algebra.polynomials import Poly
from isocline.algebra.ring import Ring
from isocline.algebra.solve import solve
from isocline.algebra.system import System
from isocline.model import Model
from isocline.model.expressions import derivative, is_defined, substituted
from isocline.numeric.equilibria import equilibria
from isocline.symbolic.field import Field, faces
from isocline.symbolic.invariance import per_capita
from isocline.symbolic.pontryagin import Problem

BITS = 200
_NOISE = 1e-40
Balls = dict[sp.Symbol, arb]


@dataclass(frozen=True)
class Candidate:
    balls: Balls
    gain: float
    is_invadable: bool
    stability: str
    prices: Mapping[str, float]
    """The adjoints of the present states."""
    is_extremal: bool
    """Whether every active bound and constraint pushes the right way."""


@dataclass(frozen=True)
class Stratum:
    fixed: Mapping[sp.Symbol, sp.Expr]
    """Absent states, and controls at a bound."""
    present: tuple[sp.Symbol, ...]
    free: tuple[sp.Symbol, ...]
    active: tuple[sp.Expr, ...]


class Search:
    """`problem` has numbers for its parameters."""

    def __init__(self, problem: Problem, discount: sp.Expr) -> None:
        self.problem, self.discount = problem, discount
        self.signed = problem.model.positive.intersection(problem.states)
        self.slopes = [
            [derivative(rate, x) for x in problem.states] for rate in problem.equations.values()
        ]
        self.is_complete = True

    def _invasions(self, zeros: Mapping[sp.Symbol, sp.Expr]) -> list[sp.Matrix]:
        matrix = sp.Matrix(self.slopes).applyfunc(lambda e: substituted(e, zeros))
        parts = blocks([[e != 0 for e in row] for row in matrix.tolist()])
        return [
            matrix.extract(part, part)
            for part in parts
            if all(self.problem.states[i] in zeros for i in part)
        ]

    def strata(self) -> Iterator[Stratum]:
        problem = self.problem
        field = Field.of(problem.equations, self.signed, more=problem.controls)
        for absent in faces(
            field,
            [rate.num for rate in field.rates],
            sorted(v for v in field.positive if v < field.size),
        ):
            zeros = {problem.states[v]: sp.S.Zero for v in absent}
            present = tuple(x for x in problem.states if x not in zeros)
            if not all(
                is_defined(substituted(e, zeros))
                for e in (problem.gain, *problem.equations.values())
            ):
                continue
            limits = [substituted(c, zeros) for c in problem.constraints]
            limits += (
                [block.det(method="berkowitz") for block in self._invasions(zeros)]
                if self.discount == 0
                else []
            )
            options = [
                [None, *dict.fromkeys(b for b in ends if b.is_finite)]
                for ends in problem.bounds.values()
            ]
            for choice in product(*options):
                bound = {
                    u: value for u, value in zip(problem.controls, choice) if value is not None
                }
                free = tuple(u for u in problem.controls if u not in bound)
                moving = [c for c in limits if not c.xreplace(bound).is_number]
                for active in (
                    subset for k in range(len(free) + 1) for subset in combinations(moving, k)
                ):
                    yield Stratum({**zeros, **bound}, present, free, active)

    def _conditions(self, stratum: Stratum) -> tuple[list[sp.Expr], list[list[sp.Expr]]]:
        """The equations of the stratum, and the matrix that must lose rank on it."""
        unknowns, rows, equations = (*stratum.present, *stratum.free), [], []
        for x, rate in self.problem.equations.items():
            rate = substituted(rate, stratum.fixed)
            g = per_capita(rate, x) if x in self.signed else rate
            equations.append(g)
            if x in stratum.present:
                rows.append(
                    [
                        derivative(g, y) - self.discount * int(x == y) / (x if g != rate else 1)
                        for y in unknowns
                    ]
                )
        more = [substituted(e, stratum.fixed) for e in (*stratum.active, self.problem.gain)]
        return [*equations, *more[:-1]], [
            *rows,
            *([derivative(e, y) for y in unknowns] for e in more),
        ]

    def _solutions(self, stratum: Stratum) -> Iterator[Balls]:
        unknowns = (*stratum.present, *stratum.free)
        equations, rows = self._conditions(stratum)
        if not all(map(is_defined, equations)):
            return
        positive = [
            s
            for s in unknowns
            if s in self.signed or (s in stratum.free and self.problem.bounds[s][0] >= 0)
        ]
        ring = Ring(unknowns, [*equations, *(e for row in rows for e in row)])
        poles: list[Poly] = []
        polys = [ring.ratio(e, poles=poles).num for e in equations]
        matrix = cleared([[ring.ratio(e) for e in row] for row in rows]) if unknowns else []
        minors = [
            determinant([[row[j] for j in columns] for row in matrix], ring.one)
            for columns in combinations(range(len(unknowns)), len(rows))
        ]
        if len(ring.symbols) > len(unknowns):
            yield from self._enclosed(
                unknowns, [e for e in (*equations, *map(ring.factored, minors)) if e != 0], positive
            )
            return
        system = System(
            (*polys, *minors), ring.indices(unknowns), frozenset(ring.indices(positive))
        ).excluding(poles)
        for found in solve(system, len(unknowns)) if system else ():
            point = (
                found if isinstance(found, Point) else found.sample
            )  # the gain is constant on a variety
            self.is_complete &= point is not None
            if point is not None:
                yield dict(zip(unknowns, point.enclosure(BITS)))

    def _enclosed(
        self, unknowns: Sequence[sp.Symbol], equations: list[sp.Expr], positive: Sequence[sp.Symbol]
    ) -> Iterator[Balls]:
        """Not rational: the roots of as many equations as unknowns, by the interval search."""
        if len(equations) < len(unknowns):
            return  # the gain is constant here, so the stratum's edges do as well
        with budget.share(0.3):
            found = equilibria(
                Model(
                    "conditions", dict(zip(unknowns, equations)), real=set(unknowns) - set(positive)
                ),
                digits=BITS // 3,
            )
        self.is_complete &= found.complete
        for e in found:
            balls = {s: arb(str(e.point[s.name])) for s in unknowns}
            if all(balls[s] > 0 for s in positive) and all(
                abs(ball(extra, balls)) < _NOISE for extra in equations[len(unknowns) :]
            ):
                yield balls

    def _candidate(self, stratum: Stratum, balls: Balls) -> Candidate | None:
        problem = self.problem
        balls = {**{s: ball(value, {}) for s, value in stratum.fixed.items()}, **balls}
        limits = [
            *problem.constraints,
            *(
                side
                for u, (low, high) in problem.bounds.items()
                for side in (u - low, high - u)
                if is_defined(side)
            ),
        ]
        gain = ball(problem.gain, balls)
        if not gain.is_finite() or any(ball(limit, balls) < -_NOISE for limit in limits):
            return None
        zeros = {x: value for x, value in stratum.fixed.items() if x in problem.equations}
        is_invadable = any(
            _rightmost(block.tolist(), balls) > 1e-12 for block in self._invasions(zeros)
        )
        counts = ball_inertia([[ball(e, balls) for e in row] for row in self.slopes])
        stability = (
            "unstable"
            if _rightmost(self.slopes, balls) > 1e-12 or (counts and counts.right)
            else "stable"
            if counts == (0, 0)
            else "nonhyperbolic"
        )
        prices, is_extremal = self._multipliers(stratum, balls)
        return Candidate(balls, float(gain), is_invadable, stability, prices, is_extremal)

    def _multipliers(self, stratum: Stratum, balls: Balls) -> tuple[dict[str, float], bool]:
        problem, n = self.problem, len(stratum.present)
        functions = [
            *(problem.equations[x] for x in stratum.present),
            *stratum.active,
            problem.gain,
        ]

        def gradient(y: sp.Symbol) -> np.ndarray:
            shift = [self.discount * int(x == y) for x in stratum.present] + [0] * (
                len(functions) - n
            )
            return np.nan_to_num(
                [float(ball(derivative(f, y) - s, balls)) for f, s in zip(functions, shift)]
            )

        rows = np.array([gradient(y) for y in (*stratum.present, *stratum.free)]).reshape(
            -1, len(functions)
        )
        scale = np.abs(rows).max(axis=1, keepdims=True, initial=0) + 1e-300
        weights = np.append(
            np.linalg.lstsq(rows[:, :-1] / scale, -(rows / scale)[:, -1], rcond=1e-14)[0], 1.0
        )
        is_extremal = bool(
            (np.abs(rows @ weights) <= 1e-7 * scale[:, 0] * np.abs(weights).max()).all()
            and (weights[n:] > -1e-9).all()
        )
        for u, (low, high) in problem.bounds.items():
            if u in stratum.fixed and low != high:
                slope = gradient(u) * weights
                is_extremal &= bool(
                    slope.sum() * (1 if stratum.fixed[u] == high else -1)
                    >= -1e-9 * np.abs(gradient(u)).max() * np.abs(weights).max()
                )
        return {x.name: float(w) for x, w in zip(stratum.present, weights)}, is_extremal

    def candidates(self) -> list[Candidate]:
        found: list[Candidate] = []
        strata = sorted(
            self.strata(), key=lambda s: len(s.present) + 2 * len(s.free) - len(s.active)
        )
        for done, stratum in enumerate(strata):
            budget.progress("sets of active constraints", done, len(strata))
            try:
                with budget.share(1 if done == len(strata) - 1 else 0.5), ctx.workprec(BITS):
                    found += filter(
                        None,
                        [self._candidate(stratum, balls) for balls in self._solutions(stratum)],
                    )
            except budget.OverBudget:
                self.is_complete = False
        return found


def _rightmost(matrix: Sequence[Sequence[sp.Expr]], balls: Balls) -> float:
    entries = np.nan_to_num(
        [[float(x) if abs(x := ball(e, balls)) > _NOISE else 0.0 for e in row] for row in matrix]
    )
    return float(np.linalg.eigvals(entries).real.max() / (np.abs(entries).max() + 1e-300))
