"""Bifurcation diagrams, curves in two parameters, and regime maps."""

from collections.abc import Iterator
from contextlib import suppress
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure

from isocline import budget
from isocline.bifurcation.continuation import Curve, Sheet
from isocline.bifurcation.diagram import Bifurcations
from isocline.errors import InputError
from isocline.simulation.trajectory import simulate
from isocline.steady_states.equilibria import equilibria
from isocline.writeup.describe.bifurcation import NAMES
from isocline.writeup.plots.figures import colour, label, legend, panels

if TYPE_CHECKING:
    from isocline.bifurcation.curves import Curves
    from isocline.sweeps.driver import Sweep

_MARKS = {
    "fold": ("s", 1),
    "hopf": ("o", 3),
    "branch": ("^", 4),
    "cusp": ("D", 6),
    "bogdanov-takens": ("*", 6),
}
_CYCLE_SAMPLES, _MAX_PANELS = 70, 6


def _branches(found: Bifurcations) -> Iterator[tuple[str, np.ndarray, np.ndarray]]:
    """Inside a range no equilibrium changes its stability, so each is one plain curve."""
    states = found.model.states
    for stretch in found.ranges:
        for e in stretch.equilibria:
            sheet = Sheet(found._unfolding, dict(e.point), [(stretch.low, stretch.high)])
            path = np.array(
                Curve(sheet.rates).both_ways(
                    sheet.coordinates(dict(e.point), [float(stretch.sample)]), sheet.is_inside, 0.03
                )
            )
            # At a fold the curve turns back along its twin, which is drawn from its own
            # equilibrium.
            middle = int(
                np.abs(path - sheet.coordinates(dict(e.point), [float(stretch.sample)]))
                .sum(axis=1)
                .argmin()
            )
            steps = np.sign(np.diff(path[:, -1]))
            turns = (
                np.flatnonzero(steps != steps[min(middle, len(steps) - 1)])
                if len(steps)
                else np.array([], int)
            )
            known = sheet.known(
                path[
                    turns[turns < middle].max(initial=-1) + 1 : turns[turns >= middle].min(
                        initial=len(path)
                    )
                    + 1
                ].T
            )
            yield (
                e.stability,
                np.clip(known[found._unfolding.parameters[0]], stretch.low, stretch.high),
                np.array([known[x] for x in states]),
            )


def _cycles(found: Bifurcations) -> Iterator[tuple[float, np.ndarray, np.ndarray]]:
    """The extremes of each lasting oscillation that starts near an equilibrium that spirals out."""
    model, low, high = found.model, found.ranges[0].low, found.ranges[-1].high
    for value in np.linspace(low, high, _CYCLE_SAMPLES + 2)[1:-1].tolist():
        stretch = next(s for s in found.ranges if s.low <= value <= s.high)
        if all(
            e.stability == "stable" or not e.eigenvalues or not e.eigenvalues[0].imag
            for e in stretch.equilibria
        ):
            continue
        for e in equilibria(model, {found.parameter: value}, budget=2):
            if e.stability == "unstable" and (leading := e.eigenvalues[0]).imag:
                period = 2 * np.pi / abs(leading.imag)
                until = min(max(150 * period, 30 / leading.real), 3000 * period)
                start = np.array(list(e.point.values()))
                start = (
                    np.where(start == 0, 1e-3, start * 1.02)
                    if not found._unfolding.totals
                    else np.array(
                        [float(v) for v in model.at({found.parameter: value}).start().values()]
                    )
                )
                run = simulate(
                    model,
                    until,
                    {found.parameter: value},
                    initial=start.tolist(),
                    points=2,
                    rtol=1e-7,
                )
                if run.status == "ok":
                    y = simulate(
                        model,
                        40 * period,
                        {found.parameter: value},
                        initial=run.y[:, -1].tolist(),
                        points=4000,
                        rtol=1e-7,
                    ).y
                    early, late = (
                        np.ptp(half, axis=1).max() for half in np.array_split(y, 2, axis=1)
                    )
                    if late > 1e-3 * np.abs(y).max() and abs(late - early) < 0.1 * late:
                        yield value, y.min(axis=1), y.max(axis=1)


