"""A polynomial system with generic parameters -> triangular chains, and guards on the parameters.

Each unknown gets one polynomial, in it and the unknowns before it. An unknown that is determined
stays a symbol in the later polynomials, as it does in a paper: that keeps them short. Unknowns are
eliminated by substitution where an equation is linear in them, and else by resultants.
"""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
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
from isocline.errors import Unsupported

_LONGEST_GUARD = 300  # terms; guards are written into the generated modules
_LONGEST_TO_FACTOR = 10 * _LONGEST_GUARD  # a longer polynomial hardly splits into short guards
_LARGEST_RESULTANT = 30 * _LONGEST_GUARD  # the product of two lengths, for the same reason
_LONGEST_TO_SAMPLE = 300  # terms; a longer factor of a resultant is taken as genuine
_LONGEST_STEP = 30  # terms; a longer last step is kept as a pair of equations, which is shorter
_SAMPLE_RANGE = (10**3, 10**6)  # wide, so that a random point is generic (Schwartz and Zippel)
_RARE_SHARE = 0.1  # of the time left, for a case that is nearly always empty


class NoTriangularForm(Unsupported):
    """These methods cannot eliminate an unknown, whatever the budget."""


@dataclass(frozen=True)
class Link:
    """How one unknown is determined."""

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
        if self.pair is not None:
            return self.pair
        assert self.polynomial is not None
        return (self.polynomial,)


@dataclass(frozen=True)
class Chain:
    """Links, in the order in which they are solved."""

    links: tuple[Link, ...]
    free: tuple[int, ...] = ()
    """Unknowns that no link determines: arbitrary, or the roots of `implicit`."""
    implicit: tuple[Poly, ...] = ()
    is_generic: bool = True
    """False for a chain that holds solutions only at special parameters."""


@dataclass
class Triangulation:
    """Finds the chains of systems in one ring, and gathers what they assume of the parameters.

    Where no guard is zero, every solution is on a chain. That holds only if `is_guarded`.
    """

    positive: frozenset[int]
    keep: int | None = None
    """An unknown that is not to be substituted away, so that it gets a polynomial of its own."""
    guards: list[Poly] = field(default_factory=list)
    is_guarded: bool = True

    def chains(self, system: System) -> list[Chain]:
        """Raises NoTriangularForm where there is no method, and OverBudget for time or size."""
        for p in system.nonzero:
            if not system.unknowns_in(p):
                self.guard(p, system.unknowns)
        elimination = _Elimination(self, system.unknowns, _random_parameters(system))
        return list(elimination.chains(system, ()))

    def guard(self, p: Poly, unknowns: Sequence[int], known: Sequence[Link] = ()) -> None:
        """Record the condition on the parameters under which p is not zero."""
        if evident_sign(p, self.positive):
            # Its terms cannot cancel, so it is zero everywhere or nowhere: one point tells which.
            p = p.subs({v: int(v in self.positive) for v in unknowns})
        condition = _in_parameters(p, known)
        if condition is None or condition.is_zero() or len(condition) > _LONGEST_TO_FACTOR:
            self.is_guarded = False
            return
        for f in factors(condition):
            if len(f) > _LONGEST_GUARD:
                self.is_guarded = False
            elif f not in self.guards:
                self.guards.append(f)


def _in_parameters(p: Poly, known: Sequence[Link]) -> Poly | None:
    """p with the known unknowns eliminated by resultants; None if that would be too long."""
    for link in reversed(known):
        if degree(p, link.variable) <= 0:
            continue
        if link.polynomial is None or len(p) * len(link.polynomial) > _LARGEST_RESULTANT:
            return None
        p = resultant(p, link.polynomial, link.variable)
    return p


_Sample = dict[int | str, int]
"""A number for each parameter, as FLINT's `subs` takes them."""


def _random_parameters(system: System) -> _Sample:
    """The same on every run."""
    if not system.equations:
        return {}
    draw = random.Random(0)
    every = range(system.equations[0].context().nvars())
    return {v: draw.randrange(*_SAMPLE_RANGE) for v in every if v not in system.unknowns}


@dataclass(frozen=True)
class _Pair:
    """Two equations, and an unknown to eliminate from them."""

    f: Poly
    g: Poly
    variable: int

    def unknowns(self, system: System) -> set[int]:
        return system.unknowns_in(self.f) | system.unknowns_in(self.g)


