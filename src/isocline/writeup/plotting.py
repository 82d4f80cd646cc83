"""`plot`: a result -> its figure."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from isocline import files
from isocline.bifurcation.curves import Curves
from isocline.bifurcation.diagram import Bifurcations
from isocline.control.optimum import Optimum
from isocline.errors import InputError
from isocline.simulation.trajectory import Trajectory
from isocline.sweeps.driver import Sweep
from isocline.writeup.destinations import PICTURES, Destination, suffix_of
from isocline.writeup.plots import control, flow, ranges
from isocline.writeup.plots.figures import encoded

_PLOTS: dict[type, Callable[[Any], Any]] = {
    Trajectory: flow.time_series,
    Bifurcations: ranges.diagram,
    Curves: ranges.curves,
    Sweep: ranges.regime_map,
    Optimum: control.horizon,
}


def plot(
    result: Any, path: Destination | None = None, *, phase: Sequence[object] | None = None
) -> Any:
    """The Matplotlib figure of a result, saved if a path is given. `phase`: two or three states."""
    if type(result) not in _PLOTS:
        names = ", ".join(kind.__name__ for kind in _PLOTS)
        raise InputError(
            f"there is no plot of {type(result).__name__}", f"These have one: {names}."
        )
    suffix = path and suffix_of(path, PICTURES)
    figure = flow.phase_portrait(result, phase) if phase else _PLOTS[type(result)](result)
    if path and suffix:
        files.write(Path(path), encoded(figure, suffix[1:]))
    return figure
