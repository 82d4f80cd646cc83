"""Permanence, and the want of cycles, from an interior equilibrium that is globally stable."""

from isocline.proofs.methods.table import proves
from isocline.proofs.setting import Setting
from isocline.verify.checker import Proof
from isocline.verify.goals import Property
from isocline.verify.rules.attraction import Corollary


@proves(Property.PERMANENT, Property.NO_CYCLES)
def by_attraction(setting: Setting) -> Proof | None:
    if setting.statement.equilibrium:
        return None  # the goal is itself a premise of global stability
    return setting.complete(Corollary({x: star.name for x, star in setting.stars.items()}))
