"""Whether the run from a model's start changes its end between two values of a parameter."""

from dataclasses import dataclass
from enum import Enum, auto

import numpy as np
import sympy as sp

from isocline.bifurcation.normal_forms import Bifurcation
from isocline.model import Model
from isocline.simulation.fates import End, Fate, fate
from isocline.steady_states.equilibria import equilibria

_HALVINGS = 4
_STILL = 1e-9  # ends that differ by less are the same point


class Change(Enum):
    YES = auto()
    NO = auto()
    UNKNOWN = auto()


@dataclass(frozen=True)
class Bracket:
    change: Change
    low: sp.Rational
    high: sp.Rational
    ends: tuple[Fate, Fate]


class Outcomes:
    def __init__(self, model: Model, parameter: sp.Symbol) -> None:
        self.model, self.parameter = model, parameter
        self._fates: dict[sp.Rational, Fate] = {}

    def end(self, value: sp.Rational) -> Fate:
        if value not in self._fates:
            model = self.model.at({self.parameter: value})
            self._fates[value] = fate(model, equilibria(model))
        return self._fates[value]

    def _sort(self, value: sp.Rational) -> tuple[End, tuple[str, ...] | None]:
        """The kind of end, and the states present. A real state may pass through zero."""
        end, signed = self.end(value), {x.name for x in self.model.positive}
        if end.present is None:
            return end.kind, None
        return end.kind, tuple(x for x in end.present if x in signed)

    def _bracket(self, change: Change, low: sp.Rational, high: sp.Rational) -> Bracket:
        return Bracket(change, low, high, (self.end(low), self.end(high)))

    def _inside(self, low: sp.Rational, high: sp.Rational) -> sp.Rational | None:
        """A round middle may be the very bifurcation, at which runs are slow to settle."""
        for share in (sp.Rational(1, 2), sp.Rational(3, 7)):
            if self.end(value := low + share * (high - low)).kind is not End.UNSETTLED:
                return value
        return None

    def between(self, low: sp.Rational, high: sp.Rational) -> Bracket:
        if End.UNSETTLED in (self.end(low).kind, self.end(high).kind):
            return self._bracket(Change.UNKNOWN, low, high)
        if self._sort(low) != self._sort(high):
            return self._narrowed(low, high)
        if self.end(low).kind is End.REST:
            return self._jump(low, high)
        middle = self._inside(low, high)
        if middle is not None and self._sort(middle) != self._sort(low):
            return self._narrowed(low, middle)
        return self._bracket(Change.NO, low, high)

    def passes(self, bracket: Bracket, point: Bifurcation) -> bool:
        """Whether the ends go through a branch point, as at a pitchfork, where they do not jump.

        Ten times nearer to it in the parameter, they are then at least twice as near in the states.
        """
        if not bracket.low < point.value < bracket.high:
            return False
        # An end that stays on its branch, on an invariant set, is unstable on one side.
        if not all(e.equilibrium and e.equilibrium.stability == "stable" for e in bracket.ends):
            return False
        value, place = sp.Rational(point.value), np.array(list(point.point.values()))
        for side in (bracket.low, bracket.high):
            far, near = self.end(side), self.end(value + (side - value) / 10)
            if far.kind is not End.REST or near.kind is not End.REST:
                return False
            rounding = _STILL * np.abs(place).max()
            if np.abs(near.point - place).max() > np.abs(far.point - place).max() / 2 + rounding:
                return False
        return True

    def _narrowed(self, low: sp.Rational, high: sp.Rational) -> Bracket:
        for _ in range(_HALVINGS):
            if (middle := self._inside(low, high)) is None:
                break
            if self._sort(middle) == self._sort(low):
                low = middle
            else:
                high = middle
        return self._bracket(Change.YES, low, high)

    def _jump(self, low: sp.Rational, high: sp.Rational) -> Bracket:
        """Both runs come to rest with the same states present, but perhaps on different branches.

        Halving towards the larger gap closes a gap along one branch, and not one between two. At
        a pitchfork it closes like a root, by a factor of 4 in four halvings.
        """
        first, last = low, high
        sizes = np.maximum(np.abs(self.end(low).point), np.abs(self.end(high).point)) + 1e-300

        def gap(a: sp.Rational, b: sp.Rational) -> float:
            return float((np.abs(self.end(a).point - self.end(b).point) / sizes).max())

        gaps = [gap(low, high)]
        for _ in range(3 * _HALVINGS):
            if (middle := self._inside(low, high)) is None:
                return self._bracket(Change.UNKNOWN, low, high)
            if self._sort(middle) != self._sort(low):
                return self._narrowed(low, middle)
            if gap(low, middle) > gap(middle, high):
                high = middle
            else:
                low = middle
            gaps.append(gap(low, high))
            # A smooth branch halves its gap each time. Only a jump far below its drift can hide.
            if gaps[-1] < _STILL or gaps[-1] < gaps[0] / 12:
                return self._bracket(Change.NO, first, last)
            if len(gaps) > _HALVINGS and gaps[-1] > 0.7 * gaps[-1 - _HALVINGS]:
                return self._bracket(Change.YES, low, high)
        return self._bracket(Change.UNKNOWN, low, high)
