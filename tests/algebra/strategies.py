"""Small random polynomials in SymPy, for Hypothesis."""

import sympy as sp
from hypothesis import strategies as st

x, y, z, s = sp.symbols("x y z s")
small = st.integers(-5, 5)
_terms = st.tuples(small, st.integers(0, 4), st.integers(0, 2))
polynomials = st.lists(_terms, min_size=1, max_size=5).map(
    lambda terms: sum(c * x**i * y**j for c, i, j in terms)
)
nonzero_polynomials = polynomials.filter(lambda p: p != 0)


def matrices(rows, columns, entries=small):
    cells = st.lists(entries, min_size=rows * columns, max_size=rows * columns)
    return cells.map(lambda flat: sp.Matrix(rows, columns, flat))
