"""The checker: a certificate and a statement give a verdict, or a refusal."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum

from isocline.verify.algebra import Contradiction, Facts, Implication
from isocline.verify.goals import Eventually, Has, Impossible, Not
from isocline.verify.refusal import require
from isocline.verify.rules import Rule
from isocline.verify.rules.logic import Counterexample
from isocline.verify.statements import Premise, Statement


@dataclass(frozen=True)
class Proof:
    """A rule, and a proof of each of its premises, in their order."""

    rule: Rule
    premises: tuple[Proof | Contradiction, ...] = ()


@dataclass(frozen=True)
class Refutation:
    counterexample: Counterexample
    premises: tuple[Proof | Contradiction, ...] = ()


@dataclass(frozen=True)
class Vacuity:
    """A proof that the hypotheses never hold."""

    proof: Proof


Certificate = Proof | Refutation | Vacuity


class Verdict(StrEnum):
    PROVED = "proved"
    REFUTED = "refuted"
    VACUOUS = "vacuous"


def check(statement: Statement, certificate: Certificate) -> Verdict:
    """What the certificate shows of the statement. Raises Refused if it shows nothing."""
    statement = statement.spelt_out()
    require(not isinstance(statement.goal, Not), "a statement is not a denial")
    match certificate:
        case Proof():
            _check_all([statement], [certificate])
            return Verdict.PROVED
        case Refutation(counterexample, proofs):
            _check_all(counterexample.premises(statement), proofs)
            return Verdict.REFUTED
        case Vacuity(proof):
            _require_parameters_only(statement)
            _check_all([replace(statement, goal=Impossible())], [proof])
            return Verdict.VACUOUS


def _check_all(premises: Sequence[Premise], proofs: Sequence[Proof | Contradiction]) -> None:
    require(len(premises) == len(proofs), "a rule needs one proof for each premise")
    for premise, proof in zip(premises, proofs):
        if isinstance(premise, Implication) and isinstance(proof, Contradiction):
            Facts(premise).refute(proof.steps)
        elif isinstance(premise, Statement) and isinstance(proof, Proof):
            _require_parameters_only(premise)
            _check_all(proof.rule.premises(premise), proof.premises)
        else:
            require(False, "a premise has the wrong kind of proof")


def _require_parameters_only(statement: Statement) -> None:
    """Rules on solutions use the hypotheses at every state and time, so they may name neither."""
    if isinstance(statement.goal, Has | Eventually | Not) or statement.everywhere:
        statement.require_constant(statement.hypotheses)
