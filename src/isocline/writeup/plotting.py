"""`plot`: a result -> its Matplotlib figure, and a file of it."""

from collections.abc import Callable, Sequence
from pathlib import Path

from matplotlib.figure import Figure

from isocline import files
from isocline.bifurcation.curves import Curves
from isocline.bifurcation.diagram import Bifurcations
from isocline.control.optimum import Optimum
from isocline.display import Displayed
from isocline.errors import InputError
from isocline.simulation.trajectory import Trajectory
from isocline.sweeps.driver import Sweep
from isocline.writeup.destinations import PICTURES, Destination, suffix_of
from isocline.writeup.plots.bifurcations import curves, diagram
from isocline.writeup.plots.control import horizon
from isocline.writeup.plots.figures import encoded
from isocline.writeup.plots.portrait import phase_portrait
from isocline.writeup.plots.regimes import regime_map
from isocline.writeup.plots.series import time_series

_PLOTS: dict[type[Displayed], Callable[..., Figure]] = {
    Trajectory: time_series,
    Bifurcations: diagram,
    Curves: curves,
    Sweep: regime_map,
    Optimum: horizon,
}


def plot(
    result: Displayed, path: Destination | None = None, *, phase: Sequence[object] | None = None
) -> Figure:
    """The Matplotlib figure of a result, saved if a path is given. `phase`: two or three states."""
    if type(result) not in _PLOTS:
        names = ", ".join(kind.__name__ for kind in _PLOTS)
        raise InputError(
            f"there is no plot of {type(result).__name__}", f"These have one: {names}."
        )
    if not path:
        return _drawn(result, phase)
    suffix = suffix_of(path, PICTURES)
    figure = _drawn(result, phase)
    files.write(Path(path), encoded(figure, suffix.removeprefix(".")))
    return figure


def _drawn(result: Displayed, phase: Sequence[object] | None) -> Figure:
    if not phase:
        return _PLOTS[type(result)](result)
    if not isinstance(result, Trajectory):
        raise InputError("only a trajectory has a phase portrait", "Leave out phase=.")
    return phase_portrait(result, phase)
