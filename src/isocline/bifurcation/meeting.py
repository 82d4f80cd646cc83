"""Which branches of equilibria meet at a bifurcation point."""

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


def _distance(
    unfolding: Unfolding, point: Bifurcation, present: tuple[str, ...], offset: sp.Rational
) -> tuple[np.ndarray, bool]:
    """In each state, from the nearest equilibrium with those present; and whether all are known."""
    (parameter, _, _), place = unfolding.ranges[0], np.array(list(point.point.values()))
    nowhere = np.full(len(place), np.inf)
    try:
        with budget.share(0.1):
            known = equilibria(unfolding.model, {parameter: sp.Rational(point.value) + offset})
    except InputError:  # a pole
        return nowhere, False
    gaps = [np.abs(np.array(list(e.point.values())) - place) for e in known.having(present)]
    return min(gaps, key=np.max, default=nowhere), known.lists_all(present)


def is_reached(unfolding: Unfolding, point: Bifurcation, present: tuple[str, ...]) -> bool | None:
    """Whether a branch with these states present tends to the point, from either side.

    The point itself may lack some of them, as the end of an endemic branch has no infected.
    """
    if not set(point.present) <= set(present):
        return False
    _, low, high = unfolding.ranges[0]
    rounding = 1e-12 * np.abs(list(point.point.values()))
    steps = _EXACT_STEPS if unfolding.is_rational else _INTERVAL_STEPS
    answer: bool | None = False
    for side in (high - low, low - high):
        (far, knows_far), (near, knows_near) = (
            _distance(unfolding, point, present, side * step) for step in steps
        )
        if np.isfinite([far, near]).all() and (near <= far / _CLOSES + rounding).all():
            return True
        # A branch that is there only very near the point may be a short one that reaches it.
        if not (knows_far and knows_near) or np.isfinite(near).all() > np.isfinite(far).all():
            answer = None
    return answer
