"""The equilibria of a model that is not rational, by interval methods in a box."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from itertools import combinations
from typing import Any

import numpy as np
import sympy as sp
from flint import arb, arb_mat, ctx

from isocline import budget
from isocline.algebra.boxes import Problem, clusters, narrow, over
from isocline.algebra.floats import approximate
from isocline.algebra.inertia import Inertia, ball_inertia, inertia
from isocline.algebra.intervals import ball
from isocline.algebra.matrices import characteristic
from isocline.algebra.points import BITS
from isocline.algebra.ring import to_rational
from isocline.algebra.values import sign_of, value_at
from isocline.model import Model
from isocline.model.calculus import derivative, per_capita
from isocline.model.expressions import is_defined
from isocline.steady_states.results import (
    Equilibria,
    Equilibrium,
    bits_for,
    eigenvalues,
    number,
    stability,
)
from isocline.symbolic.conservation import Law, on_level_set, reduced

DEFAULT_EDGE = 1e6
Box = Mapping[sp.Symbol, tuple[float, float]]


def smaller_systems(
    equations: list[sp.Expr], unknowns: list[sp.Symbol], solved: dict[sp.Symbol, sp.Expr]
) -> Iterator[tuple[list[sp.Expr], list[sp.Symbol], dict[sp.Symbol, sp.Expr]]]:
    """Smaller systems with the same roots: boxes are cheap in one dimension and dear in five."""
    budget.spend()
    equations = [e for e in equations if e != 0]
    if not all(map(is_defined, equations)) or any(e.is_number and e.is_nonzero for e in equations):
        return
    options: list[tuple[Any, ...]] = []
    for e in equations:
        jumps = {s for part in e.atoms(sp.Piecewise, sp.floor) for s in part.free_symbols}
        for x in unknowns:
            if (
                x in e.free_symbols - jumps
                and not (slope := derivative(e, x)).has(x)
                and slope != 0
            ):
                options.append(
                    (len(slope.free_symbols), sp.count_ops(e), len(options), e, x, slope)
                )
    if not options:
        yield equations, unknowns, solved
        return
    *_, e, x, slope = min(options)
    others, rest = (
        [other for other in equations if other is not e],
        sp.sympify(e.xreplace({x: sp.S.Zero})),
    )
    step = {x: -rest / slope}
    values = {**{s: value.xreplace(step) for s, value in solved.items()}, **step}
    yield from smaller_systems(
        [other.xreplace(step) for other in others], [s for s in unknowns if s != x], values
    )
    if not slope.is_number:  # where the step reads 0/0
        yield [slope, rest, *others], unknowns, solved


@dataclass
class _Search:
    states: Sequence[sp.Symbol]
    equations: Sequence[sp.Expr]
    jacobian: Sequence[Sequence[sp.Expr]]
    positive: frozenset[sp.Symbol]
    bits: int
    roots: list[list[arb]] = field(default_factory=list)
    doubts: list[np.ndarray] = field(default_factory=list)

    def every_face(self, box: Box, outside: Box | None) -> bool:
        """The smallest faces first: their roots explain what remains at the edges of the others."""
        may_vanish = [x for x in self.states if x in self.positive and box[x][0] <= 0]
        certain = True
        for k in reversed(range(len(may_vanish) + 1)):
            budget.progress("equilibria", len(may_vanish) - k, len(may_vanish) + 1)
            for absent in combinations(may_vanish, k):
                certain &= self._face(absent, box, outside)
        return certain

    def _face(self, absent: Sequence[sp.Symbol], box: Box, outside: Box | None) -> bool:
        """Find the roots of a face that are in `box` and not in `outside`; True if none is in
        doubt.
        """
        zeros, present = (
            dict.fromkeys(absent, sp.S.Zero),
            [x for x in self.states if x not in absent],
        )
        try:
            equations = [e.xreplace(zeros) for e in self.equations]
        except TypeError:  # a condition compares 0/0
            return True
        for x in self.positive.intersection(present):
            equations = [per_capita(e, x) for e in equations]
        certain = True
        for rest, unknowns, solved in smaller_systems(equations, present, {}):
            slopes = [[derivative(e, x) for x in unknowns] for e in rest]
            problem = Problem(
                rest, unknowns, slopes, [(value, *box[x]) for x, value in solved.items()]
            )
            low, high = (np.array([[box[x][end] for x in unknowns]], float) for end in (0, 1))
            remains = narrow(problem, low, high)
            certain &= remains.finished
            for low, high in clusters(remains.low, remains.high)[:200]:
                boxes = over(problem, low[None], high[None])
                ranges = np.array(
                    [np.ravel(boxes({**zeros, **solved}.get(x, x))) for x in self.states]
                )
                if outside is None or not all(
                    outside[x][0] <= a and b <= outside[x][1]
                    for x, (a, b) in zip(self.states, ranges)
                ):
                    certain &= self._settle(ranges, present, box, outside is None)
        return certain

    def _settle(self, ranges: np.ndarray, present: list[sp.Symbol], box: Box, report: bool) -> bool:
        """Whether the tiny box is shown to hold no root but a known one, or one that is proved
        here.
        """
        if not np.isfinite(ranges).all():
            return False
        with ctx.workprec(self.bits):
            hull = [arb(low).union(arb(high)) for low, high in ranges]
            if any(self._is_alone(root, hull) for root in self.roots):
                return True
            root = self._proved([x.mid() for x in hull], present)
            if root is not None and self._is_alone(root, hull):
                signs = [
                    x > 0 for s, x in zip(self.states, root) if s in present and s in self.positive
                ]
                if all(signs):
                    self.roots.append(root)
                if all(signs) or any(
                    x < 0 for s, x in zip(self.states, root) if s in self.positive
                ):
                    return True
            elif (guess := self._rational(ranges)) and not any(
                all(map(arb.overlaps, guess, root)) for root in self.roots
            ):
                self.roots.append(guess)
        if report:
            self.doubts.append(ranges.mean(axis=1))
        return False

    def _slopes(self, point: Sequence[arb], among: Sequence[int]) -> arb_mat:
        at = dict(zip(self.states, point))
        rows = self._live(among)
        if len(rows) != len(among):
            rows = list(among)
        return arb_mat([[ball(self.jacobian[i][j], at) for j in among] for i in rows])

    def _live(self, among: Sequence[int]) -> list[int]:
        """The equations that do not vanish all over the face on which these states are present.

        They are not always those of the present states: a total may stand in an absent one's.
        """
        zeros = {x: sp.S.Zero for k, x in enumerate(self.states) if k not in among}
        return [k for k, e in enumerate(self.equations) if e.xreplace(zeros) != 0]

    def _is_alone(self, root: list[arb], hull: list[arb]) -> bool:
        """A map whose Jacobian is regular all over a box is one-to-one there."""
        both = [a.union(b) for a, b in zip(root, hull)]
        among = [k for k, x in enumerate(both) if not x.is_zero()]
        if any(x.rad() > 1e-3 * (1 + abs(x.mid())) for x in both):
            return False
        return not among or bool(abs(self._slopes(both, among).det()) > 0)

    def _proved(self, point: list[arb], present: list[sp.Symbol]) -> list[arb] | None:
        """Newton's method, and then an interval Newton step that maps a box into itself."""
        among = [k for k, x in enumerate(self.states) if x in present]
        rows = self._live(among)
        if len(rows) != len(among):
            return None
        if not among:
            return point

        def step(centre: list[arb], around: list[arb]) -> list[arb]:
            at = dict(zip(self.states, centre))
            change = self._slopes(around, among).solve(
                arb_mat([[ball(self.equations[k], at)] for k in rows])
            )
            return [
                x - change[among.index(k), 0] if k in among else x for k, x in enumerate(centre)
            ]

        try:
            for _ in range(self.bits.bit_length() + 2):
                point = [x.mid() for x in step(point, point)]
            radius = (max(abs(x) for x in point) + 1) * arb(2) ** (-self.bits // 2)
            around = [arb(x, radius) if k in among else x for k, x in enumerate(point)]
            image = step(point, around)
        except ZeroDivisionError:
            return None
        return image if all(around[k].contains_interior(image[k]) for k in among) else None

    def guess(self, box: Box, start: Mapping[sp.Symbol, float]) -> None:
        """Add the roots that a local search finds from scattered starts and
        Newton's method proves.
        """
        from scipy.optimize import least_squares

        def f(y: np.ndarray) -> np.ndarray:
            at = dict(zip(self.states, y))
            return np.array([approximate(e, at) for e in self.equations], float)

        def slopes(y: np.ndarray) -> np.ndarray:
            at = dict(zip(self.states, y))
            return np.array([[approximate(e, at) for e in row] for row in self.jacobian], float)

        low, high = np.array([box[x] for x in self.states]).T
        centre = np.array([start.get(x) or 1.0 for x in self.states])
        draw = np.random.default_rng(0)
        for attempt in range(30):
            budget.spend()
            signs = np.where(low < 0, draw.choice([1, 1, -1], len(low)), 1)
            point = np.clip(
                centre * signs * 10 ** draw.normal(0, attempt / 15, len(low)), low, high
            )
            with (
                np.errstate(all="ignore"),
                suppress(ValueError, np.linalg.LinAlgError),
                ctx.workprec(self.bits),
            ):
                point = least_squares(
                    f,
                    point,
                    slopes,
                    (low, high),
                    x_scale="jac",
                    max_nfev=80,
                ).x
                root = self._proved([arb(x) for x in point], list(self.states))
                is_inside = root is not None and all(a < x < b for a, x, b in zip(low, root, high))
                if (
                    root
                    and is_inside
                    and not any(all(map(arb.overlaps, root, known)) for known in self.roots)
                ):
                    self.roots.append(root)

    def _rational(self, ranges: np.ndarray) -> list[arb] | None:
        """A root that Newton's method cannot prove, at a corner or a multiple one,
        is often round.
        """
        guess = [sp.Rational(Fraction(x).limit_denominator(1000)) for x in ranges.mean(axis=1)]
        point = dict(zip(self.states, guess))
        is_root = all(e.xreplace(point) == 0 for e in self.equations)
        return (
            [ball(x, {}) for x in guess]
            if is_root and all(point[x] >= 0 for x in self.positive)
            else None
        )


def _balls(matrix: list[list[sp.Expr]], point: dict[sp.Symbol, arb]) -> list[list[arb]]:
    return [[ball(e, point) for e in row] for row in matrix]


def _inertia(jacobian: list[list[sp.Expr]], point: dict[sp.Symbol, arb]) -> Inertia | None:
    matrix = _balls(jacobian, point)
    if not all(x.is_finite() for row in matrix for x in row):
        return None
    if (counts := ball_inertia(matrix)) or not all(x.is_exact() for x in point.values()):
        return counts
    at = {s: to_rational(x.fmpq()) for s, x in point.items()}
    entries = [[sp.sympify(e.xreplace(at)) for e in row] for row in jacobian]
    if all(e.is_Rational for row in entries for e in row):
        return inertia(characteristic(entries, sp.S.One), lambda c: int(sp.sign(c)))
    return None


def _search(
    model: Model, rates: Sequence[sp.Expr], totals: Mapping[Law, sp.Expr], digits: int | None
) -> _Search:
    states = model.states
    equations = on_level_set(
        rates, {law: law.total(states) - total for law, total in totals.items()}
    )
    slopes = [[derivative(e, x) for x in states] for e in equations]
    signed = model.positive.intersection(states)
    return _Search(states, equations, slopes, signed, 2 * bits_for(digits) + 2 * BITS)


def _jacobian(
    states: Sequence[sp.Symbol], rates: Sequence[sp.Expr], totals: Mapping[Law, sp.Expr]
) -> list[list[sp.Expr]]:
    return reduced([[derivative(e, x) for x in states] for e in rates], list(totals), to_rational)


def _equilibrium(
    search: _Search, jacobian: list[list[sp.Expr]], root: list[arb], digits: int | None
) -> Equilibrium:
    with ctx.workprec(search.bits):
        point = {x: arb(0) if c.contains(0) else c for x, c in zip(search.states, root)}
        counts = _inertia(jacobian, dict(zip(search.states, root)))
        spectrum = eigenvalues(partial(_balls, jacobian, point), counts, digits)
    coordinates = {x.name: number(c, digits) for x, c in point.items()}
    return Equilibrium(coordinates, stability(counts), spectrum, root)


def _has_vague_constant(equations: Sequence[sp.Expr]) -> bool:
    """Whether a sum of constants, such as sin(1)^2 + cos(1)^2 - 1, cannot be told from zero.

    The boxes would take its rounding for its value.
    """
    sums = (part for e in equations for part in e.atoms(sp.Add) if part.is_number)
    return any(sign_of(value_at(part, {})) is None for part in sums)


def proved_near(
    model: Model,
    rates: Sequence[sp.Expr],
    totals: Mapping[Law, sp.Expr],
    near: Sequence[arb],
    digits: int | None,
) -> Equilibrium | None:
    """The feasible equilibrium that Newton's method proves from a point, on that point's face."""
    search = _search(model, rates, totals, digits)
    present = [x for x, c in zip(model.states, near) if not c.is_zero()]
    with ctx.workprec(search.bits):
        root = search._proved([c.mid() for c in near], present)
    if root is None:
        return None
    if not all(c > 0 for x, c in zip(model.states, root) if x in search.positive and x in present):
        return None
    return _equilibrium(search, _jacobian(model.states, rates, totals), root, digits)


def enclosed_equilibria(
    model: Model,
    rates: Sequence[sp.Expr],
    totals: Mapping[Law, sp.Expr],
    given: Box | None,
    digits: int | None,
    only_guess: bool = False,
) -> Equilibria:
    states = model.states
    signed = [x for x in states if x in model.positive]
    everywhere = {x: (0.0 if x in signed else -np.inf, np.inf) for x in states}
    box = {x: (max(low, -DEFAULT_EDGE), DEFAULT_EDGE) for x, (low, _) in everywhere.items()} | dict(
        given or {}
    )
    search = _search(model, rates, totals, digits)
    in_box = beyond = False
    only_guess |= _has_vague_constant(search.equations)
    with suppress(budget.OverBudget), budget.share(0.8):
        in_box = not only_guess and search.every_face(box, None)
        with budget.share(0.1):
            beyond = in_box and not given and search.every_face(everywhere, box)
    if not in_box:
        with suppress(budget.OverBudget):
            starts = {x: e.xreplace(model.values) for x, e in model.initial.items()}
            search.guess(box, {x: float(e) for x, e in starts.items() if e.is_number})
    jacobian = _jacobian(states, rates, totals)
    points = [_equilibrium(search, jacobian, root, digits) for root in search.roots]
    notes = _notes(in_box, beyond, bool(given), search.doubts)
    complete = (
        in_box and (beyond or bool(given)) and all(e.stability != "undecided" for e in points)
    )
    return Equilibria(
        model,
        tuple(points),
        (),
        complete,
        notes,
        box={x.name: ends for x, ends in box.items()},
        digits=digits,
    )


def _notes(in_box: bool, beyond: bool, is_given: bool, doubts: list[np.ndarray]) -> tuple[str, ...]:
    if beyond:
        return (
            "The model is not rational. Interval methods searched the box, and ruled out "
            "any other equilibrium beyond it.",
        )
    if in_box:
        more = "" if is_given else " Choose the box with --box x=LOW:HIGH."
        return (
            "The model is not rational. These are all the equilibria in the box; beyond it "
            f"there may be more.{more}",
        )
    places = "; ".join("(" + ", ".join(f"{x:.6g}" for x in point) + ")" for point in doubts[:5])
    if places:
        return (
            f"Undecided near {places}: there may be a multiple root, a corner, a jump or a pole.",
        )
    return (
        "The search of the box was cut short: there may be a continuum. Choose a smaller "
        "box with --box x=LOW:HIGH, or raise --budget.",
    )
