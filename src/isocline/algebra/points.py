"""A real algebraic point from the solver -> enclosures to any precision, and exact signs."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TypeVar

from flint import arb, ctx, fmpq, fmpq_poly

from isocline.algebra.polynomials import Poly, evaluate
from isocline.algebra.roots import Algebraic, RealRoot, ball_sign, horner
from isocline.algebra.system import Step
from isocline.budget import spend

Coordinate = TypeVar("Coordinate", fmpq, arb, Algebraic)

BITS = 96  # of a first enclosure: a float's 53, and room for cancellation
_GUARD_BITS = 32  # worked with beyond those that are asked for, since the steps lose some
_ENCLOSURE_BITS = 60  # a little over a float's, so that rounding to one is almost always right
_HIGH_DEGREE = 20  # above it, exact coordinates cost more than even a very precise enclosure
_SUSPECT_ZERO = 4  # a ball that holds zero at this many times the bits asked for is tested exactly


class Point:
    """Some coordinates are polynomials in `root`; the steps give the others, last step first.

    Coordinates that are given neither way are zero. Exact values are computed only when an
    enclosure cannot decide a sign, because they can be very long.
    """

    def __init__(
        self, size: int, root: RealRoot, given: Mapping[int, fmpq_poly], steps: Sequence[Step]
    ) -> None:
        self.size = size
        self.root = root
        self.steps = steps
        self._given = given
        self._balls_by_precision: dict[int, list[arb]] = {}

    @property
    def given(self) -> list[fmpq_poly]:
        """Each coordinate as a polynomial in the root, before the steps are taken."""
        return [self._given.get(v, fmpq_poly()) for v in range(self.size)]

    @property
    def is_rational(self) -> bool:
        return self.root.minimal.degree() == 1

    @cached_property
    def rationals(self) -> list[fmpq]:
        """The coordinates of a point that `is_rational`."""
        return _completed([p(self.root.low) for p in self.given], self.steps)

    @cached_property
    def exact(self) -> list[Algebraic]:
        given = [Algebraic(p % self.root.minimal, self.root) for p in self.given]
        return _completed(given, self.steps)

    def balls(self) -> list[arb]:
        """Enclosures, computed at Arb's working precision."""
        if ctx.prec not in self._balls_by_precision:
            spend()
            self._balls_by_precision[ctx.prec] = self._enclose()
        return self._balls_by_precision[ctx.prec]

    def _enclose(self) -> list[arb]:
        if self.is_rational:
            return [arb(q) for q in self.rationals]
        t = self.root.ball()
        return _completed([horner(p, t) for p in self.given], self.steps)

    def sign(self, p: Poly) -> int:
        """The exact sign of p at the point."""
        if self.is_rational:
            return ball_sign(evaluate(p, self.rationals))
        precisions = [BITS, 8 * BITS]
        if self.root.minimal.degree() > _HIGH_DEGREE:
            precisions.append(64 * BITS)
        for bits in precisions:
            with ctx.workprec(bits):
                value = evaluate(p, self.balls())
                sign = ball_sign(value)
                if sign != 0 or value == 0:
                    return sign
        zero = Algebraic(fmpq_poly(), self.root)
        return (zero + evaluate(p, self.exact)).sign()

    def enclosure(self, accuracy: int = _ENCLOSURE_BITS) -> list[arb]:
        """Each coordinate to `accuracy` bits, relative to its own size. Zeros are exact."""
        bits = max(BITS, accuracy + _GUARD_BITS)
        while True:
            with ctx.workprec(bits):
                balls = list(self.balls())
            if bits > _SUSPECT_ZERO * accuracy:
                for v, x in enumerate(balls):
                    if _straddles_zero(x) and not self.exact[v]:
                        balls[v] = arb(0)
            if all(x.is_zero() or x.rel_accuracy_bits() >= accuracy for x in balls):
                return balls
            bits *= 2

    def floats(self) -> list[float]:
        return [float(x) for x in self.enclosure()]


def _completed(values: list[Coordinate], steps: Sequence[Step]) -> list[Coordinate]:
    """Back-substitution, in place."""
    for step in reversed(steps):
        zero = values[step.variable]
        numerator = zero + evaluate(step.num, values)
        denominator = zero + evaluate(step.den, values)
        values[step.variable] = numerator / denominator
    return values


def _straddles_zero(x: arb) -> bool:
    return x.is_finite() and not x.is_zero() and ball_sign(x) == 0
