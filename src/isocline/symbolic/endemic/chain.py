"""Equations in positive unknowns -> a polynomial in one of them, and a formula for each other.

Each step solves an equation a x + b = 0 in which a or b cannot vanish. Then neither does, since x
is positive, and so no solution is lost.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import sympy as sp

from isocline.algebra.polynomials import (
    Poly,
    coefficients,
    degree,
    factors,
    product,
    variables,
)
from isocline.algebra.ring import Ratio, Ring, is_rational
from isocline.algebra.signs import Region
from isocline.budget import spend
from isocline.model.expressions import excess
from isocline.symbolic.endemic.glossary import Glossary

_MOST_STEPS = 40  # in one search; where a chain exists, the first few choices find it
_MOST_TERMS = 300  # of an equation; a longer one gives nothing to print


@dataclass(frozen=True)
class Chain:
    polynomial: Poly
    links: Mapping[sp.Symbol, Ratio]


@dataclass(frozen=True)
class _Step:
    owner: sp.Symbol
    """Whose equation is used."""
    unknown: sp.Symbol
    value: Ratio
    is_positive: bool


def _variables(value: Ratio) -> set[int]:
    return variables(value.num) | variables(value.den)


class Solver:
    def __init__(self, equations: Mapping[sp.Symbol, sp.Expr], glossary: Glossary) -> None:
        self.ring = Ring([*equations, *glossary.meanings], equations.values())
        self._unknowns = tuple(equations)
        premises = glossary.premises.assuming(positive=[*equations, *glossary.positive])
        self._region = Region(frozenset(self.ring.indices(premises.positive)))
        available = set(self.ring.symbols)
        facts = [excess(fact) for fact in premises.facts if fact.rel_op in ("<", ">")]
        usable = [e for e in facts if is_rational([e]) and e.free_symbols <= available]
        self._region = self._region.assuming(*map(self.ring.ratio, usable))
        self._equations = {x: self._essential(self.ring.poly(e)) for x, e in equations.items()}
        self._steps_left = 0

    def chain(self, variable: sp.Symbol) -> Chain | None:
        self._steps_left = _MOST_STEPS
        others = [x for x in self._unknowns if x != variable]
        found = self._search(self._equations, others)
        if found is None:
            return None
        return Chain(found.polynomial, self._shortened(found.links, others))

    def _shortened(
        self, links: Mapping[sp.Symbol, Ratio], others: list[sp.Symbol]
    ) -> dict[sp.Symbol, Ratio]:
        """Once other unknowns are known, one of the given equations may be the shorter way."""
        choices = list(links.items())
        steps = self._steps(self._equations, others)
        choices += [(step.unknown, step.value) for step in steps if step.is_positive]
        choices.sort(key=lambda choice: self._length(choice[1]))
        left, shortened = set(others), {}
        while left:
            unknown = self.ring.indices(left)
            x, value = next(
                (x, value)
                for x, value in choices
                if x in left and _variables(value).isdisjoint(unknown)
            )
            left.remove(x)
            shortened[x] = value
        return shortened

    def _length(self, value: Ratio) -> int:
        return int(sum(sum(monomial) for p in (value.num, value.den) for monomial in p.monoms()))

    def _essential(self, p: Poly) -> Poly:
        """Without the factors that cannot vanish."""
        if p.is_zero():
            return p
        return product((f for f in factors(p) if not self._region.sign(f)), self.ring.one)

    def _search(self, equations: Mapping[sp.Symbol, Poly], left: list[sp.Symbol]) -> Chain | None:
        if any(p.is_constant() or len(p) > _MOST_TERMS for p in equations.values()):
            return None
        if not left:
            (polynomial,) = equations.values()
            return Chain(polynomial, {})
        steps = self._steps(equations, left)
        for step in sorted(steps, key=lambda step: self._cost(step, left)):
            spend()
            if not self._steps_left:
                return None
            self._steps_left -= 1
            v = self.ring.index[step.unknown]
            rest = {
                x: self._essential(Ratio.of(p).at(v, step.value).num)
                for x, p in equations.items()
                if x != step.owner
            }
            found = self._search(rest, [x for x in left if x != step.unknown])
            if found is not None:
                return Chain(found.polynomial, {**found.links, step.unknown: step.value})
        return None

    def _steps(self, equations: Mapping[sp.Symbol, Poly], left: list[sp.Symbol]) -> Iterator[_Step]:
        for owner, p in equations.items():
            for x in left:
                if degree(p, self.ring.index[x]) != 1:
                    continue
                b, a = coefficients(p, self.ring.index[x])
                signs = self._region.sign(a), self._region.sign(b)
                if any(signs):
                    yield _Step(owner, x, Ratio.of(-b, a), signs[0] * signs[1] < 0)

    def _cost(self, step: _Step, left: list[sp.Symbol]) -> tuple[bool, int, bool, int]:
        """As by hand: a plainly positive formula, in few unknowns, from its own equation."""
        others = len(_variables(step.value).intersection(self.ring.indices(left)))
        return not step.is_positive, others, step.owner != step.unknown, len(step.value)
