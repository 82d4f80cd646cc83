"""A sweep -> a map of its regimes over two axes; or along one axis, the states themselves."""

from collections.abc import Sequence

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure

from isocline.algebra.inertia import Stability
from isocline.errors import InputError
from isocline.simulation.status import Status
from isocline.sweeps.driver import Sweep
from isocline.writeup.plots.figures import Panels, label, legend, panels, state_panels

_FEW, _MANY = 10, 20  # the colours of Matplotlib's two qualitative palettes
_SHORT_NAME = 22  # characters: three shorter names fit a row of the legend
_STRIP = 1.03  # of a panel's height: just above it

Colour = tuple[float, float, float, float]


def regime_map(sweep: Sweep) -> Figure:
    axes = sweep._job.axes
    if len(axes) > 2:
        raise InputError(
            "a map has one or two axes", "Vary at most two names, or plot the CSV file yourself."
        )
    colours = _colours(len(sweep.regimes))
    draw = _along_a_line if len(axes) == 1 else _over_a_plane
    grid = draw(sweep, colours)
    if axes[0].is_logarithmic:
        for ax in grid.lowest:
            ax.set_xscale("log")
    grid.label_x(_axis_label(sweep, 0))
    _add_legend(grid, sweep, colours)
    return grid.figure


def _colours(count: int) -> list[Colour]:
    if count <= _FEW:
        return [colormaps["tab10"](k) for k in range(count)]
    return [colormaps["tab20"](k % _MANY) for k in range(count)]


def _axis_label(sweep: Sweep, k: int) -> str:
    symbol = sweep._job.axes[k].symbol
    if symbol in sweep.model.states:
        return label(symbol) + "$(0)$"
    return label(symbol)


def _along_a_line(sweep: Sweep, colours: Sequence[Colour]) -> Panels:
    """The attractors, in the colours of their regimes."""
    points, values, regimes, *columns = sweep.table().values()
    shades = np.array(colours)[sweep._regime_of_each()[points]]
    lists_equilibria = sweep._job.until is None
    if lists_equilibria:
        attracts = columns.pop() == Stability.STABLE.value
    else:
        attracts = ~np.isin(regimes, [Status.UNBOUNDED.value, Status.BLOW_UP.value])
    grid = state_panels(len(columns), height=1.9)
    for ax, x, column in zip(grid.axes, sweep.model.states, columns):
        if lists_equilibria:
            ax.scatter(values[~attracts], column[~attracts], s=1, color="0.75", label="not stable")
        ax.scatter(values[attracts], column[attracts], s=7, color=shades[attracts])
        _draw_strip(ax, values, shades)
        ax.set_ylabel(label(x))
        # The whole range, and zero, stay in view even where nothing attracts.
        ax.update_datalim([(values.min(), 0), (values.max(), 0)])
        ax.autoscale_view()
    return grid


def _draw_strip(ax: Axes, values: np.ndarray, shades: np.ndarray) -> None:
    """It shows a regime that has no attractor to colour."""
    ax.scatter(
        values,
        np.full(len(values), _STRIP),
        s=22,
        marker="s",
        linewidths=0,
        color=shades,
        transform=ax.get_xaxis_transform(),
        clip_on=False,
    )


def _over_a_plane(sweep: Sweep, colours: Sequence[Colour]) -> Panels:
    """Cells for a grid, and dots for a random sample."""
    job = sweep._job
    across, up = job.axes
    regimes = sweep._regime_of_each()
    grid = panels(1, height=5.4)
    (ax,) = grid.axes
    style = {
        "cmap": ListedColormap(colours),
        "vmin": -0.5,  # regime k falls in the middle of colour k
        "vmax": len(colours) - 0.5,
        "rasterized": True,  # or a PDF holds a shape for each of a million points
    }
    if job.samples is None:
        cells = regimes.reshape(len(across.values), len(up.values)).T
        ax.pcolormesh(across.values, up.values, cells, shading="nearest", **style)
    else:
        samples = np.vstack([job.values(k) for k in range(job.batches)])
        ax.scatter(*samples.T, c=regimes, s=6, **style)
    ax.set_ylabel(_axis_label(sweep, 1))
    if up.is_logarithmic:
        ax.set_yscale("log")
    return grid


def _add_legend(grid: Panels, sweep: Sweep, colours: Sequence[Colour]) -> None:
    """Of the commonest regimes, as far as their colours differ."""
    for name, shade in zip(sweep.regimes, colours[:_MANY]):
        # Matplotlib hides a label that opens with an underscore, and reads $ as mathematics.
        text = " " + name.replace("$", r"\$")
        grid.axes[-1].plot([], [], "s", color=shade, label=text)
    if all(len(name) < _SHORT_NAME for name in sweep.regimes):
        legend(grid.figure, columns=3)
    else:
        legend(grid.figure, columns=2)
    if sweep._job.until is None:
        grid.figure.legends[0].set_title("stable equilibria, by the states present")
    else:
        grid.figure.legends[0].set_title("where the run ends")
