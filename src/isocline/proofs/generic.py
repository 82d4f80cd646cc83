"""An identity -> its proof for generic parameters, on the branch that its examples fit.

A proof that fails says what was zero in the case that it could not close. If that is a polynomial
in the parameters, it is left out as an exception; if it parts the hits from the misses, it names
another branch. Either way it is then assumed not to be zero, and the proof is tried again.
"""

from dataclasses import dataclass, replace

from isocline.proofs.evidence import Evidence
from isocline.proofs.exact import are_true
from isocline.verify.checker import Proof
from isocline.verify.goals import Goal
from isocline.verify.relations import EQ, NE, Relation
from isocline.verify.rules.logic import Unfold
from isocline.verify.statements import Statement
from isocline.verify.terms import Term

_MOST_TRIES = 8  # each assumes one more thing; a reader would not go through a longer list


@dataclass(frozen=True)
class GenericProof:
    statement: Statement
    """With the further hypotheses and exceptions that the proof needs."""
    proof: Proof
    assumed: tuple[Relation, ...]
    """All of those."""
    branch: tuple[Relation, ...]
    """Those that leave out other branches."""


def generic_proof(statement: Statement, goal: Goal, evidence: Evidence) -> GenericProof | None:
    """A proof of `goal`, which is spelt out, under the hypotheses of the statement."""
    search = evidence.setting.search
    assumed: tuple[Relation, ...] = ()
    for _ in range(_MOST_TRIES):
        branch = tuple(r for r in assumed if not r.gap.names.isdisjoint(statement.coordinates))
        exceptions = tuple(r.gap for r in assumed if r not in branch)
        hypotheses = (*statement.hypotheses, *branch)
        narrowed = replace(statement, hypotheses=hypotheses, exceptions=exceptions)
        proof = search.complete(replace(narrowed.spelt_out(), goal=goal), Unfold())
        if proof is not None:
            return GenericProof(narrowed, proof, assumed, branch)
        assumption = _next_assumption(statement, evidence, assumed)
        if assumption is None:
            return None
        assumed += (assumption,)
    return None


def _next_assumption(
    statement: Statement, evidence: Evidence, assumed: tuple[Relation, ...]
) -> Relation | None:
    """What would close the case at which the search last failed."""
    search = evidence.setting.search
    failure, search.last_failure = search.last_failure, None
    if failure is None:
        return None
    for term in (*failure.open_cases, *failure.equated):
        if Relation(term, NE) not in assumed and _may_be_left_out(term, statement, evidence):
            return Relation(term, NE)
    return None


def _may_be_left_out(term: Term, statement: Statement, evidence: Evidence) -> bool:
    """Whether the case term = 0 is one of special parameters, or one of another branch."""
    if not term.names or not term.names <= set(evidence.setting.domain.free):
        return False
    if evidence.hits and not any(are_true([Relation(term, NE)], hit) for hit in evidence.hits):
        return False
    if term.names.isdisjoint(statement.coordinates):
        return term.is_polynomial and term.names.isdisjoint(statement.moving)
    return any(are_true([Relation(term, EQ)], miss) for miss in evidence.misses)
