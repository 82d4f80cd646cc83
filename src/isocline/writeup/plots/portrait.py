"""A trajectory and two or three of its states -> a phase portrait.

It shows the equilibria nearby, and for a planar model the direction field and the nullclines.
"""

from collections.abc import Sequence

import numpy as np
import sympy as sp
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from isocline.algebra.inertia import Stability
from isocline.errors import InputError
from isocline.model import Model
from isocline.model.evaluation import evaluator
from isocline.names import find
from isocline.simulation.trajectory import Trajectory
from isocline.steady_states.equilibria import equilibria
from isocline.writeup.plots.figures import Plot, colour, label, legend

_SECONDS = 5  # for the equilibria, which only adorn the picture
_REACH = 4  # times the run's extent: an equilibrium farther off would shrink the run to a speck
_ZERO = 1e-9  # so that a run on an axis still reaches an equilibrium that rounding moved off it
_MARGIN = 0.08  # of the window, for the field to be seen all round the run
_GRID = 300  # points each way: about one for every three pixels
_OFF_AXIS = 1e-4  # of the window: an invariant axis is a nullcline that need not be drawn
_ARROWS = np.s_[8::17, 8::17]  # 18 each way, centred in the grid
_ARROWS_ACROSS = 35  # end to end, so that each is half as long as the gap to the next
_TINY = 1e-300  # spares a division by zero where the field vanishes

# Filled for stable and hollow for unstable, as in the textbooks.
_MARKERS: dict[str, dict[str, str | int]] = {
    Stability.STABLE: {"markerfacecolor": "black", "color": "black", "zorder": 5},
    Stability.UNSTABLE: {"markerfacecolor": "white", "color": "black", "zorder": 4},
    Stability.NONHYPERBOLIC: {"markerfacecolor": "0.6", "color": "black", "zorder": 4},
    Stability.UNDECIDED: {"markerfacecolor": "white", "color": "0.5", "zorder": 4},
}


def phase_portrait(run: Trajectory, names: Sequence[object]) -> Figure:
    model = run.model
    shown = [find(name, model.states, "state") for name in names]
    if len(shown) not in (2, 3) or len(set(shown)) != len(shown):
        raise InputError(
            "a phase portrait needs two or three different states", "Write --phase x,y."
        )
    figure, ax = _frame(shown)
    path = np.array([run[x] for x in shown])
    ax.plot(*path, color=colour(0), linewidth=1.1, label="trajectory")
    ax.plot(*path[:, :1], "s", color=colour(0), markersize=5, label="start")
    _draw_equilibria(ax, model, shown, reach=_REACH * np.abs(path).max(axis=1) + _ZERO)
    if len(model.states) == 2 and model.is_autonomous:
        _draw_field(ax, model, shown)
    legend(figure, columns=3)
    return figure


def _frame(shown: Sequence[sp.Symbol]) -> tuple[Figure, Axes]:
    if len(shown) == 2:
        figure = Plot(figsize=(6.2, 4.6), layout="constrained")
        ax = figure.add_subplot()
    else:
        figure = Plot(figsize=(6.2, 5.2), layout="constrained")
        ax = figure.add_subplot(projection="3d")
        ax.set_zlabel(label(shown[2]))
        ax.set_box_aspect(None, zoom=0.9)  # or that label falls off the figure
    ax.set(xlabel=label(shown[0]), ylabel=label(shown[1]))
    return figure, ax


def _draw_equilibria(ax: Axes, model: Model, shown: Sequence[sp.Symbol], reach: np.ndarray) -> None:
    for equilibrium in equilibria(model, budget=_SECONDS):
        place = np.array([equilibrium.point[x.name] for x in shown])
        if (np.abs(place) <= reach).all():
            stability = equilibrium.stability
            ax.plot(*place[:, None], "o", label=stability, **_MARKERS[stability])


def _draw_field(ax: Axes, model: Model, shown: Sequence[sp.Symbol]) -> None:
    """In the window that the run and the equilibria have set."""
    ax.margins(_MARGIN)
    window = [ax.get_xlim(), ax.get_ylim()]
    mesh = np.meshgrid(*(_span(model, x, *ends) for x, ends in zip(shown, window)))
    states = [mesh[shown.index(x)] for x in model.states]
    rates = evaluator(model, [model.equations[x] for x in shown])(0.0, states)
    _draw_arrows(ax, mesh, rates, np.ptp(window, axis=1))
    for k, (x, rate) in enumerate(zip(shown, rates), 1):
        if np.nanmin(rate) < 0 < np.nanmax(rate):
            ax.contour(*mesh, rate, [0], colors=colour(k), linestyles="dashed", linewidths=1.3)
            # A contour has no entry in a legend, so an empty line stands for it.
            ax.plot([], [], "--", color=colour(k), label=f"{label(x)}$' = 0$")
    ax.set(xlim=window[0], ylim=window[1])


def _span(model: Model, x: sp.Symbol, low: float, high: float) -> np.ndarray:
    if x in model.positive:
        low = max(low, _OFF_AXIS * high)
    return np.linspace(low, high, _GRID)


def _draw_arrows(
    ax: Axes, mesh: Sequence[np.ndarray], rates: np.ndarray, sides: np.ndarray
) -> None:
    """All of one length, as a share of the window's sides."""
    width, height = sides
    u = np.nan_to_num(rates[0][_ARROWS] / width)
    v = np.nan_to_num(rates[1][_ARROWS] / height)
    speed = np.hypot(u, v) + _TINY
    ax.quiver(
        mesh[0][_ARROWS],
        mesh[1][_ARROWS],
        u / speed * width / _ARROWS_ACROSS,
        v / speed * height / _ARROWS_ACROSS,
        color="0.78",
        angles="xy",
        scale_units="xy",
        scale=1,
        width=0.003,
    )
