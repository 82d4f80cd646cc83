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
from isocline.model import Model
from isocline.simulation.trajectory import Trajectory
from isocline.sweeps.driver import Sweep
from isocline.symbolic.reproduction import Reproduction
from isocline.writeup.destinations import PICTURES, Destination, suffix_of
from isocline.writeup.plots.bifurcations import curves, diagram
from isocline.writeup.plots.compartments import flow_diagram
from isocline.writeup.plots.control import horizon
from isocline.writeup.plots.figures import encoded
from isocline.writeup.plots.portrait import phase_portrait
from isocline.writeup.plots.regimes import regime_map
from isocline.writeup.plots.sensitivity import sensitivity_bars
from isocline.writeup.plots.series import time_series
from isocline.writeup.plots.threshold import against_r0

_PLOTS: dict[type[Displayed], Callable[..., Figure]] = {
    Trajectory: time_series,
    Bifurcations: diagram,
    Curves: curves,
    Sweep: regime_map,
    Optimum: horizon,
    Reproduction: sensitivity_bars,
    Model: flow_diagram,
}


def plot(
    result: Displayed,
    path: Destination | None = None,
    *,
    phase: Sequence[object] | None = None,
    against: Reproduction | None = None,
) -> Figure:
    """The Matplotlib figure of a result, saved if a path is given.

    `phase`: two or three states of a trajectory. `against`: R0, for a bifurcation diagram.
    """
    if type(result) not in _PLOTS:
        names = ", ".join(kind.__name__ for kind in _PLOTS)
        raise InputError(
            f"there is no plot of {type(result).__name__}", f"These have one: {names}."
        )
    if not path:
        return _drawn(result, phase, against)
    suffix = suffix_of(path, PICTURES)
    figure = _drawn(result, phase, against)
    files.write(Path(path), encoded(figure, suffix.removeprefix(".")))
    return figure


def _drawn(
    result: Displayed, phase: Sequence[object] | None, against: Reproduction | None
) -> Figure:
    if against is not None:
        if phase or not (isinstance(result, Bifurcations) and isinstance(against, Reproduction)):
            raise InputError(
                "only the bifurcations along one parameter are drawn against R0",
                "Write plot(bifurcations(model, ...), against=r0(model)).",
            )
        return against_r0(result, against)
    if not phase:
        return _PLOTS[type(result)](result)
    if not isinstance(result, Trajectory):
        raise InputError("only a trajectory has a phase portrait", "Leave out phase=.")
    return phase_portrait(result, phase)
