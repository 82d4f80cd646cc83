"""That some inequalities follow from others, or the other way round."""

from collections.abc import Iterator

from isocline.claims.claim import PLACE_FIELDS, Claim, Finding, Kind, relation_rows, require
from isocline.claims.logic import directions, implication
from isocline.claims.verdicts import argued
from isocline.proofs.decision import Decision


def _inequality(claim: Claim) -> Finding:
    at_rest = not claim.table.get("free_states", bool, False)
    printed, given = claim.inequalities("printed"), claim.inequalities("given")
    require(bool(printed), claim, "printed", "printed is missing")
    goals, hypotheses = ([claim.meaning(r, at_rest) for r in side] for side in (printed, given))
    forward, backward = directions(claim)
    require(forward or bool(given), claim, "given", "given is missing")

    def decisions() -> Iterator[Decision]:
        if forward:
            yield implication(claim.question, hypotheses, goals)
        if backward and given:
            yield implication(claim.question, goals, hypotheses)

    false = "It does not follow." if given else "It does not always hold."
    if backward:
        false = "They are not equivalent." if forward else "What is given does not follow from it."
    return argued(decisions(), relation_rows(printed), false, given)


KIND = Kind(_inequality, ("logic", "free_states", *PLACE_FIELDS))
