"""Hypotheses that must hold at every interior state, and cannot."""

from itertools import combinations, islice

from isocline.proofs.setting import Setting, are_true
from isocline.verify.checker import Proof
from isocline.verify.relations import EQ, Relation
from isocline.verify.rules.logic import Nearby, Somewhere
from isocline.verify.statements import placed
from isocline.verify.terms import ONE, TWO, ZERO


def fail_nearby(setting: Setting) -> Proof | None:
    statement, point = setting.statement, setting.statement.equilibrium
    present = [x for x, value in point.items() if value is not ZERO]
    examples = list(islice(setting.examples(), 3)) if statement.everywhere else []
    for k, hypothesis in enumerate(statement.everywhere if point else ()):
        meets = placed([Relation(hypothesis.gap, EQ)], point)
        if not examples or not all(are_true(meets, place) for place in examples):
            continue
        used = [x for x in present if x in hypothesis.gap.names]
        for states in (*combinations(used, 1), *combinations(used, 2)):
            if proof := setting.complete(Nearby(k, states)):
                return proof
    return None


def fail_somewhere(setting: Setting) -> Proof | None:
    """At the equilibrium itself, with its absent states put at 1."""
    statement = setting.statement
    if not statement.everywhere:
        return None
    state = dict.fromkeys(statement.equations, ONE)
    state |= {x: value for x, value in statement.equilibrium.items() if value is not ZERO}
    for scale in (ONE, TWO, ONE / TWO):
        scaled = {x: scale * value for x, value in state.items()}
        is_met = (
            next(setting.examples(placed(statement.everywhere, scaled), rounds=5), None) is not None
        )
        if not is_met and (proof := setting.complete(Somewhere(scaled))):
            return proof
    return None
