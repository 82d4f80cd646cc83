"""The rest of a stiff run, by SciPy's implicit methods on the derived Jacobian."""

import warnings
from collections.abc import Callable
from types import ModuleType
from typing import Any, Protocol

import numpy as np
from scipy.integrate import LSODA, Radau

from isocline import budget
from isocline.simulation.steppers import codes as codes
from isocline.simulation.steppers.run import Run

_STALL = 20_000  # steps that together gain less than a millionth of the time that is left


class Equations(Protocol):
    """What the implicit methods need of an integrator."""

    plain: ModuleType
    is_factored: np.ndarray

    @property
    def slopes(self) -> Callable[..., Any]: ...

    def rates(self, t: float, y: np.ndarray, p: np.ndarray) -> np.ndarray: ...


def implicit(integrator: Equations, run: Run) -> int:
    """Each positive state with x' = x g is carried as its logarithm, so it stays positive."""
    turning = integrator.is_factored & ~run.logged & (run.y > 0)
    run.y[turning], run.logged[turning] = np.log(run.y[turning]), True
    code = codes.STUCK
    with np.errstate(all="ignore"), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        for method in (LSODA, Radau):
            if (
                code == codes.STUCK
                and np.isfinite(integrator.rates(run.clock[0], run.state, run.p)).all()
            ):
                run.method = f"DOP853, then {method.__name__}"
                code = _advance(_solver(method, integrator, run), run)
    return code


def _solver(method: Any, integrator: Equations, run: Run) -> Any:
    logged, (floor, low, rtol, longest) = run.logged, run.settings
    constants, n = integrator.plain.constants(run.p), len(run.y)
    flags = (logged | (~integrator.is_factored & (low == 0))).tolist()
    plain = np.flatnonzero(integrator.is_factored & ~logged)

    def rates(t: float, u: np.ndarray) -> Any:
        return np.array(integrator.plain.rates(np.float64(t), *u, *flags, constants))

    def jacobian(t: float, u: np.ndarray) -> np.ndarray:
        x = np.where(logged, np.exp(u), u)
        matrix = np.array(integrator.slopes(np.float64(t), x, run.p), float).reshape(
            n, n
        ) * np.where(logged, x, 1.0)
        for i in plain:  # it is zero or negative, so its rate is x g
            matrix[i] *= x[i]
            matrix[i, i] += rates(t, u)[i] / x[i] if x[i] else 0.0
        return np.nan_to_num(matrix, nan=0.0, posinf=1e100, neginf=-1e100)

    rtol = max(rtol / 10, 3e-14)
    atol = np.where(logged, rtol, np.maximum(floor / 10, 1e-30))
    return method(
        rates,
        run.clock[0],
        run.y,
        run.times[-1],
        rtol=rtol,
        atol=atol,
        jac=jacobian,
        max_step=longest,
    )


def _advance(solver: Any, run: Run) -> int:
    mark, low = solver.t, np.where(run.logged, -np.inf, run.settings.low)
    while solver.status == "running":
        try:
            solver.step()
        except (ValueError, np.linalg.LinAlgError):
            return codes.STUCK
        if solver.status == "failed" or not np.isfinite(solver.y).all() or solver.t == run.clock[0]:
            return codes.STUCK
        row, last = int(run.clock[2]), int(np.searchsorted(run.times, solver.t, "right"))
        if last > row:
            values = np.maximum(solver.dense_output()(run.times[row:last]).T, low)
            run.out[row:last] = np.where(run.logged, np.exp(values), values)
        run.y[:] = np.maximum(solver.y, low)
        run.clock[:] = solver.t, solver.t - run.clock[0], last, run.clock[3] + 1
        run.implicit_steps += 1
        if run.clock[3] % 16 == 0:
            budget.spend()
            if np.abs(run.state).max() > codes.HUGE:
                return codes.FAR
        if run.clock[3] % _STALL == 0:
            if solver.t - mark < 1e-6 * (run.times[-1] - mark):
                return codes.STUCK
            mark = solver.t
    return codes.DONE
