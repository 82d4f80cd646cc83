"""Equilibria that no list holds, as those of a continuum: is there one near a given point?"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import combinations, islice, product

import numpy as np
import sympy as sp

from isocline import budget
from isocline.algebra.intervals import Boxes, Interval
from isocline.algebra.points import Point
from isocline.algebra.ring import is_rational, to_fmpq
from isocline.algebra.solve import solve
from isocline.algebra.values import Value, coordinates, sign_of, value_at
from isocline.model.evaluation import at_values
from isocline.steady_states.results import Equilibria
from isocline.symbolic.field import Field, face

Box = Sequence[tuple[sp.Rational, sp.Rational]]
_MAX_CHOICES = 200  # of the coordinates to hold fixed
_MAX_PIECES = 4096  # of a box, since an enclosure overestimates in proportion to its width


def _conditions(known: Equilibria) -> list[sp.Expr]:
    return [*at_values(known.model).values(), *(law.lhs - law.rhs for law in known.laws)]


def rests_through(known: Equilibria, point: Sequence[sp.Rational]) -> Iterator[list[Value]]:
    """The point, if it is at rest; and equilibria that share some coordinates with it, as many as
    a continuum has dimensions. Its zeros are kept.
    """
    model, conditions = known.model, _conditions(known)
    if any(value < 0 for x, value in zip(model.states, point) if x in model.positive):
        return
    if all(sign_of(value_at(e, dict(zip(model.states, point)))) == 0 for e in conditions):
        yield list(point)
    if not (known.continua and is_rational(conditions)):
        return
    field = Field.of(at_values(model), model.positive)
    equations = [field.ring.poly(e) for e in conditions]
    zeros = [v for v in sorted(field.positive) if point[v] == 0]
    # A printed 0.00 may also stand for a state that is present.
    for absent in dict.fromkeys([tuple(zeros), *combinations(zeros, max(0, len(zeros) - 1))]):
        if (system := face(field, equations, absent)) is None:
            continue
        free = [v for v in system.unknowns if v not in zeros]
        most = max(c.dimension for c in known.continua)
        choices = (c for count in range(most, 0, -1) for c in combinations(free, count))
        for fixed in islice(choices, _MAX_CHOICES):
            pins = [field.ring.gens[v] - to_fmpq(point[v]) for v in fixed]
            with suppress(budget.OverBudget), budget.share(0.2):
                solutions = list(solve(system.also(*pins), field.size))
                yield from (coordinates(s) for s in solutions if isinstance(s, Point))


def _excludes(known: Equilibria, equations: Sequence[sp.Expr], box: Box) -> bool:
    """Whether on each piece of the box some equation is certainly not zero."""
    model = known.model
    cuts = max(1, int(_MAX_PIECES ** (1 / len(box))))
    edges = []
    for x, (low, high) in zip(model.states, box):
        outer = [np.nextafter(float(low), -np.inf), np.nextafter(float(high), np.inf)]
        if x in model.positive:
            if high < 0:
                return True
            outer[0] = max(outer[0], 0.0)
        edges.append(np.linspace(outer[0], outer[1], cuts + 1))
    pieces = np.array(list(product(range(cuts), repeat=len(box)))).T
    ranges = {x: Interval(e[k], e[k + 1]) for x, e, k in zip(model.states, edges, pieces)}
    boxes = Boxes(ranges, pieces.shape[1])
    is_excluded = np.zeros(pieces.shape[1], bool)
    for e in equations:
        is_excluded |= (boxes(e).low > 0) | (boxes(e).high < 0)
    return bool((is_excluded | boxes.undefined).all())


def has_no_rest(known: Equilibria, box: Box) -> bool:
    return _excludes(known, _conditions(known), box)


def continua_miss(known: Equilibria, box: Box) -> bool:
    return all(_excludes(known, continuum.equations, box) for continuum in known.continua)
