"""Bifurcations and R0 -> the infected total of each equilibrium against R0."""

import numpy as np
import sympy as sp
from matplotlib.figure import Figure

from isocline.bifurcation.diagram import Bifurcations
from isocline.bifurcation.threshold import is_abscissa, r0_along
from isocline.bifurcation.tracing import traced
from isocline.errors import InputError
from isocline.symbolic.reproduction import Reproduction
from isocline.writeup.plots.bifurcations import draw_branch, draw_cycle, draw_point, warn_of_gaps
from isocline.writeup.plots.figures import label, legend, panels

_MOST_TERMS = 5  # in the name of the ordinate


def against_r0(bifurcations: Bifurcations, r0: Reproduction) -> Figure:
    """Stable branches are solid and unstable ones dashed."""
    (along,) = bifurcations._unfolding.ranges
    p, states = along.parameter, bifurcations.model.states
    _require_same_model(bifurcations, r0, p)
    if not is_abscissa(r0, along):
        raise InputError(
            f"R0 does not rise or fall steadily with {p} in this range", "Leave out against=."
        )
    tracing = traced(bifurcations)
    shown = r0.infected
    if tracing.cycles:  # the extremes of a sum are not the sums of the extremes
        shown = shown[-1:]
    rows = [states.index(x) for x in shown]
    grid = panels(1, height=3.9)
    (ax,) = grid.axes

    def abscissa(*values: float) -> np.ndarray:
        return r0_along(r0, p, np.array(values, float))

    for branch in tracing.branches:
        draw_branch(ax, abscissa(*branch.values), branch.states[rows].sum(axis=0), branch.stability)
    for cycle in tracing.cycles:
        draw_cycle(ax, abscissa(cycle.value)[0], cycle.lowest[rows[0]], cycle.highest[rows[0]])
    for point in bifurcations.points:
        total = sum(point.point[x.name] for x in shown)
        draw_point(ax, abscissa(point.value)[0], total, point.kind)
    ends = sorted(abscissa(float(along.low), float(along.high)))
    ax.axvline(1, color="0.85", linewidth=0.8, zorder=0)
    ax.set(xlabel=f"{label(r0.symbol)}, as {label(p)} varies", xlim=ends, ylabel=_total(shown))
    legend(grid.figure, columns=5)
    warn_of_gaps(grid.figure, bifurcations, tracing)
    return grid.figure


def _require_same_model(bifurcations: Bifurcations, r0: Reproduction, p: sp.Symbol) -> None:
    one, other = bifurcations.model, r0.model
    if one.states != other.states or {**one.values, p: 0} != {**other.values, p: 0}:
        raise InputError(
            "this R0 is of another model, or of other values", "Give both the same values."
        )


def _total(infected: tuple[sp.Symbol, ...]) -> str:
    if len(infected) > _MOST_TERMS:
        return "all infected"
    return " + ".join(map(label, infected))
