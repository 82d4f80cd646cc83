"""A polynomial system, and the two moves that every solver here makes on it.

A system splits along the factors of its equations, and it loses an unknown in which an equation
is linear. Both moves keep the solutions exactly, with no spurious ones.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace

from isocline.algebra.polynomials import (
    Poly,
    coefficients,
    degree,
    distinct,
    divides,
    evident_sign,
    factors,
    substitute,
    variables,
)
from isocline.budget import spend

_SMALL = 200  # terms; a longer polynomial is slow to factor, so that is avoided where it can be


@dataclass(frozen=True)
class Step:
    """variable = num/den, where den is not zero."""

    variable: int
    num: Poly
    den: Poly

    @staticmethod
    def solving(linear: Poly, v: int) -> Step:
        constant, slope = coefficients(linear, v)
        return Step(v, -constant, slope)

    @property
    def equation(self) -> Poly:
        return self.den * self.den.context().gen(self.variable) - self.num

    def into(self, p: Poly) -> Poly:
        """p after the substitution, cleared of its denominator."""
        return substitute(p, self.variable, self.num, self.den)


@dataclass(frozen=True)
class System:
    """equations = 0, nonzero != 0 and positive > 0. Variables other than unknowns are generic."""

    equations: tuple[Poly, ...]
    unknowns: tuple[int, ...]
    positive: frozenset[int] = frozenset()
    nonzero: tuple[Poly, ...] = ()
    steps: tuple[Step, ...] = ()
    """How the unknowns that are gone follow from those that remain, the last step first."""
    inside: Mapping[int, set[int]] = field(default_factory=dict)
    """The arguments of each variable that stands for a function, such as exp(x)."""
    settled: int = 0
    """How many of the first equations are known to be irreducible."""

    def unknowns_in(self, p: Poly) -> set[int]:
        return (variables(p) | self.hidden_in(p)).intersection(self.unknowns)

    def hidden_in(self, p: Poly) -> set[int]:
        """The variables that occur inside a function in p."""
        if not self.inside:
            return set()
        return {v for call in variables(p) for v in self.inside.get(call, ())}

    def also(self, *equations: Poly) -> System:
        return replace(self, equations=self.equations + equations)

    def without(self, *equations: Poly) -> System:
        irreducible = [p for p in self.equations[: self.settled] if p not in equations]
        rest = [p for p in self.equations[self.settled :] if p not in equations]
        return replace(self, equations=(*irreducible, *rest), settled=len(irreducible))

    def excluding(self, ps: Iterable[Poly]) -> System | None:
        """With none of `ps` zero; None if one of them always is."""
        nonzero = list(self.nonzero)
        for p in ps:
            if p.is_zero():
                return None
            if len(p) >= _SMALL:
                nonzero.append(p)
            elif not p.is_constant():
                nonzero += factors(p)
        return replace(self, nonzero=tuple(distinct(nonzero)))

    def cannot_vanish(self, f: Poly) -> bool:
        """For an irreducible f."""
        return evident_sign(f, self.positive) != 0 or _divides_any(f, self.nonzero)


def _divides_any(f: Poly, ps: Iterable[Poly]) -> bool:
    return any(divides(f, p) for p in ps)


def split(system: System, dropped: Callable[[Poly], None] = lambda f: None) -> Iterator[System]:
    """Systems of irreducible equations whose solutions partition those of `system`.

    `dropped` hears of each factor that is taken as not zero because of its signs, or as generic.
    """
    spend()
    irreducible = system.equations[: system.settled]
    pending = [p for p in system.equations[system.settled :] if not p.is_zero()]
    if not pending:
        yield replace(system, equations=irreducible)
        return
    shortest, *rest = sorted(pending, key=len)
    if any(divides(f, shortest) for f in irreducible):  # it says nothing new
        yield from split(replace(system, equations=(*irreducible, *rest)), dropped)
        return
    if _is_coprime_in_one_variable(shortest, irreducible):
        return
    live = _live_factors(shortest, system, dropped)
    for k, f in enumerate(live):
        # The earlier factors are not zero here, so that no solution is in two parts.
        part = replace(
            system,
            equations=(*irreducible, f, *rest),
            nonzero=(*system.nonzero, *live[:k]),
            settled=len(irreducible) + 1,
        )
        yield from split(part, dropped)


def _is_coprime_in_one_variable(p: Poly, irreducible: Iterable[Poly]) -> bool:
    """Whether p has no common root with one of these, none of which divides it."""
    used = variables(p)
    return len(used) == 1 and any(variables(f) == used for f in irreducible)


def _live_factors(p: Poly, system: System, dropped: Callable[[Poly], None]) -> list[Poly]:
    """The factors of p that can vanish, the shortest first."""
    if len(p) > _SMALL:  # dividing is much cheaper than factoring
        for f in system.nonzero:
            while len(f) < _SMALL and divides(f, p):
                p = p / f
    live = []
    for f in factors(p):
        if _divides_any(f, system.nonzero):
            continue
        if evident_sign(f, system.positive) or not system.unknowns_in(f):
            dropped(f)
        else:
            live.append(f)
    return sorted(live, key=len)


def linear_steps(system: System, among: Collection[int] | None = None) -> list[Step]:
    """Every way to solve an equation for an unknown in which it is linear."""
    hidden = {v for p in system.equations for v in system.hidden_in(p)}
    candidates = [v for v in system.unknowns if v not in hidden]
    if among is not None:
        candidates = [v for v in candidates if v in among]
    steps = []
    for p in system.equations:
        degrees = p.degrees()
        steps += [Step.solving(p, v) for v in candidates if degrees[v] == 1]
    return steps


def take(system: System, step: Step) -> System | None:
    """The solutions at which the step's denominator is not zero; None if there are plainly none."""
    v = step.variable
    sign = evident_sign(step.num, system.positive) * evident_sign(step.den, system.positive)
    if v in system.positive and sign < 0:
        return None
    touched = [p for p in system.equations if degree(p, v) > 0]
    untouched = replace(
        system.without(*touched),
        unknowns=tuple(u for u in system.unknowns if u != v),
        nonzero=tuple(p for p in system.nonzero if degree(p, v) < 1),
        steps=(*system.steps, step),
    )
    nonzero = [step.den, *(step.into(p) for p in system.nonzero if degree(p, v) > 0)]
    if v in system.positive:
        nonzero.append(step.num)
    regular = untouched.excluding(nonzero)
    if regular is None:
        return None
    return regular.also(*(step.into(p) for p in touched))


def exception(system: System, step: Step) -> System | None:
    """The solutions that `take` leaves out, where the step reads 0/0; None if it never does."""
    if step.den.is_constant():
        return None
    if step.num.is_constant() and not step.num.is_zero():
        return None
    return system.without(step.equation).also(step.den, step.num)
