"""At numbers: a system is not permanent, since some state dies out."""

from isocline.algebra.inertia import Stability
from isocline.proofs.methods.table import refutes
from isocline.proofs.setting import Setting
from isocline.verify.checker import Proof
from isocline.verify.goals import Property
from isocline.verify.rules.existence import NoRest
from isocline.verify.rules.linear import OtherEnd


@refutes(Property.PERMANENT)
def by_boundary_attractor(setting: Setting) -> Proof | None:
    """An equilibrium on the boundary is stable, so interior solutions end there."""
    stable = [rest for rest in setting.rests if rest.stability is Stability.STABLE]
    points = [rest.point for rest in stable if not rest.is_interior]
    if not points:
        return None
    start = setting.interior_start()
    if start is None:
        return None
    return setting.complete_any(OtherEnd(point, start) for point in points)


@refutes(Property.PERMANENT)
def by_no_rest(setting: Setting) -> Proof | None:
    """A permanent system has an interior equilibrium: Hofbauer and Sigmund (1998), section 13.3."""
    if any(rest.is_interior for rest in setting.rests):
        return None
    return setting.complete(NoRest())
