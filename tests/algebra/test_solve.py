"""The solver, against solutions that are planted."""

from math import prod

import pytest
import sympy as sp
from algebra.strategies import small, x, y, z
from hypothesis import assume, given
from hypothesis import strategies as st

from isocline.algebra.points import Point
from isocline.algebra.ring import Ring
from isocline.algebra.solve import Variety, has_complex_solutions, solve
from isocline.algebra.system import System


def solutions(equations, unknowns):
    ring = Ring(unknowns)
    return list(
        solve(System(tuple(map(ring.poly, equations)), ring.indices(unknowns)), len(unknowns))
    )


@given(
    st.lists(st.lists(small, min_size=1, max_size=3), min_size=2, max_size=3),
    st.randoms(use_true_random=False),
)
def test_planted_roots_are_found_and_no_others(roots, draw):
    """A grid of roots, some multiple, hidden by a change of coordinates and a
    mixing of equations.
    """
    unknowns = [x, y, z][: len(roots)]
    change = sp.Matrix(len(roots), len(roots), lambda i, j: draw.randint(-2, 2))
    assume(change.det() != 0)
    hidden = list(change * sp.Matrix(unknowns))
    plain = [
        prod(u - r for r in own) * (u**2 + 1) ** draw.randint(0, 1) for u, own in zip(hidden, roots)
    ]
    mixed = [
        e + sum(draw.randint(-2, 2) * draw.choice([1, *unknowns]) * f for f in plain[:k])
        for k, e in enumerate(plain)
    ]
    mixed[0] += mixed[-1]
    mine = sorted(
        tuple(round(float(c), 9) for c in change * sp.Matrix(p.floats()))
        for p in solutions(mixed, unknowns)
    )
    assert mine == sorted(sp.utilities.iterables.cartes(*map(set, roots)))


def test_a_curve_without_real_points_and_one_with_a_single_one():
    assert solutions([x**2 + y**2 + 1], [x, y]) == []
    (point,) = solutions([x**2 + (y - 1) ** 2], [x, y])
    assert isinstance(point, Point) and point.floats() == [0, 1]
    (circle,) = solutions([x**2 + y**2 - 1], [x, y])
    assert isinstance(circle, Variety) and sum(
        c**2 for c in circle.sample.floats()
    ) == pytest.approx(1)


def test_a_surface_of_two_equations_has_a_real_sample():
    (curve,) = solutions([x**2 + y**2 + z**2 - 4, x**2 + 2 * y**2 + 3 * z**2 - 7], [x, y, z])
    u, v, w = curve.sample.floats()
    assert len(curve.free) == 1
    assert (u**2 + v**2 + w**2, u**2 + 2 * v**2 + 3 * w**2) == pytest.approx((4, 7))


def test_complex_solutions_count_unless_they_are_excluded():
    ring = Ring([x, y])
    system = System((ring.poly(x**2 + x + 1), ring.poly(y**2 + y + 1)), (0, 1), frozenset([0]))
    assert has_complex_solutions(system.excluding([ring.poly(x - y)]))
    assert not has_complex_solutions(system.excluding([ring.poly(x**3 - y**3)]))
