"""Signs that show at a glance."""

import pytest
import sympy as sp
from algebra.strategies import polynomials, x, y
from conftest import parse
from hypothesis import given
from hypothesis import strategies as st

from isocline.algebra.ring import Ring
from isocline.algebra.signs import Region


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
