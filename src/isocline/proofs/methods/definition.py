"""A goal on formulas, by the implications that it stands for."""

from isocline.proofs.methods.table import proves
from isocline.proofs.setting import Setting
from isocline.verify.checker import Proof
from isocline.verify.goals import Divides, Holds, Radius
from isocline.verify.rules.logic import Unfold


@proves(Holds, Divides, Radius)
def by_definition(setting: Setting) -> Proof | None:
    return setting.complete(Unfold())
