"""A function with V' <= 0 -> the steps by which only the equilibrium can be a limit set.

By LaSalle's invariance principle (1960), every loss is zero on a limit set. That set is invariant,
so whatever is zero on it has a zero rate too, which makes more things zero. In an SIR model, V' = 0
gives S = S*; and then S' = 0 gives I = I*.
"""

from collections.abc import Sequence

from isocline.proofs.setting import Setting
from isocline.verify.relations import EQ, Relation
from isocline.verify.rules.attraction import Lyapunov
from isocline.verify.terms import Term


def zeros(setting: Setting, rule: Lyapunov, hopefuls: Sequence[Term]) -> tuple[Term, ...] | None:
    """The terms whose rates are needed, in an order in which each is zero by those before it.

    They are sought among the deviations from the equilibrium, and the `hopefuls`. None unless every
    deviation turns out to be zero.
    """
    statement = setting.statement
    _, known = rule.descent(statement)
    drivers = [x for x in setting.point if setting.names.name(x) not in rule.followers]
    deviations = [setting.term(x - setting.point[x]) for x in drivers]
    waiting = list(dict.fromkeys([*deviations, *hopefuls]))
    needed: list[Term] = []
    while True:
        proved = [term for term in waiting if setting.implies(known, Relation(term, EQ))]
        if not proved:
            return None
        waiting = [term for term in waiting if term not in proved]
        if not any(deviation in waiting for deviation in deviations):
            return tuple(needed)  # the checker itself asks for this last round
        needed += proved
        for term in proved:
            known += [Relation(term, EQ), Relation(statement.along(term), EQ)]
