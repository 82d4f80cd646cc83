"""What `prove` returns -> blocks: a proof, a refutation, or the reason for neither."""

from collections.abc import Iterator

import sympy as sp

from isocline.phrases import Phrase, say
from isocline.proofs.decision import Doubt
from isocline.proofs.prove import NotCheckable, NotCovered, Proof
from isocline.standing import Standing
from isocline.writeup.describe.certificates import argument, scope
from isocline.writeup.describe.doubts import DOUBTS
from isocline.writeup.describe.registry import blocks, wording
from isocline.writeup.describe.words import verdict
from isocline.writeup.document import Block, Command, Strong, gathered

_STATEMENTS = {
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


@blocks.register
def proof_blocks(proof: Proof) -> Iterator[Block]:
    outcome = Strong("vacuous", "bad") if proof.is_vacuous else verdict(proof.verdict)
    yield say("{}, {}: {}.", _claim(proof), _parameters(proof), outcome)
    yield from _reasons(proof)
    if proof.command is not None:
        yield Command(proof.command)
    if proof.standing is not None:
        yield (STANDINGS[proof.standing],)
    if proof.witness.get("always"):
        yield (
            "The signs of the leading coefficients show that every parameter set has orbits that "
            "escape. That remark is exact, with no certificate.",
        )
    if proof._conditional is not None:
        yield say("It does hold where {}.", list(proof.conditions))
        yield from gathered(argument(proof._conditional))


def _claim(proof: Proof) -> Phrase:
    template = _STATEMENTS[proof.statement]
    if proof.present is None:
        return say(template)
    if not proof.present:
        return say(template, "no state")
    return say(template, list(map(sp.Symbol, proof.present)))


def _parameters(proof: Proof) -> str:
    if not proof.for_all:
        return "at the model's values"
    if proof.present is None:
        return "for all parameters"
    return "for all parameters at which it exists"


def _reasons(proof: Proof) -> Iterator[Block]:
    if isinstance(proof._doubt, Doubt):
        yield (DOUBTS[proof._doubt],)
    elif proof._doubt is not None:
        yield wording(proof._doubt)
    elif proof._decision is not None:
        yield from gathered([*scope(proof._decision), *argument(proof._decision)])


@wording.register
def _not_covered(fact: NotCovered) -> Phrase:
    return (fact.message,)


@wording.register
def _not_checkable(fact: NotCheckable) -> Phrase:
    return (f"The checker cannot take the statement: {fact.refusal}.",)
