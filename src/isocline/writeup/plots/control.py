"""An optimum over a horizon -> its controls, and each state with and without them."""

from collections.abc import Mapping
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from isocline.control.optimum import Optimum
from isocline.control.uncontrolled import Uncontrolled, uncontrolled
from isocline.errors import InputError
from isocline.writeup.plots.figures import colour, label, legend, panels, warn

_MOST_SWITCHES = 30  # the lines of a control that chatters would black out the picture
_HEADROOM = 1.05  # keeps a control at its upper bound clear of the edge
_MOST_STACKED = 3  # panels in one column
_MOST_IN_TWO_COLUMNS = 10
_DASHES = ("-", "--", "-.")  # controls often share a bound, where a solid line would hide another


def horizon(optimum: Optimum) -> Figure:
    """The controls, each state, and the shadow prices.

    A grey line marks where a control passes from one arc to the next.
    """
    t = optimum.t
    if t is None:
        raise InputError(
            "only an optimum over a horizon has a plot", "Ask for `horizon --until T`."
        )
    count = len(optimum.states) + 2
    grid = panels(count, _columns(count), height=1.8, share_x=True)
    controls, *states, prices = grid.axes
    idle = uncontrolled(optimum)
    for k, (ax, (x, values)) in enumerate(zip(states, optimum.states.items())):
        ax.plot(t, values, color=colour(0), label="with optimal control")
        if idle is not None:
            ax.plot(idle.run.t, idle.run.y[k], "--", color=colour(1), label=_idle_name(idle))
        ax.set_ylabel(label(x))
    legend(grid.figure, columns=2)  # before the other panels, which have their own
    _draw(controls, "control", t, optimum.controls)
    _draw(prices, "shadow price", t, optimum.adjoints)
    for ax in grid.axes:
        ax.set_xlim(0, t[-1])
        for switch in _switches(optimum)[:_MOST_SWITCHES]:
            ax.axvline(switch, color="0.85", linewidth=0.8, zorder=0)
    bottom, top = controls.get_ylim()
    controls.set_ylim(min(0, bottom), top * _HEADROOM)
    grid.label_x("$t$")
    if not optimum.complete:
        warn(grid.figure, "Not converged")
    return grid.figure


def _columns(count: int) -> int:
    if count <= _MOST_STACKED:
        return 1
    if count <= _MOST_IN_TWO_COLUMNS:
        return 2
    return 3


def _idle_name(idle: Uncontrolled) -> str:
    if all(value == 0 for value in idle.controls.values()):
        return "without control"
    return "with " + ", ".join(f"{label(u)} = {float(c):g}" for u, c in idle.controls.items())


def _draw(ax: Axes, title: str, t: np.ndarray, series: Mapping[str, np.ndarray | float]) -> None:
    # The first two colours stand for the runs with and without control.
    for k, (name, dash) in enumerate(zip(series, cycle(_DASHES)), start=2):
        ax.plot(t, series[name], color=colour(k), linestyle=dash, label=label(name))
    ax.set_ylabel(title)
    ax.legend(frameon=False, fontsize=8, ncols=1 + len(series) // 4)


def _switches(optimum: Optimum) -> list[float]:
    times: set[float] = set()
    for arcs in optimum.arcs.values():
        times.update(arc.start for arc in arcs[1:])
    return sorted(times)
