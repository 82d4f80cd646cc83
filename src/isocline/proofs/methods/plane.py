"""The theorem of Poincaré and Bendixson, for an equilibrium and against one."""

from isocline.proofs.setting import Setting
from isocline.verify.checker import Proof
from isocline.verify.rules.plane import Cycle, PoincareBendixson


def by_bendixson(setting: Setting) -> Proof | None:
    if any(setting.point[x] == 0 for x in setting.signed):
        return None
    return setting.complete(PoincareBendixson())


def by_cycle(setting: Setting) -> Proof | None:
    """Around the one interior equilibrium, if that repels."""
    interior = [rest for rest in setting.rests if rest.is_interior]
    if len(interior) != 1 or interior[0].stability != "unstable":
        return None
    return setting.complete(Cycle(interior[0].point, is_permanent=len(setting.rests) > 1))