@dataclass(frozen=True)
class _Elimination:
    """The work on one system. In each method, `known` are the links that are already settled."""

    triangulation: Triangulation
    unknowns: tuple[int, ...]
    """Of the whole system."""
    sample: _Sample
    """Generic parameters, at which a question on a long polynomial is cheap."""

    def chains(self, system: System, known: tuple[Link, ...]) -> Iterator[Chain]:
        equations = tuple(self._normal(p, system, known) for p in system.equations)
        if known and any(_reduced(p, known, self.sample).is_zero() for p in system.nonzero):
            return
        for part in self._split(replace(system, equations=equations), known):
            yield from self._advance(part, known)

    def _split(self, system: System, known: Sequence[Link]) -> Iterator[System]:
        """Along the factors of its equations. Each factor that is dropped becomes a guard."""
        guard = partial(self.triangulation.guard, unknowns=self.unknowns, known=known)
        return split(replace(system, settled=0), guard)

    def _normal(self, p: Poly, system: System, known: Sequence[Link]) -> Poly:
        """p, unless what is known makes a term of it cancel or makes it factor: then p reduced."""
        if not any(degree(p, link.variable) > 0 for link in known):
            return p
        as_given, as_reduced = p.subs(self.sample), _reduced(p, known, self.sample)
        if _outline(as_given, system) == _outline(as_reduced, system):
            return p
        return _reduced(p, known, {})

    def _advance(self, system: System, known: tuple[Link, ...]) -> Iterator[Chain]:
        """By the simplest move that applies."""
        keep = self.triangulation.keep
        # An unknown inside a function, as in exp(x), is beyond algebra.
        algebraic = [p for p in system.equations if system.hidden_in(p).isdisjoint(system.unknowns)]
        alone = _univariate_link(system, algebraic)
        if alone is not None:
            rest = _solved(system.without(*alone.equations), alone.variable)
            return self.chains(rest, (*known, alone))
        step = _best_step(system, algebraic, keep)
        if step is not None:
            return self._substitute(system, step, known)
        pair = _best_pair(system, algebraic, keep)
        if pair is None:
            return iter([_finished(system, known)])
        if len(pair.unknowns(system)) == 2:
            return self._planar(system, pair, known)
        return self._project(system, pair, known)

    def _substitute(self, system: System, step: Step, known: tuple[Link, ...]) -> Iterator[Chain]:
        """Where the step's denominator is not zero, and then where the step reads 0/0."""
        regular = take(system, step)
        if regular is not None:
            yield from self.chains(regular, known)
        if not system.unknowns_in(step.den) and _is_lonely(system, step.variable):
            return
        special = exception(system, step)
        if special is not None:
            yield from self._rare(special, known)

    def _rare(self, system: System, known: tuple[Link, ...]) -> list[Chain]:
        """A case that is usually empty: if elimination fails, a sample may show that it is."""
        try:
            with share(_RARE_SHARE):
                return list(self.chains(system, known))
        except (NoTriangularForm, OverBudget):
            if self._is_populated(system, known):
                raise
            self.triangulation.is_guarded = False
            return []

    def _is_populated(self, system: System, known: Sequence[Link]) -> bool:
        """Whether it has a complex solution at the sample."""
        equations, unknowns = list(system.equations), list(system.unknowns)
        for link in known:
            equations += link.equations
            unknowns.append(link.variable)
        sampled = System(tuple(p.subs(self.sample) for p in equations), tuple(unknowns))
        defined = sampled.excluding(p.subs(self.sample) for p in system.nonzero)
        return defined is not None and has_complex_solutions(defined)

    def _planar(self, system: System, pair: _Pair, known: tuple[Link, ...]) -> Iterator[Chain]:
        """Two equations in u and v: each factor of their resultant in v gives a chain."""
        f, g, v = pair.f, pair.g, pair.variable
        (u,) = pair.unknowns(system) - {v}
        whole, linear = eliminate(f, g, v)
        if whole.is_zero():
            raise NoTriangularForm(
                "Two of the equations have a whole curve of solutions in common."
            )
        rest = _solved(system.without(f, g), u, v)
        if not rest.equations:
            rest = replace(rest, nonzero=())
        for part in self._split(replace(system, equations=(whole,)), known):
            (m,) = part.equations
            common_root = _common_root(linear, v, m)
            is_generic = True
            if common_root is None or len(m) < _LONGEST_TO_SAMPLE:
                # A resultant has spurious factors, as where both leading coefficients vanish.
                is_generic = self._is_populated(replace(system, equations=(f, g, m)), known)
            links = Link(u, m, cofactor=whole / m), Link(v, common_root, (f, g))
            for chain in self.chains(rest, (*known, *links)):
                yield replace(chain, is_generic=chain.is_generic and is_generic)

    def _project(self, system: System, pair: _Pair, known: tuple[Link, ...]) -> Iterator[Chain]:
        """More unknowns: substitute the common root, which holds unless its formula is 0/0."""
        whole, linear = eliminate(pair.f, pair.g, pair.variable)
        if linear is None:
            raise NoTriangularForm("No formula gives the common root of two of the equations.")
        step = Step.solving(linear, pair.variable)
        if self._is_populated(system.also(step.den), known):
            raise NoTriangularForm("The formula for a common root fails at some of the solutions.")
        self.triangulation.is_guarded = False
        regular = take(system.without(pair.f, pair.g), step)
        if regular is not None:
            yield from self.chains(regular.also(whole), known)