def diagram(found: Bifurcations) -> Figure:
    states = found.model.states[:_MAX_PANELS]
    figure, axes = panels(
        len(states), 1 + (len(states) > 3), height=3.4 if len(states) == 1 else 2.1, sharex=True
    )
    cycles: list[Any] = []
    with suppress(budget.OverBudget), budget.limit(40):
        for stability, values, curve in _branches(found):
            style = (
                {"color": colour(0), "linewidth": 2}
                if stability == "stable"
                else {
                    "color": "0.35",
                    "linewidth": 1,
                    "linestyle": "--" if stability == "unstable" else ":",
                }
            )
            for ax, row in zip(axes, curve):
                ax.plot(values, row, label=stability, zorder=2 + (stability == "stable"), **style)
        cycles += _cycles(found)
    for k, (ax, x) in enumerate(zip(axes, states)):
        for value, low, high in cycles:
            ax.plot(
                [value, value],
                [low[k], high[k]],
                ".",
                color=colour(2),
                markersize=4,
                label="extremes of cycles",
            )
        for b in found.points:
            ax.plot(
                b.value,
                b.point[x.name],
                _MARKS[b.kind][0],
                color=colour(_MARKS[b.kind][1]),
                markersize=6,
                label=NAMES.get(b.kind, b.kind),
                zorder=5,
            )
        ax.set(ylabel=label(x), xlim=(found.ranges[0].low, found.ranges[-1].high))
        # A branch that runs off to infinity must not flatten the rest.
        known = [
            *(e.point[x.name] for s in found.ranges for e in s.equilibria),
            *(b.point[x.name] for b in found.points),
            *(c[1 + end][k] for c in cycles for end in (0, 1)),
            0.0,
        ]
        bottom, top = (
            max(ax.get_ylim()[0], 3 * min(known) - 0.1 * max(known)),
            min(ax.get_ylim()[1], 3 * max(known) - 0.1 * min(known)),
        )
        if bottom < top:
            ax.set_ylim(bottom, top)
    for ax in axes[-1 - (len(states) > 3) :]:
        ax.set_xlabel(label(found.parameter))
        ax.tick_params(labelbottom=True)
    legend(figure, 3)
    return figure


def curves(found: "Curves") -> Figure:
    figure, (ax,) = panels(1, height=4.8)
    for curve in found.curves:
        ax.plot(
            *curve.values.T,
            color=colour(_MARKS[curve.kind][1]),
            linestyle={"hopf": "--", "branch": ":"}.get(curve.kind, "-"),
            label=NAMES.get(curve.kind, curve.kind),
        )
    for corner in found.points:
        ax.plot(
            *corner.values.values(),
            _MARKS[corner.kind][0],
            color="black",
            markersize=10 if corner.kind != "cusp" else 5,
            label=NAMES.get(corner.kind, corner.kind),
            clip_on=False,
        )
    for axis, (p, low, high) in zip("xy", found.ranges):
        ax.set(**{f"{axis}label": label(p), f"{axis}lim": (float(low), float(high))})
    legend(figure, 5)
    return figure


def _along_one_axis(found: "Sweep", colours: list[Any]) -> tuple[Figure, list[Any]]:
    table, states = list(found.table().values()), found.model.states[:_MAX_PANELS]
    figure, axes = panels(
        len(states), 1 + (len(states) > 3), height=3.4 if len(states) == 1 else 1.9, sharex=True
    )
    shades = np.array(colours)[found._regime_of_each()[table[0]]]
    is_drawn = (
        table[-1] == "stable"
        if found._job.until is None
        else ~np.isin(table[2], ["unbounded", "blow-up"])
    )
    for ax, x, values in zip(axes, states, table[3:]):
        if found._job.until is None:
            ax.scatter(
                table[1][~is_drawn], values[~is_drawn], s=1, color="0.75", label="not stable"
            )
        ax.scatter(table[1][is_drawn], values[is_drawn], s=7, color=shades[is_drawn])
        ax.scatter(
            table[1],
            np.full(len(shades), 1.03),
            s=22,
            marker="s",
            linewidths=0,
            color=shades,
            transform=ax.get_xaxis_transform(),
            clip_on=False,
        )
        ax.set_ylabel(label(x))
        ax.update_datalim([(table[1].min(), 0), (table[1].max(), 0)])
        ax.autoscale_view()
    return figure, axes[-1 - (len(states) > 3) :]


def regime_map(found: "Sweep") -> Figure:
    """Over the first two axes of the sweep; along one, the states themselves."""
    job = found._job
    colours = [
        colormaps["tab10" if len(found.regimes) <= 10 else "tab20"](k % 20)
        for k in range(len(found.regimes))
    ]
    names = [
        label(axis.symbol) + "$(0)$" * (axis.symbol in found.model.states) for axis in job.axes
    ]
    if len(job.axes) > 2:
        raise InputError(
            "a map has one or two axes", "Vary at most two names, or plot the CSV file yourself."
        )
    if len(job.axes) == 1:
        figure, axes = _along_one_axis(found, colours)
    else:
        figure, axes = panels(1, height=5.4)
        style = {
            "cmap": ListedColormap(colours),
            "vmin": -0.5,
            "vmax": len(colours) - 0.5,
            "rasterized": True,
        }
        if job.samples is None:
            axes[0].pcolormesh(
                *(a.values for a in job.axes),
                found._regime_of_each().reshape([len(a.values) for a in job.axes]).T,
                shading="nearest",
                **style,
            )
        else:
            axes[0].scatter(
                *np.vstack([job.values(k) for k in range(job.batches)]).T,
                c=found._regime_of_each(),
                s=6,
                **style,
            )
        axes[0].set(ylabel=names[1], yscale="log" if job.axes[1].is_logarithmic else "linear")
    for ax in axes:
        ax.set(xlabel=names[0], xscale="log" if job.axes[0].is_logarithmic else "linear")
        ax.tick_params(labelbottom=True)
    for name, shade in list(zip(found.regimes, colours))[:20]:
        axes[-1].plot([], [], "s", color=shade, label=" " + name.replace("$", r"\$"))
    legend(figure, 3 if max(map(len, found.regimes)) < 22 else 2)
    figure.legends[0].set_title(
        "stable equilibria, by the states present" if job.until is None else "where the run ends"
    )
    return figure
