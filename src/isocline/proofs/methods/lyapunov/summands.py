"""A scaled flow -> the functions V_i whose weighted sum may be a Lyapunov function."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto

import sympy as sp

from isocline.algebra.ring import Ratio
from isocline.proofs.methods.lyapunov.ground import Scalar
from isocline.proofs.methods.lyapunov.scaled import Scaled
from isocline.verify.rules.attraction import Shape


class Mix(Enum):
    """Which summands a function has. A real state always has a square."""

    VOLTERRA = auto()
    """Volterra's for each state that is present, and x for each that is absent."""
    TOTAL = auto()
    """The same, but squares for the states that have an inflow. The square of the sum of all
    deviations stands in for the first of those, as it does in the function for an SIRS model.
    """
    MIXED = auto()
    """Those of VOLTERRA, and any squares that help."""
    QUADRATIC = auto()
    """A square for each state, and whatever else helps but Volterra's."""


@dataclass(frozen=True)
class Summand:
    shape: Shape
    states: tuple[sp.Symbol, ...]
    rate: Ratio
    """V_i', in the X."""
    is_required: bool
    """Whether V needs it to bound its state, so that its weight may not be zero."""
    keeps_positive: int | None = None
    """The state that it keeps from zero, by growing without bound there."""


def summands(flow: Scaled[Scalar], mix: Mix) -> list[Summand]:
    fed = [k for k, rate in enumerate(flow.rates) if not rate.num.subs({k: 0}).is_zero()]
    squared, left_out = set(flow.real), []
    if mix is Mix.QUADRATIC:
        squared.update(range(flow.n))
    if mix is Mix.TOTAL:
        squared.update(fed)
        left_out = fed[:1]
    listed: list[Summand] = []
    for k in range(flow.n):
        if k not in left_out:
            listed += _of_state(flow, k, k in squared, may_add_square=mix is Mix.MIXED)
    if mix is not Mix.VOLTERRA:
        listed.append(_squared_total(flow, is_required=mix is Mix.TOTAL))
    return listed


def _of_state(
    flow: Scaled[Scalar], k: int, is_squared: bool, may_add_square: bool
) -> Iterator[Summand]:
    """One of them is required: the square if `is_squared`, and otherwise the first."""
    states, rate, X = (flow.states[k],), flow.rates[k], flow.ring.gens[k]
    is_absent = k not in flow.present and k not in flow.real
    if is_absent:
        yield Summand(Shape.LINEAR, states, rate, is_required=not is_squared)
    elif not is_squared:
        slope = Ratio.of(X - 1, X)  # of x - x* - x* log(x/x*)
        yield Summand(Shape.VOLTERRA, states, rate * slope, is_required=True, keeps_positive=k)
    if is_squared or may_add_square:
        yield Summand(Shape.SQUARE, states, rate * flow.deviation(k) * 2, is_required=is_squared)


def _squared_total(flow: Scaled[Scalar], is_required: bool) -> Summand:
    zero = Ratio.of(flow.ring.zero)
    deviation = sum(map(flow.deviation, range(flow.n)), zero)
    return Summand(Shape.SQUARE, flow.states, deviation * sum(flow.rates, zero) * 2, is_required)
