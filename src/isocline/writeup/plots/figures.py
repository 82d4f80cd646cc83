"""What all plots share."""

import io
from typing import Any

from matplotlib.figure import Figure

from isocline.writeup.math.typeset import name_box

COLOURS = (
    "#0072b2",
    "#d55e00",
    "#009e73",
    "#cc79a7",
    "#e69f00",
    "#56b4e9",
    "#000000",
    "#999999",
)  # safe for colour-blind readers


class Plot(Figure):
    """Jupyter shows a plain Figure only once pyplot is in use."""

    def _repr_png_(self) -> bytes:
        return encoded(self, "png")


def colour(k: int) -> str:
    return COLOURS[k % len(COLOURS)]


def label(name: object) -> str:
    return f"${name_box(str(name)).tex}$"


def panels(
    count: int, columns: int = 1, width: float = 6.6, height: float = 3.8, **shared: Any
) -> tuple[Figure, list[Any]]:
    """A figure that needs no screen, with `count` axes; `height` is that of one row."""
    rows = -(-count // columns)
    figure = Plot(figsize=(width, height * rows), layout="constrained")
    axes = list(figure.subplots(rows, columns, squeeze=False, **shared).flat)
    for ax in axes[count:]:
        ax.remove()
    for ax in axes:
        ax.spines[["top", "right"]].set_visible(False)
    return figure, axes[:count]


def legend(figure: Figure, columns: int = 4) -> None:
    """Below the axes, with each label once."""
    entries = {
        text: handle for ax in figure.axes for handle, text in zip(*ax.get_legend_handles_labels())
    }
    if entries:
        figure.legend(
            entries.values(),
            entries,
            loc="outside lower center",
            ncols=min(columns, len(entries)),
            frameon=False,
        )


def encoded(figure: Figure, kind: str) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(buffer, format=kind, dpi=150)
    return buffer.getvalue()
