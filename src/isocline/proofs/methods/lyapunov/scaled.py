"""The flow in coordinates that put an equilibrium at 1 or 0, with coefficients in a
ground field.
"""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import sympy as sp

from isocline.algebra.polynomials import Poly, evaluate, multiply
from isocline.algebra.ring import Ratio, Ring
from isocline.proofs.methods.lyapunov.ground import Ground

Monomial = tuple[int, ...]
Terms = dict[Monomial, Any]


class Scaled:
    """X = x/x* for a positive coordinate, and X = x - x* for one that is zero or
    has either sign.
    """

    def __init__(
        self,
        equations: Mapping[sp.Symbol, sp.Expr],
        point: Mapping[sp.Symbol, sp.Expr],
        signed: frozenset[sp.Symbol],
        ground: Ground,
    ) -> None:
        self.states, self.point, self.ground = tuple(equations), point, ground
        self.n = len(self.states)
        self.ratios = [k for k, x in enumerate(self.states) if x in signed and point[x] != 0]
        self.real = [k for k, x in enumerate(self.states) if x not in signed]
        self.variables = [sp.Dummy(x.name) for x in self.states]
        self.inside = {
            x: point[x] * X if k in self.ratios else point[x] + X
            for k, (x, X) in enumerate(zip(self.states, self.variables))
        }
        rates = [rate.xreplace(self.inside) for rate in equations.values()]
        self.ring = Ring(self.variables, [*rates, *(point[x] for x in self.states)])
        self.is_rational = not any(s.has(*self.variables) for s in self.ring.symbols[self.n :])
        self.rates = [self.ring.ratio(rate) for rate in rates]
        self.centre = [int(k in self.ratios) for k in range(self.n)]

    @cached_property
    def _values(self) -> list[Any]:
        return [self.ground.zero + 1] * self.n + [
            self.ground.value(s) for s in self.ring.symbols[self.n :]
        ]

    def scale(self, k: int) -> Ratio:
        """dx/dX."""
        return self.ring.ratio(self.point[self.states[k]] if k in self.ratios else sp.S.One)

    def deviation(self, k: int) -> Ratio:
        """x - x*."""
        return self.scale(k) * (self.ring.gens[k] - self.centre[k])

    def terms(self, p: Poly) -> Terms:
        """The coefficient of each monomial in the X, without those that are zero at
        an equilibrium.
        """
        groups: dict[Monomial, dict[Any, Any]] = {}
        for m, c in p.terms():
            groups.setdefault(tuple(map(int, m[: self.n])), {})[m] = c
        found = {
            m: self.ground.zero + evaluate(p.context().from_dict(group), self._values)
            for m, group in groups.items()
        }
        return {m: c for m, c in found.items() if c}

    def at_centre(self, value: Ratio) -> Any:
        at = dict(enumerate(self.centre))
        return (self.ground.zero + evaluate(value.num.subs(at), self._values)) / (
            self.ground.zero + evaluate(value.den.subs(at), self._values)
        )

    def sign(self, p: Poly, strict: Sequence[int]) -> int:
        """By its terms, where the variables in `strict` are positive and the other signed ones are
        >= 0.
        """
        terms = self.terms(p)
        signs = {
            self.ground.sign(c) if all(m[k] % 2 == 0 for k in self.real) else 0
            for m, c in terms.items()
        }
        is_firm = any(all(k in strict or not e for k, e in enumerate(m)) for m in terms)
        return signs.pop() if len(signs) == 1 and is_firm else 0

    def common_denominator(self, values: Sequence[Ratio]) -> Poly:
        found = self.ring.one
        for value in values:
            found = multiply(found, value.den / value.den.gcd(found))
        return found

    def original(self, m: Sequence[int]) -> sp.Expr:
        """A monomial in the X, in the states."""
        xs = (
            x / self.point[x] if k in self.ratios else x - self.point[x]
            for k, x in enumerate(self.states)
        )
        return sp.Mul(*(X**e for X, e in zip(xs, m)))
