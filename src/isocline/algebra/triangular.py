"""Triangular form of a system whose coefficients hold generic parameters.

Each unknown gets one polynomial, in it and the unknowns before it. An unknown that is determined
stays a symbol in the later polynomials, as it does in a paper: that keeps them short.
"""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations

from isocline.algebra.polynomials import (
    Poly,
    coefficients,
    degree,
    divides,
    evident_sign,
    factors,
    variables,
)
from isocline.algebra.resultants import eliminate, remainder, resultant
from isocline.algebra.solve import has_complex_solutions
from isocline.algebra.system import Step, System, exception, linear_steps, split, take
from isocline.budget import OverBudget, share

_LONGEST_GUARD = 300
_LONGEST_STEP = 30  # terms; a longer last step is kept as a pair of equations, which is shorter


@dataclass(frozen=True)
class Link:
    variable: int
    polynomial: Poly | None
    """None where nothing simpler than the two equations of `pair` determines the variable."""
    pair: tuple[Poly, Poly] | None = None
    """The two equations whose common root the variable is, if it was eliminated by a resultant."""
    cofactor: Poly | None = None
    """If `polynomial` is a factor of the resultant of the next link's pair: the rest of it."""

    @property
    def equations(self) -> tuple[Poly, ...]:
        """What the variable solves, at any parameters."""
        return self.pair or (self.polynomial,)


@dataclass(frozen=True)
class Chain:
    links: tuple[Link, ...]
    free: tuple[int, ...] = ()
    """Unknowns that no link determines: arbitrary, or the roots of `implicit`."""
    implicit: tuple[Poly, ...] = ()
    is_generic: bool = True
    """False for a chain that holds solutions only at special parameters."""


