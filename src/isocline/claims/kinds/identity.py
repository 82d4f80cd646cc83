"""That two or more formulas are equal."""

from dataclasses import replace
from itertools import pairwise

import sympy as sp

from isocline.claims.claim import PLACE_FIELDS, Claim, Finding, Kind, relation_rows, require
from isocline.claims.forms import resolved
from isocline.claims.verdicts import in_chain, judge
from isocline.model.expressions import is_defined


def _identity(claim: Claim) -> Finding:
    chain = claim.chain(claim.table.text("printed"))
    at_rest = not claim.table.get("free_states", bool, False)
    mend = "For < or >, use the kind inequality."
    require(
        set(chain.signs) == {"="}, claim, "printed", "an identity needs = between its sides", mend
    )

    def judge_pair(pair: sp.Tuple) -> Finding:
        left, right = pair
        if not is_defined(claim.meaning(left, at_rest)):
            left, right = right, left
        truth = claim.meaning(left, at_rest)
        require(
            is_defined(truth), claim, "printed", "both sides divide by zero at this equilibrium"
        )
        return judge(
            claim, left, right, claim.question.term(truth), lambda: resolved(claim, truth), at_rest
        )

    finding = in_chain([sp.Tuple(*pair) for pair in pairwise(chain.sides)], judge_pair)
    if finding.verdict == "correct":
        return replace(finding, read=relation_rows(chain.relations()))
    return finding


KIND = Kind(_identity, ("free_states", *PLACE_FIELDS))
