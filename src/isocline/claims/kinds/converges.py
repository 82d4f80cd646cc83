"""The claim that the run from the start ends at an equilibrium with certain states present."""

from isocline.claims.claim import Claim
from isocline.claims.finding import Finding
from isocline.claims.kind import NUMBER_KEYS, kind
from isocline.claims.numbers.runs import convergence


@kind("converges", "present", *NUMBER_KEYS)
def _converges(claim: Claim) -> Finding:
    present = tuple(x.name for x in claim.require_present())
    return convergence(claim.at_numbers(), present)
