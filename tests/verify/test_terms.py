"""The checker's arithmetic, against SymPy's."""

import sympy as sp
from falsifier.formulas import parse
from flint import fmpq, fmpq_poly
from hypothesis import assume, given
from hypothesis import strategies as st

from isocline.verify import constants, line
from isocline.verify.matrices import characteristic
from isocline.verify.refusal import Refused
from isocline.verify.relations import Comparison
from isocline.verify.terms import derivative, name, number, substitute
from isocline.verify.text import read_term, show

small = st.integers(-4, 4)
leaves = st.sampled_from("xy").map(name) | st.builds(fmpq, small, st.integers(1, 3)).map(number)
terms = st.recursive(
    leaves,
    lambda inner: (
        st.builds(lambda a, b: a + b, inner, inner)
        | st.builds(lambda a, b: a - b, inner, inner)
        | st.builds(lambda a, b: a * b, inner, inner)
        | st.builds(lambda a, b: a / b, inner, inner)
        | st.builds(pow, inner, st.integers(-2, 3))
    ),
    max_leaves=8,
)
POINT = {"x": "7/5", "y": "-11/3"}


def agrees(term, expression):
    """At one point, where the term is defined."""
    at = substitute(term, {key: read_term(value) for key, value in POINT.items()})
    try:
        constants.sign(at)
    except Refused:
        assume(False)
    expected = expression.subs({sp.Symbol(key): sp.Rational(v) for key, v in POINT.items()})
    return constants.sign(at - read_term(str(expected))) == 0


@given(terms)
def test_text_means_what_it_would_to_a_reader(term):
    assert agrees(term, parse(show(term)))
    assert agrees(read_term(show(term)), parse(show(term)))


@given(terms)
def test_derivatives(term):
    assume(agrees(term, parse(show(term))))
    assert agrees(derivative(term, "x"), parse(show(term)).diff("x"))


@given(st.integers(1, 4).flatmap(lambda n: st.tuples(*[st.tuples(*[small] * n)] * n)))
def test_characteristic_polynomials(rows):
    mine = characteristic([list(map(number, row)) for row in rows])
    assert [parse(show(c)) for c in mine] == sp.Matrix(rows).charpoly().all_coeffs()[::-1]


@given(st.lists(st.tuples(st.lists(small, max_size=3), st.sampled_from(Comparison)), max_size=3))
def test_conditions_on_a_line(conditions):
    """The roots are whole numbers, so that the halves meet every case."""
    x = fmpq_poly([0, 1])
    polynomials = []
    for roots, comparison in conditions:
        p = fmpq_poly([1])
        for root in roots:
            p *= x - root
        polynomials.append((p, comparison.signs))
    halves = [fmpq(k, 2) for k in range(-9, 10)]
    is_met = any(all((p(h) > 0) - (p(h) < 0) in signs for p, signs in polynomials) for h in halves)
    assert line.is_empty(polynomials) != is_met
