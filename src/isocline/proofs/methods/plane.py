"""The theorem of Poincaré and Bendixson, for an equilibrium and against one."""

from isocline.algebra.inertia import Stability
from isocline.proofs.methods.table import proves, refutes
from isocline.proofs.setting import Setting
from isocline.verify.checker import Proof
from isocline.verify.goals import Property
from isocline.verify.rules.plane import Cycle, PoincareBendixson


@proves(Property.GLOBALLY_STABLE)
def by_bendixson(setting: Setting) -> Proof | None:
    """Global stability of an interior equilibrium, from permanence and the want of cycles."""
    if any(setting.point[x] == 0 for x in setting.signed):
        return None
    return setting.complete(PoincareBendixson())


@refutes(Property.NO_CYCLES)
def by_cycle(setting: Setting) -> Proof | None:
    """A periodic orbit around the one interior equilibrium, if that repels."""
    interior = [rest for rest in setting.rests if rest.is_interior]
    if len(interior) != 1 or interior[0].stability is not Stability.UNSTABLE:
        return None
    # An equilibrium on the boundary could be the limit instead, unless the system is permanent.
    has_boundary_rest = len(setting.rests) > 1
    return setting.complete(Cycle(interior[0].point, is_permanent=has_boundary_rest))
