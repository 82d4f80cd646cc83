"""Printed numbers and true ones -> whether they agree to the printed digits."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import sympy as sp

from isocline.algebra.values import Value
from isocline.claims.facts.numbers import DigitsDoNotDecide, OnNumbers, WrongDigits
from isocline.claims.finding import Finding, Slip, Verdict, correct, undecided, wrong
from isocline.claims.numbers.printed import Printed
from isocline.display import Fact
from isocline.phrases import Row
from isocline.standing import Standing

_BEST_FIRST = (Verdict.CORRECT, Verdict.UNDECIDED, Verdict.WRONG)


def rank(verdict: Verdict) -> int:
    """The lower, the better for the author."""
    return _BEST_FIRST.index(verdict)


def verdict_of(matches: Sequence[bool | None]) -> Verdict:
    """On numbers that must all match. None is a match that is in doubt."""
    if False in matches:
        return Verdict.WRONG
    if None in matches:
        return Verdict.UNDECIDED
    return Verdict.CORRECT


def rows(names: Iterable[sp.Expr], values: Iterable[Value]) -> tuple[Row, ...]:
    return tuple(Row(name, float(value)) for name, value in zip(names, values))


@dataclass(frozen=True)
class Comparison:
    names: Sequence[sp.Expr]
    printed: Sequence[Printed]
    true: Sequence[Value]

    @property
    def _matches(self) -> list[bool | None]:
        return [number.matches(true) for number, true in zip(self.printed, self.true)]

    def _names_with(self, outcome: bool | None) -> tuple[sp.Expr, ...]:
        return tuple(name for name, match in zip(self.names, self._matches) if match is outcome)

    @property
    def verdict(self) -> Verdict:
        return verdict_of(self._matches)

    @property
    def distance(self) -> float:
        """The sum of the relative errors, so that large coordinates do not drown small ones."""
        pairs = [(float(a.value), float(b)) for a, b in zip(self.printed, self.true)]
        return sum(abs(a - b) / (abs(a) + abs(b)) for a, b in pairs if a != b)

    def finding(self, standing: Standing) -> Finding:
        read = rows(self.names, [number.value for number in self.printed])
        if self.verdict is Verdict.CORRECT:
            return correct(standing, read=read)
        right = rows(self.names, self.true)
        if self.verdict is Verdict.UNDECIDED:
            return undecided(DigitsDoNotDecide(self._names_with(None)), read=read, right=right)
        fact: Fact = OnNumbers.WRONG_DIGITS
        if len(self.names) > 1:
            fact = WrongDigits(self._names_with(False))
        return replace(wrong(standing, fact, read=read, right=right), slip=Slip.DIGITS)


def nearest(comparisons: Iterable[Comparison]) -> Comparison:
    """The one that the author most likely meant."""
    return min(comparisons, key=lambda comparison: (rank(comparison.verdict), comparison.distance))
