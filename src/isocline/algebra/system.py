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
    distinct,
    divides,
    evident_sign,
    factors,
    substitute,
    variables,
)
from isocline.budget import spend

_SMALL = 200  # terms; a longer polynomial that must not vanish is kept without factoring it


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
        return substitute(p, self.variable, self.num, self.den)


@dataclass(frozen=True)
class System:
    """equations = 0, nonzero != 0 and positive > 0. Variables other than unknowns are generic."""

    equations: tuple[Poly, ...]
    unknowns: tuple[int, ...]
    positive: frozenset[int] = frozenset()
    nonzero: tuple[Poly, ...] = ()
    steps: tuple[Step, ...] = ()
    inside: Mapping[int, set[int]] = field(default_factory=dict)
    """The arguments of each variable that stands for a function, such as exp(x)."""
    settled: int = 0
    """How many of the first equations are known to be irreducible."""

    def unknowns_in(self, p: Poly) -> set[int]:
        return (variables(p) | self.hidden_in(p)).intersection(self.unknowns)

    def hidden_in(self, p: Poly) -> set[int]:
        """The variables that occur inside a function in p."""
        return {v for a in variables(p) for v in self.inside.get(a, ())} if self.inside else set()

    def also(self, *equations: Poly) -> System:
        return replace(self, equations=self.equations + equations)

    def without(self, *equations: Poly) -> System:
        kept = [p for p in self.equations[: self.settled] if p not in equations]
        rest = [p for p in self.equations[self.settled :] if p not in equations]
        return replace(self, equations=(*kept, *rest), settled=len(kept))

    def excluding(self, ps: Iterable[Poly]) -> System | None:
        """With none of `ps` zero; None if one of them always is."""
        found = list(self.nonzero)
        for p in ps:
            if p.is_zero():
                return None
            if not p.is_constant():
                found += factors(p) if len(p) < _SMALL else [p]
        return replace(self, nonzero=tuple(distinct(found)))

    def cannot_vanish(self, f: Poly) -> bool:
        """For an irreducible f."""
        return bool(evident_sign(f, self.positive)) or any(divides(f, p) for p in self.nonzero)


def split(system: System, dropped: Callable[[Poly], None] = lambda f: None) -> Iterator[System]:
    """Systems of irreducible equations whose solutions partition those of `system`.

    `dropped` hears of each factor that is taken as not zero because of its signs, or as generic.
    """
    spend()
    done, pending = system.equations[: system.settled], system.equations[system.settled :]
    pending = tuple(sorted((p for p in pending if not p.is_zero()), key=len))
    if not pending:
        yield replace(system, equations=done)
        return
    live = _live_factors(pending[0], system, done, dropped)
    if live is None:
        yield from split(replace(system, equations=done + pending[1:]), dropped)
        return
    for k, f in enumerate(live):
        equations = (*done, f, *pending[1:])
        nonzero = (*system.nonzero, *live[:k])
        yield from split(
            replace(system, equations=equations, nonzero=nonzero, settled=len(done) + 1), dropped
        )


def _live_factors(
    p: Poly, system: System, done: tuple[Poly, ...], dropped: Callable[[Poly], None]
) -> list[Poly] | None:
    """The factors of p that can vanish; None if p follows from the equations that are `done`."""
    if any(divides(f, p) for f in done):
        return None
    used = variables(p)
    if len(used) == 1 and any(variables(f) == used for f in done):
        return []  # coprime polynomials in one variable
    if len(p) > _SMALL:  # dividing is much cheaper than factoring
        for f in system.nonzero:
            while len(f) < _SMALL and divides(f, p):
                p = p / f
    live = []
    for f in factors(p):
        if any(divides(f, q) for q in system.nonzero):
            continue
        if evident_sign(f, system.positive) or not system.unknowns_in(f):
            dropped(f)
        else:
            live.append(f)
    return sorted(live, key=len)


def linear_steps(system: System, among: Collection[int] | None = None) -> list[Step]:
    """Every way to solve an equation for an unknown in which it is linear."""
    hidden = {v for p in system.equations for v in system.hidden_in(p)}
    candidates = [v for v in system.unknowns if v not in hidden and (among is None or v in among)]
    found = []
    for p in system.equations:
        degrees = p.degrees()
        found += [Step.solving(p, v) for v in candidates if degrees[v] == 1]
    return found


def growth(system: System, step: Step) -> int:
    """An estimate of how much the step raises the degrees of the other equations."""
    rise = max(step.num.total_degree(), step.den.total_degree() + 1) - 1
    return int(rise * (sum(p.degrees()[step.variable] for p in system.equations) - 1))


def take(system: System, step: Step) -> System | None:
    """The solutions at which the step's denominator is not zero; None if there are plainly none."""
    v = step.variable
    signs = evident_sign(step.num, system.positive) * evident_sign(step.den, system.positive)
    if v in system.positive and signs < 0:
        return None
    touched = [p for p in system.equations if p.degrees()[v] > 0]
    rest = replace(
        system.without(*touched),
        unknowns=tuple(u for u in system.unknowns if u != v),
        nonzero=tuple(p for p in system.nonzero if p.degrees()[v] < 1),
        steps=(*system.steps, step),
    )
    moved = [step.into(p) for p in system.nonzero if p.degrees()[v] > 0]
    left = rest.excluding([step.den, *moved, *([step.num] if v in system.positive else [])])
    return left and left.also(*(step.into(p) for p in touched))


def exception(system: System, step: Step) -> System | None:
    """The solutions that `take` leaves out, where the step reads 0/0."""
    if step.den.is_constant() or (step.num.is_constant() and not step.num.is_zero()):
        return None
    return system.without(step.equation).also(step.den, step.num)
