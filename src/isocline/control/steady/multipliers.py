"""A steady state and a discount rate -> its shadow prices, and whether it is an extremal.

With H = gain + λ·f + μ·c, for the rates f and the active constraints c, the maximum principle in
current values asks at rest for ∂H/∂x = δλ, for μ ≥ 0, and for controls that maximise H: Clark,
Mathematical Bioeconomics, chapter 4. All of this is floating point.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import sympy as sp
from flint import arb

from isocline.algebra.floats import approximate
from isocline.algebra.intervals import ball
from isocline.control.steady.strata import SteadyProblem, Stratum
from isocline.model.calculus import derivative
from isocline.symbolic.pontryagin import Problem

TINY = 1e-300  # added to a divisor that may be zero
_RANK = 1e-14  # of the largest singular value: a smaller one is rounding
_PRICE_ERROR = 1e-7  # relative: half of a float's digits, for ill-conditioned least squares
_SIGN_ERROR = 1e-9  # how far below zero rounding may put a multiplier or a slope that is zero
_LOOKS = 65  # values of a control at which the Hamiltonian is compared with the candidate's
_REACH = 1e3  # times the control's size: how far those go where it has no bound

Balls = dict[sp.Symbol, arb]


@dataclass(frozen=True)
class Multipliers:
    prices: Mapping[str, float]
    """λ, for each present state."""
    is_extremal: bool


def multipliers_at(steady: SteadyProblem, stratum: Stratum, balls: Balls) -> Multipliers:
    """`balls` hold the states and the controls."""
    problem = steady.problem
    terms = len(stratum.present) + len(stratum.active) + 1
    rows = np.array([_slopes(steady, stratum, balls, y) for y in stratum.unknowns])
    weights, is_stationary = _weights(rows.reshape(-1, terms))
    prices = {x.name: float(price) for x, price in zip(stratum.present, weights)}

    has_signs = (weights[len(stratum.present) :] > -_SIGN_ERROR).all()
    if not (is_stationary and has_signs):
        return Multipliers(prices, is_extremal=False)
    for u, end in stratum.bound.items():
        slopes = _slopes(steady, stratum, balls, u)
        if not _presses_on_bound(slopes, weights, end, problem.bounds[u]):
            return Multipliers(prices, is_extremal=False)
    here = {s: float(x) for s, x in balls.items()}
    return Multipliers(prices, all(_maximises(problem, u, here, prices) for u in problem.controls))


def _slopes(steady: SteadyProblem, stratum: Stratum, balls: Balls, y: sp.Symbol) -> np.ndarray:
    """The coefficients of λ, μ and 1 in ∂H/∂y, less δλ if y is a state."""
    problem = steady.problem
    rates = [problem.equations[x] for x in stratum.present]
    slopes = [derivative(f, y) for f in (*rates, *stratum.active, problem.gain)]
    if y in stratum.present:
        slopes[stratum.present.index(y)] -= steady.discount
    return np.nan_to_num([float(ball(slope, balls)) for slope in slopes])


def _weights(rows: np.ndarray) -> tuple[np.ndarray, bool]:
    """The (λ, μ, 1) that comes nearest to making every row zero, and whether it does."""
    scale = np.abs(rows).max(axis=1, keepdims=True, initial=0) + TINY
    scaled = rows / scale
    solution, *_ = np.linalg.lstsq(scaled[:, :-1], -scaled[:, -1], rcond=_RANK)
    weights = np.append(solution, 1.0)
    allowed = _PRICE_ERROR * scale[:, 0] * np.abs(weights).max()
    return weights, bool((np.abs(rows @ weights) <= allowed).all())


def _presses_on_bound(
    slopes: np.ndarray, weights: np.ndarray, end: sp.Expr, bounds: tuple[sp.Expr, sp.Expr]
) -> bool:
    """Whether H does not rise as a control moves inwards from this end."""
    low, high = bounds
    if low == high:
        return True
    outward = (slopes * weights).sum()
    if end == low:
        outward = -outward
    return bool(outward >= -_SIGN_ERROR * np.abs(slopes).max() * np.abs(weights).max())


def _maximises(
    problem: Problem, u: sp.Symbol, here: Mapping[sp.Symbol, float], prices: Mapping[str, float]
) -> bool:
    """A stationary Hamiltonian need not be at its maximum, so u is tried over its whole range."""
    low, high = problem.bounds[u]
    reach = _REACH * abs(here[u]) + 1
    others = np.linspace(
        max(float(low), here[u] - reach), min(float(high), here[u] + reach), _LOOKS
    )
    trials = np.append(others, here[u])
    at = {**here, u: trials}
    terms = [approximate(problem.gain, at)]
    for x, rate in problem.equations.items():
        if x.name in prices:
            terms.append(prices[x.name] * approximate(rate, at))
    hamiltonian = sum(terms, np.zeros(len(trials)))
    is_allowed = np.isfinite(hamiltonian)
    for constraint in problem.constraints:
        if constraint.has(u):
            is_allowed &= approximate(constraint, at) >= 0
    # Along a singular arc it is flat, up to the error of the prices.
    slack = _PRICE_ERROR * np.nanmax(sum(np.abs(term) for term in terms))
    return not (hamiltonian[is_allowed] > hamiltonian[-1] + slack).any()
