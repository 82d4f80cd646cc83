"""A steady problem -> the feasible critical points of its gain on every stratum, best first.

At a critical point the gradients of the equations and of the gain are dependent (Lagrange). The
multipliers are eliminated by asking for every largest minor of that matrix to be zero. Pontryagin's
conditions at rest are the same, with the discount rate taken off the Jacobian's diagonal.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cmp_to_key
from itertools import combinations

import sympy as sp

from isocline import budget
from isocline.algebra.inertia import Stability
from isocline.algebra.matrices import cleared, determinant
from isocline.algebra.points import Point
from isocline.algebra.polynomials import Poly
from isocline.algebra.ring import Ring
from isocline.algebra.solve import solve
from isocline.algebra.system import System
from isocline.algebra.values import compared, coordinates, sign_of, value_at
from isocline.control.steady.candidates import Candidate, Coordinates, candidate_at
from isocline.control.steady.strata import States, SteadyProblem, Stratum
from isocline.model import Model
from isocline.model.calculus import jacobian
from isocline.model.expressions import is_defined
from isocline.steady_states.equilibria import equilibria

_STRATUM_SHARE = 0.5  # of the time that is left, so that one hard stratum does not starve the rest
_INTERVAL_SHARE = 0.3  # of a stratum's time: the interval search may use up all that it is given


@dataclass(frozen=True)
class Survey:
    ranked: tuple[Candidate, ...]
    """By falling gain; among equals, the stable ones first."""
    plateaus: frozenset[States]
    """The states present on each curve of critical points, along which the gain is constant."""
    is_complete: bool


def survey_of(steady: SteadyProblem) -> Survey:
    search = _Search(steady)
    strata = sorted(steady.strata(), key=_cost)
    for done, stratum in enumerate(strata):
        budget.progress("sets of active constraints", done, len(strata))
        is_last = done == len(strata) - 1
        try:
            with budget.share(1 if is_last else _STRATUM_SHARE):
                search.visit(stratum)
        except budget.OverBudget:
            search.is_complete = False
    ranked = sorted(search.candidates, key=cmp_to_key(_by_gain))
    return Survey(tuple(ranked), frozenset(search.plateaus), search.is_complete)


def ties(ranked: Sequence[Candidate]) -> list[Candidate]:
    """The other points whose gain cannot be told from the first one's, each once."""
    best, *rest = ranked
    tied: list[Candidate] = []
    for c in rest:
        if not gains_differ(c, best) and not any(_is_same(c, d) for d in (best, *tied)):
            tied.append(c)
    return tied


def gains_differ(a: Candidate, b: Candidate) -> bool:
    """Whether that is certain."""
    return compared(a.gain, b.gain) in (-1, 1)


def _is_same(a: Candidate, b: Candidate) -> bool:
    return all(compared(value, b.point[s]) in (0, None) for s, value in a.point.items())


def _by_gain(a: Candidate, b: Candidate) -> int:
    order = compared(b.gain, a.gain)
    if order:
        return order
    return int(b.stability is Stability.STABLE) - int(a.stability is Stability.STABLE)


def _cost(stratum: Stratum) -> int:
    """A free control brings an unknown and a long minor; an active limit spares such a minor."""
    return len(stratum.present) + 2 * len(stratum.free) - len(stratum.active)


def _gradients(steady: SteadyProblem, stratum: Stratum) -> list[list[sp.Expr]]:
    """The matrix that loses rank at a critical point: a row for each equation, and the gain's."""
    rest = [steady.rest_equation(stratum, x) for x in stratum.present]
    others = [stratum.restricted(e) for e in (*stratum.active, steady.problem.gain)]
    rows = [list(row) for row in jacobian([*rest, *others], stratum.unknowns)]
    for k, x in enumerate(stratum.present):
        is_per_capita = rest[k] != stratum.restricted(steady.problem.equations[x])
        if is_per_capita:
            rows[k][k] -= steady.discount / x
        else:
            rows[k][k] -= steady.discount
    return rows


def _largest_minors(ring: Ring, rows: Sequence[Sequence[sp.Expr]]) -> list[Poly]:
    width = len(rows[0])
    if width < len(rows):
        return []  # the rows are dependent anyway
    matrix = cleared([[ring.ratio(e) for e in row] for row in rows])
    return [
        determinant([[row[j] for j in columns] for row in matrix], ring.one)
        for columns in combinations(range(width), len(rows))
    ]


class _Search:
    """Gathers its findings as it goes, so that they outlast a stratum that runs out of time."""

    def __init__(self, steady: SteadyProblem) -> None:
        self.steady = steady
        self.candidates: list[Candidate] = []
        self.plateaus: set[States] = set()
        self.is_complete = True

    def visit(self, stratum: Stratum) -> None:
        for point in self._critical_points(stratum):
            candidate = candidate_at(self.steady, stratum, point)
            if candidate is not None:
                self.candidates.append(candidate)

    def _critical_points(self, stratum: Stratum) -> Iterator[Coordinates]:
        equations = self.steady.equations(stratum)
        if not all(map(is_defined, (*equations, stratum.restricted(self.steady.problem.gain)))):
            return
        rows = _gradients(self.steady, stratum)
        ring = Ring(stratum.unknowns, [*equations, *(e for row in rows for e in row)])
        minors = _largest_minors(ring, rows)
        if len(ring.symbols) == len(stratum.unknowns):
            yield from self._exactly(stratum, ring, equations, minors)
        else:
            conditions = [*equations, *map(ring.factored, minors)]
            yield from self._by_intervals(stratum, [e for e in conditions if e != 0])

    def _exactly(
        self, stratum: Stratum, ring: Ring, equations: Sequence[sp.Expr], minors: Sequence[Poly]
    ) -> Iterator[Coordinates]:
        """The isolated solutions, and one point of each plateau."""
        unknowns = stratum.unknowns
        poles: list[Poly] = []
        numerators = [ring.ratio(e, poles=poles).num for e in equations]
        positive = frozenset(ring.indices(self.steady.positive(stratum)))
        system = System((*numerators, *minors), ring.indices(unknowns), positive).excluding(poles)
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

    def _by_intervals(self, stratum: Stratum, conditions: list[sp.Expr]) -> Iterator[Coordinates]:
        """The roots of as many conditions as there are unknowns, at which the others may hold."""
        size = len(stratum.unknowns)
        if len(conditions) < size:
            self.plateaus.add(stratum.present)
            return  # the gain is constant here, so the stratum's edges do as well
        for point in self._enclosed_roots(stratum, conditions[:size]):
            if all(sign_of(value_at(e, point)) in (0, None) for e in conditions[size:]):
                yield point

    def _enclosed_roots(self, stratum: Stratum, equations: list[sp.Expr]) -> Iterator[Coordinates]:
        unknowns, positive = stratum.unknowns, self.steady.positive(stratum)
        if not unknowns:
            yield {}
            return
        real = set(unknowns) - set(positive)
        with budget.share(_INTERVAL_SHARE):
            roots = equilibria(Model("conditions", dict(zip(unknowns, equations)), real=real))
        self.is_complete &= roots.complete
        if roots.continua:
            self.plateaus.add(stratum.present)
        for root in roots:
            point = dict(zip(unknowns, root.coordinates))
            if all(point[s] > 0 for s in positive):
                yield point
