"""Printed numbers against true ones: what the kinds of claim that print numbers share."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from isocline.algebra.values import Value
from isocline.claims.claim import Claim, Finding
from isocline.claims.printed import Printed
from isocline.phrases import Row, say
from isocline.standing import Standing
from isocline.steady_states.results import Equilibria

DIGITS = 40  # asked of the equilibria; no paper prints half as many
TIME_DEPENDENT = "It is not judged: the equations depend on the time, so there are no equilibria."
_ORDER = ("correct", "undecided", "wrong")


@dataclass(frozen=True)
class Comparison:
    names: Sequence[Any]
    printed: Sequence[Printed]
    true: Sequence[Value]

    def _those(self, outcome: bool | None) -> list[Any]:
        triples = zip(self.names, self.printed, self.true)
        return [name for name, mine, value in triples if mine.matches(value) is outcome]

    @property
    def verdict(self) -> str:
        if self._those(False):
            return "wrong"
        return "undecided" if self._those(None) else "correct"

    @property
    def distance(self) -> float:
        pairs = [(float(mine.value), float(value)) for mine, value in zip(self.printed, self.true)]
        return sum(abs(a - b) / (abs(a) + abs(b)) for a, b in pairs if a != b)

    @property
    def read(self) -> tuple[Row, ...]:
        return rows(self.names, [mine.value for mine in self.printed])

    def finding(self, standing: Standing) -> Finding:
        if self.verdict == "correct":
            return Finding("correct", (), self.read, standing=standing)
        right = rows(self.names, self.true)
        if self.verdict == "undecided":
            summary = say(
                "The printed digits do not decide {}: either the true value is not known finely "
                "enough, or 0 is printed for a number that is small but not zero.",
                self._those(None),
            )
            return Finding("undecided", summary, self.read, right)
        summary = ("It is wrong to the printed digits.",)
        if len(self.names) > 1:
            summary = say("To the printed digits, it is wrong in {}.", self._those(False))
        data = {"slip": "digits"}
        return Finding("wrong", summary, self.read, right, data=data, standing=standing)


def rows(names: Sequence[Any], values: Sequence[Any]) -> tuple[Row, ...]:
    return tuple(Row(name, float(value)) for name, value in zip(names, values))


def rank(verdict: str) -> int:
    return _ORDER.index(verdict)


def nearest(comparisons: Sequence[Comparison]) -> Comparison:
    return min(comparisons, key=lambda c: (rank(c.verdict), c.distance))


def names_present(claim: Claim) -> tuple[str, ...] | None:
    return None if claim.present is None else tuple(x.name for x in claim.present)


def standing_of_list(known: Equilibria) -> Standing:
    """Of a verdict that needs the list to be complete."""
    return Standing.EXACT if known.is_exact else Standing.NUMERICAL


def among_equilibria(best: Finding | None, known: Equilibria, claim: Claim) -> Finding:
    """A claim on some equilibrium, from its best finding among those listed.

    It is wrong only if there are no others.
    """
    if best is not None and best.verdict != "wrong":
        return best
    read = () if best is None else best.read
    if not known.model.is_autonomous:
        return Finding("undecided", (TIME_DEPENDENT,), read)
    if not known.complete:
        words = "It holds at no equilibrium that was found, but the search was not complete."
        return Finding("undecided", (words,), read, () if best is None else best.right)
    if not known.lists_all(names_present(claim)):
        words = "It holds at no isolated equilibrium, but the model has a continuum of them."
        return Finding("undecided", (words,), read)
    if best is None:
        return no_such_equilibrium(known)
    if known.is_exact:
        return best
    return replace(best, standing=Standing.NUMERICAL)


def no_such_equilibrium(known: Equilibria) -> Finding:
    sets = dict.fromkeys([*(e.present for e in known.having(None)), *sorted(known.spread)])
    words = "At these parameters the model has no such equilibrium."
    if sets:
        words += f" Those it has are with: {'; '.join(', '.join(s) or 'none' for s in sets)}."
    return Finding("wrong", (words,), standing=standing_of_list(known))
