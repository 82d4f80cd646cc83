"""A model -> its true quantities, in the forms in which a paper would write them."""

import sympy as sp

from isocline import budget
from isocline.claims.claim import Claim
from isocline.model import Model
from isocline.symbolic.family import closed_forms
from isocline.symbolic.stability import jacobian
from isocline.symbolic.tidy import tidy

# A paper makes many claims on one equilibrium, and on one Jacobian.
coordinates_of = budget.cached(closed_forms)


@budget.cached
def jacobian_of(model: Model) -> sp.Matrix:
    return jacobian(model.equations)


def resolved(claim: Claim, e: sp.Expr) -> list[sp.Expr]:
    """`e`, and `e` with the equilibrium's rational coordinates written out."""
    if not claim.present:
        return [e]
    families = coordinates_of(claim.model, claim.present)
    # The closed forms know nothing of a level set.
    if len(families) != 1 or claim.question.level.dependent:
        return [e]
    whole = e
    for coordinate in reversed(families[0]):  # each may use those before it
        if coordinate.degree == 1 and coordinate.values:
            whole = whole.xreplace({coordinate.symbol: coordinate.values[0]})
    if whole == e:
        return [e]
    return [e, tidy(whole)]
