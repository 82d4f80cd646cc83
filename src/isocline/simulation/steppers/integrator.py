"""Runs one trajectory: interpreted while that is quicker, then compiled; implicit once stiff."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
import sympy as sp

from isocline import budget
from isocline.codegen.kernel import Kernel
from isocline.errors import InputError
from isocline.model import Model
from isocline.model.expressions import symbols_in
from isocline.simulation.status import Status
from isocline.simulation.steppers import codes as codes
from isocline.simulation.steppers.compiled import compiled, interpreted
from isocline.simulation.steppers.run import Run, Settings

PATIENCE = 20_000.0  # explicit steps still to go, above which a stiff run turns implicit
_INTERPRETED_STEPS = 12_000  # about as long as SciPy would need before compiling pays
_CHUNK = 200_000  # steps between looks at the clock and at Ctrl-C
_NO_TIME = sp.Dummy("t")


class Integrator:
    def __init__(self, kernel: Kernel) -> None:
        self.kernel, self.plain = kernel, interpreted(kernel.source)
        self.is_factored = np.array([x in kernel.growth for x in kernel.states], bool)
        self.is_kept = np.array([x in kernel.kept[0] for x in kernel.states], bool)
        self.calls = 0
        self._compiled: Callable[..., int] | None = None
        self._interpreted_steps = 0

    @cached_property
    def slopes(self) -> Callable[..., Any]:
        return interpreted(self.kernel.function_source(self.kernel.slopes)).function

    def rates(self, t: float, y: np.ndarray, p: np.ndarray) -> np.ndarray:
        with np.errstate(all="ignore"):
            return np.array(
                self.plain.rates(np.float64(t), *y, *[False] * len(y), self.plain.constants(p))
            )

    def settings(
        self, y: np.ndarray, p: np.ndarray, rtol: float, atol: float, longest: float
    ) -> Settings:
        """A state that stays positive is held to rtol however small it gets. y, p: a member per
        column.
        """
        if not (0 < rtol < 1 and 0 <= atol < math.inf and longest > 0):
            raise InputError(
                "rtol must lie between 0 and 1, atol must not be negative, and the longest "
                "step must be positive"
            )
        with np.errstate(all="ignore"):
            holds = np.all(y[self.is_kept] >= 0) and all(
                np.all(c >= 0) for c in self.plain.premises(p)
            )
        kept = self.is_kept & holds
        floor = np.full(len(kept), min(atol, 1e-100))
        floor[self.is_factored] = 1e-290
        is_absolute = ~self.is_factored & ~(kept & self.kernel.is_smooth)
        if is_absolute.any() and y.size:
            floor[is_absolute] = atol * self._sizes(y, p)[is_absolute]
        return Settings(
            np.maximum(floor, 1e-290),
            np.where(kept, 0.0, -np.inf),
            max(float(rtol), 1e-15),
            float(longest),
        )

    def _sizes(self, y: np.ndarray, p: np.ndarray) -> np.ndarray:
        """The size of each state, if below one: a model in mol/l must not drown in `atol`."""
        starts = np.abs(y).reshape(len(y), -1).max(axis=1)
        largest = starts.max()
        if largest == 0:  # only a forcing has a size; unround times avoid its zeros
            values = p[:, 0] if p.ndim > 1 else p
            rates = [self.rates(t, starts, values) for t in (0.0, 0.618, 16.18)]
            largest = np.nan_to_num(np.abs(rates)).max()
        if largest == 0:
            return np.ones(len(y))
        # A start far below the others may be a mere nudge, and their rounding reaches it.
        sizes = np.where(starts > 0, np.maximum(starts, 1e-9 * largest), largest)
        return np.minimum(sizes, 1.0)

    def explicit(self, run: Run, steps: int, patience: float = PATIENCE) -> int:
        arguments = (
            run.y,
            run.logged,
            run.p,
            run.times,
            run.out,
            run.clock,
            *run.settings,
            patience,
        )
        if (
            self._compiled is None
            and self.calls < 2
            and self._interpreted_steps < _INTERPRETED_STEPS
        ):
            before = run.clock[3]
            with np.errstate(all="ignore"):
                code = self.plain.trajectory(*arguments, min(steps, _INTERPRETED_STEPS))
            self._interpreted_steps += int(run.clock[3] - before)
            return int(code)
        if self._compiled is None:
            budget.progress("compiling", 0, 1)
            self._compiled = compiled(self.kernel.source, "trajectory", *arguments, steps)
        return self._compiled(*arguments, steps)

    def finish(self, run: Run, start: np.ndarray) -> Status:
        """Run to the end, or as far as the solution goes; and say which."""
        code = codes.DONE
        try:
            while (
                run.start < run.times[-1] and (code := self.explicit(run, _CHUNK)) == codes.RUNNING
            ):
                budget.progress("simulating", int(1000 * run.clock[0] / run.times[-1]), 1000)
                budget.spend()
            if code == codes.STIFF or (code == codes.STUCK and not self._is_escaping(run, start)):
                from isocline.simulation.steppers.stiff import implicit

                code = implicit(self, run)
        except budget.OverBudget:
            return Status.OVER_BUDGET
        if code == codes.DONE:
            if self._runs_away(run, start):
                return Status.UNBOUNDED
            return Status.OK
        if not self._is_escaping(run, start):
            return Status.FAILED
        if run.clock[1] < 1e-7 * run.clock[0]:
            return Status.BLOW_UP
        return Status.UNBOUNDED

    def _is_escaping(self, run: Run, start: np.ndarray) -> bool:
        size = np.abs(run.state).max()
        return bool(size > 10 * max(1.0, np.abs(start).max()) and np.isfinite(size))

    def _runs_away(self, run: Run, start: np.ndarray) -> bool:
        """Whether a state that has grown a hundredfold goes on to the end of the floats."""
        state = run.out[-1]
        if max(map(abs, state.tolist())) < 100 * max(1.0, *map(abs, start.tolist())):
            return False
        k = np.abs(state).argmax()
        if not self.rates(run.times[-1], state, run.p)[k] * state[k] > 0:
            return False
        beyond = Run(
            state.copy(),
            run.p,
            np.array([1e300]),
            run.settings._replace(rtol=1e-3, longest=math.inf),
            run.times[-1],
        )
        beyond.clock[1] = run.clock[1]
        while (code := self.explicit(beyond, 100, math.inf)) == codes.RUNNING and beyond.clock[
            3
        ] < 3000:
            if abs(beyond.state[k]) < abs(state[k]):
                return False
        return bool(
            code != codes.DONE and abs(beyond.state[k]) > min(codes.HUGE / 10, 1e12 * abs(state[k]))
        )


@lru_cache(maxsize=64)
def _integrator(kernel: Kernel) -> Integrator:
    return Integrator(kernel)


def integrator_of(model: Model) -> Integrator:
    used = symbols_in(model.rhs)
    return _integrator(
        Kernel(
            model.states,
            model.rhs,
            tuple(p for p in model.parameters if p in used),
            model.time or _NO_TIME,
        )
    )
