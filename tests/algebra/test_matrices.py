"""Linear algebra over rings and fields, against SymPy's."""

import sympy as sp
from algebra.strategies import matrices, s, small, x, y
from hypothesis import given
from hypothesis import strategies as st

from isocline.algebra.matrices import blocks, characteristic, cleared, determinant, echelon
from isocline.algebra.ring import Ring


@given(st.lists(small, min_size=16, max_size=16))
def test_berkowitz_agrees_with_determinants(entries):
    matrix = sp.Matrix(4, 4, entries)
    assert (
        characteristic(matrix.tolist(), sp.S.One)
        == sp.Poly((s * sp.eye(4) - matrix).det(), s).all_coeffs()
    )


sparse = st.sampled_from([0, 0, 0, 1, -2, 3])


@given(matrices(3, 3, st.sampled_from([0, 1, x, y, x - y, 2 * x * y])))
def test_determinants(matrix):
    ring = Ring([x, y])
    rows = [[ring.poly(e) for e in row] for row in matrix.tolist()]
    assert determinant(rows, ring.one) == ring.poly(matrix.det(method="berkowitz"))


@given(matrices(3, 5, sparse))
def test_the_echelon_form_is_sympys_whatever_the_pivots(matrix):
    form, pivots = matrix.rref()
    assert echelon(matrix.tolist(), abs) == dict(zip(pivots, form.tolist()))


@given(matrices(5, 5, sparse))
def test_blocks_are_the_strong_components(matrix):
    assert blocks(matrix.tolist()) == sorted(map(sorted, matrix.strongly_connected_components()))


def test_a_row_is_cleared_by_its_least_common_denominator():
    ring = Ring([x, y])
    assert cleared([[ring.ratio(1 / x), ring.ratio(2 / (x * y))]]) == [[ring.poly(y), 2 * ring.one]]
