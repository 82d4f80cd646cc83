"""That an equilibrium exists, from a triangular form of its equations; or how many there are."""

from collections.abc import Iterator
from itertools import islice, product

import sympy as sp

from isocline.algebra.polynomials import Poly, coefficients
from isocline.algebra.ring import Ring, factored
from isocline.algebra.system import System
from isocline.algebra.triangular import Chain, Link, Triangulation
from isocline.errors import Unsupported
from isocline.proofs.exact import Place, are_true
from isocline.proofs.methods.table import proves, refutes
from isocline.proofs.setting import Setting
from isocline.symbolic.field import positive_in
from isocline.verify.checker import Proof
from isocline.verify.goals import Exists, Not
from isocline.verify.relations import EQ, GT, Relation
from isocline.verify.rules.existence import Construction, NoRest, Root, Twins, conditions
from isocline.verify.statements import placed
from isocline.verify.terms import ONE, Term

_MOST_CHOICES = 9  # a quadratic has three ways to its root, so this covers two of them
# With numbers for the parameters the solutions are solved for, not drawn, so few tries will do.
_COUNTING_ROUNDS = 2
_MOST_SOLUTIONS = 6


@proves(Exists)
def by_roots(setting: Setting) -> Proof | None:
    """Each unknown in turn, by the intermediate value theorem and Descartes' rule of signs."""
    goal = setting.statement.goal
    assert isinstance(goal, Exists)
    return setting.complete_any(_constructions(setting, goal))


def _constructions(setting: Setting, goal: Exists) -> Iterator[Construction]:
    example = next(setting.examples(conditions(setting.statement, goal)), {})
    equations = _equations(setting, goal)
    ring = Ring(map(setting.names.symbol, goal.unknowns), equations)
    for chain in _chains(setting, goal, ring, equations):
        # An unknown that nothing determines is put at 1, the root of x - 1.
        free = [Root(setting.names.name(ring.symbols[v]), (-ONE, ONE)) for v in chain.free]
        ways = [_roots(setting, goal, ring, link, example) for link in chain.links]
        for roots in islice(product(*ways), _MOST_CHOICES):
            yield Construction((*free, *roots))


def _equations(setting: Setting, goal: Exists) -> list[sp.Expr]:
    """A total fixes its dependent state, whose own equation then says no more."""
    statement = setting.statement
    resting = [Relation(statement.equations[x], EQ) for x in statement.reduced]
    return [setting.expression(r.gap) for r in placed([*resting, *statement.level], goal.point)]


def _chains(setting: Setting, goal: Exists, ring: Ring, equations: list[sp.Expr]) -> list[Chain]:
    """The triangular forms in which each unknown has a polynomial of its own."""
    signed = {setting.expression(r.gap) for r in goal.conditions if r.comparison is GT}
    positive = positive_in(ring, setting.locus.positive | signed)
    try:
        chains = Triangulation(positive).chains(_system(setting, goal, ring, equations, positive))
    except (ZeroDivisionError, KeyError):  # a rate is undefined there, or a symbol is in none
        return []
    except Unsupported:
        return []
    explicit = [chain for chain in chains if not chain.implicit]
    return [c for c in explicit if all(link.polynomial is not None for link in c.links)]


def _system(
    setting: Setting, goal: Exists, ring: Ring, equations: list[sp.Expr], positive: frozenset[int]
) -> System:
    """Without the poles, and the faces on which a state is absent that should be present."""
    poles: list[Poly] = []
    polys = tuple(ring.ratio(e, poles=poles).num for e in equations)
    unknowns = ring.indices(map(setting.names.symbol, goal.unknowns))
    system = System(polys, unknowns, positive, inside=ring.inside())
    gaps = [setting.expression(relation.gap) for relation in goal.conditions]
    narrowed = system.excluding([*poles, *(ring.poly(e) for e in gaps if e.is_Symbol)])
    if narrowed is None:
        return system
    return narrowed


def _roots(setting: Setting, goal: Exists, ring: Ring, link: Link, example: Place) -> list[Root]:
    """The ways to get a root of one polynomial of the chain."""
    assert link.polynomial is not None
    unknown = ring.symbols[link.variable]
    name = setting.names.name(unknown)
    cs = [ring.factored(c) for c in coefficients(link.polynomial, link.variable)]
    terms, degree = tuple(map(setting.term, cs)), len(cs) - 1
    is_positive = Relation(setting.term(unknown), GT) in goal.conditions
    if degree == 1 or (degree % 2 == 1 and not is_positive):
        return [Root(name, terms)]
    ways = [Root(name, terms, _turn(terms, example))]
    if degree == 2:  # where both roots have one sign, only the formula will do
        c, b, a = cs
        radical = sp.sqrt(factored(b**2 - 4 * a * c))
        for sign in (-1, 1):
            ways.append(Root(name, (setting.term(b + sign * radical), setting.term(2 * a))))
    return ways


def _turn(cs: tuple[Term, ...], example: Place) -> int:
    """The first power whose coefficient has the leading sign, at the example."""
    for power, c in enumerate(cs):
        if are_true([Relation(c * cs[-1], GT)], example):
            return power
    return len(cs) - 1


@refutes(Exists)
def by_counting(setting: Setting) -> Proof | None:
    """With numbers for the parameters: no solution, or two where one alone is claimed."""
    denial = setting.statement.goal
    assert isinstance(denial, Not) and isinstance(denial.goal, Exists)
    solutions = _solutions(setting, denial.goal)
    first = next(solutions, None)
    if first is None:
        return setting.complete(NoRest())
    if not denial.goal.unique:
        return None
    return setting.complete_any(Twins(first, other) for other in solutions)


def _solutions(setting: Setting, goal: Exists) -> Iterator[Place]:
    places = setting.examples(conditions(setting.statement, goal), rounds=_COUNTING_ROUNDS)
    for place in islice(places, _MOST_SOLUTIONS):
        yield {name: place.get(name, ONE) for name in goal.unknowns}
