"""The exact algebra, against SymPy and against answers that are planted."""

from fractions import Fraction
from math import prod

import pytest
import sympy as sp
from conftest import parse
from flint import ctx, fmpq, fmpq_poly
from hypothesis import assume, given
from hypothesis import strategies as st

from isocline import budget
from isocline.algebra.inertia import inertia
from isocline.algebra.matrices import characteristic
from isocline.algebra.points import Point
from isocline.algebra.resultants import resultant
from isocline.algebra.ring import Ring
from isocline.algebra.roots import real_roots, simplest_between
from isocline.algebra.signs import Region
from isocline.algebra.solve import Variety, solve
from isocline.algebra.system import System

x, y, z, s = sp.symbols("x y z s")
small = st.integers(-5, 5)
polynomials = st.lists(
    st.tuples(small, st.integers(0, 4), st.integers(0, 2)), min_size=1, max_size=5
).map(lambda terms: sum(c * x**i * y**j for c, i, j in terms))


def solutions(equations, unknowns):
    ring = Ring(unknowns)
    return list(
        solve(System(tuple(map(ring.poly, equations)), ring.indices(unknowns)), len(unknowns))
    )


@given(polynomials, polynomials, polynomials)
def test_a_rational_function_survives_the_round_trip(a, b, c):
    assume(b != 0 and c != 0)
    ring, e = Ring([x, y]), a / b + 1 / c**2
    assert sp.cancel(ring.factored(ring.ratio(e)) - e) == 0


@given(polynomials, polynomials)
def test_the_resultant_is_sympys_up_to_sign(f, g):
    assume(sp.degree(f, x) > 0 and sp.degree(g, x) > 0)
    ring = Ring([x, y])
    found, true = ring.expanded(resultant(ring.poly(f), ring.poly(g), 0)), sp.resultant(f, g, x)
    assert sp.expand(found**2 - true**2) == 0


@given(st.lists(st.integers(-50, 50), min_size=3, max_size=9))
def test_real_roots_agree_with_sympy(cs):
    assume(any(cs[1:]))
    with ctx.workprec(80):
        found = sorted(float(r.ball()) for f, _ in fmpq_poly(cs).factor()[1] for r in real_roots(f))
    true = sorted({float(r) for r in sp.Poly(cs[::-1], x).real_roots()})
    assert found == pytest.approx(true, rel=1e-13)


@given(st.fractions(-9, 9, max_denominator=60), st.fractions(-9, 9, max_denominator=60))
def test_no_fraction_in_an_interval_is_simpler(a, b):
    assume(a < b)
    found = simplest_between(*(fmpq(q.numerator, q.denominator) for q in (a, b)))
    assert a < Fraction(int(found.p), int(found.q)) < b
    assert not any(Fraction(a * q // 1 + 1, q) < b for q in range(1, int(found.q)))


@given(st.lists(st.tuples(st.integers(-2, 2), st.integers(0, 2)), min_size=1, max_size=5))
def test_inertia_counts_planted_roots(roots):
    """Small whole roots give Routh's table zero pivots and zero rows all the time."""
    p = prod((s - a) ** 2 + b**2 if b else s - a for a, b in roots)
    right, axis = (
        sum(1 + bool(b) for a, b in roots if test(a))
        for test in (lambda a: a > 0, lambda a: a == 0)
    )
    assert inertia(sp.Poly(p, s).all_coeffs(), lambda c: int(sp.sign(c))) == (right, axis)


def test_inertia_with_a_zero_pivot():
    assert inertia([sp.S(c) for c in (1, 1, 2, 2, 3)], lambda c: int(sp.sign(c))) == (2, 0)


@given(st.lists(small, min_size=16, max_size=16))
def test_berkowitz_agrees_with_determinants(entries):
    matrix = sp.Matrix(4, 4, entries)
    assert (
        characteristic(matrix.tolist(), sp.S.One)
        == sp.Poly((s * sp.eye(4) - matrix).det(), s).all_coeffs()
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
    found = sorted(
        tuple(round(float(c), 9) for c in change * sp.Matrix(p.floats()))
        for p in solutions(mixed, unknowns)
    )
    assert found == sorted(sp.utilities.iterables.cartes(*map(set, roots)))


def test_a_curve_without_real_points_and_one_with_a_single_one():
    assert solutions([x**2 + y**2 + 1], [x, y]) == []
    (point,) = solutions([x**2 + (y - 1) ** 2], [x, y])
    assert isinstance(point, Point) and point.floats() == [0, 1]
    (circle,) = solutions([x**2 + y**2 - 1], [x, y])
    assert isinstance(circle, Variety) and sum(
        c**2 for c in circle.sample.floats()
    ) == pytest.approx(1)


@pytest.mark.parametrize(
    ("goal", "given", "sign"),
    [
        ("a*x + x**2", [], 1),
        ("a - x", [], 0),
        ("a - x", ["a - 2*x"], 1),
        ("x**2 - a**2", ["a - x"], -1),
        ("a*b - x**2", ["a - x"], 0),
        ("(a - x)**2", [], 0),
    ],
)
def test_signs(goal, given, sign):
    ring = Ring(sp.symbols("a b x"))
    region = Region(frozenset(range(3))).assuming(*(ring.poly(parse(g)) for g in given))
    assert region.sign(ring.poly(parse(goal))) == sign


@given(polynomials, polynomials, st.randoms(use_true_random=False))
def test_a_proved_sign_is_never_contradicted(p, hypothesis, draw):
    ring = Ring([x, y])
    sign = Region(frozenset([0, 1])).assuming(ring.poly(hypothesis)).sign(ring.poly(p))
    for _ in range(30):
        point = {s: sp.Rational(draw.randint(1, 12), draw.randint(1, 6)) for s in (x, y)}
        assert not sign or hypothesis.subs(point) <= 0 or sign * p.subs(point) > 0


def test_a_step_that_is_too_large_is_refused():
    e = sum(sp.symbols("a:z")) ** 60
    with pytest.raises(budget.OverBudget):
        Ring((), [e]).ratio(e)
