"""Deciding statements on solutions and on existence: a counterexample, a proof, or neither."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice

from isocline import budget
from isocline.proofs.decision import Decision, Doubt, certified, undecided
from isocline.proofs.listing import by_listing
from isocline.proofs.methods import first_proof
from isocline.proofs.methods.hurwitz import stability_margin
from isocline.proofs.methods.invariance import exits
from isocline.proofs.question import Question
from isocline.proofs.samples import Margin
from isocline.proofs.search import Search
from isocline.proofs.setting import Place, Setting, are_true
from isocline.verify.checker import Refutation, Vacuity
from isocline.verify.goals import Eventually, Has, Impossible, Point, Property
from isocline.verify.statements import Statement, placed
from isocline.verify.terms import ONE, name

_FIRST_TRIALS, _AIMED_TRIALS, _TRIALS = 3, 10, 40
_AIMED = (Has(Property.STABLE), Has(Property.UNSTABLE), Has(Property.POSITIVE))
"""The goals that fail only where `_aimed` looks."""


def _examples(setting: Setting, margin: Margin | None = None, rounds: int = 12) -> Iterator[Place]:
    """Those that meet the hypotheses on all states at one state, at least."""
    statement = setting.statement
    inside = (*statement.open_orthant, *statement.everywhere) if statement.everywhere else ()
    return setting.examples(inside, margin, rounds)


def _aimed(setting: Setting) -> Iterator[Place]:
    """Parameters at which floating point already sees the goal fail."""
    statement = setting.statement
    match statement.goal:
        case Has(Property.STABLE | Property.GLOBALLY_STABLE | Property.UNSTABLE as wanted):
            sign = -1 if wanted is Property.UNSTABLE else 1
            margin = stability_margin(setting)
            yield from _examples(setting, margin=lambda known: sign * margin(known), rounds=40)
            if sign > 0 and len(statement.reduced) > 2:
                # That search can stall at a slow real eigenvalue, which never crosses zero.
                yield from _examples(setting, stability_margin(setting, of_pairs=True), rounds=40)
        case Has(Property.POSITIVE):
            yield from (place for _, place in exits(setting))
        case Eventually(bounds):
            point = {x: name(setting.names.name(setting.star(x))) for x in statement.equations}
            interior = placed((*statement.open_orthant, *statement.region), point)
            resting = setting.about(replace(statement, equilibrium=point)).assuming(*interior)
            for bound in bounds:
                yield from islice(resting.examples(placed([bound.negated()], point), rounds=25), 3)


def _with_own_values(setting: Setting, values: Point) -> Iterator[Place]:
    """The model's own parameters, which its author may have chosen to show something."""
    if values and not setting.has_numbers:
        own = {key: value for key, value in values.items() if key in setting.free}
        fixed = setting.about(setting.statement.at(own))
        yield from (own | place for place in islice(_examples(fixed, rounds=1), 4))


def _refutation(setting: Setting, places: Iterator[Place]) -> Refutation | None:
    with suppress(budget.OverBudget), budget.share(0.6):
        for place in places:
            values = {key: place.get(key, ONE) for key in setting.free}
            if refutation := setting.search.refute(setting.statement, values):
                return refutation
    return None


def _vacuity(setting: Setting) -> Vacuity | None:
    statement = setting.statement
    if not statement.everywhere and next(setting.examples(), None) is not None:
        return None
    proof = setting.search.prove(replace(statement, goal=Impossible()))
    return None if proof is None else Vacuity(proof)


def _says_nothing(question: Question, setting: Setting) -> bool:
    """At a claim's own numbers: whether it is its hypotheses that fail, and not the equilibrium
    that is missing.
    """
    statement = setting.statement
    if not are_true((r for r in statement.hypotheses if not r.gap.names), {}):
        return True
    if statement.everywhere and not setting.search.all_of(
        statement.surely(statement.open_orthant, *statement.everywhere)
    ):
        return True
    given = placed(question.relations(question.given), question.names_of(question.values))
    bare = replace(statement, hypotheses=tuple(r for r in statement.hypotheses if r not in given))
    return (
        next(setting.examples(), None) is None
        and next(setting.about(bare).examples(), None) is not None
    )


def _can_hold_everywhere(setting: Setting) -> bool:
    """Anything follows from hypotheses that no parameters meet, and the reader should know."""
    statement = setting.statement
    if not statement.everywhere:
        return True
    for place in islice(_examples(setting), _TRIALS):
        at = statement.at({key: place[key] for key in setting.free})
        interior = (*at.open_orthant, *at.level, *at.region)
        if setting.search.all_of(at.surely(interior, *at.everywhere)) is not None:
            return True
    return False


def decide_theorem(
    question: Question, statement: Statement, search: Search | None = None
) -> Decision:
    names = question.names
    search = search or Search(names, first_proof)
    setting = Setting(statement.spelt_out(), search)
    if question.at_values and question.given and _says_nothing(question, setting):
        return undecided(statement, names, Doubt.HYPOTHESES_FAIL)
    if vacuity := _vacuity(setting):
        return certified(statement, names, vacuity)
    if question.at_values and statement.equilibrium and next(setting.examples(), None) is None:
        # A proof could not tell the reader that there is no such equilibrium.
        return by_listing(question, statement, setting) or undecided(
            statement, names, Doubt.NO_METHOD
        )
    is_aimed = statement.goal in _AIMED
    examples = iter(()) if is_aimed else _examples(setting)
    first = chain(islice(_aimed(setting), _AIMED_TRIALS), islice(examples, _FIRST_TRIALS))
    if refutation := _refutation(setting, first):
        return certified(statement, names, refutation)
    try:
        with budget.share(0.7):
            if proof := search.prove(setting.statement):
                if not _can_hold_everywhere(setting):
                    return undecided(statement, names, Doubt.NOT_EVERYWHERE)
                return certified(statement, names, proof)
    except budget.OverBudget:
        search.was_cut_short = True
    own = _with_own_values(setting, question.names_of(question.model.values))
    if refutation := _refutation(setting, chain(islice(examples, _TRIALS), own)):
        return certified(statement, names, refutation)
    if listed := by_listing(question, statement, setting):
        return listed
    return undecided(
        statement, names, Doubt.OVER_BUDGET if search.was_cut_short else Doubt.NO_METHOD
    )
