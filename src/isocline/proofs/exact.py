"""Exact numbers as the checker's terms: making them, testing them, and rounding them."""

from collections.abc import Iterable, Sequence

from flint import fmpq

from isocline.algebra.points import Point
from isocline.algebra.polynomials import Poly
from isocline.verify import constants
from isocline.verify.refusal import Refused
from isocline.verify.relations import Relation
from isocline.verify.statements import placed
from isocline.verify.terms import ZERO, Term, add, call, multiply, number, polynomial, rewrite

Place = dict[str, Term]
"""An exact number for each name."""


def are_true(relations: Iterable[Relation], place: Place) -> bool:
    """False also where one is undefined."""
    try:
        return all(map(constants.is_true, placed(relations, place)))
    except Refused:
        return False


def numerical(relations: Iterable[Relation]) -> list[Relation]:
    """Those that compare numbers, with no name in them."""
    return [relation for relation in relations if not relation.gap.names]


def polynomial_term(p: Poly, values: Sequence[Term]) -> Term:
    """p, with values[v] for its variable v."""
    summands = []
    for exponents, coefficient in p.terms():
        powers = [x ** int(n) for x, n in zip(values, exponents) if n]
        summands.append(multiply(number(coefficient), *powers))
    return add(*summands)


def exact_point(point: Point) -> list[Term]:
    """The coordinates of an algebraic point, in one root of one polynomial."""
    if point.is_rational:
        return [number(q) for q in point.rationals]
    low, high = point.root.isolating
    minimal = map(fmpq, point.root.minimal.numer().coeffs())
    root = call("rootof", number(low), number(high), *map(number, minimal))
    values = [polynomial(map(number, p.coeffs() or [fmpq(0)]), root) for p in point.given]
    for step in reversed(point.steps):
        top, bottom = polynomial_term(step.num, values), polynomial_term(step.den, values)
        values[step.variable] = top / bottom
    # An absent state is known by its being the term ZERO.
    for v, ball in enumerate(point.enclosure()):
        if ball.is_zero():
            values[v] = ZERO
    return values


def simplified(term: Term) -> Term:
    """A term without names, as one number if it is rational."""

    def fold(part: Term) -> Term:
        if part.op == "sum" and all(summand.op == "number" for summand in part.args):
            return number(sum(summand.number for summand in part.args))
        return part

    return rewrite(term, fold)


def approximately(term: Term) -> float:
    """A term without names, as a float that is zero only if the term is."""
    if constants.sign(term) == 0:
        return 0.0
    return float(constants.enclosure(term))
