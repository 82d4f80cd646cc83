"""Facts on printed conditions, and on theorems -> sentences."""

from isocline.claims.facts.conditions import (
    EigenvaluesUnaccounted,
    MissingDeterminant,
    OnConditions,
    RootsAt,
)
from isocline.phrases import Phrase, assignments, say
from isocline.writeup.describe.registry import wording

_ON_CONDITIONS = {
    OnConditions.NOT_SUFFICIENT: "The conditions are not sufficient.",
    OnConditions.NOT_NECESSARY: "The conditions are not necessary.",
    OnConditions.NOT_UNIQUE: "The conditions do not make it unique.",
    OnConditions.NOT_ALWAYS: "It does not always hold.",
    OnConditions.DOES_NOT_FOLLOW: "It does not follow.",
    OnConditions.CONVERSE_FAILS: "What is given does not follow from it.",
    OnConditions.NOT_EQUIVALENT: "They are not equivalent.",
    OnConditions.STEP_FAILS: "This step fails; that alone does not make the theorem false.",
    OnConditions.FALSE_THEOREM: "The statement is false.",
    OnConditions.STRONGER_THAN_HURWITZ: "They are sufficient at most, not necessary.",
}


@wording.register
def _on_conditions(fact: OnConditions) -> Phrase:
    return (_ON_CONDITIONS[fact],)


@wording.register
def _missing_determinant(fact: MissingDeterminant) -> Phrase:
    if fact.order is None:
        return ("They do not make the last coefficient positive.",)
    return (f"They do not make Hurwitz determinant {fact.order} positive.",)


@wording.register
def _roots_at(fact: RootsAt) -> Phrase:
    roots = f"{fact.outside or 'none'} of the roots are not in the open left half-plane"
    if fact.conditions_hold:
        return say("With {}, they hold, yet {}.", assignments(fact.values), roots)
    return say("With {}, they fail, yet {}.", assignments(fact.values), roots)


@wording.register
def _eigenvalues_unaccounted(fact: EigenvaluesUnaccounted) -> Phrase:
    return (
        f"The polynomial has degree {fact.degree}, "
        f"but {fact.eigenvalues} eigenvalues are to be accounted for.",
    )
