"""Walls that solutions stay within, and a start from which one leaves the orthant."""

from collections.abc import Iterator

import sympy as sp

from isocline.model.calculus import per_capita
from isocline.model.expressions import is_defined, substituted
from isocline.proofs.setting import Place, Setting
from isocline.verify.checker import Proof
from isocline.verify.relations import EQ, GE, LT, NE, Relation
from isocline.verify.rules.invariance import Exit, Nagumo
from isocline.verify.terms import name


def _reaches_a_pole(setting: Setting) -> bool:
    """Whether a solution may end on a face where the model is undefined. It has then not left the
    orthant, but nobody would call it positive.
    """
    for x in setting.signed:
        on_face = [substituted(rate, {x: sp.S.Zero}) for rate in setting.rates.values()]
        if all(map(is_defined, on_face)):
            continue
        if per_capita(setting.rates[x], x) == setting.rates[x]:  # x is no factor of its rate
            return True
    return False


def within_walls(setting: Setting) -> Proof | None:
    """Nagumo's theorem, with as many of the walls around the starts as are invariant."""
    statement = setting.statement
    if statement.confined or _reaches_a_pole(setting):
        return None
    region = [
        r.weakened() for r in statement.region if r.comparison != NE and statement.is_affine(r.gap)
    ]
    inner = (*statement.orthant, *statement.level)
    choices = [(*inner, *region), *((*inner, wall) for wall in region), inner, statement.orthant]
    hypotheses = tuple(range(len(statement.everywhere)))
    for walls in dict.fromkeys(choices):
        for used in dict.fromkeys([hypotheses, ()]):
            if (walls or not setting.signed) and (proof := setting.complete(Nagumo(walls, used))):
                return proof
    return None


def exits(setting: Setting) -> Iterator[tuple[str, Place]]:
    """A state that is zero and falls, with the start and the parameters at which it does."""
    statement = setting.statement
    starts = [*statement.orthant, *statement.level, *statement.region]
    if statement.time is not None:
        starts.append(Relation(name(statement.time), GE))
    for x in statement.nonnegative:
        others = [relation for relation in starts if relation != Relation(name(x), GE)]
        falling = Relation(statement.equations[x], LT)
        if setting.implies([*others, Relation(name(x), EQ)], falling.negated()):
            continue
        for place in setting.examples([*others, Relation(name(x), EQ), falling]):
            yield x, place


def by_exit(setting: Setting) -> Proof | None:
    for x, place in exits(setting):
        start = {y: place.get(y, setting.term(1)) for y in (*setting.statement.equations, *place)}
        if proof := setting.complete(Exit(start, x)):
            return proof
    return None
