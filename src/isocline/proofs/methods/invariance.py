"""Walls that solutions stay within, and a start from which one leaves the orthant."""

from collections.abc import Iterator

import sympy as sp

from isocline.model.calculus import per_capita
from isocline.model.expressions import is_defined, substituted
from isocline.proofs.exact import Place
from isocline.proofs.methods.table import proves, refutes
from isocline.proofs.setting import Setting
from isocline.verify.checker import Proof
from isocline.verify.goals import Eventually, Property
from isocline.verify.relations import EQ, GE, LT, NE, Relation
from isocline.verify.rules.invariance import Exit, Nagumo
from isocline.verify.statements import Statement
from isocline.verify.terms import ONE, name


@proves(
    Property.POSITIVE, Property.BOUNDED, Property.DISSIPATIVE, Property.GLOBALLY_STABLE, Eventually
)
def within_walls(setting: Setting) -> Proof | None:
    """Nagumo's theorem, with as many of the walls around the starts as are invariant.

    Any goal but positivity is then a premise, to be proved within those walls.
    """
    if setting.statement.confined or _reaches_a_pole(setting):
        return None
    return setting.complete_any(_rules(setting.statement))


def _rules(statement: Statement) -> Iterator[Nagumo]:
    """With all the walls of the region, with each alone, and with none."""
    flat = [r for r in statement.region if r.comparison != NE and statement.is_affine(r.gap)]
    region = [relation.weakened() for relation in flat]
    inner = (*statement.orthant, *statement.level)
    choices = [(*inner, *region), *((*inner, wall) for wall in region), inner, statement.orthant]
    for walls in dict.fromkeys(choices):
        if statement.everywhere:
            yield Nagumo(walls, hypotheses=tuple(range(len(statement.everywhere))))
        yield Nagumo(walls)


def _reaches_a_pole(setting: Setting) -> bool:
    """Whether a solution may end on a face where the model is undefined.

    It has then not left the orthant, but nobody would call it positive.
    """
    for x in setting.signed:
        on_face = [substituted(rate, {x: sp.S.Zero}) for rate in setting.rates.values()]
        is_factor_of_rate = per_capita(setting.rates[x], x) != setting.rates[x]
        if not is_factor_of_rate and not all(map(is_defined, on_face)):
            return True
    return False


@refutes(Property.POSITIVE)
def by_exit(setting: Setting) -> Proof | None:
    """At numbers: a start at which a state is zero, and falls."""
    anywhere = dict.fromkeys(setting.statement.equations, ONE)
    return setting.complete_any(Exit(anywhere | place, x) for x, place in exits(setting))


def exits(setting: Setting) -> Iterator[tuple[str, Place]]:
    """A state that is zero and falls, with the start and the parameters at which it does."""
    statement = setting.statement
    starts = [*statement.orthant, *statement.level, *statement.region]
    if statement.time is not None:
        starts.append(Relation(name(statement.time), GE))
    for x in statement.nonnegative:
        face = [relation for relation in starts if relation != Relation(name(x), GE)]
        face.append(Relation(name(x), EQ))
        falls = Relation(statement.equations[x], LT)
        if setting.implies(face, falls.negated()):
            continue
        for place in setting.examples([*face, falls]):
            yield x, place
