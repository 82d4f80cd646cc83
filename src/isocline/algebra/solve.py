"""A polynomial system with rational coefficients -> all its real solutions, exactly.

This is the one solver: equilibria, bifurcation points and steady optima all come from it.
`elimination` reduces a system to leaves, and each leaf is finished here by its number of equations.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import product

from flint import fmpq, fmpq_poly

from isocline.algebra import cells, polynomials
from isocline.algebra.elimination import leaves
from isocline.algebra.ideals import Conjugates, Ideal
from isocline.algebra.points import Point
from isocline.algebra.polynomials import Poly, degree, evaluate, univariate, variables
from isocline.algebra.roots import Algebraic, RealRoot, real_roots
from isocline.algebra.system import System

_T = fmpq_poly([0, 1])
# Values at which to look for a real point of a variety: of several sizes and both signs, and none
# round, since round numbers tend to be special.
_TRIALS = (fmpq(7, 13), fmpq(1, 97), fmpq(53, 17), fmpq(-11, 19), fmpq(991, 23))
_STAGGER = fmpq(1, 101)  # between the trials of two unknowns, which keeps them off the diagonal


@dataclass(frozen=True)
class Variety:
    """Infinitely many complex solutions. `sample` is a real one; None if that is undecided."""

    equations: tuple[Poly, ...]
    free: tuple[int, ...]
    sample: Point | None


def solve(system: System, size: int) -> Iterator[Point | Variety]:
    """Every real solution, once, in a ring of `size` variables. Raises OverBudget."""
    for leaf in leaves(system):
        if len(leaf.equations) > 1:
            yield from _by_groebner_basis(leaf, size)
        elif len(leaf.equations) < len(leaf.unknowns):
            yield from _by_cells(leaf, size)
        elif leaf.unknowns:
            (v,) = leaf.unknowns
            roots = real_roots(univariate(leaf.equations[0], v), v in leaf.positive)
            yield from _points(leaf, size, roots, {v: _T})
        else:  # the steps give every coordinate
            yield from _points(leaf, size, [_zero()], {})


def has_complex_solutions(system: System) -> bool:
    """Of any signs. A factor that plainly has no real zero, such as x^2 + 1, is left out."""
    for leaf in leaves(replace(system, positive=frozenset())):
        if len(leaf.equations) < 2:
            return True
        ideal = _ideal(leaf)
        if not ideal.is_finite:
            return True
        if any(_is_admissible(leaf, conjugates) for conjugates in ideal.solutions()):
            return True
    return False


def _zero() -> RealRoot:
    """The root for a point whose coordinates are rational."""
    return RealRoot(_T, fmpq(0), fmpq(0))


def _points(
    leaf: System, size: int, roots: list[RealRoot], given: dict[int, fmpq_poly]
) -> Iterator[Point]:
    """The point at each root, if its coordinates have the signs that are asked for."""
    solved = [*given, *(step.variable for step in leaf.steps)]
    positive = [_variable(leaf, v) for v in solved if v in leaf.positive]
    for root in roots:
        point = Point(size, root, given, leaf.steps)
        if all(point.sign(x) > 0 for x in positive):
            yield point


def _variable(leaf: System, v: int) -> Poly:
    """As a polynomial. A system knows its ring only by the polynomials that it holds."""
    held = [*leaf.equations, *leaf.nonzero, *(step.den for step in leaf.steps)]
    return held[0].context().gen(v)


def _by_groebner_basis(leaf: System, size: int) -> Iterator[Point | Variety]:
    ideal = _ideal(leaf)
    if not ideal.is_finite:
        free = ideal.independent()
        yield _variety(leaf, free, _sample(leaf, size, _trial_values(free)))
        return
    for conjugates in ideal.solutions():
        if _is_admissible(leaf, conjugates):
            yield from _points(leaf, size, real_roots(conjugates.minimal), conjugates.coordinates)


def _ideal(leaf: System) -> Ideal:
    """Excluding the zeros of `nonzero` is costly, so finitely many solutions are sifted instead."""
    ideal = Ideal(leaf.equations, leaf.unknowns)
    if ideal.is_finite or not leaf.nonzero:
        return ideal
    one = leaf.equations[0] ** 0
    return Ideal(leaf.equations, leaf.unknowns, polynomials.product(leaf.nonzero, one))


def _is_admissible(leaf: System, conjugates: Conjugates) -> bool:
    """Whether nothing that must not vanish does. That is so at all conjugates, or at none."""
    root = RealRoot(conjugates.minimal, fmpq(0), fmpq(0))  # only its arithmetic is used
    point = [Algebraic(fmpq_poly(), root)] * (max(leaf.unknowns) + 1)
    for v, coordinate in conjugates.coordinates.items():
        point[v] = Algebraic(coordinate, root)
    return all(evaluate(p, point) for p in leaf.nonzero)


def _trial_values(free: tuple[int, ...]) -> Iterator[dict[int, fmpq]]:
    for values in product(_TRIALS, repeat=len(free)):
        yield {v: values[k] + k * _STAGGER for k, v in enumerate(free)}


def _by_cells(leaf: System, size: int) -> Iterator[Point | Variety]:
    """At most one equation, in more unknowns: whether it has real points is decided by cells."""
    if leaf.equations:
        yield from _hypersurface(leaf, size)
        return
    free = leaf.unknowns
    if not leaf.steps and not leaf.nonzero:  # no condition at all
        ones = dict.fromkeys(free, _T**0)
        yield _variety(leaf, free, Point(size, _zero(), ones, ()))
        return
    sample = _sample(leaf, size, cells.samples(leaf.nonzero, free, leaf.positive))
    if sample is not None:
        yield _variety(leaf, free, sample)


def _hypersurface(leaf: System, size: int) -> Iterator[Point | Variety]:
    """Over each open cell of the other unknowns, the real roots in one of them do not change."""
    (p,) = leaf.equations
    v = min(variables(p), key=lambda u: degree(p, u))
    free = tuple(u for u in leaf.unknowns if u != v)
    walls = [*leaf.nonzero, p]
    if v in leaf.positive:
        walls.append(_variable(leaf, v))
    sample = _sample(leaf, size, cells.samples(cells.project(walls, v), free, leaf.positive))
    if sample is not None:
        yield _variety(leaf, free, sample)
    else:  # as for x^2 + y^2 = 0, any real point is a singular one
        yield from solve(leaf.also(p.derivative(v)), size)


def _sample(leaf: System, size: int, trials: Iterable[dict[int, fmpq]]) -> Point | None:
    """The first real point with the values of a trial for some unknowns."""
    for values in trials:
        pinned = leaf.also(*(_variable(leaf, v) - value for v, value in values.items()))
        for solution in solve(pinned, size):
            if isinstance(solution, Point):
                return solution
    return None


def _variety(leaf: System, free: tuple[int, ...], sample: Point | None) -> Variety:
    return Variety((*(step.equation for step in leaf.steps), *leaf.equations), free, sample)
