"""Samples of the open cells, against a grid."""

import sympy as sp
from algebra.strategies import small, x, y
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st

from isocline.algebra.cells import samples
from isocline.algebra.ring import Ring, to_rational

conics = st.lists(small, min_size=4, max_size=4).map(
    lambda cs: x**2 + cs[0] * y**2 + cs[1] * x * y + cs[2] * y + cs[3]
)


@given(st.lists(conics, min_size=1, max_size=2), st.sampled_from([(), (0,), (0, 1)]))
def test_every_pattern_of_signs_has_a_sample(curves, positive):
    polys = [Ring([x, y]).poly(e) for e in curves]

    def signs(point):
        return tuple(sp.sign(to_rational(p(point[0], point[1]))) for p in polys)

    points = list(samples(polys, [0, 1], positive))
    assert all(point[v] > 0 for point in points for v in positive)
    assert all(0 not in signs(point) for point in points)
    grid = [(fmpq(i, 2), fmpq(j, 2)) for i in range(-7, 8) for j in range(-7, 8)]
    on_grid = {signs(point) for point in grid if all(point[v] > 0 for v in positive)}
    assert {pattern for pattern in on_grid if 0 not in pattern} <= set(map(signs, points))
