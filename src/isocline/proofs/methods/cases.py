"""A weak hypothesis, taken as its two cases: they often need different functions."""

from isocline.proofs.methods.table import proves
from isocline.proofs.setting import Setting
from isocline.verify.checker import Proof
from isocline.verify.goals import Property
from isocline.verify.relations import GE, LE
from isocline.verify.rules.logic import Equality


@proves(Property.GLOBALLY_STABLE)
def at_equality(setting: Setting) -> Proof | None:
    """It parts the first. Each case is a new goal, in which the next is parted in its turn."""
    for k, hypothesis in enumerate(setting.statement.hypotheses):
        if hypothesis.comparison in (LE, GE) and hypothesis.gap.names:
            return setting.complete(Equality(k))
    return None
