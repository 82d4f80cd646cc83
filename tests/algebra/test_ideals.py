"""Gröbner bases against SymPy's, and the solutions that they give."""

import pytest
import sympy as sp
from algebra.strategies import nonzero_polynomials, x, y
from flint import fmpz_mpoly_ctx
from hypothesis import given
from hypothesis import strategies as st

from isocline.algebra.groebner import groebner_basis, leading_monomial
from isocline.algebra.ideals import Ideal
from isocline.algebra.polynomials import evaluate
from isocline.algebra.ring import Ring

RING = Ring([x, y])


@given(st.lists(nonzero_polynomials, min_size=2, max_size=3))
def test_the_leading_monomials_are_sympys(equations):
    context = fmpz_mpoly_ctx.get(("u", 2), "degrevlex")
    generators = []
    for e in equations:
        generators.append(context.from_dict({m: int(c) for m, c in sp.Poly(e, x, y).terms()}))
    expected = sp.groebner(equations, x, y, order="grevlex").polys
    leads = sorted(map(leading_monomial, groebner_basis(generators)))
    assert leads == sorted(p.monoms(order="grevlex")[0] for p in expected)


@pytest.mark.parametrize(
    ("equations", "count"),
    [
        ([x**2 - 2, y**3 - x], 6),
        ([(x**2 + 1) ** 2, (y - x) ** 3], 2),  # multiple zeros
        ([x * (x - 2), y * (y - 1)], 4),  # x + 2 y takes one value twice
        ([x * y - 1, x**2], 0),
    ],
)
def test_each_complex_solution_comes_once(equations, count):
    polys = [RING.poly(e) for e in equations]
    ideal = Ideal(polys, [0, 1])
    solutions = list(ideal.solutions())
    assert ideal.is_finite and sum(each.minimal.degree() for each in solutions) == count
    for each in solutions:
        point = [each.coordinates[0], each.coordinates[1]]
        assert all(evaluate(p, point) % each.minimal == 0 for p in polys)


def test_a_line_of_solutions_can_be_excluded():
    polys = [RING.poly(x * (x - 1)), RING.poly(x * (y - 2))]
    assert Ideal(polys, [0, 1]).independent() == (1,)
    assert Ideal(polys, [0, 1], RING.poly(x)).is_finite
