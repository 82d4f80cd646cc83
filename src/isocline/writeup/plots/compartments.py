"""A model -> the flow diagram of its compartments.

Points are complex numbers, in inches. The boxes are placed first. Then each arrow, and last each
label, takes the clearest of a few positions.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count

import numpy as np
import sympy as sp
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.patches import FancyArrowPatch, FancyBboxPatch
from matplotlib.textpath import text_to_path

from isocline.errors import InputError
from isocline.model import Model
from isocline.symbolic.flows import Flow, flows
from isocline.symbolic.reproduction import guess_infected
from isocline.writeup.plots.figures import WIDTH, Plot, colour, formula, label
from isocline.writeup.plots.placement import placed

MOST_COMPARTMENTS = 16  # more cannot be read on a page
_COLUMN, _ROW = 1.2, 1.3
_FAR = 2.8  # columns: an arrow that spans more goes around the rest
_HEIGHT = 0.4  # of a box, and its least width
_GAP = 0.035  # between an arrow and a box or a label
_STUB = 0.36  # the length of an arrow from or to the outside
_CLEAR = 0.14  # what is further off is not in the way
_POINTS = 9.5  # of a label's letters
_LONGEST = 0.68  # a wider label is given a name
_BENDS = (0.0, *(side * 0.2 * k for k in range(1, 11) for side in (1, -1)))
_DOWN_FIRST = (-1j, 1j, 1, 0.7 - 0.7j, 0.7 + 0.7j, -0.7 - 0.7j, -0.7 + 0.7j, -1)
_LEFT_FIRST = (-1, 1j, -0.7 + 0.7j, -0.7 - 0.7j, -1j, 0.7 + 0.7j, 0.7 - 0.7j, 1)
_ALONG = np.linspace(0, 1, 160)


@dataclass(frozen=True)
class _Rectangle:
    centre: complex
    size: complex

    def distances(self, points: np.ndarray) -> np.ndarray:
        offsets = points - self.centre
        across = np.maximum(np.abs(offsets.real) - self.size.real / 2, 0)
        up = np.maximum(np.abs(offsets.imag) - self.size.imag / 2, 0)
        return np.hypot(across, up)

    def points(self) -> np.ndarray:
        steps = np.linspace(-0.5, 0.5, 7)
        return (
            self.centre + np.add.outer(steps * self.size.real, 1j * steps * self.size.imag).ravel()
        )


def flow_diagram(model: Model) -> Figure:
    """An arrow that leaves a box bears its rate per head; one from outside, its whole rate."""
    states = model.states
    if not 0 < len(states) <= MOST_COMPARTMENTS:
        raise InputError(f"a flow diagram needs from 1 to {MOST_COMPARTMENTS} states")
    every = flows(model)
    boxes = _boxes(states, every)
    every.sort(key=lambda flow: _turn(flow, boxes))
    texts, key = _labels(model, every)
    ink = np.concatenate([box.points() for box in boxes.values()])
    paths = []
    for flow in every:
        paths.append(_clearest_path(flow, every, boxes, ink))
        ink = np.concatenate([ink, paths[-1][::3]])
    spots = []
    for flow, path, text in zip(every, paths, texts):
        spots.append(_clearest_spot(flow, path, _size(text), ink))
        ink = np.concatenate([ink, spots[-1].points()])
    middle, bottom = (ink.real.min() + ink.real.max()) / 2, ink.imag.min()
    for line in key:
        size = _size(line)
        bottom -= _CLEAR + size.imag
        spots.append(_Rectangle(complex(middle, bottom + size.imag / 2), size))
        ink = np.concatenate([ink, spots[-1].points()])

    ax = _canvas(ink)
    infected = guess_infected(model)
    for x, box in boxes.items():
        _draw_box(ax, box, label(x), colour(int(x in infected)))
    for path in paths:
        _draw_arrow(ax, path)
    for spot, text in zip(spots, [*texts, *key]):
        ax.text(spot.centre.real, spot.centre.imag, text, size=_POINTS, ha="center", va="center")
    assert isinstance(ax.figure, Figure)
    return ax.figure


# What is written


def _labels(model: Model, every: Sequence[Flow]) -> tuple[list[str], list[str]]:
    """One for each flow, and the lines of a key to the names in them."""
    taken = {s.name.replace("_", "") for s in (*model.states, *model.parameters, *model.where)}
    unused = (sp.Symbol(f"f_{k}") for k in count(1) if f"f{k}" not in taken)
    named: dict[sp.Symbol, sp.Expr] = {}
    texts = {}
    # The simplest is named first, so that the others may be multiples of it.
    for flow in sorted(every, key=lambda flow: sp.count_ops(_per_head(flow))):
        rate = _per_head(flow)
        if _size(formula(rate, model.states)).real > _LONGEST:
            rate = _through(named, rate, model.states)
        if _size(formula(rate, model.states)).real > _LONGEST:
            name = next(unused)
            named[name], rate = _per_head(flow), name
        texts[flow] = formula(rate, model.states)
    key = [f"{label(name)} = {formula(e, model.states)}" for name, e in named.items()]
    return [texts[flow] for flow in every], key


def _per_head(flow: Flow) -> sp.Expr:
    if flow.source is None:
        return sp.factor_terms(flow.rate)
    terms = [term / flow.source for term in sp.Add.make_args(flow.rate)]
    return sp.factor_terms(sp.Add(*terms))


def _through(
    named: dict[sp.Symbol, sp.Expr], rate: sp.Expr, states: Sequence[sp.Symbol]
) -> sp.Expr:
    """As a multiple of a rate that has a name, if it is one."""
    for name, e in named.items():
        ratio = rate / e
        if e.has(*states) and not ratio.has(*states):
            return ratio * name
    return rate


def _size(text: str) -> complex:
    font = FontProperties(size=_POINTS)
    width, height, _ = text_to_path.get_text_width_height_descent(text, font, ismath=True)
    return complex(width, max(height, _POINTS)) / 72


# Where it goes


def _boxes(states: Sequence[sp.Symbol], every: Sequence[Flow]) -> dict[sp.Symbol, _Rectangle]:
    transfers = [flow for flow in every if None not in (flow.source, flow.target)]
    edges = [(states.index(flow.source), states.index(flow.target)) for flow in transfers]
    width = max(_HEIGHT, *(1.3 * _size(label(x)).real + 0.15 for x in states))
    column = _COLUMN + width - _HEIGHT
    return {
        x: _Rectangle(complex(z.real * column, z.imag * _ROW), complex(width, _HEIGHT))
        for x, z in zip(states, placed(len(states), edges))
    }


def _turn(flow: Flow, boxes: dict[sp.Symbol, _Rectangle]) -> tuple[int, float]:
    """Short transfers choose first, then the arrows from and to the outside, then the long arcs."""
    if flow.source is None:
        return 1, 0
    if flow.target is None:
        return 2, 0
    chord = boxes[flow.target].centre - boxes[flow.source].centre
    if abs(chord.real) > _FAR * _COLUMN:
        return 3, abs(chord)
    return 0, abs(chord)


def _clearest_path(
    flow: Flow, every: Sequence[Flow], boxes: dict[sp.Symbol, _Rectangle], ink: np.ndarray
) -> np.ndarray:
    if flow.source is None:
        paths = [_stub(boxes[flow.target], way)[::-1] for way in _LEFT_FIRST]
    elif flow.target is None:
        paths = [_stub(boxes[flow.source], way) for way in _DOWN_FIRST]
    else:
        has_return = any((f.target, f.source) == (flow.source, flow.target) for f in every)
        paths = [_arc(boxes[flow.source], boxes[flow.target], bend, has_return) for bend in _BENDS]
    own = [box for x, box in boxes.items() if x in (flow.source, flow.target)]
    others = [box for x, box in boxes.items() if x not in (flow.source, flow.target)]

    def cost(rank: int) -> float:
        path = paths[rank]
        if flow.source is None:
            path = 2 * path - path[-1]  # twice as long, to leave room for the label
        if flow.target is None:
            path = 2 * path - path[0]
        # Its ends are bound to be near a box, and near the other arrows there.
        is_inner = np.min([box.distances(path) for box in own], axis=0) > _CLEAR
        nearest = np.abs(np.subtract.outer(path[is_inner][::2], ink)).min(axis=1)
        crowding = np.maximum(1 - nearest / _CLEAR, 0) ** 2
        blocked = sum(box.distances(path).min() < _CLEAR for box in others)
        return float(100 * blocked + 8 * crowding.max() + 20 * crowding.mean() + rank**0.5)

    return paths[min(range(len(paths)), key=cost)]


def _stub(box: _Rectangle, way: complex) -> np.ndarray:
    ray = box.centre + way * _ALONG * (box.size.real + _STUB)
    first = ray[box.distances(ray) > _GAP][0]
    return first + way * _STUB * _ALONG[::4]


def _arc(start: _Rectangle, end: _Rectangle, bend: float, has_return: bool) -> np.ndarray:
    """A cubic that strays by `bend` from the straight line. Two opposite arrows each keep left."""
    chord = end.centre - start.centre
    left = 1j * chord / abs(chord)
    t = _ALONG
    ahead = t**2 * (3 - 2 * t) / 2 + t / 2  # slow at the ends, so that an arc leaves steeply
    path = start.centre + ahead * chord + left * (4 * bend * t * (1 - t) + 0.07 * has_return)
    return path[(start.distances(path) > _GAP) & (end.distances(path) > _GAP)]


def _clearest_spot(flow: Flow, path: np.ndarray, size: complex, ink: np.ndarray) -> _Rectangle:
    """Beyond the free end of a stub, or else beside the arrow, near its middle."""
    anchors = []
    if flow.source is None:
        anchors.append((path[0], path[0] - path[1]))
    if flow.target is None:
        anchors.append((path[-1], path[-1] - path[-2]))
    for share in (0.5, 0.4, 0.6, 0.3, 0.7):
        k = int(share * len(path))
        left = 1j * (path[k + 1] - path[k])
        anchors += [(path[k], way) for way in sorted((left, -left), key=lambda z: -z.imag)]
    spots = []
    for point, direction in anchors:
        way = direction / abs(direction)
        reach = (abs(way.real) * size.real + abs(way.imag) * size.imag) / 2
        spots.append(_Rectangle(point + way * (reach + _GAP), size))
    foreign = ink[~np.isin(ink, path)]

    def cost(rank: int) -> float:
        spot = spots[rank]
        is_struck = spot.distances(path).min() == 0
        return float(max(1 - spot.distances(foreign).min() / _CLEAR, 0) + is_struck + 0.02 * rank)

    return spots[min(range(len(spots)), key=cost)]


# The drawing


def _canvas(ink: np.ndarray) -> Axes:
    """Its units are inches. It is as wide as the other figures, since a page scales all alike."""
    margin = max(_CLEAR, (WIDTH - np.ptp(ink.real)) / 2)
    left, right = ink.real.min() - margin, ink.real.max() + margin
    bottom, top = ink.imag.min() - _CLEAR, ink.imag.max() + _CLEAR
    ax = Plot(figsize=(right - left, top - bottom)).add_axes((0, 0, 1, 1))
    ax.set(xlim=(left, right), ylim=(bottom, top))
    ax.set_axis_off()
    return ax


def _draw_box(ax: Axes, box: _Rectangle, text: str, tint: str) -> None:
    corner = box.centre - box.size / 2
    ax.add_patch(
        FancyBboxPatch(
            (corner.real, corner.imag),
            box.size.real,
            box.size.imag,
            boxstyle="round,pad=0,rounding_size=0.06",
            facecolor=(tint, 0.15),
            edgecolor=tint,
        )
    )
    ax.text(box.centre.real, box.centre.imag, text, size=12, ha="center", va="center")


def _draw_arrow(ax: Axes, path: np.ndarray) -> None:
    shaft = path[np.abs(path - path[-1]) > 0.06]
    ax.plot(shaft.real, shaft.imag, color="0.15", linewidth=0.9)
    neck, tip = shaft[-1], path[-1]
    ax.add_patch(
        FancyArrowPatch(
            (neck.real, neck.imag),
            (tip.real, tip.imag),
            arrowstyle="-|>",
            mutation_scale=9,
            shrinkA=0,
            shrinkB=0,
            color="0.15",
            linewidth=0.9,
        )
    )
