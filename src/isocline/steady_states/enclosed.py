"""A model that is not rational -> its equilibria in a box, by interval methods.

On each face of the orthant, states that occur linearly are substituted away. Branch and prune
(`algebra.boxes`) then leaves a few tiny boxes, and `newton` settles each.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum, auto
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

import numpy as np
import sympy as sp
from flint import arb, ctx

from isocline import budget
from isocline.algebra.boxes import Problem, clusters, narrow, over
from isocline.algebra.intervals import ball
from isocline.algebra.values import sign_of, value_at
from isocline.display import Fact
from isocline.model import Model
from isocline.model.calculus import derivative, jacobian, per_capita
from isocline.model.expressions import is_defined, symbols_in
from isocline.steady_states.guessing import Box, guessed_roots
from isocline.steady_states.newton import Enclosure, RestEquations, is_among
from isocline.steady_states.remarks import AllInBox, BoxCutShort, NoneBeyondBox, UndecidedPlaces
from isocline.steady_states.results import Equilibria, all_decided

DEFAULT_EDGE = 1e6  # above the populations of most papers; boxes are cut on a logarithmic scale
_SHARE_OF_SEARCH = 0.8  # of the time; the rest is for guessing, if the search is cut short
_SHARE_BEYOND_BOX = 0.1  # little, since a search out to infinity ends soon or never
_MAX_CLUSTERS = 200  # of one system: each costs a Newton proof, and a comparison with every root
_ROUND_DENOMINATOR = 1000  # three decimals, as a paper's values have


class _Covered(Enum):
    """Where every root is known."""

    NOWHERE = auto()
    BOX = auto()
    EVERYWHERE = auto()


def enclosed_equilibria(rest: RestEquations, given: Box) -> Equilibria:
    """With no range `given`, it also tries to rule out equilibria beyond the default box."""
    box = search_box(rest.model, given)
    search = _Search(rest)
    covered = _cover(search, box, goes_beyond=not given)
    roots = search.roots
    if covered is _Covered.NOWHERE:
        roots = [*roots, *guessed_roots(rest, box, roots)]
    points = tuple(rest.equilibrium(root) for root in roots)
    is_whole = covered is _Covered.EVERYWHERE or (covered is _Covered.BOX and bool(given))
    return Equilibria(
        rest.model,
        points,
        complete=is_whole and all_decided(points),
        remarks=(_remark(covered, bool(given), search.doubts),),
        box={x.name: ends for x, ends in box.items()},
        digits=rest.digits,
    )


def search_box(model: Model, given: Box) -> Box:
    """The ranges that are given, and the default for each other state."""
    return {**_feasible_cube(model, DEFAULT_EDGE), **given}


def _feasible_cube(model: Model, edge: float) -> Box:
    cube = dict.fromkeys(model.states, (-edge, edge))
    for x in model.positive.intersection(model.states):
        cube[x] = (0.0, edge)
    return cube


def _cover(search: "_Search", box: Box, goes_beyond: bool) -> _Covered:
    if _has_vague_constant(search.rest.equations):
        return _Covered.NOWHERE
    covered = _Covered.NOWHERE
    with suppress(budget.OverBudget), budget.share(_SHARE_OF_SEARCH):
        if not search.covers(box):
            return covered
        covered = _Covered.BOX
        space = _feasible_cube(search.rest.model, np.inf)
        with budget.share(_SHARE_BEYOND_BOX):
            if goes_beyond and search.covers(space, but=box):
                covered = _Covered.EVERYWHERE
    return covered


def _has_vague_constant(equations: Sequence[sp.Expr]) -> bool:
    """Whether a sum of constants, such as sin(1)^2 + cos(1)^2 - 1, cannot be told from zero.

    The boxes would take its rounding for its value.
    """
    sums = [part for e in equations for part in e.atoms(sp.Add)]
    return any(sign_of(value_at(part, {})) is None for part in sums if part.is_number)


def _remark(covered: _Covered, is_box_given: bool, doubts: Sequence[tuple[float, ...]]) -> Fact:
    if covered is _Covered.EVERYWHERE:
        return NoneBeyondBox()
    if covered is _Covered.BOX:
        return AllInBox(is_box_given)
    if doubts:
        return UndecidedPlaces(tuple(doubts))
    return BoxCutShort()


class Reduced(NamedTuple):
    """Equations in some unknowns, and the other unknowns in terms of those."""

    equations: list[sp.Expr]
    unknowns: list[sp.Symbol]
    solved: dict[sp.Symbol, sp.Expr]


@dataclass(frozen=True)
class _Pivot:
    """An equation of the form slope * unknown + rest = 0."""

    equation: sp.Expr
    unknown: sp.Symbol
    slope: sp.Expr

    def cost(self) -> tuple[int, int]:
        return len(self.slope.free_symbols), sp.count_ops(self.equation)


def smaller_systems(
    equations: list[sp.Expr], unknowns: list[sp.Symbol], solved: dict[sp.Symbol, sp.Expr]
) -> Iterator[Reduced]:
    """Smaller systems with the same roots: boxes are cheap in one dimension and dear in five."""
    budget.spend()
    equations = [e for e in equations if e != 0]
    if any(map(_has_no_root, equations)):
        return
    pivot = min(_pivots(equations, unknowns), key=_Pivot.cost, default=None)
    if pivot is None:
        yield Reduced(equations, unknowns, solved)
        return
    others = [e for e in equations if e is not pivot.equation]
    rest = sp.sympify(pivot.equation.xreplace({pivot.unknown: sp.S.Zero}))
    step = {pivot.unknown: -rest / pivot.slope}
    yield from smaller_systems(
        [e.xreplace(step) for e in others],
        [x for x in unknowns if x != pivot.unknown],
        {x: value.xreplace(step) for x, value in solved.items()} | step,
    )
    if not pivot.slope.is_number:  # the step misses the roots at which it reads 0/0
        yield Reduced([pivot.slope, rest, *others], unknowns, solved)


def _has_no_root(e: sp.Expr) -> bool:
    if not is_defined(e):
        return True
    return bool(e.is_number and e.is_nonzero)


def _pivots(equations: Sequence[sp.Expr], unknowns: Sequence[sp.Symbol]) -> Iterator[_Pivot]:
    for e in equations:
        # A constant slope between jumps does not make an equation linear.
        smooth = e.free_symbols - symbols_in(e.atoms(sp.Piecewise, sp.floor))
        for x in unknowns:
            if x not in smooth:
                continue
            slope = derivative(e, x)
            if slope != 0 and not slope.has(x):
                yield _Pivot(e, x, slope)


class _Search:
    """Gathers the roots that are proved, and the places that stay in doubt.

    `ranges` is always a tiny box, as an array with a row (low, high) for each state.
    """

    def __init__(self, rest: RestEquations) -> None:
        self.rest = rest
        self.roots: list[Enclosure] = []
        self.doubts: list[tuple[float, ...]] = []

    def covers(self, box: Box, but: Box | None = None) -> bool:
        """Search the box, outside `but`; True if every root there is now known."""
        rest = self.rest
        may_vanish = [x for x in rest.states if x in rest.positive and box[x][0] <= 0]
        is_covered = True
        # The smallest faces first: their roots explain what remains at the edges of the others.
        for done, count in enumerate(reversed(range(len(may_vanish) + 1))):
            budget.progress("equilibria", done, len(may_vanish) + 1)
            for absent in combinations(may_vanish, count):
                present = [x for x in rest.states if x not in absent]
                for system in smaller_systems(self._on_face(present), present, {}):
                    is_covered &= self._covers_system(system, present, box, but)
        return is_covered

    def _on_face(self, present: Sequence[sp.Symbol]) -> list[sp.Expr]:
        """The equations, divided by the positive states that are present."""
        zeros = {x: sp.S.Zero for x in self.rest.states if x not in present}
        try:
            equations = [e.xreplace(zeros) for e in self.rest.equations]
        except TypeError:  # a condition compares 0/0, so the model is undefined on the face
            return [sp.nan]
        for x in self.rest.positive.intersection(present):
            equations = [per_capita(e, x) for e in equations]
        return equations

    def _covers_system(
        self, system: Reduced, present: Sequence[sp.Symbol], box: Box, but: Box | None
    ) -> bool:
        slopes = jacobian(system.equations, system.unknowns)
        limits = [(value, *box[x]) for x, value in system.solved.items()]
        problem = Problem(system.equations, system.unknowns, slopes, limits)
        remains = narrow(
            problem,
            np.array([[box[x][0] for x in system.unknowns]], float),
            np.array([[box[x][1] for x in system.unknowns]], float),
        )
        states = self.rest.states
        formulas = dict.fromkeys(states, sp.S.Zero) | {x: x for x in present} | system.solved
        hulls = clusters(remains.low, remains.high)
        is_covered = remains.finished and len(hulls) <= _MAX_CLUSTERS
        for low, high in hulls[:_MAX_CLUSTERS]:
            enclose = over(problem, low[None], high[None])
            ranges = np.array([np.ravel(enclose(formulas[x])) for x in states])
            if but is None or not self._is_inside(ranges, but):
                is_covered &= self._settle(ranges, present)
        return is_covered

    def _is_inside(self, ranges: np.ndarray, box: Box) -> bool:
        low, high = np.array([box[x] for x in self.rest.states]).T
        return bool((low <= ranges[:, 0]).all() and (ranges[:, 1] <= high).all())

    def _settle(self, ranges: np.ndarray, present: Sequence[sp.Symbol]) -> bool:
        """Whether the tiny box holds no feasible root but a known one, or one proved here."""
        if not np.isfinite(ranges).all():
            return False
        rest, centre = self.rest, ranges.mean(axis=1)
        with ctx.workprec(rest.bits):
            hull = [arb(low).union(arb(high)) for low, high in ranges]
        if any(rest.is_only_root(root, hull) for root in self.roots):
            return True
        root = rest.root_near(hull, present)
        if root is None or not rest.is_only_root(root, hull):
            self._try_round_point(centre)
        elif rest.is_feasible(root, present):
            self.roots.append(root)
            return True
        elif rest.is_infeasible(root):
            return True
        self.doubts.append(tuple(centre.tolist()))
        return False

    def _try_round_point(self, near: np.ndarray) -> None:
        """Newton's method cannot prove a root at a corner, or a multiple one. Those are often
        round, and then substitution proves them.
        """
        rest = self.rest
        values = [sp.Rational(Fraction(x).limit_denominator(_ROUND_DENOMINATOR)) for x in near]
        point = dict(zip(rest.states, values))
        if any(e.xreplace(point) != 0 for e in rest.equations):
            return
        with ctx.workprec(rest.bits):
            root = [ball(value, {}) for value in values]
        if not rest.is_infeasible(root) and not is_among(root, self.roots):
            self.roots.append(root)
