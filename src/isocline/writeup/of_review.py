"""Describes verdicts on claims, and proofs."""

from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING

import sympy as sp

from isocline.claims.verdicts import DOUBTS
from isocline.display import say
from isocline.model import Model
from isocline.proofs.decision import Doubt
from isocline.proofs.prove import Proof
from isocline.proofs.standing import Standing
from isocline.proofs.witness import command
from isocline.writeup.describe.certificates import argument, scope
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


STANDINGS = {
    Standing.VERIFIED: "Verified: the checker passed its certificate.",
    Standing.EXACT: "Exact, with no certificate.",
    Standing.NUMERICAL: "Numerical: floating point took part.",
}


def standings(review: "Review") -> str:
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


def tally(review: "Review") -> str:
    counts = Counter(claim.verdict for claim in review)
    listed = ", ".join(
        f"{counts[word]} {word}"
        for word in ("correct", "wrong", "undecided", "unreadable")
        if counts[word]
    )
    return f"{counted(len(review), 'claim')}: {listed}."


def verdict_blocks(claim: "Verdict", model: Model) -> Iterator[Block]:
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
                yield from verdict_blocks(claim, review.model)


def review_blocks(review: "Review") -> Iterator[Block]:
    yield Heading(1, (f"The claims on {review.model.name}",))
    yield ("The model, as it was read:",)
    yield Formulas(equation_rows(review.model.equations))
    yield from verdicts_blocks(review)
    yield Heading(2, ("In all",))
    if rests_on := standings(review):
        yield (rests_on,)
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
    if isinstance(proof._doubt, Doubt):
        yield (DOUBTS[proof._doubt],)
    elif proof._doubt:
        yield (proof._doubt,)
    elif proof._decision:
        yield from gathered([*scope(proof._decision), *argument(proof._decision)])
    if shown := proof.command:
        yield Command(shown)
    if proof.standing:
        yield (STANDINGS[proof.standing],)
    if proof.witness.get("always"):
        yield (
            "The signs of the leading coefficients show that every parameter set has orbits that "
            "escape. That remark is exact, with no certificate.",
        )
    if proof._conditional:
        yield say("It does hold where {}.", list(proof.conditions))
        yield from gathered(argument(proof._conditional))
