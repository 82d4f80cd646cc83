"""The methods of search, a file each, and the goals that each is tried on.

A method takes a Setting, proposes a rule of the checker, and returns `setting.complete(rule)`. A
goal `Not(...)` is met at the numbers of a counterexample.
"""

from collections.abc import Callable

from isocline.proofs.methods import (
    average_lyapunov,
    cases,
    comparison,
    construction,
    dulac,
    escape,
    hurwitz,
    hypotheses,
    invariance,
    lyapunov,
    other_end,
    plane,
    weighted_total,
)
from isocline.proofs.search import Search
from isocline.proofs.setting import Setting
from isocline.verify.checker import Proof
from isocline.verify.goals import (
    Divides,
    Eventually,
    Exists,
    Goal,
    Has,
    Holds,
    Impossible,
    Not,
    Property,
    Radius,
)
from isocline.verify.rules.logic import Unfold
from isocline.verify.statements import Statement

Method = Callable[[Setting], Proof | None]


def by_definition(setting: Setting) -> Proof | None:
    return setting.complete(Unfold())


_BOUNDING: list[Method] = [invariance.within_walls, weighted_total.by_weighted_total]
_PROVING: dict[object, list[Method]] = {
    Holds: [by_definition],
    Divides: [by_definition],
    Radius: [by_definition],
    Impossible: [hypotheses.fail_nearby, by_definition, hypotheses.fail_somewhere],
    Exists: [construction.by_roots],
    Eventually: [invariance.within_walls, comparison.by_comparison],
    Property.POSITIVE: [invariance.within_walls],
    Property.BOUNDED: _BOUNDING,
    Property.DISSIPATIVE: _BOUNDING,
    Property.STABLE: [hurwitz.stable],
    Property.UNSTABLE: [hurwitz.unstable],
    Property.GLOBALLY_STABLE: [
        invariance.within_walls,
        lyapunov.by_lyapunov,
        plane.by_bendixson,
        cases.at_equality,
    ],
    Property.PERMANENT: [average_lyapunov.by_average_lyapunov, lyapunov.by_attraction],
    Property.NO_CYCLES: [dulac.by_dulac, lyapunov.by_attraction],
}
_REFUTING: dict[object, list[Method]] = {
    Exists: [construction.by_counting],
    Eventually: [other_end.by_other_end],
    Property.POSITIVE: [invariance.by_exit],
    Property.BOUNDED: [escape.by_escape],
    Property.STABLE: [hurwitz.contrary],
    Property.UNSTABLE: [hurwitz.contrary],
    Property.GLOBALLY_STABLE: [
        hurwitz.contrary,
        escape.by_escape,
        other_end.by_other_end,
        lyapunov.by_first_integral,
    ],
    Property.PERMANENT: [
        other_end.by_other_end,
        other_end.by_no_rest,
        escape.by_escape,
        lyapunov.by_first_integral,
    ],
    Property.NO_CYCLES: [plane.by_cycle, lyapunov.by_first_integral],
}


def _kind(goal: Goal) -> object:
    return goal.property if isinstance(goal, Has) else type(goal)


def first_proof(statement: Statement, search: Search) -> Proof | None:
    goal = statement.goal
    methods = _REFUTING[_kind(goal.goal)] if isinstance(goal, Not) else _PROVING[_kind(goal)]
    setting = Setting(statement, search)
    for rule in search.preferred:
        if proof := setting.complete(rule):
            return proof
    for method in methods:
        if proof := method(setting):
            return proof
    return None
