"""A bound in the limit: its gap cannot rest where the bound fails."""

from isocline.proofs.setting import Setting
from isocline.verify.checker import Proof
from isocline.verify.rules.bounds import Comparison


def by_comparison(setting: Setting) -> Proof | None:
    """On the closed orthant if that will do; otherwise in the interior, which needs permanence."""
    if setting.signed and not setting.statement.confined:
        return None
    return setting.complete(Comparison()) or setting.complete(Comparison(is_permanent=True))
