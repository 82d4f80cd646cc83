"""The one solver for real polynomial systems with rational coefficients.

Equilibria, bifurcation points and steady optima are all found here.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations, product
from math import prod

from flint import fmpq, fmpq_poly

from isocline.algebra import cells, polynomials
from isocline.algebra.groebner import Ideal
from isocline.algebra.points import Point
from isocline.algebra.polynomials import Poly, degree, evaluate, univariate, variables
from isocline.algebra.resultants import eliminate
from isocline.algebra.roots import Algebraic, RealRoot, real_roots
from isocline.algebra.system import Step, System, exception, growth, linear_steps, split, take

_T = fmpq_poly([0, 1])
_FEW_ROOTS = 250
_TRIALS = (fmpq(7, 13), fmpq(1, 97), fmpq(53, 17), fmpq(-11, 19), fmpq(991, 23))


@dataclass(frozen=True)
class Variety:
    """Infinitely many complex solutions. `sample` is a real one; None if that is undecided."""

    equations: tuple[Poly, ...]
    free: tuple[int, ...]
    sample: Point | None


def solve(system: System, size: int) -> Iterator[Point | Variety]:
    """Every real solution, once, in a ring of `size` variables. Raises OverBudget."""
    for leaf in _leaves(system, resultants=True):
        yield from _finish(leaf, size)


def has_complex_solutions(system: System) -> bool:
    for leaf in _leaves(replace(system, positive=frozenset()), resultants=True):
        if len(leaf.equations) < 2:
            return True
        ideal = _ideal(leaf)
        if not ideal.is_finite or any(_admissible(leaf, *found) for found in ideal.solutions()):
            return True
    return False


def _leaves(system: System, resultants: bool) -> Iterator[System]:
    """Substitute until one equation is left, or no substitution is."""
    for part in split(system):
        if steps := linear_steps(part):
            step = min(steps, key=lambda s: (growth(part, s), len(s.den), len(s.num)))
            branches = [(take(part, step), resultants), (exception(part, step), resultants)]
        elif resultants and (found := _by_resultant(part)):
            branches = [(found[0], True), (found[1], False)]
        else:
            branches = []
            yield part
        for branch, again in branches:
            if branch:
                yield from _leaves(branch, again)


def _by_resultant(system: System) -> tuple[System | None, System] | None:
    """Where two equations have one common root in v, their subresultant gives it; and the rest."""
    used = {v for p in system.equations for v in variables(p)}
    # Iterated resultants swell. They pay in three unknowns only where a Gröbner basis is large too.
    bezout = prod(sorted(p.total_degree() for p in system.equations)[: len(used)])
    too_many = len(system.equations) >= len(used) > (2 if bezout <= _FEW_ROOTS else 3)
    if too_many or any(len(variables(p)) == 1 for p in system.equations):
        return None
    choices = [
        (f, g, v)
        for f, g in combinations(system.equations, 2)
        for v in sorted(variables(f) & variables(g))
    ]
    if not choices:
        return None
    f, g, v = min(
        choices, key=lambda c: (*sorted((degree(c[0], c[2]), degree(c[1], c[2]))), len(c[0]))
    )
    resultant, linear = eliminate(f, g, v)
    if linear is None:
        return None, system.also(resultant)
    step = Step.solving(linear, v)
    regular = take(system.without(f, g), step)
    if len(used) == 2:
        return regular and regular.also(resultant), system.also(resultant.gcd(step.den))
    return regular and regular.also(resultant), system.also(resultant, step.den, step.num)


def _ideal(system: System) -> Ideal:
    ideal = Ideal(system.equations, system.unknowns)
    if ideal.is_finite or not system.nonzero:
        return ideal
    one = system.equations[0] ** 0
    return Ideal(system.equations, system.unknowns, polynomials.product(system.nonzero, one))


def _admissible(system: System, minimal: fmpq_poly, given: dict[int, fmpq_poly]) -> bool:
    field = RealRoot(minimal, fmpq(0), fmpq(0))  # only its arithmetic is used
    point = [Algebraic(given.get(v, 0 * _T), field) for v in range(max(system.unknowns) + 1)]
    return all(not (point[0] * 0 + evaluate(p, point)).value.is_zero() for p in system.nonzero)


def _finish(leaf: System, size: int) -> Iterator[Point | Variety]:
    if len(leaf.equations) > 1:
        ideal = _ideal(leaf)
        if ideal.is_finite:
            for minimal, given in ideal.solutions():
                if _admissible(leaf, minimal, given):
                    yield from _points(leaf, size, real_roots(minimal), given)
        else:
            free = ideal.independent()
            trials = (
                {v: t + fmpq(k, 101) for k, (v, t) in enumerate(zip(free, ts))}
                for ts in product(_TRIALS, repeat=len(free))
            )
            yield _variety(leaf, free, _sample(leaf, size, trials))
    elif len(leaf.equations) < len(leaf.unknowns):
        yield from _hypersurface(leaf, size)
    elif leaf.unknowns:
        (v,) = leaf.unknowns
        roots = real_roots(univariate(leaf.equations[0], v), v in leaf.positive)
        yield from _points(leaf, size, roots, {v: _T})
    else:
        yield from _points(leaf, size, real_roots(_T), {})


def _points(
    leaf: System, size: int, roots: list[RealRoot], given: dict[int, fmpq_poly]
) -> Iterator[Point]:
    polys = [*leaf.equations, *(step.den for step in leaf.steps)]
    solved = [*given, *(step.variable for step in leaf.steps)]
    signed = [polys[0].context().gen(v) for v in solved if v in leaf.positive]
    for root in roots:
        point = Point(size, root, given, leaf.steps)
        if all(point.sign(x) > 0 for x in signed):
            yield point


def _hypersurface(leaf: System, size: int) -> Iterator[Point | Variety]:
    """At most one equation: whether it has real points is decided cell by cell."""
    polys, free = list(leaf.nonzero), leaf.unknowns
    singular = None
    for p in leaf.equations:
        v = min(variables(p), key=lambda u: degree(p, u))
        polys = cells.project([*polys, p, *([p.context().gen(v)] if v in leaf.positive else [])], v)
        free, singular = tuple(u for u in free if u != v), leaf.also(p.derivative(v))
    if not (leaf.equations or leaf.steps or leaf.nonzero):  # no condition at all
        given = dict.fromkeys(free, _T**0)
        yield _variety(leaf, free, Point(size, real_roots(_T)[0], given, ()))
    elif sample := _sample(leaf, size, cells.samples(polys, free, leaf.positive)):
        yield _variety(leaf, free, sample)
    elif singular:  # x^2 + y^2 = 0: any real point is a singular one
        yield from solve(singular, size)


def _sample(leaf: System, size: int, trials: Iterator[dict[int, fmpq]]) -> Point | None:
    x = (*leaf.equations, *leaf.nonzero, *(step.den for step in leaf.steps))[0].context().gens()
    for values in trials:
        for found in solve(leaf.also(*(x[v] - value for v, value in values.items())), size):
            if isinstance(found, Point):
                return found
    return None


def _variety(leaf: System, free: tuple[int, ...], sample: Point | None) -> Variety:
    return Variety((*(step.equation for step in leaf.steps), *leaf.equations), free, sample)
