"""The claim that a formula is an entry of the Jacobian, in general or at an equilibrium."""

from functools import partial

import sympy as sp

from isocline.claims.claim import Claim
from isocline.claims.corrections.forms import jacobian_of, resolved
from isocline.claims.finding import Finding
from isocline.claims.formulas import Quantity, judge_formula
from isocline.claims.kind import PLACE_KEYS, kind
from isocline.model.expressions import substituted
from isocline.symbolic.stability import at_rest, entry_name
from isocline.verify.terms import call


@kind("jacobian", "entry", *PLACE_KEYS)
def _jacobian(claim: Claim) -> Finding:
    entry, states, question = claim.table.texts("entry"), claim.model.states, claim.question
    if len(entry) != 2:
        raise claim.table.error("entry", "entry is not a row and a column", "Write entry = [1, 2].")
    i, j = (_index(claim, name) for name in entry)
    # The checker differentiates for itself, so the verdict does not rest on SymPy's derivative.
    truth = question.at_rest(call("diff", question.rate(states[i]), question.term(states[j])))

    n = len(states)
    name = entry_name("J", i, j, n)
    others = {entry_name("J", k, l, n).name for k in range(n) for l in range(n)} - {name.name}
    claim.refuse_labels([s for s in claim.notation.scope.symbols if s.name in others], "entry")
    return judge_formula(claim, Quantity(name, truth, partial(_forms, claim, i, j)))


def _index(claim: Claim, name: str) -> int:
    """Of a row or column, which is named by its state or counted from 1."""
    states = claim.model.states
    if not name.removeprefix("-").isdecimal():
        return states.index(claim.state("entry", name))
    if not 1 <= int(name) <= len(states):
        mend = f"They run from 1 to {len(states)}."
        raise claim.table.error("entry", f"there is no row or column {name}", mend)
    return int(name) - 1


def _forms(claim: Claim, i: int, j: int) -> list[sp.Expr]:
    matrix, point = jacobian_of(claim.model), claim.question.point
    plain = substituted(matrix[i, j], point)
    if not point:
        return [plain]
    short = plain
    if i == j:  # authors use the equilibrium's equations to shorten the diagonal
        short = at_rest(matrix, claim.model.equations, point)[i, j]
    return [plain, *resolved(claim, short)]
