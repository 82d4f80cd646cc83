"""A steady state on a stratum -> whether it is feasible, invadable, stable and extremal.

Signs are exact at a rational point, and else come from enclosures of 60 digits. Where those hold
zero, floats decide, and the candidate says so.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import sympy as sp
from flint import arb, arb_mat, ctx

from isocline.algebra.inertia import Stability, ball_inertia, inertia
from isocline.algebra.intervals import ball
from isocline.algebra.matrices import characteristic
from isocline.algebra.values import BITS, Value, as_ball, is_finite, sign_of, value_at
from isocline.control.steady.multipliers import TINY, Balls, Multipliers, multipliers_at
from isocline.control.steady.strata import SteadyProblem, Stratum, invasion_limit
from isocline.steady_states.results import stability

_ROUNDING = 1e-12  # of a matrix's largest entry: an eigenvalue in floats is not known any better
_QUADRATIC = 3  # coefficients; up to this many, a polynomial is stable if all are positive

Coordinates = Mapping[sp.Symbol, Value]


@dataclass(frozen=True)
class Candidate:
    """A feasible steady state."""

    point: Coordinates
    """The states and the controls."""
    gain: Value
    is_invadable: bool
    stability: Stability
    is_exact: bool
    """Whether it is certainly feasible, and its invasions are certain."""
    prices: Mapping[str, float]
    """With discounting: the adjoints of the present states."""
    is_extremal: bool
    """With discounting: whether it meets the maximum principle."""

    def competes_in(self, steady: SteadyProblem) -> bool:
        return steady.counts_invadable or not self.is_invadable


class _Invasion(NamedTuple):
    grows: bool
    is_certain: bool


def candidate_at(
    steady: SteadyProblem, stratum: Stratum, unknowns: Coordinates
) -> Candidate | None:
    """None if the point is not feasible."""
    point = {**unknowns, **{s: value_at(e, {}) for s, e in stratum.fixed.items()}}
    inactive = [c for c in steady.constraints(stratum.absent) if c not in stratum.active]
    margins = [value_at(e, point) for e in (*inactive, *steady.room(stratum))]
    signs = [sign_of(margin) for margin in margins]
    gain = value_at(steady.problem.gain, point)
    if not all(map(is_finite, (gain, *margins))) or -1 in signs:
        return None
    with ctx.workprec(BITS):
        balls = {s: as_ball(value) for s, value in point.items()}
        invasions = [_invasion(block, stratum, point) for block in steady.invasions(stratum.absent)]
        multipliers = Multipliers(prices={}, is_extremal=False)
        if steady.discount != 0:
            multipliers = multipliers_at(steady, stratum, balls)
        return Candidate(
            point=point,
            gain=gain,
            is_invadable=any(invasion.grows for invasion in invasions),
            stability=_stability(steady, balls),
            is_exact=None not in signs and all(invasion.is_certain for invasion in invasions),
            prices=multipliers.prices,
            is_extremal=multipliers.is_extremal,
        )


def _invasion(block: sp.Matrix, stratum: Stratum, point: Coordinates) -> _Invasion:
    """Whether the block has an eigenvalue with a positive real part."""
    entries = [[value_at(e, point) for e in row] for row in block.tolist()]
    if not any(isinstance(x, arb) for row in entries for x in row):
        exact = inertia(characteristic(entries, sp.S.One), lambda c: int(sp.sign(c)))
        return _Invasion(exact.right > 0, is_certain=True)
    matrix = [[as_ball(x) for x in row] for row in entries]
    if invasion_limit(block) in stratum.active:
        # One eigenvalue is zero by construction, which no enclosure could show. Divide it out.
        quotient = arb_mat(matrix).charpoly().coeffs()[1:]
        if len(quotient) <= _QUADRATIC and all(c > 0 for c in quotient):
            return _Invasion(grows=False, is_certain=True)
    else:
        enclosed = ball_inertia(matrix)
        if enclosed is not None:
            return _Invasion(enclosed.right > 0, is_certain=True)
    return _Invasion(_grows_in_floats(matrix), is_certain=False)


def _stability(steady: SteadyProblem, balls: Balls) -> Stability:
    """At constant controls."""
    matrix = [[ball(e, balls) for e in row] for row in steady.jacobian]
    counts = ball_inertia(matrix)
    if counts is not None:
        return Stability(stability(counts))
    if _grows_in_floats(matrix):
        return Stability.UNSTABLE
    return Stability.NONHYPERBOLIC


def _grows_in_floats(matrix: Sequence[Sequence[arb]]) -> bool:
    entries = np.nan_to_num([[_float_or_zero(x) for x in row] for row in matrix])
    rightmost = np.linalg.eigvals(entries).real.max()
    return bool(rightmost / (np.abs(entries).max() + TINY) > _ROUNDING)


def _float_or_zero(x: arb) -> float:
    if x.contains(0):
        return 0.0
    return float(x)
