"""R0 -> a bar chart of its normalised sensitivity indices."""

from matplotlib.figure import Figure

from isocline.errors import InputError
from isocline.symbolic.reproduction import Reproduction
from isocline.writeup.plots.figures import colour, label, panels

_ROW, _FRAME = 0.22, 0.8  # inches for a bar, and for the axis below
_ROOM = 0.16  # of the span, for the numbers beside the longest bars


def indices(r0: Reproduction) -> dict[str, float]:
    """Those that have a value, the largest in size first."""
    known = {p: s.value for p, s in (r0.sensitivities or {}).items() if s.value is not None}
    return dict(sorted(known.items(), key=lambda pair: -abs(pair[1])))


def sensitivity_bars(r0: Reproduction) -> Figure:
    values = indices(r0)
    if not values:
        raise InputError("R0 has no sensitivity indices here", "Give every parameter a value.")
    grid = panels(1, height=_FRAME + _ROW * len(values))
    (ax,) = grid.axes
    colours = [colour(1) if value > 0 else colour(0) for value in values.values()]
    bars = ax.barh(range(len(values)), list(values.values()), height=0.7, color=colours)
    numbers = [f"{value:+.3g}".replace("-", "\N{MINUS SIGN}") for value in values.values()]
    ax.bar_label(bars, numbers, padding=3, fontsize=8)
    ax.axvline(0, color="black", linewidth=0.8)
    ax.set_yticks(range(len(values)), [label(p) for p in values])
    ax.set(xlabel=f"sensitivity index of {label(r0.symbol)}", ylim=(len(values) - 0.4, -0.6))
    ax.use_sticky_edges = False
    ax.margins(x=_ROOM)
    ax.spines["left"].set_visible(False)
    ax.tick_params(left=False)
    return grid.figure
