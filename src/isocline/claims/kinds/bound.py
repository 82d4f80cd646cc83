"""Inequalities that every solution from the interior meets in the limit."""

from isocline.claims.claim import NUMBER_FIELDS, Claim, Finding, Kind, relation_rows, require
from isocline.claims.kinds.theorem import FALSE, question_of
from isocline.claims.verdicts import argued
from isocline.proofs.theorems import decide_theorem
from isocline.verify.goals import Eventually

# Only limsup before < and liminf before > say that the bound holds in the limit.
_LIMIT = (
    r"\\lim(?:sup(?=[^>]*(?:\\leq?\b|[<≤]))|inf(?=[^<]*(?:\\geq?\b|[>≥])))"
    r"(?:\\limits)?(?:_\{[^{}]*\})?"
)


def _bound(claim: Claim) -> Finding:
    printed, question = claim.inequalities("printed", _LIMIT), question_of(claim)
    require(bool(printed), claim, "printed", "printed is missing")
    bounds = [claim.meaning(r, at_rest=False) for r in printed]
    question = question.giving(question.conditions_of_r0(bounds))
    decision = decide_theorem(question, question.theorem(Eventually(question.conclusions(bounds))))
    given = [*claim.inequalities("given"), *claim.inequalities("region")]
    return argued([decision], relation_rows(printed), FALSE, given)


KIND = Kind(_bound, ("given", "region", *NUMBER_FIELDS))
