"""An optimal control over time."""

from matplotlib.figure import Figure

from isocline.control.optimize import Optimum
from isocline.errors import InputError
from isocline.writeup.plots.figures import colour, label, panels


def horizon(found: Optimum) -> Figure:
    if found.t is None:
        raise InputError(
            "only an optimum over a horizon has a plot", "Ask for `horizon --until T`."
        )
    figure, axes = panels(3, height=2.0, sharex=True)
    for ax, (title, series) in zip(
        axes,
        {"control": found.controls, "state": found.states, "shadow price": found.adjoints}.items(),
    ):
        for k, (name, values) in enumerate(series.items()):
            ax.plot(
                found.t,
                values,
                color=colour(k),
                linestyle=("-", "--")[k % 2 and title == "control"],
                label=label(name),
            )
        ax.set(ylabel=title, xlim=(0, found.t[-1]))
        ax.legend(frameon=False, loc="center left", bbox_to_anchor=(1, 0.5))
        for start in sorted({arc.start for arcs in found.arcs.values() for arc in arcs[1:]})[:30]:
            ax.axvline(start, color="0.8", linewidth=0.8, zorder=0)
    axes[0].set_ylim(min(0, axes[0].get_ylim()[0]), axes[0].get_ylim()[1] * 1.05)
    axes[-1].set_xlabel("$t$")
    if not found.complete:
        figure.suptitle("Not converged", color="#bf0000")
    return figure
