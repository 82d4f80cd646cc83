"""Facts on a claim of any kind -> sentences; and several facts -> a paragraph."""

from collections.abc import Iterable

from isocline.budget import RAISE_IT
from isocline.claims.facts.general import (
    AtPart,
    Damaged,
    InDoubt,
    NotStatable,
    OnParts,
    Outcome,
    Quoted,
)
from isocline.display import Fact
from isocline.phrases import Phrase, say
from isocline.writeup.describe.doubts import DOUBTS
from isocline.writeup.describe.registry import wording

_OUTCOMES = {
    Outcome.PROVED: "Proved.",
    Outcome.FALSE: "It is false.",
    Outcome.VACUOUS: "It is vacuous: its hypotheses never hold.",
    Outcome.TOO_LARGE: f"It is too large to decide within the budget. {RAISE_IT}",
}


def paragraph(facts: Iterable[Fact]) -> Phrase:
    parts: Phrase = ()
    for fact in facts:
        if parts:
            parts += (" ",)
        parts += wording(fact)
    return parts


@wording.register
def _outcome(fact: Outcome) -> Phrase:
    return (_OUTCOMES[fact],)


@wording.register
def _in_doubt(fact: InDoubt) -> Phrase:
    return (DOUBTS[fact.doubt],)


@wording.register
def _damaged(fact: Damaged) -> Phrase:
    return (f"Not judged, because the copy of the paper is damaged here: {fact.reason}",)


@wording.register
def _not_statable(fact: NotStatable) -> Phrase:
    return (f"The checker cannot take the statement: {fact.reason}.",)


@wording.register
def _at_part(fact: AtPart) -> Phrase:
    return say("In {}:", fact.name)


@wording.register
def _on_parts(fact: OnParts) -> Phrase:
    if fact is OnParts.TRANSPOSED:
        return ("It is the transpose of the right matrix.",)
    return ("No one part is shown to be wrong, but they do not all hold on the same branch.",)


@wording.register
def _quoted(fact: Quoted) -> Phrase:
    return (fact.text,)
