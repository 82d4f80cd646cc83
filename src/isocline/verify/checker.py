"""The checker: a certificate and a statement give a verdict, or a refusal."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum

from isocline.verify.algebra import Contradiction, Facts, Implication
from isocline.verify.goals import Eventually, Exists, Has, Impossible, Not, Property
from isocline.verify.refusal import Refused, require
from isocline.verify.relations import EQ, NE, exist
from isocline.verify.rules import Rule
from isocline.verify.rules.logic import Counterexample, require_true
from isocline.verify.statements import Premise, Statement, names_in, terms_in
from isocline.verify.terms import OPERATORS, parts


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
    _require_one_meaning(statement)
    statement = statement.spelt_out()
    _require_parameters_only(statement)
    match certificate:
        case Proof():
            _check_all([statement], [certificate])
            return Verdict.PROVED
        case Refutation(counterexample, proofs):
            _require_plain(counterexample)
            _check_all(counterexample.premises(statement), proofs)
            return Verdict.REFUTED
        case Vacuity(proof):
            _check_all([replace(statement, goal=Impossible())], [proof])
            return Verdict.VACUOUS


def _check_all(premises: Sequence[Premise], proofs: Sequence[Proof | Contradiction]) -> None:
    require(len(premises) == len(proofs), "a rule needs one proof for each premise")
    for premise, proof in zip(premises, proofs):
        if isinstance(premise, Implication) and isinstance(proof, Contradiction):
            Facts(premise).refute(proof.steps)
        elif isinstance(premise, Statement) and isinstance(proof, Proof):
            _require_parameters_only(premise)
            _require_plain(proof.rule)
            _check_all(proof.rule.premises(premise), proof.premises)
        else:
            raise Refused("a premise has the wrong kind of proof")


def _require_one_meaning(statement: Statement) -> None:
    """No part of it is idle or ambiguous, so that what is checked is what a reader sees."""
    goal, pieces = statement.goal, parts(terms_in(statement))
    require(not isinstance(goal, Not), "a statement is not a denial")
    require(all(piece.op != "fact" for piece in pieces), "a statement refers to a fact")
    require_true(exist([*statement.values.values(), *(p for p in pieces if p.op == "rootof")]))
    require(statement.time not in names_in(statement.region), "the region moves in time")
    if not isinstance(goal, Has | Eventually | Impossible):
        starts = (*statement.nonnegative, *statement.region, *statement.everywhere)
        require(not starts, "only a claim on solutions has starts")
        if statement.totals and not isinstance(goal, Exists):
            require(bool(statement.equilibrium), "the totals apply to nothing")
    match goal:
        case Exists(unknowns):
            outside = names_in(replace(statement, goal=Impossible()))
            taken = outside | statement.moving | set(statement.values)
            require(taken.isdisjoint(unknowns), "an unknown has another meaning too")
        case Eventually(bounds):
            require(all(b.comparison not in (EQ, NE) for b in bounds), "a bound is an inequality")
        case Has(Property.STABLE | Property.UNSTABLE | Property.GLOBALLY_STABLE):
            require(bool(statement.equilibrium), "an equilibrium is needed")


def _require_plain(rule: Rule | Counterexample) -> None:
    used = {part.op for part in parts(terms_in(rule))}
    require(used.isdisjoint(["fact", *OPERATORS]), "a rule holds an operator or a fact")


def _require_parameters_only(statement: Statement) -> None:
    """Rules on solutions use the hypotheses at every state and time, so they may name neither."""
    if isinstance(statement.goal, Has | Eventually | Not) or statement.everywhere:
        statement.require_constant(statement.hypotheses)
