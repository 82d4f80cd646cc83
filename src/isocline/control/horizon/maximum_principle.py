"""A path and its adjoints -> how nearly its controls maximise the Hamiltonian H = gain + λ·f.

The collocation does not impose that on a control whose shape it fixes, so it is a test of the arcs.
"""

import numpy as np

from isocline.control.horizon.paths import TINY, Path
from isocline.control.horizon.problem import Horizon

_BINDING = 1e-5  # of a constraint's largest value: an interior method stays about that far off zero


def residual(horizon: Horizon, path: Path) -> float:
    """How far a step along ∂H/∂u would move a control within its bounds, at the worst node.

    It is a share of the control's range: 0 at a maximum, and 1 at the wrong bound.
    """
    spans = horizon.spans(path)[:, None]
    stepped = path.u + _ascent(horizon, path, spans)
    moved = np.clip(stepped, horizon.low[:, None], horizon.high[:, None])
    shares = np.abs(moved - path.u) / spans
    return float(shares[:, _is_unconstrained(horizon, path)].max(initial=0))


def _ascent(horizon: Horizon, path: Path, spans: np.ndarray) -> np.ndarray:
    """∂H/∂u at each node, scaled to a whole span where its terms are largest and do not cancel."""
    weights = np.vstack([path.adjoints, np.ones(len(path.t))])
    terms = weights[:, :, None] * horizon.slopes(path.t, path.x, path.u)
    slopes, sizes = terms.sum(axis=0).T, np.abs(terms).sum(axis=0).T
    return spans * slopes / (sizes.max(axis=1, keepdims=True) + TINY)


def _is_unconstrained(horizon: Horizon, path: Path) -> np.ndarray:
    """At each node. Where a constraint binds, its multiplier joins ∂H/∂u, and no test is made."""
    if not horizon.problem.constraints:
        return np.ones(len(path.t), bool)
    values = horizon.constraints(path.t, path.x, path.u)
    return (values > _BINDING * np.abs(values).max(axis=1, keepdims=True)).all(axis=0)
