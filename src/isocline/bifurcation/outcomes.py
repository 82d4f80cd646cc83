"""A model and two values of a parameter -> whether the run from its start changes its end between.

Such a threshold need not be a bifurcation: the start may pass from one basin to another. It is
found by bisection, over simulated runs.
"""

from dataclasses import dataclass

import numpy as np
import sympy as sp

from isocline.algebra.inertia import Stability
from isocline.bifurcation.continuation import TINY
from isocline.bifurcation.normal_forms import Bifurcation
from isocline.display import Word
from isocline.model import Model
from isocline.simulation.fates import End, Fate, fate
from isocline.steady_states.equilibria import equilibria

_HALVINGS = 4  # each costs a run; four give more than one digit beyond a printed one
_MAX_HALVINGS = 3 * _HALVINGS  # for a gap that neither closes nor stays
# A round middle may be the very bifurcation, at which runs are slow to settle.
_MIDDLES = (sp.Rational(1, 2), sp.Rational(3, 7))
_STILL = 1e-9  # ends that differ by less are the same point
_CLOSED = 12  # a smooth branch shrinks its gap 16 times in four halvings
_STAYS = 0.7  # of a gap, after four halvings; at a pitchfork a quarter is left, and at a jump all
# At a pitchfork, ten times nearer in the parameter is three times nearer in the states.
_PARAMETER_NEARER, _STATES_NEARER = 10, 2


class Change(Word):
    YES = "yes"
    NO = "no"
    UNKNOWN = "unknown"


@dataclass(frozen=True)
class Bracket:
    """Two values of the parameter, the ends of their runs, and whether those differ."""

    change: Change
    low: sp.Rational
    high: sp.Rational
    ends: tuple[Fate, Fate]


class Outcomes:
    """The ends of the runs along one parameter. Each run is made once."""

    def __init__(self, model: Model, parameter: sp.Symbol) -> None:
        self.model, self.parameter = model, parameter
        self._fates: dict[sp.Rational, Fate] = {}

    def end(self, value: sp.Rational) -> Fate:
        if value not in self._fates:
            model = self.model.at({self.parameter: value})
            self._fates[value] = fate(model, equilibria(model))
        return self._fates[value]

    def between(self, low: sp.Rational, high: sp.Rational) -> Bracket:
        """Where the end changes, the bracket is narrowed around the change."""
        if End.UNSETTLED in (self.end(low).kind, self.end(high).kind):
            return self._bracket(Change.UNKNOWN, low, high)
        if not self._are_alike(low, high):
            return self._narrowed(low, high)
        if self.end(low).kind is End.REST:
            return self._jump(low, high)
        middle = self._middle(low, high)
        if middle is not None and not self._are_alike(low, middle):
            return self._narrowed(low, middle)
        return self._bracket(Change.NO, low, high)

    def passes(self, bracket: Bracket, point: Bifurcation) -> bool:
        """Whether the ends go through a branch point, as at a pitchfork, where they do not jump."""
        if not bracket.low < point.value < bracket.high:
            return False
        # An end that stays on its branch, on an invariant set, is unstable on one side.
        if not all(map(_is_stable_rest, bracket.ends)):
            return False
        return self._approaches(point, bracket.low) and self._approaches(point, bracket.high)

    def _approaches(self, point: Bifurcation, side: sp.Rational) -> bool:
        value, place = sp.Rational(point.value), np.array(list(point.point.values()))
        far, near = self.end(side), self.end(value + (side - value) / _PARAMETER_NEARER)
        if far.kind is not End.REST or near.kind is not End.REST:
            return False
        far_gap, near_gap = np.abs(far.point - place).max(), np.abs(near.point - place).max()
        return bool(near_gap <= far_gap / _STATES_NEARER + _STILL * np.abs(place).max())

    def _sort(self, value: sp.Rational) -> tuple[End, tuple[str, ...] | None]:
        """The kind of end, and the states present. A real state may pass through zero."""
        end = self.end(value)
        if end.present is None:
            return end.kind, None
        signed = {x.name for x in self.model.positive}
        return end.kind, tuple(x for x in end.present if x in signed)

    def _are_alike(self, a: sp.Rational, b: sp.Rational) -> bool:
        return self._sort(a) == self._sort(b)

    def _bracket(self, change: Change, low: sp.Rational, high: sp.Rational) -> Bracket:
        return Bracket(change, low, high, (self.end(low), self.end(high)))

    def _middle(self, low: sp.Rational, high: sp.Rational) -> sp.Rational | None:
        """A value near the middle at which the run settles."""
        for share in _MIDDLES:
            value = low + share * (high - low)
            if self.end(value).kind is not End.UNSETTLED:
                return value
        return None

    def _narrowed(self, low: sp.Rational, high: sp.Rational) -> Bracket:
        """The two runs end in unlike ways."""
        for _ in range(_HALVINGS):
            middle = self._middle(low, high)
            if middle is None:
                break
            if self._are_alike(low, middle):
                low = middle
            else:
                high = middle
        return self._bracket(Change.YES, low, high)

    def _jump(self, first: sp.Rational, last: sp.Rational) -> Bracket:
        """Both runs come to rest with the same states present, but perhaps on different branches.

        Halving towards the larger gap closes a gap along one branch, and not one between two. Only
        a jump far below the branch's own drift can hide.
        """
        sizes = np.maximum(np.abs(self.end(first).point), np.abs(self.end(last).point)) + TINY

        def gap(a: sp.Rational, b: sp.Rational) -> float:
            return float((np.abs(self.end(a).point - self.end(b).point) / sizes).max())

        low, high = first, last
        gaps = [gap(low, high)]
        for _ in range(_MAX_HALVINGS):
            middle = self._middle(low, high)
            if middle is None:
                break
            if not self._are_alike(low, middle):
                return self._narrowed(low, middle)
            if gap(low, middle) > gap(middle, high):
                high = middle
            else:
                low = middle
            gaps.append(gap(low, high))
            if gaps[-1] < max(_STILL, gaps[0] / _CLOSED):
                return self._bracket(Change.NO, first, last)
            if len(gaps) > _HALVINGS and gaps[-1] > _STAYS * gaps[-1 - _HALVINGS]:
                return self._bracket(Change.YES, low, high)
        return self._bracket(Change.UNKNOWN, low, high)


def _is_stable_rest(end: Fate) -> bool:
    return end.equilibrium is not None and end.equilibrium.stability == Stability.STABLE
