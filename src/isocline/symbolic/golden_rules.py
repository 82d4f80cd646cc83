"""A control problem -> its steady states for generic parameters, as bioeconomics names them.

See Clark, Mathematical Bioeconomics. In them every state is present, and no bound is reached.
"""

from collections.abc import Iterator, Sequence

import sympy as sp

from isocline import budget
from isocline.algebra.matrices import cleared, determinant
from isocline.algebra.polynomials import Poly, coefficients
from isocline.algebra.ring import Ring, is_zero
from isocline.algebra.signs import Region
from isocline.algebra.system import System
from isocline.algebra.triangular import Chain, NoTriangularForm, Triangulation
from isocline.model.calculus import derivative
from isocline.names import star
from isocline.symbolic.coordinates import LONG, LONGEST_EQUATION, Coordinate, coordinate
from isocline.symbolic.field import positive_in
from isocline.symbolic.pontryagin import Problem, Regime, Steady, harvest
from isocline.symbolic.stability import jacobian
from isocline.symbolic.tidy import size, tidy

_SOLVING_WORK = 4e5  # a polynomial of 200 terms to factor: beyond that, nothing would be printed
_LARGEST_PROBLEM = 45  # symbols in its equations; a larger one has optima far too long to print

Solution = tuple[Coordinate, ...]


def steady_states(problem: Problem) -> Iterator[Steady]:
    """Those that the problem has, without one that must repeat another."""
    if not problem.model.is_autonomous:
        return
    is_harvested = problem.sense > 0 and problem.gain.has(*problem.controls)
    if is_harvested and not _gains_the_harvest(problem):
        yield _steady(Regime.BIONOMIC, problem, _rents(problem))
    if sum(map(size, problem.equations.values())) > _LARGEST_PROBLEM:
        return
    if is_harvested:
        catch = harvest(problem)
        yield _steady(Regime.YIELD, problem, _golden_rules(problem, catch, sp.S.Zero), catch)
    if problem.discount != 0:
        rules = _golden_rules(problem, problem.gain, problem.discount)
        yield _steady(Regime.DISCOUNTED, problem, rules)
    if not _gains_the_harvest(problem):
        yield _steady(Regime.PATIENT, problem, _golden_rules(problem, problem.gain, sp.S.Zero))
    if problem.discount != 0:
        yield _steady(Regime.IMPATIENT, problem, _impatient_rules(problem))


def _gains_the_harvest(problem: Problem) -> bool:
    return is_zero(problem.gain - harvest(problem))


def _rents(problem: Problem) -> list[sp.Expr]:
    """What open access drives to zero: the profit on each control, or else the profit."""
    margins = [derivative(problem.gain, u) for u in problem.controls]
    linear_part = sp.Add(*(margin * u for margin, u in zip(margins, problem.controls)))
    if is_zero(problem.gain - linear_part):
        return margins
    return [problem.gain]


def _golden_rules(problem: Problem, gain: sp.Expr, discount: sp.Expr) -> list[sp.Expr]:
    """For each control, dH/du = 0 with the steady adjoints eliminated: a bordered determinant."""
    shifted = discount * sp.eye(len(problem.states)) - jacobian(problem.equations)
    rules = []
    for u in problem.controls:
        rows = shifted.tolist()
        for row, rate in zip(rows, problem.equations.values()):
            row.append(derivative(rate, u))
        rows.append([*(-derivative(gain, x) for x in problem.states), derivative(gain, u)])
        ring = Ring((), [e for row in rows for e in row])
        matrix = cleared([list(map(ring.ratio, row)) for row in rows])
        rules.append(ring.factored(determinant(matrix, ring.one)))
    return rules


def _impatient_rules(problem: Problem) -> list[sp.Expr]:
    """The leading coefficient of each golden rule, as a polynomial in the discount rate."""
    discount = sp.Dummy()
    rules = _golden_rules(problem, problem.gain, discount)
    ring = Ring([discount], rules)
    return [ring.factored(coefficients(ring.poly(rule), 0)[-1]) for rule in rules if rule != 0]


def _steady(
    regime: Regime, problem: Problem, conditions: Sequence[sp.Expr], value: sp.Expr | None = None
) -> Steady:
    stars = {x: star(x) for x in (*problem.states, *problem.controls)}
    try:
        with budget.cap(_SOLVING_WORK):
            solutions = _solutions(problem, conditions, stars)
    except (NoTriangularForm, budget.OverBudget):
        solutions = ()
    if value is not None:
        value = value.xreplace(stars)
        if len(solutions) == 1:
            value = _at_solution(value, solutions[0])
    short = [e.xreplace(stars) for e in conditions if size(e) <= LONG]
    return Steady(regime, tuple(tidy(e, tuple(stars.values())) for e in short), solutions, value)


def _solutions(
    problem: Problem, conditions: Sequence[sp.Expr], stars: dict[sp.Symbol, sp.Symbol]
) -> tuple[Solution, ...]:
    """All the generic ones; or none, if any is too long."""
    equations = [*problem.equations.values(), *conditions]
    ring = Ring(stars, equations)
    real_controls = {u for u, (low, _) in problem.bounds.items() if low.is_negative}
    positive = positive_in(ring, problem.model.positive - real_controls)
    poles: list[Poly] = []
    numerators = tuple(ring.ratio(e, poles=poles).num for e in equations)
    system = System(numerators, ring.indices(stars), positive, inside=ring.inside()).excluding(
        poles
    )
    if system is None:
        return ()
    chains = [c for c in Triangulation(positive).chains(system) if c.is_generic and not c.implicit]
    if not all(map(_is_short, chains)):
        return ()
    region = Region(positive)
    return tuple(tuple(coordinate(link, ring, region, stars) for link in c.links) for c in chains)


def _is_short(chain: Chain) -> bool:
    polynomials = [link.polynomial for link in chain.links]
    return all(p is not None and len(p) <= LONGEST_EQUATION for p in polynomials)


def _at_solution(e: sp.Expr, solution: Solution) -> sp.Expr:
    """With the rational coordinates put in, the last first."""
    for c in reversed(solution):
        if c.rational_value is not None:
            e = tidy(e.xreplace({c.symbol: c.rational_value}))
    return e
