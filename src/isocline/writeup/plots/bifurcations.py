"""Bifurcations -> a diagram along one parameter, or their curves in the plane of two."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import sympy as sp
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from isocline.algebra.inertia import Stability
from isocline.bifurcation.curves import Curves
from isocline.bifurcation.diagram import Bifurcations
from isocline.bifurcation.normal_forms import Kind
from isocline.bifurcation.tracing import Tracing, traced
from isocline.writeup.analysis import ran_out
from isocline.writeup.plots.figures import colour, label, legend, panels, state_panels, warn
from isocline.writeup.spellings import NAMES

_BEYOND = 3  # times the largest listed value: there a branch that runs to infinity is cut off
_MARGIN = 0.1  # of that value, on the other side of zero


@dataclass(frozen=True)
class _Look:
    """Of a kind of bifurcation: as a point in a diagram, and as a curve in a plane."""

    marker: str
    colour: str
    dash: str


_LOOKS: dict[str, _Look] = {
    Kind.FOLD: _Look("s", colour(6), "-"),
    Kind.HOPF: _Look("o", colour(3), "--"),
    Kind.BRANCH: _Look("^", colour(4), ":"),
}
_CORNERS = {
    "cusp": {"marker": "D", "markersize": 5},
    "bogdanov-takens": {"marker": "*", "markersize": 10},
}
_NEITHER = {"color": "0.35", "linewidth": 1, "linestyle": ":", "zorder": 2}
_BRANCHES: dict[str, dict[str, object]] = {
    Stability.STABLE: {"color": colour(0), "linewidth": 2, "zorder": 3},
    Stability.UNSTABLE: {"color": colour(1), "linewidth": 1.5, "linestyle": "--", "zorder": 2},
    Stability.NONHYPERBOLIC: _NEITHER,
    Stability.UNDECIDED: _NEITHER,
}


def diagram(bifurcations: Bifurcations) -> Figure:
    """A panel for each state: the equilibria, the extremes of cycles, and the points."""
    states = bifurcations.model.states
    tracing = traced(bifurcations)
    grid = state_panels(len(states), height=2.1)
    for k, (ax, x) in enumerate(zip(grid.axes, states)):
        for branch in tracing.branches:
            draw_branch(ax, branch.values, branch.states[k], branch.stability)
        for cycle in tracing.cycles:
            draw_cycle(ax, cycle.value, cycle.lowest[k], cycle.highest[k])
        for point in bifurcations.points:
            draw_point(ax, point.value, point.point[x.name], point.kind)
        ax.set(ylabel=label(x), xlim=(bifurcations.ranges[0].low, bifurcations.ranges[-1].high))
        levels = _listed_values(bifurcations, x)
        for cycle in tracing.cycles:
            levels += [cycle.lowest[k], cycle.highest[k]]
        _keep_near(ax, levels)
    grid.label_x(label(bifurcations.parameter))
    legend(grid.figure, columns=3)
    warn_of_gaps(grid.figure, bifurcations, tracing)
    return grid.figure


def warn_of_gaps(figure: Figure, bifurcations: Bifurcations, tracing: Tracing) -> None:
    if tracing.is_cut_short or any(ran_out(s.equilibria) for s in bifurcations.ranges):
        warn(figure, "Out of time: branches or cycles may be missing")


def draw_branch(ax: Axes, across: np.ndarray, up: np.ndarray, stability: str) -> None:
    ax.plot(across, up, label=stability, **_BRANCHES[stability])


def draw_cycle(ax: Axes, across: float, lowest: float, highest: float) -> None:
    ax.plot(
        [across, across],
        [lowest, highest],
        ".",
        color=colour(2),
        markersize=4,
        label="extremes of cycles",
    )


def draw_point(ax: Axes, across: float, up: float, kind: str) -> None:
    look = _LOOKS[kind]
    ax.plot(across, up, look.marker, color=look.colour, markersize=6, label=_name(kind), zorder=5)


def _listed_values(bifurcations: Bifurcations, x: sp.Symbol) -> list[float]:
    """Of one state, at the bifurcation points and at the samples between them."""
    values = [point.point[x.name] for point in bifurcations.points]
    for stretch in bifurcations.ranges:
        values += [equilibrium.point[x.name] for equilibrium in stretch.equilibria]
    return values


def _keep_near(ax: Axes, levels: Sequence[float]) -> None:
    """A branch that runs off to infinity must not flatten the rest."""
    least, most = min([*levels, 0.0]), max([*levels, 0.0])
    bottom, top = ax.get_ylim()
    bottom = max(bottom, _BEYOND * least - _MARGIN * most)
    top = min(top, _BEYOND * most - _MARGIN * least)
    if bottom < top:
        ax.set_ylim(bottom, top)


def curves(plane: Curves) -> Figure:
    """With the points of codimension two in black."""
    grid = panels(1, height=4.8)
    (ax,) = grid.axes
    for curve in plane.curves:
        look = _LOOKS[curve.kind]
        ax.plot(*curve.values.T, color=look.colour, linestyle=look.dash, label=_name(curve.kind))
    for corner in plane.points:
        ax.plot(
            *corner.values.values(),
            color="black",
            linestyle="none",
            label=_name(corner.kind),
            clip_on=False,
            **_CORNERS[corner.kind],
        )
    across, up = plane.ranges
    ax.set(xlabel=label(across.parameter), xlim=(float(across.low), float(across.high)))
    ax.set(ylabel=label(up.parameter), ylim=(float(up.low), float(up.high)))
    legend(grid.figure, columns=5)
    return grid.figure


def _name(kind: str) -> str:
    return NAMES.get(kind, kind)
