"""Describes verdicts on claims, and proofs."""

from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING

import sympy as sp

from isocline.display import say
from isocline.proofs.proof import Proof, command
from isocline.writeup.document import (
    Block,
    Command,
    Comparison,
    Formulas,
    Heading,
    Strong,
    gathered,
)
from isocline.writeup.of_model import counted, equation_rows, verdict

if TYPE_CHECKING:
    from isocline.claims.check import Review, Verdict

STATEMENTS = {
    "positive": "Solutions stay non-negative",
    "bounded": "Solutions are bounded",
    "permanent": "The system is permanent",
    "no-cycles": "There is no periodic orbit in the interior",
    "globally-stable": "The equilibrium with {} present is globally stable",
    "stable": "The equilibrium with {} present is locally stable",
    "unstable": "The equilibrium with {} present is unstable",
}


def tally(review: "Review") -> str:
    counts = Counter(claim.verdict for claim in review)
    listed = ", ".join(
        f"{counts[word]} {word}"
        for word in ("correct", "wrong", "undecided", "unreadable")
        if counts[word]
    )
    return f"{counted(len(review), 'claim')}: {listed}."


def verdict_blocks(claim: "Verdict", source: str) -> Iterator[Block]:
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
    if shown := command(found.data.get("witness") or {}, source):
        yield Command(shown)


def verdicts_blocks(review: "Review") -> Iterator[Block]:
    """Those that need attention first."""
    for title, words in (
        ("Wrong", ["wrong"]),
        ("Not decided", ["undecided", "unreadable"]),
        ("Correct", ["correct"]),
    ):
        if claims := [claim for claim in review if claim.verdict in words]:
            yield Heading(2, (title,))
            for claim in claims:
                yield from verdict_blocks(claim, review.source)


def review_blocks(review: "Review") -> Iterator[Block]:
    yield Heading(1, (f"The claims on {review.model.name}",))
    yield ("The model, as it was read:",)
    yield Formulas(equation_rows(review.model.equations))
    yield from verdicts_blocks(review)
    yield Heading(2, ("In all",))
    yield (tally(review),)


def statement(proof: Proof) -> tuple[object, ...]:
    present = [] if proof.present is None else [list(map(sp.Symbol, proof.present)) or "no state"]
    where = (
        ", for all parameters" + " at which it exists" * bool(present)
        if proof.for_all
        else ", at the model's values"
    )
    return (*say(STATEMENTS[proof.statement], *present), where)


def proof_blocks(proof: Proof) -> Iterator[Block]:
    yield say(
        "{}: {}.",
        statement(proof),
        Strong("vacuous", "bad") if proof.is_vacuous else verdict(proof.verdict),
    )
    yield from gathered(proof.steps)
    if shown := proof.command:
        yield Command(shown)
    if proof.conditions:
        yield say("It does hold where {}.", list(proof.conditions))
        yield from gathered(proof.conditional_steps)
