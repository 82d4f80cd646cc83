"""A polynomial over Q in one variable -> its real roots, and exact arithmetic with them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from math import isqrt

from flint import arb, ctx, fmpq, fmpq_poly, fmpz_poly

from isocline.budget import spend

# Composing with these substitutes x + 1, -x and 2 x for x.
_SHIFT = fmpz_poly([1, 1])
_MIRROR = fmpz_poly([0, -1])
_DOUBLE = fmpz_poly([0, 2])

_FEWEST_CELLS = 4  # Abbott's start: with two, a step would be a bisection
_FLOAT_BITS = 53
# Where a precision doubles until it is enough, its start sets only the speed.
_FIRST_SEPARATION_BITS = 4
_FIRST_SIGN_BITS = 64
_FIRST_FLOAT_BITS = 128


class RealRoot:
    """The one root that an irreducible polynomial has between `low` and `high`."""

    def __init__(self, minimal: fmpq_poly, low: fmpq, high: fmpq) -> None:
        self.minimal = minimal
        self.low = low
        self.high = high
        self.isolating = (low, high)
        """The interval before it was narrowed, whose ends are short."""
        self._cells = _FEWEST_CELLS

    def ball(self) -> arb:
        """An enclosure at Arb's working precision."""
        if self.low == self.high:
            return arb(self.low)
        self.narrow(ctx.prec)
        return arb(self.low).union(arb(self.high))

    def narrow(self, bits: int) -> None:
        """Until the root is known to this many bits, by Abbott's quadratic interval refinement.

        The interval is cut into cells, and the secant guesses the one with the root. A right guess
        squares the number of cells, and a wrong one takes its square root.
        """
        most_cells = _FEWEST_CELLS * 4 ** (bits // 2)  # finer ones would only lengthen the ends
        while (self.high - self.low) * 2**bits > min(abs(self.low), abs(self.high)):
            spend()
            left, right = self._cell_of_secant()
            if self._changes_sign(left, right):
                self.low, self.high = left, right
                self._cells = min(self._cells**2, most_cells)
            else:
                self._bisect()
                self._cells = max(_FEWEST_CELLS, _power_of_two_within(isqrt(self._cells)))

    def _cell_of_secant(self) -> tuple[fmpq, fmpq]:
        at_low, at_high = self.minimal(self.low), self.minimal(self.high)
        crossing = int((at_low * self._cells / (at_low - at_high)).floor())
        cell = min(max(crossing, 0), self._cells - 1)
        width = (self.high - self.low) / self._cells
        return self.low + cell * width, self.low + (cell + 1) * width

    def _bisect(self) -> None:
        middle = (self.low + self.high) / 2
        if self._changes_sign(self.low, middle):
            self.high = middle
        else:
            self.low = middle

    def _changes_sign(self, left: fmpq, right: fmpq) -> bool:
        return (self.minimal(left) > 0) != (self.minimal(right) > 0)


def _power_of_two_within(n: int) -> int:
    return 1 << (n.bit_length() - 1)


def real_roots(minimal: fmpq_poly, positive: bool = False) -> list[RealRoot]:
    """The real roots of an irreducible polynomial, or its positive ones, in increasing order."""
    if minimal.degree() == 1:
        root = -minimal[0] / minimal[1]
        if positive and root <= 0:
            return []
        return [RealRoot(minimal, root, root)]
    p = minimal.numer()
    roots = []
    if not positive:
        roots = [RealRoot(minimal, -high, -low) for low, high in _positive_intervals(p(_MIRROR))]
        roots.reverse()
    return roots + [RealRoot(minimal, low, high) for low, high in _positive_intervals(p)]


def _positive_intervals(p: fmpz_poly) -> Iterator[tuple[fmpq, fmpq]]:
    """Descartes' rule of signs with bisection (Collins and Akritas 1976), from left to right.

    p has no rational root, so no midpoint is one.
    """
    if not _sign_changes(p):
        return
    bound = _root_bound(p)
    stack = [(p(fmpz_poly([0, bound])), fmpq(0), fmpq(bound))]
    while stack:
        spend()
        q, low, high = stack.pop()  # the roots of q in (0, 1) are those of p in (low, high)
        reciprocal = _reciprocal(q)
        changes = _sign_changes(reciprocal(_SHIFT))  # x -> 1/(x + 1) takes (0, oo) to (0, 1)
        if changes == 1:
            yield low, high
        elif changes > 1:
            left_half = _reciprocal(reciprocal(_DOUBLE))
            middle = (low + high) / 2
            stack.append((left_half(_SHIFT), middle, high))
            stack.append((left_half, low, middle))


def _sign_changes(p: fmpz_poly) -> int:
    signs = [c > 0 for c in p.coeffs() if c]
    return sum(a != b for a, b in pairwise(signs))


def _reciprocal(p: fmpz_poly) -> fmpz_poly:
    """x^n p(1/x)."""
    return fmpz_poly(p.coeffs()[::-1])


def _root_bound(p: fmpz_poly) -> int:
    """A power of two above every root: Fujiwara's (1916) bound, 2 max |c_k / c_n|^(1/(n - k))."""
    *lower, lead = p.coeffs()
    exponent = 0
    for k, c in enumerate(lower):
        if c:
            bits = (c.bit_length() - lead.bit_length()) // (len(lower) - k)
            exponent = max(exponent, bits + 3)  # one for the factor 2, and one for each rounding
    return 1 << exponent


def separate(roots: list[RealRoot]) -> list[RealRoot]:
    """Distinct roots in increasing order, narrowed until their intervals are disjoint."""
    bits = _FIRST_SEPARATION_BITS
    while True:
        roots = sorted(roots, key=lambda root: root.low)
        overlapping = [(a, b) for a, b in pairwise(roots) if a.high >= b.low]
        if not overlapping:
            return roots
        for a, b in overlapping:
            a.narrow(bits)
            b.narrow(bits)
        bits *= 2


def simplest_between(low: fmpq, high: fmpq) -> fmpq:
    """The fraction with the smallest denominator in the open interval.

    Its continued fraction follows those of the two ends for as long as they agree.
    """
    if low < 0 < high:
        return fmpq(0)
    if high <= 0:
        return -simplest_between(-high, -low)
    shared = []
    while True:
        whole = low.floor()
        if whole + 1 < high:
            tail = fmpq(whole + 1)
            break
        if low == whole:  # the continued fraction of the lower end stops here
            tail = whole + fmpq(1, (1 / (high - whole)).floor() + 1)
            break
        shared.append(whole)
        low, high = 1 / (high - whole), 1 / (low - whole)
    for whole in reversed(shared):
        tail = whole + 1 / tail
    return tail


@dataclass(frozen=True, eq=False)
class Algebraic:
    """An element of the field Q(root), as a polynomial in the root of less than its degree."""

    value: fmpq_poly
    root: RealRoot

    def __bool__(self) -> bool:
        return not self.value.is_zero()

    def __neg__(self) -> Algebraic:
        return Algebraic(-self.value, self.root)

    def __add__(self, other: Algebraic | fmpq | int) -> Algebraic:
        if isinstance(other, Algebraic):
            return Algebraic(self.value + other.value, self.root)
        return Algebraic(self.value + other, self.root)

    def __radd__(self, other: fmpq | int) -> Algebraic:
        return self + other

    def __sub__(self, other: Algebraic | fmpq | int) -> Algebraic:
        return self + -other

    def __mul__(self, other: Algebraic | fmpq | int) -> Algebraic:
        if isinstance(other, Algebraic):
            return self._reduced(self.value * other.value)
        return self._reduced(self.value * other)

    def __rmul__(self, other: fmpq | int) -> Algebraic:
        return self * other

    def __truediv__(self, other: Algebraic | fmpq | int) -> Algebraic:
        if not isinstance(other, Algebraic):
            return Algebraic(self.value / other, self.root)
        if not other:
            raise ZeroDivisionError
        spend(_size(other.value) * other.value.length())
        _, inverse, _ = other.value.xgcd(self.root.minimal)  # Bézout's identity
        return self._reduced(self.value * inverse)

    def _reduced(self, value: fmpq_poly) -> Algebraic:
        spend(_size(value))
        return Algebraic(value % self.root.minimal, self.root)

    def __float__(self) -> float:
        if not self:
            return 0.0
        balls = self._shrinking_balls(_FIRST_FLOAT_BITS)
        return next(float(x) for x in balls if x.rel_accuracy_bits() > _FLOAT_BITS)

    def sign(self) -> int:
        if not self:
            return 0
        signs = map(ball_sign, self._shrinking_balls(_FIRST_SIGN_BITS))
        return next(sign for sign in signs if sign != 0)

    def _shrinking_balls(self, bits: int) -> Iterator[arb]:
        """Enclosures without end, each at twice the precision of the last."""
        while True:
            with ctx.workprec(bits):
                x = horner(self.value, self.root.ball())
            yield x
            bits *= 2


def _size(p: fmpq_poly) -> int:
    """In bits."""
    return p.numer().height_bits() * p.length()


def horner(p: fmpq_poly, x: arb) -> arb:
    """p on a ball. FLINT evaluates only polynomials with whole coefficients there."""
    return p.numer()(x) / p.denom()


def ball_sign(x: arb | fmpq) -> int:
    """The sign that every point of the ball has, or 0."""
    if x > 0:
        return 1
    if x < 0:
        return -1
    return 0
