"""The verdicts on a paper's claims -> blocks. `describe.claims` words the facts in them."""

from collections import Counter
from collections.abc import Iterator

from isocline.claims.finding import Finding, Verdict
from isocline.claims.review import JudgedClaim, Review
from isocline.model import Model
from isocline.phrases import say
from isocline.proofs.witness import command
from isocline.standing import Standing
from isocline.writeup.describe.certificates import argument, scope
from isocline.writeup.describe.claims.general import paragraph
from isocline.writeup.describe.proofs import STANDINGS
from isocline.writeup.describe.registry import blocks, wording
from isocline.writeup.describe.words import counted, equation_rows, verdict
from isocline.writeup.document import Block, Command, Comparison, Formulas, Heading, gathered

# Those that need attention come first.
_SECTIONS = {
    "Wrong": (Verdict.WRONG,),
    "Not decided": (Verdict.UNDECIDED, Verdict.UNREADABLE),
    "Correct": (Verdict.CORRECT,),
}
_RESTING_ON = {
    Standing.VERIFIED: "verified by the checker",
    Standing.EXACT: "exact with no certificate",
    Standing.NUMERICAL: "numerical",
}


@blocks.register
def review_blocks(review: Review) -> Iterator[Block]:
    yield Heading(1, (f"The claims on {review.model.name}",))
    yield ("The model, as it was read:",)
    yield Formulas(equation_rows(review.model.equations))
    yield from verdicts_blocks(review)
    yield Heading(2, ("In all",))
    yield from _standings(review)
    yield (tally(review),)


def verdicts_blocks(review: Review) -> Iterator[Block]:
    for title, verdicts in _SECTIONS.items():
        claims = [claim for claim in review if claim.verdict in verdicts]
        if claims:
            yield Heading(2, (title,))
        for claim in claims:
            yield from _claim(claim, review.model)


def tally(review: Review) -> str:
    counts = Counter(claim.verdict for claim in review)
    listed = ", ".join(f"{counts[word]} {word}" for word in Verdict if counts[word])
    return f"{counted(len(review), 'claim')}: {listed}."


def _standings(review: Review) -> Iterator[Block]:
    counts = Counter(claim.standing for claim in review)
    listed = [f"{counts[basis]} {words}" for basis, words in _RESTING_ON.items() if counts[basis]]
    if listed:
        yield (f"Of the verdicts: {', '.join(listed)}.",)


def _claim(claim: JudgedClaim, model: Model) -> Iterator[Block]:
    finding = claim.finding
    yield Heading(3, say("{}: {}", claim.label, verdict(finding.verdict)))
    if finding.summary:
        yield paragraph(finding.summary)
    if claim.note:
        yield (f"Note: {claim.note}",)
    yield from _formulas(finding)
    for step in finding.steps:
        yield wording(step)
    yield from _arguments(finding)
    if finding.witness is not None:
        shown = command(finding.witness, model)
        if shown is not None:
            yield Command(shown)
    if finding.standing in (Standing.EXACT, Standing.NUMERICAL):  # verified goes without saying
        yield (STANDINGS[finding.standing],)


def _formulas(finding: Finding) -> Iterator[Block]:
    if finding.given:
        yield ("Given",)
        yield Formulas(finding.given)
    if finding.right:
        yield Comparison(finding.read, finding.right)
        return
    if finding.given and finding.read:
        yield ("the claim is",)
    yield Formulas(finding.read)


def _arguments(finding: Finding) -> Iterator[Block]:
    if not finding.decisions:
        return
    first, *converses = finding.decisions
    yield from gathered(scope(first))
    if not finding.is_argued:
        return
    yield from gathered(argument(first))
    for converse in converses:
        yield ("The other way round:",)
        yield from gathered(argument(converse))
