"""A bifurcation point and a set of states -> whether a branch with those states ends there.

The test is in floating point: the equilibria are listed at two small distances from the point, and
such a branch is much nearer to it at the second.
"""

from dataclasses import dataclass

import numpy as np
import sympy as sp

from isocline import budget
from isocline.bifurcation.normal_forms import Bifurcation
from isocline.errors import InputError
from isocline.steady_states.equilibria import equilibria
from isocline.steady_states.unfolding import Unfolding

# Shares of the range. The interval solver cannot part equilibria as closely as the exact one.
_EXACT_STEPS = (sp.Rational(1, 10**5), sp.Rational(1, 10**9))
_INTERVAL_STEPS = (sp.Rational(1, 10**2), sp.Rational(1, 10**6))
_CLOSES = 10  # a branch that arrives like a cube root comes 21 times nearer; a passing one, 1
_ROUNDING = 1e-12  # of a state: one that does not move along the branch is still off by this
_LOOK_SHARE = 0.1  # of the time that is left: there are four looks, for each of several points


@dataclass(frozen=True)
class _Look:
    """At the equilibria with the given states, for one value of the parameter."""

    gaps: np.ndarray | None
    """In each state, from the point to the nearest of them; None if there is none."""
    is_complete: bool


def is_reached(unfolding: Unfolding, point: Bifurcation, present: tuple[str, ...]) -> bool | None:
    """Whether a branch with these states present tends to the point. None if that is not known.

    The point itself may lack some of them, as the end of an endemic branch has no infected.
    """
    if not set(point.present) <= set(present):
        return False
    _, low, high = unfolding.ranges[0]
    above = _is_reached_from(unfolding, point, present, high - low)
    if above:
        return True
    below = _is_reached_from(unfolding, point, present, low - high)
    if below:
        return True
    if above is None or below is None:
        return None
    return False


def _is_reached_from(
    unfolding: Unfolding, point: Bifurcation, present: tuple[str, ...], side: sp.Rational
) -> bool | None:
    """`side` is the width of the range, with the sign of the side."""
    steps = _EXACT_STEPS if unfolding.is_rational else _INTERVAL_STEPS
    far, near = (_look(unfolding, point, present, side * step) for step in steps)
    if near.gaps is not None:
        if far.gaps is None:
            return None  # it may be a short branch that reaches the point
        rounding = _ROUNDING * np.abs(list(point.point.values()))
        if (near.gaps <= far.gaps / _CLOSES + rounding).all():
            return True
    if far.is_complete and near.is_complete:
        return False
    return None


def _look(
    unfolding: Unfolding, point: Bifurcation, present: tuple[str, ...], offset: sp.Rational
) -> _Look:
    value = sp.Rational(point.value) + offset
    try:
        with budget.share(_LOOK_SHARE):
            known = equilibria(unfolding.model, {unfolding.parameters[0]: value})
    except InputError:  # a pole
        return _Look(None, is_complete=False)
    place = np.array(list(point.point.values()))
    gaps = [np.abs(np.array(list(e.point.values())) - place) for e in known.having(present)]
    return _Look(min(gaps, key=np.max, default=None), known.lists_all(present))
