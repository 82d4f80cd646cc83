"""Boundedness, where each state has a ceiling in some wall of the region, or in a total."""

from isocline.proofs.methods.table import proves
from isocline.proofs.setting import Setting
from isocline.verify.checker import Proof
from isocline.verify.goals import Property
from isocline.verify.relations import LE, Relation
from isocline.verify.rules.bounds import Enclosure


@proves(Property.BOUNDED, Property.DISSIPATIVE)
def by_enclosure(setting: Setting) -> Proof | None:
    """A state's ceiling is guessed to be where a wall cuts its axis."""
    if not setting.is_in_orthant:
        return None
    walls, ceilings = setting.statement.confined, {}
    for wall in walls:
        gap = setting.expression(wall.gap)
        at_origin = gap.xreplace(setting.origin)
        if at_origin == 0:
            continue
        for x in filter(gap.has, setting.states):
            ceiling = setting.term(-at_origin / gap.diff(x))
            if setting.implies(walls, Relation(setting.term(x), LE, ceiling)):
                ceilings[setting.names.name(x)] = ceiling
    return setting.complete(Enclosure(ceilings))