@dataclass
class Triangulation:
    """Where no guard is zero, every solution is on a chain. That holds only if `is_guarded`."""

    positive: frozenset[int]
    keep: int | None = None
    """An unknown that is not to be substituted away, so that it gets a polynomial of its own."""
    guards: list[Poly] = field(default_factory=list)
    is_guarded: bool = True

    def chains(self, system: System) -> list[Chain]:
        for p in system.nonzero:
            if not system.unknowns_in(p):
                self.guard(p, system.unknowns)
        draw, size = random.Random(0), len(system.equations[0].degrees()) if system.equations else 0
        self._sample = {
            v: draw.randrange(10**3, 10**6) for v in range(size) if v not in system.unknowns
        }
        self._unknowns = system.unknowns
        return list(self._chains(system, ()))

    def guard(self, p: Poly, unknowns: Sequence[int], known: Sequence[Link] = ()) -> None:
        """Record the condition on the parameters under which p is not zero."""
        if evident_sign(p, self.positive):
            p = p.subs({v: int(v in self.positive) for v in unknowns})
        for link in reversed(known):
            if degree(p, link.variable) > 0:
                if link.polynomial is None or len(p) * len(link.polynomial) > 30 * _LONGEST_GUARD:
                    self.is_guarded = False
                    return
                p = resultant(p, link.polynomial, link.variable)
        if p.is_zero() or len(p) > 10 * _LONGEST_GUARD:
            self.is_guarded = False
            return
        for f in factors(p):
            self.is_guarded &= len(f) <= _LONGEST_GUARD
            if f not in self.guards and len(f) <= _LONGEST_GUARD:
                self.guards.append(f)

    def _reduced(self, p: Poly, known: Sequence[Link], sampled: bool) -> Poly:
        """p modulo the known links, times their leading coefficients; at the
        sample, if `sampled`.
        """
        at = self._sample if sampled else {}
        p = p.subs(at)
        for link in reversed(known):
            if link.polynomial is not None and degree(p, link.variable) > 0:
                p = remainder(p, link.polynomial.subs(at), link.variable)
        return p

    def _normal(self, p: Poly, system: System, known: Sequence[Link]) -> Poly:
        """p, unless what is known makes a term of it cancel or makes it factor: then p reduced."""
        if not any(degree(p, link.variable) > 0 for link in known):
            return p

        def shape(q: Poly) -> tuple[set[tuple[int, ...]], int]:
            support = {tuple(m[v] for v in system.unknowns) for m in q.monoms()}
            return support, sum(bool(system.unknowns_in(f)) for f in factors(q)) if q else 0

        is_plain = shape(p.subs(self._sample)) == shape(self._reduced(p, known, True))
        return p if is_plain else self._reduced(p, known, False)

    def _chains(self, system: System, known: tuple[Link, ...]) -> Iterator[Chain]:
        equations = tuple(self._normal(p, system, known) for p in system.equations)
        if any(self._reduced(p, known, True).is_zero() for p in system.nonzero if known):
            return
        system = replace(system, equations=equations, settled=0)
        for part in split(system, lambda f: self.guard(f, self._unknowns, known)):
            yield from self._advance(part, known)

    def _advance(self, system: System, known: tuple[Link, ...]) -> Iterator[Chain]:
        plain = [
            p for p in system.equations if not system.hidden_in(p).intersection(system.unknowns)
        ]
        if alone := [
            (p, min(system.unknowns_in(p))) for p in plain if len(system.unknowns_in(p)) == 1
        ]:
            p, v = min(alone, key=lambda pv: (degree(*pv), len(pv[0])))
            yield from self._chains(_solved(system.without(p), v), (*known, Link(v, p)))
        elif (
            step := min(
                linear_steps(system, set(system.unknowns) - {self.keep}),
                key=lambda step: _cost(system, step),
                default=None,
            )
        ) and not (
            len(system.unknowns) == len(plain) == 2
            and len(step.equation) > _LONGEST_STEP
            and not _is_lonely(system, step.variable)
        ):
            yield from self._substitute(system, step, known)
        elif pairs := [
            (f, g, v)
            for f, g in combinations(plain, 2)
            for v in (system.unknowns_in(f) & system.unknowns_in(g)) - {self.keep}
        ]:
            f, g, v = min(
                pairs,
                key=lambda c: (
                    len(system.unknowns_in(c[0]) | system.unknowns_in(c[1])),
                    degree(c[0], c[2]) + degree(c[1], c[2]),
                    -c[2],
                ),
            )
            is_planar = len(system.unknowns_in(f) | system.unknowns_in(g)) == 2
            yield from (self._planar if is_planar else self._project)(system, f, g, v, known)
        else:
            back = (Link(step.variable, step.equation) for step in reversed(system.steps))
            yield Chain((*known, *back), system.unknowns, system.equations)

    def _substitute(self, system: System, step: Step, known: tuple[Link, ...]) -> Iterator[Chain]:
        if regular := take(system, step):
            yield from self._chains(regular, known)
        is_harmless = not system.unknowns_in(step.den) and _is_lonely(system, step.variable)
        if not is_harmless and (special := exception(system, step)):
            yield from self._rare(special, known)

    def _rare(self, system: System, known: tuple[Link, ...]) -> list[Chain]:
        """A branch that is usually empty: if it is too large, a sample may show that it is."""
        try:
            with share(0.1):
                return list(self._chains(system, known))
        except OverBudget:
            if self._is_populated(system, known):
                raise
            self.is_guarded = False
            return []

    def _is_populated(self, system: System, known: Sequence[Link]) -> bool:
        equations = [
            *system.equations,
            *(p for link in known for p in link.equations),
        ]
        unknowns = (*system.unknowns, *(link.variable for link in known))
        sampled = System(tuple(p.subs(self._sample) for p in equations), unknowns).excluding(
            p.subs(self._sample) for p in system.nonzero
        )
        return sampled is not None and has_complex_solutions(sampled)

    def _planar(
        self, system: System, f: Poly, g: Poly, v: int, known: tuple[Link, ...]
    ) -> Iterator[Chain]:
        """Two equations in v and u: each factor of their resultant is a chain, unless it is
        spurious.
        """
        (u,) = (system.unknowns_in(f) | system.unknowns_in(g)) - {v}
        whole, linear = eliminate(f, g, v)
        if whole.is_zero():
            raise OverBudget
        rest = _solved(system.without(f, g), u, v)
        for part in split(
            replace(system, equations=(whole,), settled=0),
            lambda p: self.guard(p, self._unknowns, known),
        ):
            (m,) = part.equations
            is_regular = linear is not None and not divides(m, coefficients(linear, v)[1])
            is_generic = (
                self._is_populated(replace(system, equations=(f, g, m)), known)
                if not is_regular or len(m) < _LONGEST_GUARD
                else True
            )
            links = Link(u, m, cofactor=whole / m), Link(v, linear if is_regular else None, (f, g))
            chains = self._chains(
                rest if rest.equations else replace(rest, nonzero=()), (*known, *links)
            )
            yield from (
                replace(chain, is_generic=chain.is_generic and is_generic) for chain in chains
            )

    def _project(
        self, system: System, f: Poly, g: Poly, v: int, known: tuple[Link, ...]
    ) -> Iterator[Chain]:
        """More unknowns: substitute the common root in v, which holds unless its formula is 0/0."""
        whole, linear = eliminate(f, g, v)
        step = linear and Step.solving(linear, v)
        if not step or self._is_populated(system.also(step.den), known):
            raise OverBudget
        self.is_guarded = False
        if regular := take(system.without(f, g), step):
            yield from self._chains(regular.also(whole), known)


def _solved(system: System, *determined: int) -> System:
    return replace(system, unknowns=tuple(v for v in system.unknowns if v not in determined))


def _is_lonely(system: System, v: int) -> bool:
    return sum(v in variables(p) for p in system.equations) == 1


def _cost(system: System, step: Step) -> tuple[bool | int, ...]:
    """Prefer a step that touches nothing else, then a safe one, then a later state."""
    may_vanish = any(
        system.unknowns_in(f) and not system.cannot_vanish(f) for f in factors(step.den)
    )
    return not _is_lonely(system, step.variable), may_vanish, -step.variable, len(step.num)
