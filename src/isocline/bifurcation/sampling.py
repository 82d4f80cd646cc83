"""A range and some values in it -> the pieces between them, and the equilibria inside a piece."""

import math
from collections.abc import Iterable
from itertools import pairwise

import sympy as sp
from flint import fmpq

from isocline import budget
from isocline.algebra.ring import to_rational
from isocline.algebra.roots import simplest_between
from isocline.steady_states.equilibria import equilibria
from isocline.steady_states.results import Equilibria
from isocline.steady_states.unfolding import Range, Unfolding

_SAME_CUT = 1e-13  # relative: a narrower piece is one value, rounded in two ways
_MIDDLE = (0.35, 0.65)  # of a piece: clear of its ends, and wide enough to hold a short fraction
_SAMPLE_SHARE = 0.2  # of the time that is left, since more samples follow


def pieces(span: Range, values: Iterable[float]) -> list[tuple[float, float]]:
    """The range, cut at those of the values that lie inside it."""
    _, low, high = span
    cuts = [float(low)]
    for value in sorted(v for v in values if low < v < high):
        if not any(math.isclose(value, end, rel_tol=_SAME_CUT) for end in (cuts[-1], high)):
            cuts.append(value)
    return list(pairwise([*cuts, float(high)]))


def sample_between(low: float, high: float) -> sp.Rational:
    """A short fraction near the middle, since exact solving is dearer with a long one."""
    left, right = (low + share * (high - low) for share in _MIDDLE)
    simplest = simplest_between(fmpq(*left.as_integer_ratio()), fmpq(*right.as_integer_ratio()))
    return to_rational(simplest)


def equilibria_at(unfolding: Unfolding, sample: sp.Rational) -> Equilibria:
    with budget.share(_SAMPLE_SHARE):
        return equilibria(unfolding.model, {unfolding.parameters[0]: sample})
