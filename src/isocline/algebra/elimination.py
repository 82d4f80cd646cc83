"""A polynomial system -> smaller ones, its leaves, whose solutions partition its own.

An unknown goes by substitution wherever an equation is linear in it, and else by a resultant where
that pays. What remains is one equation, or a task for a Gröbner basis.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from math import prod

from isocline.algebra.polynomials import Poly, degree, variables
from isocline.algebra.resultants import eliminate
from isocline.algebra.system import Step, System, exception, linear_steps, split, take

_FEW_ROOTS = 250  # up to this Bézout number, a Gröbner basis in three unknowns is the quicker way


@dataclass(frozen=True)
class _Pair:
    """Two equations that share a variable."""

    f: Poly
    g: Poly
    variable: int

    def cost(self) -> tuple[int, int, int]:
        low, high = sorted((degree(self.f, self.variable), degree(self.g, self.variable)))
        return low, high, len(self.f)


def leaves(system: System, use_resultants: bool = True) -> Iterator[System]:
    """Each has irreducible equations, and in its `steps` the unknowns that it has lost."""
    for part in split(system):
        steps = linear_steps(part)
        if steps:
            yield from _by_substitution(part, steps, use_resultants)
        elif use_resultants:
            yield from _by_resultant(part)
        else:
            yield part


def _by_substitution(system: System, steps: list[Step], use_resultants: bool) -> Iterator[System]:
    step = min(steps, key=lambda s: (_growth(system, s), len(s.den), len(s.num)))
    for branch in (take(system, step), exception(system, step)):
        if branch is not None:
            yield from leaves(branch, use_resultants)


def _growth(system: System, step: Step) -> int:
    """An estimate of how much the step raises the degrees of the other equations."""
    rise = max(step.num.total_degree(), step.den.total_degree() + 1) - 1
    occurrences = sum(degree(p, step.variable) for p in system.equations) - 1
    return int(rise * occurrences)


def _by_resultant(system: System) -> Iterator[System]:
    """Where two equations have just one common root, their first subresultant gives it.

    The rest of the solutions keep both equations. A resultant would take the same pair again, so
    none is used on them.
    """
    pair = _best_pair(system)
    if pair is None:
        yield system
        return
    resultant, linear = eliminate(pair.f, pair.g, pair.variable)
    if linear is None:
        yield from leaves(system.also(resultant), use_resultants=False)
        return
    step = Step.solving(linear, pair.variable)
    regular = take(system.without(pair.f, pair.g), step)
    if regular is not None:
        yield from leaves(regular.also(resultant))
    if len(_used(system)) == 2:  # in the one variable left, common roots are those of the gcd
        rest = system.also(resultant.gcd(step.den))
    else:
        rest = system.also(resultant, step.den, step.num)
    yield from leaves(rest, use_resultants=False)


def _best_pair(system: System) -> _Pair | None:
    """None if no resultant is worth taking."""
    if _would_swell(system) or any(len(variables(p)) == 1 for p in system.equations):
        return None
    pairs = []
    for f, g in combinations(system.equations, 2):
        pairs += [_Pair(f, g, v) for v in sorted(variables(f) & variables(g))]
    return min(pairs, key=_Pair.cost, default=None)


def _would_swell(system: System) -> bool:
    """Iterated resultants swell. They pay in three unknowns only where a basis is large too."""
    count = len(_used(system))
    if count <= 2 or len(system.equations) < count:
        return False
    bezout = prod(sorted(p.total_degree() for p in system.equations)[:count])
    return count > 3 or bezout <= _FEW_ROOTS


def _used(system: System) -> set[int]:
    return {v for p in system.equations for v in variables(p)}
