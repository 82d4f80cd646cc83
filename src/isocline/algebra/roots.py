"""Real roots of polynomials over Q, and exact arithmetic with them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from math import isqrt
from typing import Any

from flint import arb, ctx, fmpq, fmpq_poly, fmpz_poly

from isocline.budget import spend

_SHIFT, _MIRROR = fmpz_poly([1, 1]), fmpz_poly([0, -1])


class RealRoot:
    """The one root that an irreducible polynomial has between `low` and `high`."""

    def __init__(self, minimal: fmpq_poly, low: fmpq, high: fmpq) -> None:
        self.minimal, self.low, self.high = minimal, low, high
        self.isolating = (low, high)
        """The interval before it was narrowed, whose ends are short."""
        self._cells = 4

    def narrow(self, bits: int) -> None:
        """Abbott's quadratic refinement: trust the secant for twice as many bits each time."""
        p, low, high = self.minimal, self.low, self.high
        while (high - low) * 2**bits > min(abs(low), abs(high)):
            spend()
            at_low, at_high, cells = p(low), p(high), self._cells
            width = (high - low) / cells
            cell = min(max((at_low * cells / (at_low - at_high)).floor(), 0), cells - 1)
            left, right = low + cell * width, low + (cell + 1) * width
            if (p(left) > 0) != (p(right) > 0):
                low, high, self._cells = left, right, min(cells * cells, 4 << bits // 2 * 2)
            else:
                middle = (low + high) / 2
                low, high = (middle, high) if (p(middle) > 0) == (at_low > 0) else (low, middle)
                self._cells = max(4, 1 << isqrt(cells).bit_length() - 1)
        self.low, self.high = low, high

    def ball(self) -> arb:
        """An enclosure at Arb's working precision."""
        if self.low == self.high:
            return arb(self.low)
        self.narrow(ctx.prec)
        return arb(self.low).union(arb(self.high))


def _variations(p: fmpz_poly) -> int:
    return sum(a != b for a, b in pairwise(c > 0 for c in p.coeffs() if c))


def _positive_intervals(p: fmpz_poly) -> Iterator[tuple[fmpq, fmpq]]:
    """Descartes' rule with bisection. p has no rational root, so no midpoint is one."""
    if not _variations(p):
        return
    cs, n = p.coeffs(), p.degree()
    top = cs[-1].bit_length()
    bound = 2 ** max(
        0, *((c.bit_length() - top) // (n - k) + 3 for k, c in enumerate(cs[:-1]) if c)
    )
    stack = [(p(fmpz_poly([0, bound])), fmpq(0), fmpq(bound))]
    while stack:
        spend()
        q, low, high = stack.pop()  # the roots of q in (0, 1) are those of p in (low, high)
        reverse = fmpz_poly(q.coeffs()[::-1])
        count = _variations(reverse(_SHIFT))
        if count == 1:
            yield low, high
        elif count:
            left = fmpz_poly(reverse(fmpz_poly([0, 2])).coeffs()[::-1])
            middle = (low + high) / 2
            stack += [(left(_SHIFT), middle, high), (left, low, middle)]


def real_roots(minimal: fmpq_poly, positive: bool = False) -> list[RealRoot]:
    """The real roots of an irreducible polynomial, in increasing order."""
    if minimal.degree() == 1:
        root = -minimal[0] / minimal[1]
        return [RealRoot(minimal, root, root)] if root > 0 or not positive else []
    p = minimal.numer()
    mirrored = [] if positive else list(_positive_intervals(p(_MIRROR)))
    intervals = [(-high, -low) for low, high in reversed(mirrored)] + list(_positive_intervals(p))
    return [RealRoot(minimal, low, high) for low, high in intervals]


def simplest_between(low: fmpq, high: fmpq) -> fmpq:
    """The fraction with the smallest denominator in the open interval."""
    if low < 0 < high:
        return fmpq(0)
    if high <= 0:
        return -simplest_between(-high, -low)
    wholes = []
    while (whole := low.floor()) + 1 >= high and low != whole:
        wholes.append(whole)
        low, high = 1 / (high - whole), 1 / (low - whole)
    found = (
        fmpq(whole + 1) if whole + 1 < high else whole + fmpq(1, (1 / (high - whole)).floor() + 1)
    )
    for whole in reversed(wholes):
        found = whole + 1 / found
    return found


def separate(roots: list[RealRoot]) -> list[RealRoot]:
    """Distinct roots in increasing order, narrowed until their intervals are disjoint."""
    bits = 4
    while True:
        roots = sorted(roots, key=lambda r: r.low)
        crowded = [r for pair in pairwise(roots) if pair[0].high >= pair[1].low for r in pair]
        if not crowded:
            return roots
        for root in crowded:
            root.narrow(bits)
        bits *= 2


@dataclass(frozen=True, eq=False)
class Algebraic:
    """An element of the field Q(root), as a polynomial in the root."""

    value: fmpq_poly
    root: RealRoot

    def _new(self, value: fmpq_poly) -> Algebraic:
        spend(value.numer().height_bits() * value.length())
        return Algebraic(value % self.root.minimal, self.root)

    def __add__(self, other: Any) -> Algebraic:
        return Algebraic(self.value + getattr(other, "value", other), self.root)

    def __bool__(self) -> bool:
        return not self.value.is_zero()

    def __float__(self) -> float:
        bits = 128
        while True:
            with ctx.workprec(bits):
                if not self or (x := horner(self.value, self.root.ball())).rel_accuracy_bits() > 53:
                    return float(x) if self else 0.0
            bits *= 2

    def __neg__(self) -> Algebraic:
        return Algebraic(-self.value, self.root)

    def __sub__(self, other: Any) -> Algebraic:
        return self + -other

    def __mul__(self, other: Any) -> Algebraic:
        return self._new(self.value * getattr(other, "value", other))

    def __truediv__(self, other: Any) -> Algebraic:
        if not isinstance(other, Algebraic):
            return Algebraic(self.value / other, self.root)
        if other.value.is_zero():
            raise ZeroDivisionError
        spend(other.value.numer().height_bits() * other.value.length() ** 2)
        return self._new(self.value * other.value.xgcd(self.root.minimal)[1])

    __radd__, __rmul__ = __add__, __mul__

    def sign(self) -> int:
        if self.value.is_zero():
            return 0
        bits = 64
        while True:
            with ctx.workprec(bits):
                if sign := ball_sign(horner(self.value, self.root.ball())):
                    return sign
            bits *= 2


def horner(p: fmpq_poly, x: arb) -> arb:
    return p.numer()(x) / p.denom()


def ball_sign(x: Any) -> int:
    """The sign that every point of the ball has, or 0."""
    return 1 if x > 0 else -1 if x < 0 else 0
