"""A theorem that is not proved for all parameters -> what more can be said of it.

Either it holds under further conditions, or it fails for every parameter set.
"""

from dataclasses import dataclass, replace

import sympy as sp

from isocline.proofs.decision import Decision, certified
from isocline.proofs.methods import new_search
from isocline.proofs.methods.escape import escapes_always
from isocline.proofs.question import Question
from isocline.proofs.search import Partial, Search
from isocline.proofs.setting import Setting
from isocline.proofs.witness import rules_in
from isocline.symbolic.tidy import size
from isocline.verify.checker import Verdict
from isocline.verify.goals import Has, Property
from isocline.verify.rules.bounds import Escape
from isocline.verify.statements import Statement

_READABLE = 200  # symbols; longer sufficient conditions help no reader
_MOST_STATES = 4  # with more, a function for a theorem that is false is not worth the search


@dataclass(frozen=True)
class Conditional:
    """Conditions that some parameters meet, and the proof of a theorem under them."""

    conditions: tuple[sp.Rel, ...]
    decision: Decision


def under_conditions(decision: Decision, search: Search) -> Conditional | None:
    """From the rules that the methods of this search have noted as nearly serving."""
    if _may_have_conditions(decision.statement):
        # A counterexample may have come before the methods were tried at all.
        search.prove(decision.statement.spelt_out())
    for partial in search.partials:
        conditional = _conditional(decision, partial)
        if conditional is not None:
            return conditional
    return None


def _may_have_conditions(statement: Statement) -> bool:
    if statement.goal == Has(Property.GLOBALLY_STABLE):
        return len(statement.equations) <= _MOST_STATES
    return statement.goal == Has(Property.PERMANENT)


def _conditional(decision: Decision, partial: Partial) -> Conditional | None:
    statement, names = decision.statement, decision.names
    conditions = tuple(map(names.rel, partial.conditions))
    narrower = replace(statement, hypotheses=(*statement.hypotheses, *partial.conditions))
    setting = Setting(narrower.spelt_out(), new_search(names, preferred=[partial.rule]))
    if size(sp.Tuple(*conditions)) > _READABLE or not setting.has_example():
        return None
    proof = setting.search.prove(setting.statement)
    if proof is None:
        return None
    narrowed = certified(narrower, names, proof)
    if narrowed.verdict is not Verdict.PROVED:
        return None
    return Conditional(conditions, narrowed)


def always_escapes(question: Question, decision: Decision) -> bool:
    """Whether a theorem that is refuted fails for all parameters, since some orbit escapes."""
    if decision.verdict is not Verdict.REFUTED:
        return False
    is_escape = any(isinstance(rule, Escape) for rule in rules_in(decision.certificate))
    if not is_escape and decision.statement.goal != Has(Property.GLOBALLY_STABLE):
        return False
    plain = replace(question, present=None, given=())
    if plain.region or plain.level.dependent:
        return False
    # The region of escape rests on the faces of the orthant, so they must be invariant.
    positivity = plain.theorem(Has(Property.POSITIVE)).spelt_out()
    setting = Setting(positivity, new_search(plain.names))
    return escapes_always(setting) and setting.search.prove(positivity) is not None
