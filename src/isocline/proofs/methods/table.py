"""The methods, in the order in which they entered themselves, and the search that they make."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from isocline.proofs.names import Names
from isocline.proofs.search import Search
from isocline.proofs.setting import Setting
from isocline.verify.checker import Proof
from isocline.verify.goals import Goal, Has, Not, Property
from isocline.verify.rules import Rule
from isocline.verify.statements import Statement

Method = Callable[[Setting], Proof | None]
GoalKind = Property | type[Goal]


@dataclass(frozen=True)
class Entry:
    method: Method
    kinds: tuple[GoalKind, ...]
    is_refuting: bool

    def serves(self, goal: Goal) -> bool:
        if isinstance(goal, Not):
            return self.is_refuting and _kind(goal.goal) in self.kinds
        return not self.is_refuting and _kind(goal) in self.kinds


METHODS: list[Entry] = []


def proves(*kinds: GoalKind) -> Callable[[Method], Method]:
    """Try the method on these goals: each is a Property, or a class of goal such as Exists."""
    return _entering(kinds, is_refuting=False)


def refutes(*kinds: GoalKind) -> Callable[[Method], Method]:
    """Try the method on the denials of these goals, at the numbers of a counterexample."""
    return _entering(kinds, is_refuting=True)


def new_search(
    names: Names, *, preferred: Sequence[Rule] = (), wants_conditions: bool = False
) -> Search:
    """A search by all the methods."""
    return Search(names, _first_proof, preferred=preferred, wants_conditions=wants_conditions)


def _entering(kinds: tuple[GoalKind, ...], is_refuting: bool) -> Callable[[Method], Method]:
    def enter(method: Method) -> Method:
        METHODS.append(Entry(method, kinds, is_refuting))
        return method

    return enter


def _first_proof(statement: Statement, search: Search) -> Proof | None:
    setting = Setting(statement, search)
    proof = setting.complete_any(search.preferred)
    if proof is not None:
        return proof
    for entry in METHODS:
        if entry.serves(statement.goal):
            proof = entry.method(setting)
            if proof is not None:
                return proof
    return None


def _kind(goal: Goal) -> GoalKind:
    if isinstance(goal, Has):
        return goal.property
    return type(goal)
