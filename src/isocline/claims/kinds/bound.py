"""The claim that every solution from the interior meets some inequalities in the limit."""

from isocline.claims.claim import Claim
from isocline.claims.finding import Finding, relation_rows
from isocline.claims.kind import NUMBER_KEYS, kind
from isocline.claims.theorems import judge_theorem, question_of
from isocline.verify.goals import Eventually

# Only limsup before < and liminf before > say that the bound holds in the limit.
_LIMIT = (
    r"\\lim(?:sup(?=[^>]*(?:\\leq?\b|[<≤]))|inf(?=[^<]*(?:\\geq?\b|[>≥])))"
    r"(?:\\limits)?(?:_\{[^{}]*\})?"
)


@kind("bound", "given", "region", *NUMBER_KEYS)
def _bound(claim: Claim) -> Finding:
    printed, question = claim.inequalities("printed", ignored=_LIMIT), question_of(claim)
    if not printed:
        raise claim.table.error("printed", "printed is missing")
    bounds = claim.meanings(printed, at_rest=False)
    question = question.giving(question.conditions_of_r0(bounds))
    goal = Eventually(question.conclusions(bounds))
    return judge_theorem(claim, question, goal, relation_rows(printed))
