"""Describes verdicts on claims, and proofs."""

from collections import Counter
from collections.abc import Iterator

from isocline.claims.check import Review, Verdict
from isocline.model import Model
from isocline.phrases import say
from isocline.proofs.witness import command
from isocline.standing import Standing
from isocline.writeup.describe.certificates import argument, scope
from isocline.writeup.describe.proofs import STANDINGS
from isocline.writeup.describe.registry import blocks
from isocline.writeup.describe.words import counted, equation_rows, verdict
from isocline.writeup.document import (
    Block,
    Command,
    Comparison,
    Formulas,
    Heading,
    gathered,
)


def standings(review: Review) -> str:
    counts = Counter(claim.standing for claim in review)
    words = {
        Standing.VERIFIED: "verified by the checker",
        Standing.EXACT: "exact with no certificate",
        Standing.NUMERICAL: "numerical",
    }
    listed = ", ".join(
        f"{counts[standing]} {word}" for standing, word in words.items() if counts[standing]
    )
    return f"Of the verdicts: {listed}." if listed else ""


def tally(review: Review) -> str:
    counts = Counter(claim.verdict for claim in review)
    listed = ", ".join(
        f"{counts[word]} {word}"
        for word in ("correct", "wrong", "undecided", "unreadable")
        if counts[word]
    )
    return f"{counted(len(review), 'claim')}: {listed}."


def verdict_blocks(claim: Verdict, model: Model) -> Iterator[Block]:
    found = claim.finding
    yield Heading(3, say("{}: {}", claim.label, verdict(found.verdict)))
    if found.summary:
        yield found.summary
    if claim.note:
        yield (f"Note: {claim.note}",)
    if found.given:
        yield ("Given",)
        yield Formulas(found.given)
        if found.read and not found.right:
            yield ("the claim is",)
    yield Comparison(found.read, found.right) if found.right else Formulas(found.read)
    yield from gathered(found.steps)
    if found.decisions:
        yield from gathered(scope(found.decisions[0]))
    for k, decision in enumerate(found.decisions if found.is_argued else ()):
        if k:
            yield ("The other way round:",)
        yield from gathered(argument(decision))
    if shown := command(found.data.get("witness") or {}, model):
        yield Command(shown)
    if found.standing in (Standing.EXACT, Standing.NUMERICAL):
        yield (STANDINGS[found.standing],)


def verdicts_blocks(review: Review) -> Iterator[Block]:
    """Those that need attention first."""
    for title, words in (
        ("Wrong", ["wrong"]),
        ("Not decided", ["undecided", "unreadable"]),
        ("Correct", ["correct"]),
    ):
        if claims := [claim for claim in review if claim.verdict in words]:
            yield Heading(2, (title,))
            for claim in claims:
                yield from verdict_blocks(claim, review.model)


@blocks.register
def review_blocks(review: Review) -> Iterator[Block]:
    yield Heading(1, (f"The claims on {review.model.name}",))
    yield ("The model, as it was read:",)
    yield Formulas(equation_rows(review.model.equations))
    yield from verdicts_blocks(review)
    yield Heading(2, ("In all",))
    if rests_on := standings(review):
        yield (rests_on,)
    yield (tally(review),)
