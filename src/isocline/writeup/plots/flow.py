"""Time series, phase portraits and functional responses."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import sympy as sp
from matplotlib.figure import Figure

from isocline.errors import InputError
from isocline.model import Model
from isocline.model.evaluation import evaluator
from isocline.model.expressions import symbols_in
from isocline.names import find
from isocline.simulation.trajectory import Trajectory
from isocline.steady_states.equilibria import equilibria
from isocline.symbolic.tidy import shapes
from isocline.writeup.plots.figures import Plot, colour, label, legend, panels

_MARKERS = {
    "stable": ("black", "black"),
    "unstable": ("white", "black"),
    "nonhyperbolic": ("0.6", "black"),
}


def time_series(run: Trajectory) -> Figure:
    """On one axis, unless the states differ so much in size that some would be flat."""
    series = dict(zip(run.model.states, run.y)) or run.outputs
    sizes = [size for values in series.values() if (size := np.abs(values).max()) > 0] or [1]
    apart = max(sizes) > 15 * min(sizes) and len(series) <= 12
    columns = 1 + (len(series) > 4)
    figure, axes = panels(len(series), columns, height=1.6, sharex=True) if apart else panels(1)
    for k, (x, values) in enumerate(series.items()):
        ax = axes[k if apart else 0]
        ax.plot(
            run.t,
            values,
            color=colour(k),
            label=None if apart else label(x),
            linestyle=("-", "--", ":")[k // 8 % 3],
        )
        ax.set(ylabel=label(x) if apart else None, xlim=(0, run.t[-1] or 1))
        if apart and values.min() > 0 and values.max() > 1e4 * np.median(values):
            ax.set_yscale("log")
    for ax in axes[-columns:]:
        ax.set_xlabel("$t$")
        ax.tick_params(labelbottom=True)
    legend(figure, 6 if all(len(str(x)) < 8 for x in series) else 3)
    return figure


def _nullclines(ax: Any, model: Model, axes: Sequence[sp.Symbol]) -> None:
    limits = ax.get_xlim(), ax.get_ylim()
    spans = [
        np.linspace(max(low, 1e-4 * high) if x in model.positive else low, high, 300)
        for x, (low, high) in zip(axes, limits)
    ]
    grid = dict(zip(axes, np.meshgrid(*spans)))
    rates = dict(
        zip(model.states, evaluator(model, model.rhs)(0.0, [grid[x] for x in model.states]))
    )
    u, v = (np.nan_to_num(rates[x] / np.ptp(limit)) for x, limit in zip(axes, limits))
    length, sparse = np.hypot(u, v) + 1e-300, np.s_[8::17, 8::17]
    arrows = ((rate / length * np.ptp(limit) / 35)[sparse] for rate, limit in zip((u, v), limits))
    ax.quiver(
        *(g[sparse] for g in grid.values()),
        *arrows,
        color="0.78",
        angles="xy",
        scale_units="xy",
        scale=1,
        width=0.003,
    )
    for k, x in enumerate(axes):
        if np.nanmin(rates[x]) < 0 < np.nanmax(rates[x]):
            ax.contour(
                *grid.values(),
                rates[x],
                [0],
                colors=colour(k + 1),
                linestyles="dashed",
                linewidths=1.3,
            )
            ax.plot([], [], "--", color=colour(k + 1), label=f"{label(x)}$' = 0$")
    ax.set(xlim=limits[0], ylim=limits[1])


def phase_portrait(run: Trajectory, names: Sequence[object]) -> Figure:
    """In two or three states, with the equilibria; for a planar model also the nullclines."""
    model = run.model
    axes = [find(name, model.states, "state") for name in names]
    if len(set(axes)) not in (2, 3) or len(set(axes)) != len(axes):
        raise InputError(
            "a phase portrait needs two or three different states", "Write --phase x,y."
        )
    figure = Plot(figsize=(6.2, 5.2 if axes[2:] else 4.6), layout="constrained")
    ax = figure.add_subplot(projection="3d" if axes[2:] else None)
    path = np.array([run[x] for x in axes])
    ax.plot(*path, color=colour(0), linewidth=1.1, label="trajectory")
    ax.plot(*path[:, :1], "s", color=colour(0), markersize=5, label="start")
    reach = 4 * np.abs(path).max(axis=1) + 1e-9
    for rest in equilibria(model, budget=5):
        place = np.array([[rest.point[x.name]] for x in axes])
        if (np.abs(place[:, 0]) <= reach).all():
            face, edge = _MARKERS.get(rest.stability, ("white", "0.5"))
            ax.plot(
                *place,
                "o",
                markerfacecolor=face,
                color=edge,
                label=rest.stability,
                zorder=4 + (rest.stability == "stable"),
            )
    if len(model.states) == 2 and model.is_autonomous:
        ax.margins(0.08)
        _nullclines(ax, model, axes)
    ax.set(**{f"{axis}label": label(x) for axis, x in zip("xyz", axes)})
    if axes[2:]:
        ax.set_box_aspect(None, zoom=0.9)
    legend(figure, 3)
    return figure


def responses(model: Model) -> list[tuple[sp.Symbol, sp.Symbol, sp.Expr]]:
    """Each prey and predator with the loss of prey per predator, where that is not linear."""
    found = []
    for x, rate in model.equations.items():
        for shape, c in shapes(rate, model.states).items():
            for y in (
                y
                for y in model.states
                if y != x and shape.has(x) and not (shape / y).has(y) and shape.has(y)
            ):
                if (
                    c.could_extract_minus_sign()
                    and (shape / x).has(x)
                    and model.equations[y].has(x)
                    and symbols_in([c * shape]) <= {*model.states, *model.values}
                ):
                    found.append((x, y, -c * shape / y))
    return found


def functional_responses(run: Trajectory) -> Figure:
    """Any other state is held at its final value."""
    model, found = run.model, responses(run.model)[:6]
    figure, axes = panels(
        len(found), min(len(found), 2), width=6.6 if found[1:] else 4.6, height=2.8
    )
    for ax, (x, y, response) in zip(axes, found):
        prey = np.linspace(0, 1.5 * run[x].max() or 1, 300)
        (eaten,) = evaluator(model, [response])(
            0.0, [prey if s == x else run[s][-1] for s in model.states]
        )
        ax.plot(prey, eaten, color=colour(0))
        ax.set(
            xlabel=label(x),
            ylabel=f"loss of {label(x)} per unit of {label(y)}",
            xlim=(0, prey[-1]),
            ylim=(0, None),
        )
    return figure
