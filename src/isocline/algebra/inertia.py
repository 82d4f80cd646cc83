"""How many eigenvalues lie to the right of the imaginary axis, and how many on it.

The count is a Cauchy index, from a Sturm sequence. Unlike Routh's table, that has no special
case for a zero pivot or a zero row.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from flint import arb, arb_mat

from isocline.algebra.matrices import Matrix
from isocline.algebra.roots import ball_sign
from isocline.display import Word

Sign = Callable[[Any], int]


class Stability(Word):
    STABLE = "stable"
    UNSTABLE = "unstable"
    """Some eigenvalue has a positive real part."""
    NONHYPERBOLIC = "nonhyperbolic"
    """None has, but some lie on the imaginary axis."""
    UNDECIDED = "undecided"


class Inertia(NamedTuple):
    right: int
    axis: int


class _TooWide(Exception):
    """A ball holds zero and other numbers."""


def _trimmed(p: list[Any], sign: Sign) -> list[Any]:
    while p and not sign(p[0]):
        p = p[1:]
    return p


def _cauchy_index(f: list[Any], g: list[Any], sign: Sign) -> tuple[int, list[Any]]:
    """The index of g/f over the real line, and their greatest common divisor."""
    chain = [f]
    while g := _trimmed(g, sign):
        chain.append(g)
        while len(f) >= len(g):
            ratio = f[0] / g[0]
            f = [a - ratio * b for a, b in zip(f[1:], g[1:])] + f[len(g) :]
        f, g = g, [-a for a in f]
    index = sum(sign(p[0]) * sign(q[0]) for p, q in pairwise(chain) if (len(p) - len(q)) % 2)
    return index, chain[-1]


def inertia(coefficients: Sequence[Any], sign: Sign) -> Inertia:
    """For the roots of a polynomial over an ordered field, given from its highest power."""
    turned = [-c if k % 4 > 1 else c for k, c in enumerate(coefficients)]
    even = [c * 0 if k % 2 else c for k, c in enumerate(turned)]
    odd = [c if k % 2 else c * 0 for k, c in enumerate(turned)][1:]
    index, common = _cauchy_index(even, odd, sign)
    axis = 0
    while len(common) > 1:  # its real roots, with multiplicity, are the roots on the axis
        derivative = [c * (len(common) - 1 - k) for k, c in enumerate(common[:-1])]
        real, common = _cauchy_index(common, derivative, sign)
        axis += real
    return Inertia((len(coefficients) - 1 - axis - index) // 2, axis)


def _certain_sign(x: arb) -> int:
    if not (sign := ball_sign(x)) and not x.is_zero():
        raise _TooWide
    return sign


def ball_inertia(matrix: Matrix) -> Inertia | None:
    """The inertia of every matrix in a matrix of balls; None if they are too wide to tell."""
    if not matrix:
        return Inertia(0, 0)
    try:
        return inertia(arb_mat(matrix).charpoly().coeffs()[::-1], _certain_sign)
    except _TooWide:
        return None
