"""Comparisons of terms, the arithmetic of their signs, and where a term is defined."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import StrEnum

from isocline.verify.terms import ZERO, Term, parts

Signs = frozenset[int]
"""The signs that a quantity may have, among -1, 0 and 1. With none, there is a contradiction."""
ANY: Signs = frozenset([-1, 0, 1])


class Comparison(StrEnum):
    LT = "<"
    LE = "<="
    EQ = "="
    NE = "!="
    GE = ">="
    GT = ">"

    @property
    def signs(self) -> Signs:
        """Those of left - right."""
        return _SIGNS[self]


LT, LE, EQ, NE, GE, GT = Comparison
_SIGNS = {
    LT: frozenset([-1]),
    LE: frozenset([-1, 0]),
    EQ: frozenset([0]),
    NE: frozenset([-1, 1]),
    GE: frozenset([0, 1]),
    GT: frozenset([1]),
}
COMPARISONS = {signs: comparison for comparison, signs in _SIGNS.items()}


def sum_signs(a: Signs, b: Signs) -> Signs:
    if any(s * t < 0 for s in a for t in b):
        return ANY
    return frozenset(s or t for s in a for t in b)


def product_signs(a: Signs, b: Signs) -> Signs:
    return frozenset(s * t for s in a for t in b)


def power_signs(a: Signs, n: int) -> Signs:
    return frozenset(s ** abs(n) for s in a)


@dataclass(frozen=True)
class Relation:
    """It holds at a point if both sides are defined there, and compare as it says."""

    left: Term
    comparison: Comparison
    right: Term = ZERO

    @property
    def gap(self) -> Term:
        return self.left - self.right

    @property
    def signs(self) -> Signs:
        return self.comparison.signs

    def negated(self) -> Relation:
        return Relation(self.left, COMPARISONS[ANY - self.signs], self.right)

    def weakened(self) -> Relation:
        """Of an inequality or an equation: with equality allowed."""
        return Relation(self.left, COMPARISONS[self.signs | {0}], self.right)

    def changed(self, change: Callable[[Term], Term]) -> Relation:
        return Relation(change(self.left), self.comparison, change(self.right))


def exist(terms: Iterable[Term]) -> list[Relation]:
    """These hold exactly where the terms are defined."""
    return [Relation(term, EQ, term) for term in terms if not term.is_polynomial]


def defined(terms: Iterable[Term]) -> list[Relation]:
    """What is true wherever the terms are defined."""
    conditions = []
    for part in parts(terms, skip="if"):  # the branch that is not taken need not be defined
        if part.op == "power" and part.number < 0:
            conditions.append(Relation(part.args[0], NE))
        elif part.op == "log":
            conditions.append(Relation(part.args[0], GT))
        elif part.op in ("root", "pow"):
            conditions.append(Relation(part.args[0], GE))
    return list(dict.fromkeys(conditions))


def analytic(terms: Iterable[Term], variables: frozenset[str]) -> list[Relation]:
    """Where all of these hold, the terms are defined, and analytic in the variables nearby.

    The conditions come innermost first, so each is defined where those before it hold.
    """
    conditions = []
    for part in parts(terms):
        moves = not part.names.isdisjoint(variables)
        if part.op == "power" and part.number < 0:
            conditions.append(Relation(part.args[0], NE))
        elif part.op in ("log", "pow") or (part.op == "root" and moves):
            conditions.append(Relation(part.args[0], GT))
        elif part.op == "root":
            conditions.append(Relation(part.args[0], GE))
        elif part.op in ("abs", "if") and moves:
            conditions.append(Relation(part.args[0], NE))
        elif part.op in ("max", "min") and moves:
            conditions.append(Relation(part.args[0], NE, part.args[1]))
    return list(dict.fromkeys(conditions))
