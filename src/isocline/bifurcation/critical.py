"""A rational model and a range -> every fold, branch and Hopf point in it, by exact elimination.

On each face the parameter is one more unknown, and the equations of rest get one more equation:
that a diagonal block of the Jacobian has a zero eigenvalue, or two that add up to zero.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations

from flint import arb, ctx

from isocline import budget
from isocline.algebra.matrices import blocks, cleared, determinant
from isocline.algebra.points import Point
from isocline.algebra.polynomials import Poly, coefficients, evaluate, univariate, variables
from isocline.algebra.ring import Ratio, to_fmpq
from isocline.algebra.roots import real_roots
from isocline.algebra.solve import Variety, solve
from isocline.algebra.system import System
from isocline.algebra.triangular import Triangulation
from isocline.algebra.values import coordinates
from isocline.bifurcation.hopf import Block, frequency_at, opposite_pair_condition
from isocline.bifurcation.normal_forms import Bifurcation, Kind, classified
from isocline.bifurcation.remarks import Degeneracy, NotIsolated, Present, WholeCurve
from isocline.errors import Unsupported
from isocline.standing import Standing
from isocline.steady_states.unfolding import Unfolding
from isocline.symbolic.conservation import level_equations
from isocline.symbolic.field import face, faces

_BITS = 240  # of a point, from which its normal form is computed to 60 digits
# Shares of the time that is left. The last face is the largest, and none waits behind it.
_FACE_SHARE, _LAST_FACE_SHARE = 0.4, 0.9


@dataclass(frozen=True)
class Critical:
    points: tuple[Bifurcation, ...] = ()
    breaks: tuple[float, ...] = ()
    """Values at which an equilibrium may meet a pole, the boundary or infinity."""
    whole_curves: tuple[WholeCurve, ...] = ()
    not_isolated: tuple[NotIsolated, ...] = ()
    unfinished: tuple[Present, ...] = ()
    """The faces that ran out of time. What they had given until then is kept."""
    unsupported: tuple[Present, ...] = ()
    """Likewise, those whose equations have no triangular form."""


def critical_points(unfolding: Unfolding) -> Critical:
    """Raises OverBudget only if it cannot even list the faces."""
    field = unfolding.field
    equations = level_equations(field, unfolding.totals)
    signed = [v for v in sorted(field.positive) if v < field.size]
    smallest_first = sorted(faces(field, equations, signed), key=lambda absent: -len(absent))
    searches, unfinished, unsupported = [], [], []
    for done, absent in enumerate(smallest_first):
        budget.progress("bifurcations", done, len(smallest_first))
        system = face(field, equations, absent, [field.size])
        if system is None:
            continue
        search = _FaceSearch(unfolding, absent, system)
        searches.append(search)
        is_last = done == len(smallest_first) - 1
        try:
            with budget.share(_LAST_FACE_SHARE if is_last else _FACE_SHARE):
                search.run()
        except budget.OverBudget:
            unfinished.append(search.present)
        except Unsupported:
            unsupported.append(search.present)
    return _gathered(searches, tuple(unfinished), tuple(unsupported))


class _FaceSearch:
    """Gathers its findings as it goes, so that they outlast a search that runs out of time."""

    def __init__(self, unfolding: Unfolding, absent: tuple[int, ...], system: System) -> None:
        self.unfolding, self.absent, self.system = unfolding, absent, system
        states = unfolding.model.states
        self.present = tuple(x.name for v, x in enumerate(states) if v not in absent)
        self._parameter = unfolding.field.size  # its place in the ring, after the states
        self._one = unfolding.field.ring.one
        independent = [v for v, x in enumerate(states) if x not in unfolding.dependent]
        self._present_rows = [row for row, v in enumerate(independent) if v not in absent]

        self.points: list[Bifurcation] = []
        self.breaks: list[float] = []
        self.whole_curves: set[float] = set()
        self.not_isolated: list[NotIsolated] = []

    def run(self) -> None:
        jacobian, drift = self.unfolding.jacobian_at_rest(self.absent)
        self.breaks += _breaks(self.system, self._parameter)
        rows = self._present_rows
        extended = [[*(jacobian[i][j] for j in rows), drift[i]] for i in rows]
        for part in blocks(jacobian):
            block = [[jacobian[i][j] for j in part] for i in part]
            is_invasion = set(part).isdisjoint(rows)
            product = determinant(cleared(block), self._one)
            for point in self._solutions(product, Degeneracy.ZERO_EIGENVALUE):
                if is_invasion or _loses_rank(extended, point, self._one):
                    self._record(Kind.BRANCH, point)
                else:
                    self._record(Kind.FOLD, point)
            # An imaginary pair needs two eigenvalues that are not zero.
            if len(part) > 2 or (len(part) == 2 and not product.is_zero()):
                self._find_hopf_points(block)

    def _find_hopf_points(self, block: Block) -> None:
        condition = opposite_pair_condition(block, self._one)
        for point in self._solutions(condition, Degeneracy.OPPOSITE_PAIR):
            frequency = frequency_at(block, point)
            if frequency:
                self._record(Kind.HOPF, point, frequency)

    def _solutions(self, condition: Poly, degeneracy: Degeneracy) -> Iterator[Point]:
        """The isolated equilibria in the range at which `condition` is zero. Others are noted."""
        for solution in solve(self.system.also(condition), self._parameter + 1):
            if isinstance(solution, Variety):
                self._note(solution, degeneracy)
            elif self._is_in_range(solution):
                yield solution

    def _note(self, variety: Variety, degeneracy: Degeneracy) -> None:
        fixes_parameter = any(variables(e) == {self._parameter} for e in variety.equations)
        if variety.sample is None or not fixes_parameter:
            self.not_isolated.append(NotIsolated(self.present, degeneracy))
        elif self._is_in_range(variety.sample):
            self.whole_curves.add(variety.sample.floats()[self._parameter])

    def _is_in_range(self, point: Point) -> bool:
        _, low, high = self.unfolding.ranges[0]
        p = self.unfolding.field.ring.gens[self._parameter]
        return point.sign((p - to_fmpq(low)) * (to_fmpq(high) - p)) >= 0

    def _record(self, kind: Kind, point: Point, frequency: float = 0.0) -> None:
        bifurcation = classified(self.unfolding, kind, point.enclosure(_BITS), frequency)
        value = coordinates(point)[self._parameter]
        self.points.append(replace(bifurcation, standing=Standing.EXACT, _value=value))


def _gathered(
    searches: list[_FaceSearch], unfinished: tuple[Present, ...], unsupported: tuple[Present, ...]
) -> Critical:
    points: list[Bifurcation] = []
    breaks: list[float] = []
    not_isolated: list[NotIsolated] = []
    for search in searches:
        # Every point of a whole curve of equilibria is singular, so none is singled out.
        points += [b for b in search.points if b.value not in search.whole_curves]
        breaks += search.breaks
        not_isolated += search.not_isolated
    whole_curves = []
    for search in sorted(searches, key=lambda search: search.absent):
        whole_curves += [WholeCurve(search.present, value) for value in sorted(search.whole_curves)]
    once_each = tuple(dict.fromkeys(not_isolated))
    return Critical(
        tuple(points), tuple(breaks), tuple(whole_curves), once_each, unfinished, unsupported
    )


def _loses_rank(extended: list[list[Ratio]], point: Point, one: Poly) -> bool:
    """Whether curves of equilibria meet at a point where det J = 0: all of [J | df/dp] is singular.

    At a fold it keeps its rank, so that the equilibria are one smooth curve.
    """
    rows = cleared(extended)
    minors = [
        determinant([[row[j] for j in columns] for row in rows], one)
        for columns in combinations(range(len(rows) + 1), len(rows))
    ]
    with ctx.workprec(_BITS):
        balls = point.enclosure(_BITS)
        if any(abs(arb(0) + evaluate(minor, balls)) > 0 for minor in minors):
            return False
    # The first minor is det J, whose exact zero is known, and dear to confirm.
    return not any(point.sign(minor) for minor in minors[1:])


def _breaks(system: System, parameter: int) -> list[float]:
    """The values at which an equilibrium may leave the face with no bifurcation.

    A root of the face's triangular form goes to infinity only where a leading coefficient is zero,
    and to zero only where a constant term is. It may also meet a pole.
    """
    states = tuple(v for v in system.unknowns if v != parameter)
    generic = System(system.equations, states, system.positive, system.nonzero)
    triangulation = Triangulation(system.positive)
    for chain in triangulation.chains(generic):
        for k, link in enumerate(chain.links):
            terms = coefficients(link.equations[0], link.variable)
            for end in (terms[0], terms[-1]):
                if end:
                    triangulation.guard(end, states, chain.links[:k])
        for pole in system.nonzero:
            triangulation.guard(pole, states, chain.links)
    values = []
    for guard in triangulation.guards:
        if variables(guard) == {parameter}:
            values += [float(root.ball()) for root in real_roots(univariate(guard, parameter))]
    return values
