"""A trajectory -> its states over time; or its outputs, if the model has no states."""

from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure

from isocline.simulation.trajectory import Trajectory
from isocline.writeup.plots.figures import COLOURS, Panels, colour, label, legend, panels

_FLATTENING = 15  # a series this many times smaller than another looks flat beside it
_MOST_PANELS = 12  # six rows of two fill a page
_MOST_STACKED = 4  # panels in one column
_SPIKE = 1e4  # a peak so far above the median hides all else on a linear scale
_SHORT_NAME = 8  # characters: six shorter names fit a row of the legend
_DASHES = ("-", "--", ":")

Series = Mapping[str, np.ndarray]


def time_series(run: Trajectory) -> Figure:
    """On one axis, unless the states differ so much in size that some would be flat."""
    series = _series(run)
    if _differ_in_size(series) and len(series) <= _MOST_PANELS:
        grid = _apart(run.t, series)
    else:
        grid = _together(run.t, series)
    end = run.t[-1]
    if end == 0:  # it failed at its first step
        end = 1
    for ax in grid.axes:
        ax.set_xlim(0, end)
    grid.label_x("$t$")
    return grid.figure


def _series(run: Trajectory) -> Series:
    if not run.model.states:
        return run.outputs
    return {x.name: values for x, values in zip(run.model.states, run.y)}


def _differ_in_size(series: Series) -> bool:
    peaks = [np.abs(values).max() for values in series.values()]
    sizes = [peak for peak in peaks if peak > 0]
    return bool(sizes) and max(sizes) > _FLATTENING * min(sizes)


def _together(t: np.ndarray, series: Series) -> Panels:
    grid = panels(1, height=3.8)
    for k, (name, values) in enumerate(series.items()):
        grid.axes[0].plot(t, values, color=colour(k), linestyle=_dash(k), label=label(name))
    if all(len(name) < _SHORT_NAME for name in series):
        legend(grid.figure, columns=6)
    else:
        legend(grid.figure, columns=3)
    return grid


def _apart(t: np.ndarray, series: Series) -> Panels:
    columns = 1 if len(series) <= _MOST_STACKED else 2
    grid = panels(len(series), columns, height=1.6, share_x=True)
    for k, (name, values) in enumerate(series.items()):
        ax = grid.axes[k]
        ax.plot(t, values, color=colour(k), linestyle=_dash(k))
        ax.set_ylabel(label(name))
        is_dying_out = values[-1] == values.min()  # which a log scale would only magnify
        if not is_dying_out and values.min() > 0 and values.max() > _SPIKE * np.median(values):
            ax.set_yscale("log")
    return grid


def _dash(k: int) -> str:
    """The next style each time that the colours run out."""
    return _DASHES[k // len(COLOURS) % len(_DASHES)]
