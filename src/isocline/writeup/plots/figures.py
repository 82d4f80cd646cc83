"""What all plots share: colours, labels, a grid of axes, the legend, and a figure's bytes.

Sizes are in inches. No figure goes through pyplot, so none needs a screen.
"""

import io
import math
from collections.abc import Sequence
from dataclasses import dataclass

import sympy as sp
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.mathtext import MathTextParser

from isocline.writeup.math.plain import Plain
from isocline.writeup.math.typeset import Typesetter, name_box

# Okabe and Ito's palette for colour-blind readers, with grey in place of its faint yellow.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#999999")
WIDTH = 6.6  # about a page's text, so that the lettering is printed near its own size
_DPI = 150  # sharp at that width, and light enough to embed in a page
_WARNING = "#bf0000"  # the red of a bad verdict
_MATHTEXT = MathTextParser("path")

_MOST_STATES = 6  # with a panel each; more do not fit a page
_MOST_STACKED = 3  # panels in one column
_LONE_HEIGHT = 3.4  # of a panel that has the figure to itself


class Plot(Figure):
    """Jupyter shows a plain Figure only once pyplot is in use."""

    def _repr_png_(self) -> bytes:
        return encoded(self, "png")


@dataclass(frozen=True)
class Panels:
    figure: Figure
    axes: list[Axes]
    """Row by row."""
    columns: int

    @property
    def lowest(self) -> list[Axes]:
        """The last of each column."""
        return self.axes[-self.columns :]

    def label_x(self, text: str) -> None:
        for ax in self.lowest:
            ax.set_xlabel(text)
            ax.tick_params(labelbottom=True)  # a shared axis hides them above a gap in the grid


def panels(
    count: int, columns: int = 1, *, height: float, width: float = WIDTH, share_x: bool = False
) -> Panels:
    """A figure with `count` axes. `height` is that of one row."""
    rows = math.ceil(count / columns)
    figure = Plot(figsize=(width, height * rows), layout="constrained")
    axes = list(figure.subplots(rows, columns, squeeze=False, sharex=share_x).flat)
    for ax in axes[count:]:
        ax.remove()
    for ax in axes[:count]:
        ax.spines[["top", "right"]].set_visible(False)
    figure.align_ylabels()
    return Panels(figure, axes[:count], columns)


def state_panels(states: int, height: float) -> Panels:
    """One for each of the first few states, along a shared parameter."""
    if states == 1:
        return panels(1, height=_LONE_HEIGHT, share_x=True)
    if states <= _MOST_STACKED:
        return panels(states, height=height, share_x=True)
    return panels(min(states, _MOST_STATES), 2, height=height, share_x=True)


def colour(k: int) -> str:
    return COLOURS[k % len(COLOURS)]


def label(name: object) -> str:
    """A symbol or its name, as mathematics."""
    return f"${name_box(str(name)).tex}$"


def formula(e: sp.Expr, variables: Sequence[sp.Symbol]) -> str:
    """As mathematics; or as plain text, if it needs more of TeX than Matplotlib has."""
    text = f"${Typesetter(variables).box(e).tex}$".replace(r"\frac", r"\dfrac")
    try:
        _MATHTEXT.parse(text)
    except ValueError:
        return Plain(variables).formula(e)
    return text


def legend(figure: Figure, columns: int) -> None:
    """Below the axes, with each label once."""
    handles = {}
    for ax in figure.axes:
        for handle, text in zip(*ax.get_legend_handles_labels()):
            handles[text] = handle
    if handles:
        figure.legend(
            handles.values(),
            handles.keys(),
            loc="outside lower center",
            ncols=min(columns, len(handles)),
            frameon=False,
        )


def warn(figure: Figure, text: str) -> None:
    """In the picture itself, which may be passed on without its report."""
    figure.suptitle(text, color=_WARNING)


def encoded(figure: Figure, kind: str) -> bytes:
    """As a file of this kind, such as png."""
    buffer = io.BytesIO()
    with rc_context({"pdf.fonttype": 42, "ps.fonttype": 42}):  # journals refuse Type 3 fonts
        figure.savefig(buffer, format=kind, dpi=_DPI)
    return buffer.getvalue()
