"""An entry of the Jacobian, as a quantity that a formula can be judged against."""

from functools import partial

import sympy as sp

from isocline.claims.claim import Claim
from isocline.claims.corrections.forms import jacobian_of, resolved
from isocline.claims.formulas import Quantity
from isocline.model.expressions import substituted
from isocline.symbolic.stability import at_rest
from isocline.verify.terms import call


def jacobian_entry(claim: Claim, name: sp.Expr, i: int, j: int) -> Quantity:
    """The checker differentiates for itself, so the verdict does not rest on SymPy's derivative."""
    states, question = claim.model.states, claim.question
    truth = question.at_rest(call("diff", question.rate(states[i]), question.term(states[j])))
    return Quantity(name, truth, partial(_forms, claim, i, j))


def _forms(claim: Claim, i: int, j: int) -> list[sp.Expr]:
    matrix, point = jacobian_of(claim.model), claim.question.point
    plain = substituted(matrix[i, j], point)
    if not point:
        return [plain]
    short = plain
    if i == j:  # authors use the equilibrium's equations to shorten the diagonal
        short = at_rest(matrix, claim.model.equations, point)[i, j]
    return [plain, *resolved(claim, short)]
