"""Simple controls over a horizon, run forward: the starts from which the collocation climbs."""

from collections.abc import Callable, Iterator
from itertools import product
from typing import NamedTuple

import casadi as ca
import numpy as np

from isocline import budget
from isocline.control.collocation import Path, Transcription

STEPS = 120  # twice the coarsest mesh of the collocation
_SWITCHES = (0.1, 0.25, 0.5, 0.75, 0.9)  # as shares of the horizon
_KEPT = 3  # of the switching policies; each costs a solution on the coarse mesh
Policy = Callable[[int, np.ndarray], np.ndarray]
"""The controls in a step, from its number and the state."""


class Trial(NamedTuple):
    path: Path
    """Its `gain` is the integral of the absolute gain, which scales the objective."""
    gain: float
    """Minus infinity if the run fails or breaks a constraint."""


class Runner:
    def __init__(self, work: Transcription) -> None:
        self.work, self.step = work, work.until / STEPS
        begin, u = ca.SX.sym("begin"), work.flow["p"]
        rates, gain, _ = work.node(begin + work.flow["t"], work.flow["x"], u)
        size = np.abs(work.start).max()
        options = {
            "disable_internal_warnings": True,
            "show_eval_warnings": False,
            "reltol": 1e-8,
            "abstol": 1e-10 * (size if size > 0 else 1),
        }
        flow = {**work.flow, "p": ca.vertcat(begin, u), "ode": rates}
        flow["quad"] = ca.vertcat(gain, ca.fabs(gain))
        self._advance = ca.integrator("policy", "cvodes", flow, 0, self.step, options)

    def run(self, policy: Policy) -> Trial:
        budget.spend()
        work, t = self.work, np.arange(STEPS + 1) * self.step
        states, controls, totals = [work.start], [], np.zeros(2)
        is_feasible = True
        for k in range(STEPS):
            controls.append(policy(k, states[-1]))
            if not is_feasible:
                states.append(states[-1])
                continue
            try:
                end = self._advance(x0=states[-1], p=np.append(t[k], controls[-1]))
            except RuntimeError:
                is_feasible = False
                states.append(states[-1])
                continue
            states.append(end["xf"].full().ravel())
            totals += end["qf"].full().ravel()
        x, u = np.array(states).T, np.array([*controls, controls[-1]]).T
        limits = np.array(work.node.map(len(t))(t[None], x, u)[2])
        is_signed = np.array([s in work.problem.model.positive for s in work.problem.states])
        is_negative = x[is_signed] < -1e-8 * np.abs(x[is_signed]).max(axis=1, keepdims=True)
        path = Path(t, x, u, 0 * x, float(np.nan_to_num(totals[1])))
        if is_feasible and (limits >= 0).all() and not is_negative.any():
            return Trial(path, float(np.nan_to_num(totals[0], nan=-np.inf)))
        return Trial(path, -np.inf)

    def _schedule(self, *arcs: tuple[float, np.ndarray]) -> Trial:
        """Each arc is the share of the horizon at which it ends, and its controls."""
        return self.run(lambda k, x: next(u for end, u in arcs if k < end * STEPS))

    def _at(self, share: float | np.ndarray) -> np.ndarray:
        work = self.work
        low = np.where(np.isfinite(work.low), work.low, np.minimum(work.high, 0) - 0.1)
        high = np.where(np.isfinite(work.high), work.high, np.maximum(low, 0) + 0.1)
        return np.asarray(low + share * (high - low))

    def constant(self) -> list[Trial]:
        return [self._schedule((1, self._at(share))) for share in (0.5, 0.05, 0.95)]

    def _switching(self) -> Iterator[Trial]:
        count = len(self.work.low)
        corners = [np.array(corner) for corner in product((0, 1), repeat=min(count, 2))]
        for corner in (np.resize(corner, count) for corner in corners):
            first, last = self._at(corner), self._at(1 - corner)
            yield self._schedule((1, first))
            for switch in _SWITCHES:
                yield self._schedule((switch, first), (1, last))
            # Wait, hold a level between the bounds as on a singular arc, and run down.
            for wait, share in product((0.15, 0.5), (0.1, 0.5)):
                yield self._schedule((wait, first), (0.92, self._at(share)), (1, last))

    def best_switching(self) -> list[Trial]:
        trials = sorted(self._switching(), key=lambda trial: -trial.gain)
        return [trial for trial in trials[:_KEPT] if trial.gain > -np.inf]
