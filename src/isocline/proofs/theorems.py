"""A statement on solutions, or on existence -> a Decision."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice

from isocline import budget
from isocline.proofs import suspects
from isocline.proofs.decision import Decision, Doubt, certified, undecided
from isocline.proofs.exact import Place, are_true, numerical
from isocline.proofs.listing import by_listing
from isocline.proofs.methods import new_search
from isocline.proofs.question import Question
from isocline.proofs.search import Search
from isocline.proofs.setting import Setting
from isocline.verify.checker import Refutation, Vacuity
from isocline.verify.goals import Impossible
from isocline.verify.statements import Statement, placed
from isocline.verify.terms import ONE

# A trial is a whole search at one set of parameters. A false theorem mostly fails at the first few,
# and a true one should not wait for many; so the rest come after a proof has failed.
_AIMED_TRIALS = 10
_FIRST_TRIALS = 3
_LATER_TRIALS = 40
# Of the time that is left: most of it, but so that the next stage still has some.
_REFUTING_SHARE = 0.6
_PROVING_SHARE = 0.7


def decide_theorem(
    question: Question, statement: Statement, search: Search | None = None
) -> Decision:
    """`statement` is one that the question gave. Pass a `search` to read its notes afterwards."""
    names = question.names
    if search is None:
        search = new_search(names)
    setting = Setting(statement.spelt_out(), search)
    if question.at_values and question.given and _says_nothing(question, setting):
        return undecided(statement, names, Doubt.HYPOTHESES_FAIL)
    vacuity = _vacuity(setting)
    if vacuity is not None:
        return certified(statement, names, vacuity)
    if question.at_values and statement.equilibrium and not setting.has_example():
        # A proof could not tell the reader that there is no such equilibrium.
        return _listed(question, statement, setting, Doubt.NO_METHOD)
    decision = _refuted_or_proved(question, statement, setting)
    if decision is not None:
        return decision
    return _listed(question, statement, setting, search.doubt)


def _refuted_or_proved(
    question: Question, statement: Statement, setting: Setting
) -> Decision | None:
    """A few trials for a counterexample, then a proof, then more trials."""
    aimed, unaimed = suspects.aimed(setting), suspects.unaimed(setting)
    first = chain(islice(aimed, _AIMED_TRIALS), islice(unaimed, _FIRST_TRIALS))
    refutation = _refutation(setting, first)
    if refutation is not None:
        return certified(statement, question.names, refutation)
    decision = _proved(statement, setting)
    if decision is not None:
        return decision
    own = suspects.at_own_values(setting, question.names_of(question.model.values))
    refutation = _refutation(setting, chain(islice(unaimed, _LATER_TRIALS), own))
    if refutation is not None:
        return certified(statement, question.names, refutation)
    return None


def _refutation(setting: Setting, places: Iterator[Place]) -> Refutation | None:
    with setting.search.within(_REFUTING_SHARE):
        for place in places:
            values = {name: place.get(name, ONE) for name in setting.domain.free}
            refutation = setting.search.refute(setting.statement, values)
            if refutation is not None:
                return refutation
    return None


def _proved(statement: Statement, setting: Setting) -> Decision | None:
    try:
        with budget.share(_PROVING_SHARE):
            proof = setting.search.prove(setting.statement)
            if proof is None:
                return None
            if not _can_hold_everywhere(setting):
                return undecided(statement, setting.names, Doubt.NOT_EVERYWHERE)
            return certified(statement, setting.names, proof)
    except budget.OverBudget:
        setting.search.was_cut_short = True
        return None


def _listed(question: Question, statement: Statement, setting: Setting, doubt: Doubt) -> Decision:
    decision = by_listing(question, statement, setting)
    if decision is None:
        return undecided(statement, question.names, doubt)
    return decision


# Hypotheses that do not hold


def _vacuity(setting: Setting) -> Vacuity | None:
    statement = setting.statement
    if not statement.everywhere and setting.has_example():
        return None
    proof = setting.search.prove(replace(statement, goal=Impossible()))
    if proof is None:
        return None
    return Vacuity(proof)


def _says_nothing(question: Question, setting: Setting) -> bool:
    """At a claim's own numbers: whether its hypotheses fail, though its equilibrium may exist."""
    statement = setting.statement
    if not are_true(numerical(statement.hypotheses), {}):
        return True
    if statement.everywhere:
        premises = statement.surely(statement.open_orthant, *statement.everywhere)
        if setting.search.all_of(premises) is None:
            return True
    given = placed(question.relations(question.given), question.names_of(question.values))
    if setting.has_example():
        return False
    others = tuple(r for r in statement.hypotheses if r not in given)
    return setting.about(replace(statement, hypotheses=others)).has_example()


def _can_hold_everywhere(setting: Setting) -> bool:
    """Anything follows from hypotheses that no parameters meet, and the reader should know."""
    statement = setting.statement
    if not statement.everywhere:
        return True
    for place in islice(suspects.admissible(setting), _LATER_TRIALS):
        at = statement.at({name: place[name] for name in setting.domain.free})
        interior = (*at.open_orthant, *at.level, *at.region)
        if setting.search.all_of(at.surely(interior, *at.everywhere)) is not None:
            return True
    return False
