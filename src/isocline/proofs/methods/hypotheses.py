"""That the hypotheses cannot hold, so that a claim is vacuous.

One in the states must hold at every interior state, so it is enough that it fails at one.
"""

from collections.abc import Iterator
from itertools import combinations, islice

from isocline.proofs.exact import are_true
from isocline.proofs.methods.table import proves
from isocline.proofs.setting import Setting
from isocline.verify.checker import Proof
from isocline.verify.goals import Impossible
from isocline.verify.relations import EQ, Relation
from isocline.verify.rules.logic import Nearby, Somewhere, Unfold
from isocline.verify.statements import placed
from isocline.verify.terms import ONE, TWO, ZERO

_EXAMPLES = 3  # two sides that meet at so many equilibria hardly do so by chance
_ROUNDS = 5  # few, since to miss an example only costs a try at a proof


@proves(Impossible)
def fail_nearby(setting: Setting) -> Proof | None:
    """The two sides of a hypothesis meet at the equilibrium, and cross there."""
    if not setting.statement.everywhere or not setting.statement.equilibrium:
        return None
    return setting.complete_any(_crossings(setting))


def _crossings(setting: Setting) -> Iterator[Nearby]:
    point = setting.statement.equilibrium
    examples = list(islice(setting.examples(), _EXAMPLES))
    if not examples:
        return
    present = [x for x, value in point.items() if value is not ZERO]
    for k, hypothesis in enumerate(setting.statement.everywhere):
        sides_meet = placed([Relation(hypothesis.gap, EQ)], point)
        if not all(are_true(sides_meet, place) for place in examples):
            continue
        used = [x for x in present if x in hypothesis.gap.names]
        for states in (*combinations(used, 1), *combinations(used, 2)):
            yield Nearby(k, states)


@proves(Impossible)
def fail_together(setting: Setting) -> Proof | None:
    """Those on the parameters and the equilibrium contradict one another."""
    return setting.complete(Unfold())


@proves(Impossible)
def fail_somewhere(setting: Setting) -> Proof | None:
    """At the equilibrium with its absent states put at 1, or at twice or half of that state."""
    if not setting.statement.everywhere:
        return None
    return setting.complete_any(_unmet_states(setting))


def _unmet_states(setting: Setting) -> Iterator[Somewhere]:
    statement = setting.statement
    state = dict.fromkeys(statement.equations, ONE)
    state |= {x: value for x, value in statement.equilibrium.items() if value is not ZERO}
    for scale in (ONE, TWO, ONE / TWO):
        scaled = {x: scale * value for x, value in state.items()}
        if not setting.has_example(placed(statement.everywhere, scaled), _ROUNDS):
            yield Somewhere(scaled)
