"""The claim that two or more formulas are equal."""

from dataclasses import replace
from itertools import pairwise

import sympy as sp

from isocline.claims.claim import Claim
from isocline.claims.finding import Finding, Verdict, relation_rows
from isocline.claims.formulas import judge_member, of_chain, quantity_of
from isocline.claims.kind import PLACE_KEYS, kind
from isocline.model.expressions import is_defined


@kind("identity", "free_states", *PLACE_KEYS)
def _identity(claim: Claim) -> Finding:
    chain, at_rest = claim.chain(claim.table.text("printed")), not claim.flag("free_states")
    if set(chain.signs) != {"="}:
        cause = "an identity needs = between its sides"
        raise claim.table.error("printed", cause, "For < or >, use the kind inequality.")
    finding = of_chain([_link(claim, a, b, at_rest) for a, b in pairwise(chain.sides)])
    if finding.verdict is Verdict.CORRECT:
        return replace(finding, read=relation_rows(chain.relations()))
    return finding


def _link(claim: Claim, left: sp.Expr, right: sp.Expr, at_rest: bool) -> Finding:
    """The left side is taken as the truth, unless it is undefined."""
    for truth, printed in ((left, right), (right, left)):
        if is_defined(claim.meaning(truth, at_rest)):
            return judge_member(claim, quantity_of(claim, truth, truth, at_rest), printed)
    raise claim.table.error("printed", "both sides divide by zero at this equilibrium")
