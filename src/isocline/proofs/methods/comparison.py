"""A bound in the limit, by comparison: its gap cannot rest where the bound fails."""

from isocline.proofs.methods.table import proves
from isocline.proofs.setting import Setting
from isocline.verify.checker import Proof
from isocline.verify.goals import Eventually
from isocline.verify.rules.bounds import Comparison


@proves(Eventually)
def by_comparison(setting: Setting) -> Proof | None:
    """On the closed orthant if that will do; otherwise in the interior, which needs permanence."""
    if setting.needs_walls:
        return None
    return setting.complete_any([Comparison(), Comparison(is_permanent=True)])
