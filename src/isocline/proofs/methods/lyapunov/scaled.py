"""The flow in coordinates X that put the equilibrium at 1 or 0.

X = x/x* for a signed state that is present, and X = x - x* for one that is absent or real. A
polynomial in the X then has its coefficients in a ground field.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Generic

import sympy as sp
from flint import fmpq

from isocline.algebra.polynomials import Monomial, Poly, evaluate, specialised
from isocline.algebra.ring import Ratio, Ring
from isocline.proofs.methods.lyapunov.ground import Ground, Scalar


class Scaled(Generic[Scalar]):
    """A state is known by its number k. The X are the first variables of `ring`.

    A Monomial here has the exponents of the X alone.
    """

    def __init__(
        self,
        rates: Mapping[sp.Symbol, sp.Expr],
        point: Mapping[sp.Symbol, sp.Expr],
        signed: frozenset[sp.Symbol],
        ground: Ground[Scalar],
    ) -> None:
        self.states: tuple[sp.Symbol, ...] = tuple(rates)
        self.point: Mapping[sp.Symbol, sp.Expr] = point
        self.ground: Ground[Scalar] = ground
        self.n: int = len(self.states)
        self.real: list[int] = [k for k, x in enumerate(self.states) if x not in signed]
        self.present: list[int] = [
            k for k, x in enumerate(self.states) if x in signed and point[x] != 0
        ]
        """The signed states that are present, for which X = x/x*."""
        self.centre: dict[int, int] = {k: int(k in self.present) for k in range(self.n)}
        """The X at the equilibrium."""

        self._variables: list[sp.Dummy] = [sp.Dummy(x.name) for x in self.states]
        in_variables = {x: self._state(k) for k, x in enumerate(self.states)}
        scaled: list[sp.Expr] = [rate.xreplace(in_variables) for rate in rates.values()]
        self.ring: Ring = Ring(self._variables, [*scaled, *(point[x] for x in self.states)])
        self.rates: list[Ratio] = [self.ring.ratio(rate) for rate in scaled]
        """Each x', not X', in terms of the X."""

    @property
    def is_rational(self) -> bool:
        """Whether no state is under a function."""
        return not any(s.has(*self._variables) for s in self.ring.symbols[self.n :])

    # Between the states and the X

    def _state(self, k: int) -> sp.Expr:
        rest, X = self.point[self.states[k]], self._variables[k]
        if k in self.present:
            return rest * X
        return rest + X

    def _coordinate(self, k: int) -> sp.Expr:
        x = self.states[k]
        if k in self.present:
            return x / self.point[x]
        return x - self.point[x]

    def in_states(self, exponents: Iterable[int]) -> sp.Expr:
        """A monomial in the X."""
        return sp.Mul(*(self._coordinate(k) ** n for k, n in enumerate(exponents)))

    def scale(self, k: int) -> Ratio:
        """dx/dX."""
        if k in self.present:
            return self.ring.ratio(self.point[self.states[k]])
        return Ratio.of(self.ring.one)

    def deviation(self, k: int) -> Ratio:
        """x - x*."""
        return self.scale(k) * (self.ring.gens[k] - self.centre[k])

    # Coefficients in the ground field

    @cached_property
    def _values(self) -> list[Scalar]:
        """1 for each X, which leaves its coefficient; and the value of each constant."""
        constants = [self.ground.value(symbol) for symbol in self.ring.symbols[self.n :]]
        return [self.ground.one] * self.n + constants

    def _evaluated(self, p: Poly) -> Scalar:
        return self.ground.zero + evaluate(p, self._values)

    def terms(self, p: Poly) -> dict[Monomial, Scalar]:
        """The coefficient of each monomial, without those that the equilibrium makes zero."""
        groups: dict[Monomial, dict[tuple[int, ...], fmpq]] = {}
        for exponents, c in p.terms():
            monomial = tuple(map(int, exponents[: self.n]))
            groups.setdefault(monomial, {})[exponents] = c
        values = {m: self._evaluated(p.context().from_dict(group)) for m, group in groups.items()}
        return {monomial: c for monomial, c in values.items() if c}

    def centred(self, value: Ratio) -> Ratio:
        """With the equilibrium put in for the X, as a function of the constants."""
        return Ratio.of(specialised(value.num, self.centre), specialised(value.den, self.centre))

    def at_centre(self, value: Ratio) -> Scalar:
        top, bottom = specialised(value.num, self.centre), specialised(value.den, self.centre)
        return self._evaluated(top) / self._evaluated(bottom)

    # Signs

    def is_nonnegative(self, monomial: Monomial) -> bool:
        """Whether it has an even power of each real state."""
        return all(monomial[k] % 2 == 0 for k in self.real)

    def sign(self, p: Poly, strict: Sequence[int]) -> int:
        """By its terms, where the X in `strict` are positive and the other signed ones may be zero.

        0 if that does not show.
        """
        terms = self.terms(p)
        if not all(map(self.is_nonnegative, terms)):
            return 0
        weak = [k for k in range(self.n) if k not in strict]
        if all(any(monomial[k] for k in weak) for monomial in terms):
            return 0  # every term may be zero
        signs = {self.ground.sign(c) for c in terms.values()}
        if len(signs) != 1:
            return 0
        return signs.pop()
