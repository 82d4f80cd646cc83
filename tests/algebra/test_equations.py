"""From formulas to their real solutions."""

import numpy as np
import pytest
import sympy as sp
from algebra.strategies import small, x, y, z
from hypothesis import given, settings

from isocline.algebra.equations import real_solutions
from isocline.algebra.ring import Ring
from isocline.algebra.solve import Variety
from isocline.algebra.values import compared, coordinates, is_finite, rational_at, value_at
from isocline.errors import Unsupported


def points(equations, unknowns, positive=()):
    return sorted(point.floats() for point in real_solutions(equations, unknowns, positive))


def test_coordinates_come_in_the_order_of_the_unknowns():
    assert points([x - 1, y - 2], [y, x]) == [[2, 1]]


def test_only_the_unknowns_named_are_held_positive():
    assert points([x**3 - x, y**2 - 4], [x, y], [x]) == [[1, -2], [1, 2]]


def test_a_zero_at_a_pole_is_no_solution():
    assert points([(x**2 - 1) / (x - 1)], [x]) == [[-1]]
    assert points([x * (x - 2), y - 1 / x], [x, y]) == [[2, 0.5]]


def test_a_line_of_solutions_is_a_variety():
    (line,) = real_solutions([x - 2 * y], [x, y], [x, y])
    u, v = line.sample.floats()
    assert isinstance(line, Variety) and u == 2 * v > 0


@pytest.mark.parametrize("e", [sp.exp(x) - 2, x - y, x - sp.sqrt(2), x - sp.pi])
def test_what_is_not_rational_is_unsupported_at_once(e):
    with pytest.raises(Unsupported):
        real_solutions([e], [x])


@settings(max_examples=20)
@given(small, small, small)
def test_a_circle_meets_a_parabola_where_sympy_says(a, b, c):
    circle, height = x**2 + y**2 - 9, a * x**2 + b * x + c
    roots = sorted(set(sp.real_roots(circle.subs(y, height))))
    expected = [[float(r), float(height.subs(x, r.evalf(30)))] for r in roots]
    assert np.allclose(points([circle, y - height], [x, y]), expected)


def test_an_irrational_point_has_exact_signs_and_keeps_its_rational_parts():
    (point,) = real_solutions([x**2 - 2, y - x**2 - 1, z - x**4 + 4], [x, y, z], [x])
    ring = Ring([x, y, z])
    assert [point.sign(ring.poly(e)) for e in (x - 1, x**2 - y + 1, x - y)] == [1, 0, -1]
    root, *rational = coordinates(point)
    assert rational == [3, 0] and compared(root, sp.Rational(1414, 1000)) == 1
    assert compared(value_at(x**2, {x: root}), sp.S(2)) is None
    assert rational_at(y / x**2, [x, y, z], point) == sp.Rational(3, 2)
    assert rational_at(x * y, [x, y, z], point) is None
    assert not is_finite(value_at(sp.log(-x), {x: root}))
