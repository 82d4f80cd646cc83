"""Real algebraic points: enclosures to any precision, and exact signs."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

from flint import arb, ctx, fmpq, fmpq_poly

from isocline.algebra.polynomials import Poly, evaluate
from isocline.algebra.roots import Algebraic, RealRoot, ball_sign, horner
from isocline.algebra.system import Step
from isocline.budget import spend

BITS = 96


class Point:
    """Some coordinates are polynomials in `root`; the steps give the others, last step first.

    Coordinates that are given neither way are zero. Exact values are computed only when an
    enclosure cannot decide a sign, because they can be very long.
    """

    def __init__(
        self, size: int, root: RealRoot, given: Mapping[int, fmpq_poly], steps: Sequence[Step]
    ) -> None:
        self.size, self.root, self._given, self.steps = size, root, given, steps
        self._balls: dict[int, list[arb]] = {}

    @property
    def given(self) -> list[fmpq_poly]:
        return [self._given.get(v, fmpq_poly()) for v in range(self.size)]

    def _completed(self, values: list[Any]) -> list[Any]:
        for step in reversed(self.steps):
            zero = values[step.variable]
            values[step.variable] = (zero + evaluate(step.num, values)) / (
                zero + evaluate(step.den, values)
            )
        return values

    def balls(self) -> list[arb]:
        """Enclosures, computed at Arb's working precision."""
        if ctx.prec not in self._balls:
            spend()
            if self.is_rational:
                self._balls[ctx.prec] = [arb(q) for q in self.rationals]
            else:
                t = self.root.ball()
                given = [
                    horner(self._given[v], t) if v in self._given else arb(0)
                    for v in range(self.size)
                ]
                self._balls[ctx.prec] = self._completed(given)
        return self._balls[ctx.prec]

    @property
    def is_rational(self) -> bool:
        return bool(self.root.minimal.degree() == 1)

    @cached_property
    def rationals(self) -> list[fmpq]:
        t = self.root.low
        return self._completed(
            [self._given[v](t) if v in self._given else fmpq(0) for v in range(self.size)]
        )

    @cached_property
    def exact(self) -> list[Algebraic]:
        given = (value % self.root.minimal for value in self.given)
        return self._completed([Algebraic(value, self.root) for value in given])

    def sign(self, p: Poly) -> int:
        if self.is_rational:
            return ball_sign(evaluate(p, self.rationals))
        for bits in (BITS, 8 * BITS, 64 * BITS)[: 2 + (self.root.minimal.degree() > 20)]:
            with ctx.workprec(bits):
                value = evaluate(p, self.balls())
                if (sign := ball_sign(value)) or value == 0:
                    return sign
        return (Algebraic(fmpq_poly(), self.root) + evaluate(p, self.exact)).sign()

    def enclosure(self, accuracy: int = 60) -> list[arb]:
        """Each coordinate to `accuracy` bits, relative to its own size. Zeros are exact."""
        bits = max(BITS, accuracy + 32)
        while True:
            with ctx.workprec(bits):
                balls = list(self.balls())
            for v, x in enumerate(balls):
                if bits > 4 * accuracy and x.is_finite() and not (x.is_zero() or ball_sign(x)):
                    balls[v] = x if self.exact[v].sign() else arb(0)
            if all(x.is_zero() or x.rel_accuracy_bits() >= accuracy for x in balls):
                return balls
            bits *= 2

    def floats(self) -> list[float]:
        return [float(x) for x in self.enclosure()]
