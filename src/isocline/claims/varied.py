"""What the claims along a parameter share."""

import sympy as sp

from isocline.bifurcation.normal_forms import Bifurcation
from isocline.claims.claim import Claim
from isocline.names import find
from isocline.phrases import Phrase, say

NAMES = {"branch": "branch point", "hopf": "Hopf point"}


def parameter_of(claim: Claim) -> sp.Symbol:
    with claim.table.at("parameter"):
        return find(claim.table.text("parameter"), claim.model.parameters, "parameter")


def described(point: Bifurcation) -> Phrase:
    return say("a {} at {}", NAMES.get(point.kind, point.kind), point.value)
