"""The claim that printed inequalities follow from given ones, or the other way round."""

from collections.abc import Iterator

from isocline.claims.claim import Claim
from isocline.claims.conditions import Logic, implication, logic_of
from isocline.claims.facts.conditions import OnConditions
from isocline.claims.finding import Finding, relation_rows
from isocline.claims.kind import PLACE_KEYS, kind
from isocline.claims.verdicts import all_of, argued, concluded


@kind("inequality", "logic", "free_states", *PLACE_KEYS)
def _inequality(claim: Claim) -> Finding:
    at_rest = not claim.flag("free_states")
    printed, given = claim.inequalities("printed"), claim.inequalities("given")
    if not printed:
        raise claim.table.error("printed", "printed is missing")
    goals, hypotheses = claim.meanings(printed, at_rest), claim.meanings(given, at_rest)
    logic = logic_of(claim)
    if logic is Logic.ONLY_IF and not given:
        raise claim.table.error("given", "given is missing")
    read, if_false = relation_rows(printed), _failure(logic, has_given=bool(given))

    def directions() -> Iterator[Finding]:
        if logic.is_sufficient:
            yield concluded(implication(claim.question, hypotheses, goals), read, if_false)
        if logic.is_necessary and given:
            yield concluded(implication(claim.question, goals, hypotheses), read, if_false)

    return argued(all_of(directions()), given)


def _failure(logic: Logic, has_given: bool) -> OnConditions:
    if logic is Logic.IFF:
        return OnConditions.NOT_EQUIVALENT
    if logic is Logic.ONLY_IF:
        return OnConditions.CONVERSE_FAILS
    if has_given:
        return OnConditions.DOES_NOT_FOLLOW
    return OnConditions.NOT_ALWAYS
