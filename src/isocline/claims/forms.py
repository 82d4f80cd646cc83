"""True quantities as a paper would write them, for correcting a wrong formula."""

from functools import lru_cache

import sympy as sp

from isocline.claims.claim import Claim
from isocline.model import Model
from isocline.symbolic.family import closed_forms
from isocline.symbolic.stability import jacobian
from isocline.symbolic.tidy import tidy

coordinates_of = lru_cache(maxsize=64)(closed_forms)


@lru_cache(maxsize=16)
def jacobian_of(model: Model) -> sp.Matrix:
    return jacobian(model.equations)


def resolved(claim: Claim, e: sp.Expr) -> list[sp.Expr]:
    """`e`, and `e` with the equilibrium's rational coordinates written out."""
    chains = coordinates_of(claim.model, claim.present) if claim.present else ()
    if len(chains) != 1 or claim.question.level.dependent:
        return [e]
    whole = e
    for c in reversed(chains[0]):
        if c.degree == 1 and c.values:
            whole = whole.xreplace({c.symbol: c.values[0]})
    return [e] if whole == e else [e, tidy(whole)]
