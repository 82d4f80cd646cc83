"""Equilibria that no list holds, as those of a continuum: is there one near a given point?

`rests_through` finds some, exactly. `has_no_rest` and `continua_miss` rule them out of a box.
"""

from collections.abc import Iterator, Sequence
from itertools import chain, combinations, islice, product

import numpy as np
import sympy as sp

from isocline import budget
from isocline.algebra.intervals import Boxes, Interval
from isocline.algebra.points import Point
from isocline.algebra.ring import is_rational, to_fmpq
from isocline.algebra.solve import solve
from isocline.algebra.system import System
from isocline.algebra.values import Value, coordinates, sign_of, value_at
from isocline.model import Model
from isocline.model.evaluation import at_values
from isocline.steady_states.results import Equilibria
from isocline.symbolic.field import Field, face

Box = Sequence[tuple[sp.Rational, sp.Rational]]

_MAX_CHOICES = 200  # of the coordinates to hold fixed: every choice, for up to seven states
_SHARE_OF_A_CHOICE = 0.2  # of the time that is left, since another choice may be much easier
_MAX_PIECES = 4096  # of a box, since an enclosure overestimates in proportion to its width


def rests_through(known: Equilibria, point: Sequence[sp.Rational]) -> Iterator[list[Value]]:
    """The point, if it is at rest; then equilibria that share some coordinates with it.

    They share its zeros, and at most as many other coordinates as a continuum has dimensions.
    """
    model, conditions = known.model, _conditions(known)
    at = dict(zip(model.states, point))
    if any(value < 0 for x, value in at.items() if x in model.positive):
        return
    if all(sign_of(value_at(e, at)) == 0 for e in conditions):
        yield list(point)
    if known.continua and is_rational(conditions):
        dimension = max(continuum.dimension for continuum in known.continua)
        yield from _on_slices(model, conditions, point, dimension)


def has_no_rest(known: Equilibria, box: Box) -> bool:
    """Whether the box certainly holds no equilibrium on the level set."""
    return _excludes(known.model, _conditions(known), box)


def continua_miss(known: Equilibria, box: Box) -> bool:
    """Whether the box certainly meets none of the continua."""
    return all(_excludes(known.model, continuum.equations, box) for continuum in known.continua)


def _conditions(known: Equilibria) -> list[sp.Expr]:
    """All are zero at an equilibrium on the level set."""
    levels = [law.lhs - law.rhs for law in known.laws]
    return [*at_values(known.model).values(), *levels]


def _on_slices(
    model: Model, conditions: Sequence[sp.Expr], point: Sequence[sp.Rational], dimension: int
) -> Iterator[list[Value]]:
    """Holding as many coordinates as it has dimensions cuts a continuum down to points."""
    field = Field.of(at_values(model), model.positive)
    equations = [field.ring.poly(e) for e in conditions]
    zeros = tuple(v for v in sorted(field.positive) if point[v] == 0)
    for absent in _faces_near(zeros):
        system = face(field, equations, absent)
        if system is None:
            continue
        free = [v for v in system.unknowns if v not in zeros]
        choices = chain.from_iterable(combinations(free, n) for n in range(dimension, 0, -1))
        for held in islice(choices, _MAX_CHOICES):
            pins = [field.ring.gens[v] - to_fmpq(point[v]) for v in held]
            yield from _isolated_solutions(system.also(*pins), field.size)


def _faces_near(zeros: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
    """By their absent states. One printed 0.00 may stand for a state that is present."""
    yield zeros
    if zeros:
        yield from combinations(zeros, len(zeros) - 1)


def _isolated_solutions(system: System, size: int) -> list[list[Value]]:
    try:
        with budget.share(_SHARE_OF_A_CHOICE):
            points = [solution for solution in solve(system, size) if isinstance(solution, Point)]
            return [coordinates(point) for point in points]
    except budget.OverBudget:
        return []


def _excludes(model: Model, equations: Sequence[sp.Expr], box: Box) -> bool:
    """Whether on each feasible piece of the box some equation is certainly not zero."""
    ends = {}
    for x, (low, high) in zip(model.states, box):
        below, above = np.nextafter(float(low), -np.inf), np.nextafter(float(high), np.inf)
        if x in model.positive:
            if high < 0:
                return True
            below = max(below, 0.0)
        ends[x] = (below, above)
    pieces = _pieces(ends)
    is_excluded = np.zeros_like(pieces.undefined)
    for e in equations:
        values = pieces(e)
        is_excluded |= (values.low > 0) | (values.high < 0)
    return bool((is_excluded | pieces.undefined).all())


def _pieces(ends: dict[sp.Symbol, tuple[float, float]]) -> Boxes:
    """The box as a regular grid of smaller ones."""
    cuts = max(1, int(_MAX_PIECES ** (1 / len(ends))))
    cells = np.array(list(product(range(cuts), repeat=len(ends))))
    ranges = {}
    for (x, (low, high)), places in zip(ends.items(), cells.T):
        edges = np.linspace(low, high, cuts + 1)
        ranges[x] = Interval(edges[places], edges[places + 1])
    return Boxes(ranges, len(cells))
