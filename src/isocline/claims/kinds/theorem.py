"""The claims that the solutions, or an equilibrium, have a named property."""

from dataclasses import replace

from isocline.claims.claim import Claim
from isocline.claims.facts.numbers import NoSuchEquilibrium
from isocline.claims.finding import Finding, Verdict, Witness
from isocline.claims.kind import NUMBER_KEYS, PLACE_KEYS, kind
from isocline.claims.theorems import judge_theorem, question_of
from isocline.model import Model
from isocline.proofs.prove import AT_AN_EQUILIBRIUM, STATEMENTS
from isocline.verify.goals import Has, Property

_KEYS = ("region", *PLACE_KEYS, *NUMBER_KEYS)


@kind("stability", *_KEYS)
def _stability(claim: Claim) -> Finding:
    return _judge(claim, Property(claim.choice("printed", AT_AN_EQUILIBRIUM)))


@kind("theorem", *_KEYS)
def _theorem(claim: Claim) -> Finding:
    return _judge(claim, Property(claim.choice("printed", STATEMENTS)))


def _judge(claim: Claim, wanted: Property) -> Finding:
    if wanted in AT_AN_EQUILIBRIUM:
        claim.require_present()
    question = question_of(claim, is_local=wanted in (Property.STABLE, Property.UNSTABLE))
    finding = judge_theorem(claim, question, Has(wanted))
    if question.at_values and finding.verdict is Verdict.WRONG:
        return _wrong_at_values(claim, finding, question.model)
    return finding


def _wrong_at_values(claim: Claim, finding: Finding, at_values: Model) -> Finding:
    """The command that shows the failure must set the claim's own numbers."""
    witness = Witness(command=["equilibria"])
    if finding.witness is not None:
        witness.update(finding.witness)
    usual = claim.model.values
    witness["parameters"] = {p: v for p, v in at_values.values.items() if usual.get(p) != v}
    if finding.is_vacuous:  # the numbers meet the hypotheses, so it is the equilibrium that fails
        finding = replace(finding, summary=(NoSuchEquilibrium(),), is_vacuous=False)
    return replace(finding, witness=witness)
