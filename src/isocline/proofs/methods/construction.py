"""That an equilibrium exists, from a triangular form of its equations; or how many there are."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice, product

import sympy as sp

from isocline.algebra.polynomials import Poly, coefficients
from isocline.algebra.ring import Ring, factored
from isocline.algebra.system import System
from isocline.algebra.triangular import Chain, Link, Triangulation
from isocline.proofs.setting import Place, Setting, are_true
from isocline.symbolic.field import positive_in
from isocline.verify.checker import Proof
from isocline.verify.goals import Exists, Not
from isocline.verify.relations import GT, Relation
from isocline.verify.rules.existence import Construction, NoRest, Root, Twins, conditions
from isocline.verify.statements import placed
from isocline.verify.terms import ONE

_MOST_CHOICES = 9


def _chains(setting: Setting, goal: Exists) -> Iterator[tuple[Ring, Chain]]:
    statement = setting.statement
    unknowns = [setting.names.symbol(name) for name in goal.unknowns]
    equations = [setting.expression(r.gap) for r in placed(statement.resting, goal.point)]
    signed = {setting.expression(r.gap) for r in goal.conditions if r.comparison is GT}
    # The total fixes its dependent state, whose own equation then says no more.
    equations = [
        e
        for e, x in zip(equations, [*statement.equations, *[""] * len(equations)])
        if x not in statement.totals
    ]
    ring, poles = Ring(unknowns, equations), list[Poly]()
    positive = positive_in(ring, setting.locus.positive | signed)
    with suppress(ZeroDivisionError, KeyError):
        polys = tuple(ring.ratio(e, poles=poles).num for e in equations)
        nonzero = [setting.expression(r.gap) for r in goal.conditions]
        system = System(polys, ring.indices(unknowns), positive, inside=ring.inside())
        system = (
            system.excluding([*poles, *(ring.poly(e) for e in nonzero if e.is_Symbol)]) or system
        )
        for chain in Triangulation(positive).chains(system):
            if not chain.implicit and all(link.polynomial is not None for link in chain.links):
                yield ring, chain


def _roots(setting: Setting, goal: Exists, ring: Ring, link: Link, example: Place) -> list[Root]:
    """The ways to get a root of one polynomial of the chain."""
    assert link.polynomial is not None
    symbol = ring.symbols[link.variable]
    name = setting.names.name(symbol)
    cs = [ring.factored(c) for c in coefficients(link.polynomial, link.variable)]
    terms = tuple(map(setting.term, cs))
    is_positive = Relation(setting.term(symbol), GT) in goal.conditions
    if len(cs) == 2 or (len(cs) % 2 == 0 and not is_positive):
        return [Root(name, terms)]
    leading = (k for k, c in enumerate(terms) if are_true([Relation(c * terms[-1], GT)], example))
    ways = [Root(name, terms, next(leading, len(cs) - 1))]
    if len(cs) == 3:  # where both roots have one sign, only the formula will do
        c, b, a = cs
        root = sp.sqrt(factored(b**2 - 4 * a * c))
        ways += [Root(name, (setting.term(b + s * root), setting.term(2 * a))) for s in (-1, 1)]
    return ways


def by_roots(setting: Setting) -> Proof | None:
    goal = setting.statement.goal
    assert isinstance(goal, Exists)
    example = next(setting.examples(conditions(setting.statement, goal)), {})
    for ring, chain in _chains(setting, goal):
        free = [Root(setting.names.name(ring.symbols[v]), (-ONE, ONE)) for v in chain.free]
        ways = [_roots(setting, goal, ring, link, example) for link in chain.links]
        for roots in islice(product(*ways), _MOST_CHOICES):
            if proof := setting.complete(Construction((*free, *roots))):
                return proof
    return None


def by_counting(setting: Setting) -> Proof | None:
    """With numbers for the parameters: two solutions where one is claimed, or none."""
    match setting.statement.goal:
        case Not(Exists() as goal):
            solutions: list[Place] = []
            for place in islice(setting.examples(conditions(setting.statement, goal), rounds=2), 6):
                solution = {name: place.get(name, ONE) for name in goal.unknowns}
                if not goal.unique:
                    return None
                if solutions and (proof := setting.complete(Twins(solutions[0], solution))):
                    return proof
                solutions.append(solution)
            if not solutions:
                return setting.complete(NoRest())
    return None
