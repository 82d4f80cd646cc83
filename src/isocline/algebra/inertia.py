"""A polynomial or a matrix -> how many roots lie to the right of the imaginary axis, and on it.

The count is a Cauchy index, from a Sturm sequence (Gantmacher, The Theory of Matrices, chapter XV).
Unlike Routh's table, that has no special case for a zero pivot or a zero row.

A polynomial here is the list of its coefficients, from the highest power.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from flint import arb, arb_mat

from isocline.algebra.matrices import Matrix
from isocline.algebra.roots import ball_sign
from isocline.algebra.structures import InField
from isocline.display import Word


class Stability(Word):
    STABLE = "stable"
    UNSTABLE = "unstable"
    """Some eigenvalue has a positive real part."""
    NONHYPERBOLIC = "nonhyperbolic"
    """None has, but some lie on the imaginary axis."""
    UNDECIDED = "undecided"


class Inertia(NamedTuple):
    """Both are counted with multiplicity."""

    right: int
    axis: int


def inertia(coefficients: Sequence[InField], sign: Callable[[InField], int]) -> Inertia:
    """For the roots of a polynomial over an ordered field."""
    even, odd = _on_imaginary_axis(coefficients)
    chain = _sturm_sequence(even, odd, sign)
    left_minus_right = _cauchy_index(chain, sign)
    # A root i w of the polynomial is a real root w of both parts, and so of their gcd.
    axis = _count_real_roots(chain[-1], sign)
    off_axis = len(coefficients) - 1 - axis
    return Inertia((off_axis - left_minus_right) // 2, axis)


def _on_imaginary_axis(p: Sequence[InField]) -> tuple[list[InField], list[InField]]:
    """The real polynomials with p(i w) = i^n (even(w) - i odd(w)), where n is the degree."""
    even, odd = [], []
    for k, c in enumerate(p):
        if k % 4 > 1:
            c = -c
        if k % 2:
            even.append(c * 0)
            odd.append(c)
        else:
            even.append(c)
            odd.append(c * 0)
    return even, odd[1:]


def _sturm_sequence(
    f: list[InField], g: list[InField], sign: Callable[[InField], int]
) -> list[list[InField]]:
    """f, g, and minus each remainder in turn. The last is their greatest common divisor."""
    chain = [f]
    g = _without_leading_zeros(g, sign)
    while g:
        chain.append(g)
        negated = [-c for c in _remainder(f, g)]
        f, g = g, _without_leading_zeros(negated, sign)
    return chain


def _without_leading_zeros(p: list[InField], sign: Callable[[InField], int]) -> list[InField]:
    while p and not sign(p[0]):
        p = p[1:]
    return p


def _remainder(f: list[InField], g: list[InField]) -> list[InField]:
    while len(f) >= len(g):
        ratio = f[0] / g[0]
        # The leading term is dropped, not subtracted: with balls it would not cancel exactly.
        f = [a - ratio * b for a, b in zip(f[1:], g[1:])] + f[len(g) :]
    return f


def _cauchy_index(chain: list[list[InField]], sign: Callable[[InField], int]) -> int:
    """Sturm's theorem: the chain's changes of sign at minus infinity, less those at infinity."""
    index = 0
    for p, q in pairwise(chain):
        if (len(p) - len(q)) % 2:  # with an even gap in degree, the two ends agree
            index += sign(p[0]) * sign(q[0])
    return index


def _count_real_roots(p: list[InField], sign: Callable[[InField], int]) -> int:
    """With multiplicity: the index of p'/p counts each once, and gcd(p, p') has the rest."""
    count = 0
    while len(p) > 1:
        derivative = [c * (len(p) - 1 - k) for k, c in enumerate(p[:-1])]
        chain = _sturm_sequence(p, derivative, sign)
        count += _cauchy_index(chain, sign)
        p = chain[-1]
    return count


class _TooWide(Exception):
    """A ball holds zero and other numbers."""


def _certain_sign(x: arb) -> int:
    sign = ball_sign(x)
    if sign == 0 and not x.is_zero():
        raise _TooWide
    return sign


def ball_inertia(matrix: Matrix[arb]) -> Inertia | None:
    """The inertia of every matrix in a matrix of balls; None if they are too wide to tell."""
    if not matrix:
        return Inertia(0, 0)
    try:
        return inertia(arb_mat(matrix).charpoly().coeffs()[::-1], _certain_sign)
    except _TooWide:
        return None
