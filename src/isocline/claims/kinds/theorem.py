"""Theorems on the solutions, and on the stability of an equilibrium."""

from dataclasses import replace

from isocline.claims.claim import NUMBER_FIELDS, PLACE_FIELDS, Claim, Finding, Kind
from isocline.claims.verdicts import argued
from isocline.proofs.prove import AT_AN_EQUILIBRIUM, STATEMENTS
from isocline.proofs.question import Question
from isocline.proofs.theorems import decide_theorem
from isocline.verify.goals import Has, Property

FALSE = "The statement is false."


def question_of(claim: Claim, is_local: bool = False) -> Question:
    """In a hypothesis of a local theorem, a bare state is the equilibrium's."""
    region = tuple(claim.meaning(r, at_rest=False) for r in claim.inequalities("region"))
    question = replace(claim.given(at_rest=is_local), region=region)
    if any(key in claim.table for key in NUMBER_FIELDS):
        return replace(question, model=claim.at_numbers(), at_values=True)
    return question


def _judge(claim: Claim, wanted: Property) -> Finding:
    if wanted in AT_AN_EQUILIBRIUM:
        claim.require_present()
    question = question_of(claim, is_local=wanted in (Property.STABLE, Property.UNSTABLE))
    decision = decide_theorem(question, question.theorem(Has(wanted)))
    finding = argued(
        [decision], (), FALSE, [*claim.inequalities("given"), *claim.inequalities("region")]
    )
    if not question.at_values or finding.verdict != "wrong":
        return finding
    changed = {p: v for p, v in question.model.values.items() if claim.model.values.get(p) != v}
    witness = {"command": ["equilibria"], **finding.data.get("witness", {}), "parameters": changed}
    if "vacuous" in finding.data:
        finding = replace(
            finding, summary=("At these parameters the model has no such equilibrium.",)
        )
    return replace(finding, data={"witness": witness})


def _stability(claim: Claim) -> Finding:
    return _judge(claim, Property(claim.choice("printed", AT_AN_EQUILIBRIUM)))


def _theorem(claim: Claim) -> Finding:
    return _judge(claim, Property(claim.choice("printed", STATEMENTS)))


_FIELDS = ("region", *PLACE_FIELDS, *NUMBER_FIELDS)
STABILITY = Kind(_stability, _FIELDS)
THEOREM = Kind(_theorem, _FIELDS)
