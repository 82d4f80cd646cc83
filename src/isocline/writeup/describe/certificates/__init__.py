"""A Decision -> the argument that a reader sees.

It is written from the certificate, so that the two cannot differ. Each file here words the rules in
the file of its name in `verify/rules`, by functions that it registers with `writer.told`.
"""

from dataclasses import replace

import sympy as sp

from isocline.phrases import Step, assignments, say
from isocline.proofs.decision import Decision
from isocline.verify.checker import Proof, Refutation, Vacuity, Verdict
from isocline.verify.goals import Impossible
from isocline.writeup.describe.certificates import (  # noqa: F401 (each registers its rules)
    attraction,
    bounds,
    existence,
    invariance,
    linear,
    logic,
    permanence,
    plane,
)
from isocline.writeup.describe.certificates.writer import Writer

_BY_THE_LIST = {
    Verdict.PROVED: (
        "The list of equilibria at these values is complete, and each of this kind is as stated."
    ),
    Verdict.REFUTED: (
        "In the list of equilibria at these values, one of this kind is otherwise, or another is "
        "stable."
    ),
    Verdict.VACUOUS: (
        "The list of equilibria at these values is complete, and has none of this kind."
    ),
}


def scope(decision: Decision) -> list[Step]:
    """What the statement holds beyond the words of the claim."""
    names, statement = decision.names, decision.statement
    steps: list[Step] = []
    if statement.totals:
        totals = names.by_symbol(statement.totals.items())
        steps.append(say("It is judged on the level set {}.", assignments(totals)))
    if statement.exceptions:
        zeros = [sp.Eq(names.expression(p), 0, evaluate=False) for p in statement.exceptions]
        steps.append(say("The proof leaves out the special parameters with {}.", zeros))
    return steps


def argument(decision: Decision) -> list[Step]:
    """Nothing, if it is undecided."""
    if decision.verdict is None:
        return []
    statement = decision.statement.spelt_out()
    writer = Writer(decision.names, statement)
    match decision.certificate:
        case Proof() as proof:
            steps = list(writer.proof(statement, proof))
        case Vacuity(proof):
            steps = list(writer.proof(replace(statement, goal=Impossible()), proof))
        case Refutation() as refutation:
            steps = list(logic.refuted(decision, refutation, writer))
        case None:
            steps = [(_BY_THE_LIST[decision.verdict],)]
    if writer.has_rounded:
        steps.append(("Decimals are roundings of the certificate's exact numbers.",))
    return steps
