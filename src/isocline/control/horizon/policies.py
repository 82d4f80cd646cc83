"""A horizon -> simple controls, run forward: the starts from which the collocation climbs."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import product

import casadi as ca
import numpy as np

from isocline import budget
from isocline.control.horizon.paths import Guess
from isocline.control.horizon.problem import Horizon

STEPS = 120  # twice the coarsest mesh of the collocation
_RTOL = 1e-8  # well below the share by which a start must beat the optimum to count
_ATOL = 1e-10  # of the largest initial state: a stock may fall a hundredfold and keep those digits
_NEGATIVE = 1e-8  # of a stock's largest value: the integrator's error may take it that far below 0
_KEPT = 3  # of the switching policies; each costs a solution on the coarse mesh
_UNBOUNDED_REACH = 0.1  # where a control has no bound: small, so that the run is not blown up

# Shares of a control's range.
_CONSTANTS = (0.5, 0.05, 0.95)  # its middle, and near each bound
_HELD_LEVELS = (0.1, 0.5)  # a singular level is often far below the cap
# Shares of the horizon.
_SWITCHES = (0.1, 0.25, 0.5, 0.75, 0.9)  # closer together at the ends, where short arcs lie
_WAITS = (0.15, 0.5)  # an early start and a late one
_RUN_DOWN = 0.92  # with a free final state, the last arc uses up the stock

Policy = Callable[[int, np.ndarray], np.ndarray]
"""The controls in a step, from its number and the state."""


@dataclass(frozen=True)
class Trial:
    guess: Guess
    """Its `gain_size` is the integral of the absolute gain."""
    gain: float
    """Minus infinity if the run fails or breaks a constraint."""


class Runner:
    """Runs policies that hold the controls for each of STEPS equal steps, with CVODES."""

    def __init__(self, horizon: Horizon) -> None:
        self.horizon = horizon
        self._width = horizon.until / STEPS
        self._advance = _integrator(horizon, self._width)

    def run(self, policy: Policy) -> Trial:
        budget.spend()
        t = np.arange(STEPS + 1) * self._width
        states, controls, integrals = [self.horizon.start], [], np.zeros(2)
        has_failed = False
        for k in range(STEPS):
            state = states[-1]
            controls.append(policy(k, state))
            # A run that has failed stays where it is, so that it can still serve as a guess.
            if not has_failed:
                try:
                    end = self._advance(x0=state, p=np.append(t[k], controls[-1]))
                except RuntimeError:
                    has_failed = True
                else:
                    state = end["xf"].full().ravel()
                    integrals += end["qf"].full().ravel()
            states.append(state)
        gain, absolute_gain = integrals
        x, u = np.array(states).T, np.array([*controls, controls[-1]]).T
        guess = Guess(t, x, u, float(np.nan_to_num(absolute_gain)))
        if has_failed or not self._is_feasible(guess):
            return Trial(guess, -np.inf)
        return Trial(guess, float(np.nan_to_num(gain, nan=-np.inf)))

    def constant(self) -> list[Trial]:
        return [self._scheduled((1, self._controls_at(share))) for share in _CONSTANTS]

    def best_switching(self) -> list[Trial]:
        """The best few feasible ones among the policies that switch between the bounds."""
        trials = sorted(self._switching(), key=lambda trial: -trial.gain)
        return [trial for trial in trials[:_KEPT] if trial.gain > -np.inf]

    def _switching(self) -> Iterator[Trial]:
        count = len(self.horizon.low)
        # Further controls copy the first two, to keep the number of runs down.
        for pattern in product((0, 1), repeat=min(count, 2)):
            corner = np.resize(pattern, count)
            first, last = self._controls_at(corner), self._controls_at(1 - corner)
            yield self._scheduled((1, first))
            for switch in _SWITCHES:
                yield self._scheduled((switch, first), (1, last))
            # Wait, hold a level between the bounds as on a singular arc, and run down.
            for wait, share in product(_WAITS, _HELD_LEVELS):
                held = self._controls_at(share)
                yield self._scheduled((wait, first), (_RUN_DOWN, held), (1, last))

    def _scheduled(self, *arcs: tuple[float, np.ndarray]) -> Trial:
        """Each arc is the share of the horizon at which it ends, and its controls."""

        def policy(k: int, state: np.ndarray) -> np.ndarray:
            return next(controls for end, controls in arcs if k < end * STEPS)

        return self.run(policy)

    def _controls_at(self, share: float | np.ndarray) -> np.ndarray:
        """At this share of the way from their lower bounds to their upper ones."""
        low, high = self.horizon.low, self.horizon.high
        low = np.where(np.isfinite(low), low, np.minimum(high, 0) - _UNBOUNDED_REACH)
        high = np.where(np.isfinite(high), high, np.maximum(low, 0) + _UNBOUNDED_REACH)
        return np.asarray(low + share * (high - low))

    def _is_feasible(self, run: Guess) -> bool:
        stocks = run.x[self.horizon.is_signed]
        if (stocks < -_NEGATIVE * np.abs(stocks).max(axis=1, keepdims=True)).any():
            return False
        return bool((self.horizon.constraints(run.t, run.x, run.u) >= 0).all())


def _integrator(horizon: Horizon, width: float) -> ca.Function:
    """Over one step. Its parameters are the step's first time and the controls.

    It also integrates the gain, and the gain's absolute value.
    """
    begin, t = ca.SX.sym("begin"), ca.SX.sym("t")
    x, u = ca.SX.sym("x", len(horizon.start)), ca.SX.sym("u", len(horizon.low))
    rates, gain, _ = horizon.node(begin + t, x, u)
    quadratures = ca.vertcat(gain, ca.fabs(gain))
    flow = {"t": t, "x": x, "p": ca.vertcat(begin, u), "ode": rates, "quad": quadratures}
    size = np.abs(horizon.start).max()
    if size == 0:
        size = 1.0
    options = {
        "disable_internal_warnings": True,
        "show_eval_warnings": False,
        "reltol": _RTOL,
        "abstol": _ATOL * size,
    }
    return ca.integrator("policy", "cvodes", flow, 0, width, options)
