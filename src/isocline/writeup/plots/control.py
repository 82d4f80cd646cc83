"""An optimum over a horizon -> its controls, states and shadow prices over time."""

from collections.abc import Mapping, Sequence
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from isocline.control.optimum import Optimum
from isocline.errors import InputError
from isocline.writeup.plots.figures import colour, label, panels, warn

_MOST_SWITCHES = 30  # the lines of a control that chatters would black out the picture
_HEADROOM = 1.05  # keeps a control at its upper bound clear of the edge


def horizon(optimum: Optimum) -> Figure:
    """With a grey line wherever a control passes from one arc to the next."""
    t = optimum.t
    if t is None:
        raise InputError(
            "only an optimum over a horizon has a plot", "Ask for `horizon --until T`."
        )
    grid = panels(3, height=2.0, share_x=True)
    controls, states, prices = grid.axes
    # Controls often share a bound, where a solid line would hide the other.
    _draw(controls, "control", t, optimum.controls, ("-", "--"))
    _draw(states, "state", t, optimum.states)
    _draw(prices, "shadow price", t, optimum.adjoints)
    for ax in grid.axes:
        for switch in _switches(optimum)[:_MOST_SWITCHES]:
            ax.axvline(switch, color="0.8", linewidth=0.8, zorder=0)
    bottom, top = controls.get_ylim()
    controls.set_ylim(min(0, bottom), top * _HEADROOM)
    grid.label_x("$t$")
    if not optimum.complete:
        warn(grid.figure, "Not converged")
    return grid.figure


def _draw(
    ax: Axes,
    title: str,
    t: np.ndarray,
    series: Mapping[str, np.ndarray | float],
    dashes: Sequence[str] = ("-",),
) -> None:
    for k, (name, dash) in enumerate(zip(series, cycle(dashes))):
        ax.plot(t, series[name], color=colour(k), linestyle=dash, label=label(name))
    ax.set(ylabel=title, xlim=(0, t[-1]))
    ax.legend(frameon=False, loc="center left", bbox_to_anchor=(1, 0.5))


def _switches(optimum: Optimum) -> list[float]:
    times: set[float] = set()
    for arcs in optimum.arcs.values():
        times.update(arc.start for arc in arcs[1:])
    return sorted(times)
