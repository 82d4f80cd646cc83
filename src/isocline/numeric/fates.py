"""Where a run ends up."""

from dataclasses import dataclass

import numpy as np

from isocline.model import Model
from isocline.numeric.rest import Equilibria, Equilibrium
from isocline.numeric.simulate import simulate

_TIMES = (1e2, 1e3, 1e4, 1e5)


@dataclass(frozen=True)
class Fate:
    kind: str
    """equilibrium, escapes or unsettled."""
    words: str
    equilibrium: Equilibrium | None = None


def fate(model: Model, known: Equilibria) -> Fate:
    """Runs for longer and longer, until the state is at an equilibrium that is not unstable."""
    for until in _TIMES:
        run = simulate(model, until, points=2)
        if run.status in ("unbounded", "blow-up"):
            return Fate("escapes", "grows without bound")
        if run.status != "ok":
            break
        for e in (e for e in known if e.stability != "unstable"):
            point = np.array([float(x) for x in e.point.values()])
            if np.allclose(
                run.y[:, -1], point, rtol=1e-4, atol=1e-7 * max(1.0, np.abs(point).max())
            ):
                place = ", ".join(f"{x:.6g}" for x in point)
                return Fate("equilibrium", f"converges to ({place}), which is {e.stability}", e)
    return Fate("unsettled", f"has not settled at an equilibrium by t = {run.t[-1]:g}")
