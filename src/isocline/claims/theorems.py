"""Claims that state theorems: stability, theorem and bound."""

from dataclasses import replace

import sympy as sp

from isocline.claims.claim import (
    NUMBER_FIELDS,
    Claim,
    Finding,
    Kind,
    from_argument,
    relation_rows,
    require,
)
from isocline.model.expressions import excess, is_defined
from isocline.proofs.bounds import eventually
from isocline.proofs.implication import conjuncts
from isocline.proofs.proof import Argument
from isocline.proofs.question import Question, sample_at
from isocline.proofs.statements import AT_AN_EQUILIBRIUM, STATEMENTS, argue

_LIMIT = (
    r"\\lim(?:sup(?=[^>]*(?:\\leq?\b|[<≤]))|inf(?=[^<]*(?:\\geq?\b|[>≥])))"
    r"(?:\\limits)?(?:_\{[^{}]*\})?"
)
_FALSE = "The statement is false."


def _at_values(claim: Claim, statement: str, given: list[sp.Rel]) -> Argument:
    """At the claim's own numbers, where the hypotheses must first be seen to hold."""
    model = claim.at_numbers()
    question = Question.at(model, claim.present)
    for e in question.targets() if claim.present is not None else question.equilibria[:1]:
        if not all(
            sample_at(model, e).ball(h) > 0 for h in conjuncts(given) if not h.has(*model.states)
        ):
            return Argument(
                "undecided",
                (
                    (
                        "At these parameters the hypotheses do not hold, so the theorem "
                        "says nothing.",
                    ),
                ),
            )
    found = argue(statement, question)[0]
    changed = {p: value for p, value in model.values.items() if claim.model.values.get(p) != value}
    found = found.after(("The hypotheses hold at these parameters.",)) if given else found
    return (
        replace(found, witness={**found.witness, "parameters": changed}) if found.witness else found
    )


def _judge(claim: Claim, statement: str) -> Finding:
    if statement in AT_AN_EQUILIBRIUM:
        claim.locus(required=True)
    printed = claim.inequalities("given")
    # In a hypothesis of a local theorem, a bare state is the equilibrium's.
    is_local = statement in ("stable", "unstable")
    given = [claim.meaning(relation, at_rest=is_local) for relation in printed]
    require(
        all(is_defined(excess(r)) for r in given),
        claim,
        "given",
        "a hypothesis divides by zero at this equilibrium",
    )
    if any(key in claim.table for key in NUMBER_FIELDS):
        found = _at_values(claim, statement, given)
    else:
        arguments = argue(statement, Question(claim.model, claim.present, tuple(given)))
        found = next((a for a in arguments if a.verdict != "undecided"), arguments[-1])
    return from_argument(found, (), _FALSE, printed)


def _stability(claim: Claim) -> Finding:
    return _judge(claim, claim.choice("printed", AT_AN_EQUILIBRIUM))


def _theorem(claim: Claim) -> Finding:
    return _judge(claim, claim.choice("printed", list(STATEMENTS)))


def _bound(claim: Claim) -> Finding:
    printed, given = claim.inequalities("printed", _LIMIT), claim.inequalities("given")
    require(bool(printed), claim, "printed", "printed is missing")
    question = Question(claim.model, None, tuple(claim.meaning(r, False) for r in given))
    return from_argument(
        eventually(question, [claim.meaning(r, False) for r in printed]),
        relation_rows(printed),
        _FALSE,
        given,
    )


KINDS = {
    "stability": Kind(_stability, ("present", "given", *NUMBER_FIELDS)),
    "theorem": Kind(_theorem, ("present", "given", *NUMBER_FIELDS)),
    "bound": Kind(_bound, ("given",)),
}
