"""A statement on formulas -> a Decision.

An identity is decided for generic parameters, as papers mean it, and an inequality for all.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from isocline.proofs.decision import Decision, Doubt, certified, undecided
from isocline.proofs.evidence import Evidence
from isocline.proofs.exact import Place, are_true
from isocline.proofs.generic import generic_proof
from isocline.proofs.implications import QUICK, THOROUGH
from isocline.proofs.methods import new_search
from isocline.proofs.names import Names
from isocline.proofs.setting import Setting
from isocline.verify.checker import Refutation, Vacuity
from isocline.verify.goals import Impossible
from isocline.verify.relations import EQ, GE, GT, LT, Relation
from isocline.verify.rules.logic import unfolded
from isocline.verify.statements import Statement

# Most wrong formulas miss at once, and most right ones have a quick proof. So a few examples come
# before that proof, and more only before the thorough one.
_FIRST_LOOK = 4
_SECOND_LOOK = 24
_COUNTEREXAMPLE_ROUNDS = 25  # twice the usual, as an inequality may fail on a thin set only
_COUNTEREXAMPLES_TRIED = 3  # one nearly always does; the checker may be unable to evaluate it


def setting_of(decision: Decision) -> Setting:
    """For those who comment on a formula that has been decided."""
    return Setting(decision.statement.spelt_out(), new_search(decision.names), is_generic=True)


# Identities


def decide_identity(statement: Statement, names: Names) -> Decision:
    """For generic parameters. A formula that fits one of several branches is proved on it."""
    search = new_search(names)
    evidence = Evidence(Setting(statement.spelt_out(), search, is_generic=True))
    for count, depth in ((_FIRST_LOOK, QUICK), (_SECOND_LOOK, THOROUGH)):
        search.depth = depth
        evidence.look(count, until_miss=True)
        for way in (_as_refuted, _as_vacuous, _as_proved):
            decision = way(statement, evidence)
            if decision is not None:
                return decision
    if not evidence.hits:
        return undecided(statement, names, Doubt.NO_EXAMPLE)
    return undecided(statement, names, search.doubt)


def _as_refuted(statement: Statement, evidence: Evidence) -> Decision | None:
    setting, miss = evidence.setting, evidence.clear_miss()
    if miss is None:
        return None
    refutation = setting.search.refute(setting.statement, miss)
    if refutation is None:
        return None
    is_other_root = evidence.fits_another_branch(miss)
    return replace(certified(statement, setting.names, refutation), is_other_root=is_other_root)


def _as_vacuous(statement: Statement, evidence: Evidence) -> Decision | None:
    if evidence.has_examples:
        return None
    generic = generic_proof(statement, Impossible(), evidence)
    if generic is None:
        return None
    return certified(generic.statement, evidence.setting.names, Vacuity(generic.proof))


def _as_proved(statement: Statement, evidence: Evidence) -> Decision | None:
    # What is nowhere defined would be true, and so would a claim on nothing. So it must hold at an
    # example, and that must be among what the proof covers.
    if not evidence.hits:
        return None
    generic = generic_proof(statement, evidence.statement.goal, evidence)
    if generic is None or not any(are_true(generic.assumed, hit) for hit in evidence.hits):
        return None
    decision = certified(generic.statement, evidence.setting.names, generic.proof)
    return replace(decision, branch=generic.branch)


# Inequalities


def decide_inequality(statement: Statement, names: Names) -> Decision:
    """For all parameters that meet the hypotheses, the special ones too."""
    search = new_search(names)
    setting = Setting(statement.spelt_out(), search)
    _, wanted = unfolded(setting.statement)
    has_example = setting.has_example()
    if not has_example:
        proof = search.prove(replace(setting.statement, goal=Impossible()))
        if proof is not None:
            return certified(statement, names, Vacuity(proof))
    refutation = _refutation(setting, wanted)
    if refutation is not None:
        return certified(statement, names, refutation)
    if has_example and not _is_ever_defined(setting, wanted):
        return undecided(statement, names, Doubt.NO_EXAMPLE)
    proof = search.prove(setting.statement)
    if proof is not None:
        return certified(statement, names, proof)
    return undecided(statement, names, search.doubt)


def _refutation(setting: Setting, wanted: Sequence[Relation]) -> Refutation | None:
    for relation in wanted:
        for place in islice(_counterexamples(setting, relation), _COUNTEREXAMPLES_TRIED):
            refutation = setting.search.refute(setting.statement, place)
            if refutation is not None:
                return refutation
    return None


def _counterexamples(setting: Setting, relation: Relation) -> Iterator[Place]:
    if relation.comparison is EQ:  # the draws can aim at a sign, but not at !=
        yield from setting.examples([Relation(relation.gap, GT)])
        yield from setting.examples([Relation(relation.gap, LT)])
    else:
        yield from setting.examples([relation.negated()], rounds=_COUNTEREXAMPLE_ROUNDS)


def _is_ever_defined(setting: Setting, wanted: Sequence[Relation]) -> bool:
    defined = [Relation(relation.gap**2, GE) for relation in wanted]
    return any(are_true(defined, place) for place in islice(setting.examples(), _SECOND_LOOK))
