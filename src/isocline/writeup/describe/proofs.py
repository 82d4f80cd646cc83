"""A proof, a refutation, or the reason for neither -> blocks."""

from collections.abc import Iterator

import sympy as sp

from isocline.claims.verdicts import DOUBTS
from isocline.phrases import say
from isocline.proofs.decision import Doubt
from isocline.proofs.prove import Proof
from isocline.standing import Standing
from isocline.writeup.describe.certificates import argument, scope
from isocline.writeup.describe.registry import blocks
from isocline.writeup.describe.words import verdict
from isocline.writeup.document import (
    Block,
    Command,
    Strong,
    gathered,
)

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


def statement(proof: Proof) -> tuple[object, ...]:
    present = [] if proof.present is None else [list(map(sp.Symbol, proof.present)) or "no state"]
    where = (
        ", for all parameters" + " at which it exists" * bool(present)
        if proof.for_all
        else ", at the model's values"
    )
    return (*say(STATEMENTS[proof.statement], *present), where)


@blocks.register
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
