"""Optimal steady states, from the exact solver on every face and every set of active constraints.

With discounting, the Jacobian is shifted by the rate; with none, the conditions are Lagrange's.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, product

import numpy as np
import sympy as sp
from flint import arb, arb_mat, ctx

from isocline import budget
from isocline.algebra.floats import approximate
from isocline.algebra.inertia import ball_inertia, inertia
from isocline.algebra.intervals import ball
from isocline.algebra.matrices import blocks, characteristic, cleared, determinant
from isocline.algebra.points import Point
from isocline.algebra.polynomials import Poly
from isocline.algebra.ring import Ring
from isocline.algebra.solve import solve
from isocline.algebra.system import System
from isocline.algebra.values import BITS, Value, as_ball, coordinates, is_finite, sign_of, value_at
from isocline.model import Model
from isocline.model.calculus import derivative, per_capita
from isocline.model.expressions import is_defined, substituted
from isocline.steady_states.equilibria import equilibria
from isocline.steady_states.results import stability
from isocline.symbolic.field import Field, faces
from isocline.symbolic.pontryagin import Problem

# Of the size of its terms: where 60 digits cannot tell a number from zero, floats take it as zero.
_ROUNDING = 1e-12
_LOOKS = 65  # values of a control at which the Hamiltonian is compared with the candidate's
Values = Mapping[sp.Symbol, Value]
Balls = dict[sp.Symbol, arb]


@dataclass(frozen=True)
class Candidate:
    point: Values
    """The states and the controls."""
    gain: Value
    is_invadable: bool
    stability: str
    is_exact: bool
    """Whether it is certainly feasible, and its invasions are certain."""
    prices: Mapping[str, float]
    """With discounting: the adjoints of the present states."""
    is_extremal: bool
    """With discounting: whether it meets the maximum principle."""


@dataclass(frozen=True)
class Stratum:
    fixed: Mapping[sp.Symbol, sp.Expr]
    """Absent states, and controls at a bound."""
    present: tuple[sp.Symbol, ...]
    free: tuple[sp.Symbol, ...]
    active: tuple[sp.Expr, ...]

    @property
    def unknowns(self) -> tuple[sp.Symbol, ...]:
        return (*self.present, *self.free)


class Search:
    """`problem` has numbers for its parameters."""

    def __init__(self, problem: Problem, discount: sp.Expr) -> None:
        self.problem, self.discount = problem, discount
        self.signed = problem.model.positive.intersection(problem.states)
        self.slopes = [
            [derivative(rate, x) for x in problem.states] for rate in problem.equations.values()
        ]
        self.is_complete = True
        self.plateaus: set[tuple[sp.Symbol, ...]] = set()
        """The states present on each curve of critical points, along which the gain is constant."""
        self.counts_invadable = False
        self._blocks: dict[frozenset[sp.Symbol], list[sp.Matrix]] = {}

    def counts(self, candidate: Candidate) -> bool:
        return self.counts_invadable or not candidate.is_invadable

    def _invasions(self, fixed: Mapping[sp.Symbol, sp.Expr]) -> list[sp.Matrix]:
        """The blocks of the Jacobian in which absent states grow."""
        zeros = {x: sp.S.Zero for x in fixed if x in self.problem.equations}
        if frozenset(zeros) not in self._blocks:
            matrix = sp.Matrix(self.slopes).applyfunc(lambda e: substituted(e, zeros))
            self._blocks[frozenset(zeros)] = [
                matrix.extract(part, part)
                for part in blocks([[e != 0 for e in row] for row in matrix.tolist()])
                if all(self.problem.states[i] in zeros for i in part)
            ]
        return self._blocks[frozenset(zeros)]

    def limits(self, stratum: Stratum) -> list[sp.Expr]:
        """What must not be negative. Without invaders, det(-block) is not."""
        zeros = {x: sp.S.Zero for x in stratum.fixed if x in self.problem.equations}
        limits = [substituted(c, zeros) for c in self.problem.constraints]
        if self.discount == 0 and not self.counts_invadable:
            determinants = [(-block).det(method="berkowitz") for block in self._invasions(zeros)]
            limits += filter(is_defined, determinants)
        return limits

    def positive(self, stratum: Stratum) -> list[sp.Symbol]:
        controls = [u for u in stratum.free if self.problem.bounds[u][0] >= 0]
        return [*(x for x in stratum.present if x in self.signed), *controls]

    def equations(self, stratum: Stratum) -> list[sp.Expr]:
        """Those of rest, and then the active constraints."""
        rates = {x: substituted(e, stratum.fixed) for x, e in self.problem.equations.items()}
        rest = [per_capita(e, x) if x in self.signed else e for x, e in rates.items()]
        return [*rest, *(substituted(e, stratum.fixed) for e in stratum.active)]

    def strata(self, every: bool = False) -> Iterator[Stratum]:
        """Unless `every`, with no more active constraints than free controls."""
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
            limits = self.limits(Stratum(zeros, present, (), ()))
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
                most = len(moving) if every else len(free)
                for count in range(most + 1):
                    for active in combinations(moving, count):
                        yield Stratum({**zeros, **bound}, present, free, active)

    def _rows(self, stratum: Stratum) -> list[list[sp.Expr]]:
        """The matrix that loses rank at a critical point."""
        unknowns, rows = stratum.unknowns, []
        for x in stratum.present:
            rate = substituted(self.problem.equations[x], stratum.fixed)
            g = per_capita(rate, x) if x in self.signed else rate
            shift = self.discount if g == rate else self.discount / x
            rows.append([derivative(g, y) - shift * int(x == y) for y in unknowns])
        for e in (*stratum.active, self.problem.gain):
            rows.append([derivative(substituted(e, stratum.fixed), y) for y in unknowns])
        return rows

    def _solutions(self, stratum: Stratum) -> Iterator[Values]:
        unknowns, equations = stratum.unknowns, self.equations(stratum)
        if not all(map(is_defined, (*equations, substituted(self.problem.gain, stratum.fixed)))):
            return
        rows, positive = self._rows(stratum), self.positive(stratum)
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
        if system is None:
            return
        for solution in solve(system, len(unknowns)):
            if isinstance(solution, Point):
                yield dict(zip(unknowns, coordinates(solution)))
                continue
            self.plateaus.add(stratum.present)
            if solution.sample is None:
                self.is_complete = False
            else:
                yield dict(zip(unknowns, coordinates(solution.sample)))

    def _enclosed(
        self, unknowns: Sequence[sp.Symbol], equations: list[sp.Expr], positive: Sequence[sp.Symbol]
    ) -> Iterator[Values]:
        """Not rational: the roots of as many equations as unknowns, by the interval search."""
        present = tuple(x for x in unknowns if x in self.problem.equations)
        if len(equations) < len(unknowns):
            self.plateaus.add(present)
            return  # the gain is constant here, so the stratum's edges do as well
        if not unknowns:
            if not any(sign_of(value_at(e, {})) for e in equations):
                yield {}
            return
        real = set(unknowns) - set(positive)
        with budget.share(0.3):
            roots = equilibria(Model("conditions", dict(zip(unknowns, equations)), real=real))
        self.is_complete &= roots.complete
        if roots.continua:
            self.plateaus.add(present)
        for e in roots:
            point = dict(zip(unknowns, e.coordinates))
            extra = [sign_of(value_at(equation, point)) for equation in equations[len(unknowns) :]]
            if all(point[s] > 0 for s in positive) and not any(extra):
                yield point

    def candidate(self, stratum: Stratum, unknowns: Values) -> Candidate | None:
        """None if the point is not feasible."""
        problem = self.problem
        point = {**unknowns, **{s: value_at(e, {}) for s, e in stratum.fixed.items()}}
        zeros = {x: sp.S.Zero for x in stratum.fixed if x in problem.equations}
        limits = [substituted(c, zeros) for c in problem.constraints]
        limits = [c for c in limits if c not in stratum.active]
        for u in stratum.free:
            low, high = problem.bounds[u]
            limits += filter(is_defined, (u - low, high - u))
        gain, margins = value_at(problem.gain, point), [value_at(c, point) for c in limits]
        signs = [sign_of(margin) for margin in margins]
        if not all(map(is_finite, (gain, *margins))) or -1 in signs:
            return None
        with ctx.workprec(BITS):
            balls = {s: as_ball(value) for s, value in point.items()}
            invasions = [self._invades(block, stratum, point) for block in self._invasions(zeros)]
            prices: dict[str, float] = {}
            is_extremal = False
            if self.discount != 0:
                prices, is_extremal = self._multipliers(stratum, balls)
                is_extremal = is_extremal and self._maximises(balls, prices)
            return Candidate(
                point,
                gain,
                any(invades for invades, _ in invasions),
                self._stability(balls),
                None not in signs and all(is_sure for _, is_sure in invasions),
                prices,
                is_extremal,
            )

    def _invades(self, block: sp.Matrix, stratum: Stratum, point: Values) -> tuple[bool, bool]:
        """Whether the block has a growing direction, and whether that is certain."""
        entries = [[value_at(e, point) for e in row] for row in block.tolist()]
        if not any(isinstance(x, arb) for row in entries for x in row):
            counts = inertia(characteristic(entries, sp.S.One), lambda c: int(sp.sign(c)))
            return counts.right > 0, True
        matrix = [[as_ball(x) for x in row] for row in entries]
        if (-block).det(method="berkowitz") in stratum.active:
            # One eigenvalue is zero by construction; the others are the roots of the rest.
            rest = arb_mat(matrix).charpoly().coeffs()[:0:-1]
            if len(rest) <= 3 and all(c > 0 for c in rest):
                return False, True
        elif (known := ball_inertia(matrix)) is not None:
            return known.right > 0, True
        return _rightmost(matrix) > _ROUNDING, False

    def _stability(self, balls: Balls) -> str:
        matrix = [[ball(e, balls) for e in row] for row in self.slopes]
        if (counts := ball_inertia(matrix)) is not None:
            return stability(counts)
        return "unstable" if _rightmost(matrix) > _ROUNDING else "nonhyperbolic"

    def _maximises(self, balls: Balls, prices: Mapping[str, float]) -> bool:
        """A stationary Hamiltonian need not be at its maximum, so each control is tried over its
        whole range.
        """
        problem = self.problem
        here = {s: float(x) for s, x in balls.items()}
        for u, (low, high) in problem.bounds.items():
            reach = 1e3 * abs(here[u]) + 1
            ends = max(float(low), here[u] - reach), min(float(high), here[u] + reach)
            trials = np.append(np.linspace(*ends, _LOOKS), here[u])
            at = {**here, u: trials}
            terms = [approximate(problem.gain, at)]
            terms += [
                prices[x.name] * approximate(rate, at)
                for x, rate in problem.equations.items()
                if x.name in prices
            ]
            hamiltonian = sum(terms, np.zeros(len(trials)))
            is_allowed = np.isfinite(hamiltonian)
            for limit in (c for c in problem.constraints if c.has(u)):
                is_allowed &= approximate(limit, at) >= 0
            # Along a singular arc it is flat, up to the error of the prices.
            slack = 1e-7 * np.nanmax(sum(np.abs(term) for term in terms))
            if (hamiltonian[is_allowed] > hamiltonian[-1] + slack).any():
                return False
        return True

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
        candidates: list[Candidate] = []
        strata = sorted(
            self.strata(), key=lambda s: len(s.present) + 2 * len(s.free) - len(s.active)
        )
        for done, stratum in enumerate(strata):
            budget.progress("sets of active constraints", done, len(strata))
            try:
                with budget.share(1 if done == len(strata) - 1 else 0.5):
                    for point in self._solutions(stratum):
                        if (candidate := self.candidate(stratum, point)) is not None:
                            candidates.append(candidate)
            except budget.OverBudget:
                self.is_complete = False
        return candidates


def _rightmost(matrix: Sequence[Sequence[arb]]) -> float:
    """The largest real part of an eigenvalue, relative to the largest entry."""
    entries = np.nan_to_num([[0.0 if x.contains(0) else float(x) for x in row] for row in matrix])
    return float(np.linalg.eigvals(entries).real.max() / (np.abs(entries).max() + 1e-300))