def _reduced(p: Poly, known: Sequence[Link], parameters: _Sample) -> Poly:
    """p modulo the known links, times their leading coefficients, with these numbers put in."""
    p = p.subs(parameters)
    for link in reversed(known):
        if link.polynomial is not None and degree(p, link.variable) > 0:
            p = remainder(p, link.polynomial.subs(parameters), link.variable)
    return p


def _outline(p: Poly, system: System) -> tuple[set[tuple[int, ...]], int]:
    """Its monomials in the unknowns, and how many of its factors hold an unknown."""
    if p.is_zero():
        return set(), 0
    support = {tuple(monomial[v] for v in system.unknowns) for monomial in p.monoms()}
    return support, len([f for f in factors(p) if system.unknowns_in(f)])


def _common_root(linear: Poly | None, v: int, m: Poly) -> Poly | None:
    """The subresultant of degree one in v, unless its slope is zero wherever m is."""
    if linear is None or divides(m, coefficients(linear, v)[1]):
        return None
    return linear


def _univariate_link(system: System, equations: Sequence[Poly]) -> Link | None:
    """From the simplest of the equations in one unknown."""
    univariate = [p for p in equations if len(system.unknowns_in(p)) == 1]
    if not univariate:
        return None

    def unknown(p: Poly) -> int:
        return min(system.unknowns_in(p))

    simplest = min(univariate, key=lambda p: (degree(p, unknown(p)), len(p)))
    return Link(unknown(simplest), simplest)


def _best_step(system: System, algebraic: Sequence[Poly], keep: int | None) -> Step | None:
    """None if there is none, or if a resultant would give a shorter chain."""
    steps = linear_steps(system, [v for v in system.unknowns if v != keep])
    if not steps:
        return None
    step = min(steps, key=partial(_cost, system))
    is_last = len(system.unknowns) == len(algebraic) == 2
    if is_last and len(step.equation) > _LONGEST_STEP and not _is_lonely(system, step.variable):
        return None
    return step


def _cost(system: System, step: Step) -> tuple[bool, bool, int, int]:
    """Prefer a step that touches nothing else, then a safe one, then a later state."""
    may_vanish = any(
        system.unknowns_in(f) and not system.cannot_vanish(f) for f in factors(step.den)
    )
    return not _is_lonely(system, step.variable), may_vanish, -step.variable, len(step.num)


def _best_pair(system: System, equations: Sequence[Poly], keep: int | None) -> _Pair | None:
    """Prefer few unknowns, then low degrees, then a later state."""

    def cost(pair: _Pair) -> tuple[int, int, int]:
        v = pair.variable
        return len(pair.unknowns(system)), degree(pair.f, v) + degree(pair.g, v), -v

    pairs = []
    for f, g in combinations(equations, 2):
        shared = system.unknowns_in(f) & system.unknowns_in(g)
        pairs += [_Pair(f, g, v) for v in shared if v != keep]
    return min(pairs, key=cost, default=None)


def _finished(system: System, known: Sequence[Link]) -> Chain:
    """The unknowns that were substituted away come last, in the reverse order."""
    substituted = [Link(step.variable, step.equation) for step in reversed(system.steps)]
    return Chain((*known, *substituted), system.unknowns, system.equations)


def _solved(system: System, *determined: int) -> System:
    return replace(system, unknowns=tuple(v for v in system.unknowns if v not in determined))


def _is_lonely(system: System, v: int) -> bool:
    """Whether v is in one equation only."""
    return sum(v in variables(p) for p in system.equations) == 1
