"""`bifurcations`: the points in a range at which equilibria change, and the ranges between them."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np
import sympy as sp
from flint import fmpq

from isocline.algebra.ring import to_rational
from isocline.algebra.roots import simplest_between
from isocline.algebra.values import compared
from isocline.bifurcation.continuation import continued
from isocline.bifurcation.critical import Critical, critical_points
from isocline.bifurcation.normal_forms import Bifurcation
from isocline.budget import RAISE_IT, OverBudget, limit, progress, share
from isocline.display import Displayed
from isocline.errors import InputError
from isocline.model import Model
from isocline.model.declaration import Values
from isocline.steady_states.equilibria import equilibria
from isocline.steady_states.exact import present_names
from isocline.steady_states.results import Equilibria
from isocline.steady_states.unfolding import Unfolding, ranges_of

if TYPE_CHECKING:
    from isocline.bifurcation.curves import Curves

_SEEDS = 8
_SECONDS = 120.0


@dataclass(frozen=True)
class Stretch:
    """A range with no bifurcation inside, and the equilibria at one value in it."""

    low: float
    high: float
    sample: sp.Rational
    equilibria: Equilibria

    @property
    def signature(self) -> list[tuple[tuple[str, ...], str]]:
        return sorted((e.present, e.stability) for e in self.equilibria)


@dataclass(frozen=True)
class Bifurcations(Displayed):
    model: Model
    parameter: str
    points: tuple[Bifurcation, ...]
    ranges: tuple[Stretch, ...]
    complete: bool
    notes: tuple[str, ...]
    _unfolding: Unfolding = field(repr=False)
    _vertical: tuple[float, ...] = field(default=(), repr=False)
    """The values at which a whole curve of equilibria exists."""


def _between(low: float, high: float) -> sp.Rational:
    return to_rational(
        simplest_between(
            *(fmpq(*(low + s * (high - low)).as_integer_ratio()) for s in (0.35, 0.65))
        )
    )


def _stretch(unfolding: Unfolding, low: float, high: float) -> Stretch:
    sample = _between(low, high)
    with share(0.2):
        return Stretch(
            low, high, sample, equilibria(unfolding.model, {unfolding.parameters[0]: sample})
        )


def _cuts(unfolding: Unfolding, values: Sequence[float]) -> list[float]:
    _, low, high = unfolding.ranges[0]
    cuts = [float(low)]
    for value in sorted(v for v in values if low < v < high):
        if not any(math.isclose(value, end, rel_tol=1e-13) for end in (cuts[-1], high)):
            cuts.append(value)
    return [*cuts, float(high)]


def _is_same(a: Bifurcation, b: Bifurcation, tolerance: float, width: float) -> bool:
    """`tolerance` is the relative error of the values. At a fold the states have its root."""
    if (a.kind == "hopf") != (b.kind == "hopf"):
        return False
    if a._value is not None and b._value is not None:
        return not compared(a._value, b._value) and a.point == b.point
    first, second = (np.array(list(c.point.values())) for c in (a, b))
    # At the origin the states have no size of their own, and only rounding parts them.
    size = np.abs(first).max() + 1e-9
    is_near = np.abs(first - second).max() <= tolerance**0.5 * size
    close = math.isclose(a.value, b.value, rel_tol=tolerance, abs_tol=tolerance**2 * width)
    return bool(is_near and close)


def _distinct(
    unfolding: Unfolding, points: Sequence[Bifurcation], tolerance: float
) -> list[Bifurcation]:
    _, low, high = unfolding.ranges[0]
    kept: list[Bifurcation] = []
    for point in sorted(points, key=lambda b: (b.standing != "exact", b.kind != "branch")):
        if not any(_is_same(point, known, tolerance, float(high - low)) for known in kept):
            kept.append(point)
    return sorted(kept, key=lambda b: b.value)


def _by_continuation(
    unfolding: Unfolding, only: Sequence[tuple[int, ...]] | None
) -> list[Bifurcation]:
    """From the equilibria at evenly spaced values; and again from between the points that those
    gave.
    """
    low, high = map(float, unfolding.ranges[0][1:])
    points: list[Bifurcation] = []
    with suppress(OverBudget):
        for rerun in (False, True):
            cuts = _cuts(
                unfolding,
                [b.value for b in points] if rerun else np.linspace(low, high, _SEEDS + 1).tolist(),
            )
            for done, (a, b) in enumerate(pairwise(cuts)):
                progress("continuation", done, len(cuts) - 1)
                stretch = _stretch(unfolding, a, b)
                window = (max(low, a - 0.1 * (b - a)), min(high, b + 0.1 * (b - a)))
                for e in stretch.equilibria:
                    absent = tuple(
                        k
                        for k, x in enumerate(unfolding.model.states)
                        if x in unfolding.positive and e.point[x.name] == 0
                    )
                    if only is None or absent in only:
                        points += continued(unfolding, dict(e.point), float(stretch.sample), window)
            points = _distinct(unfolding, points, 1e-7)
    return _distinct(unfolding, points, 1e-7)


def _stretches(
    unfolding: Unfolding, points: Sequence[Bifurcation], breaks: Sequence[float]
) -> list[Stretch]:
    values, stretches = [b.value for b in points], []
    for low, high in pairwise(_cuts(unfolding, [*values, *breaks])):
        stretches.append(_stretch(unfolding, low, high))
        is_plain = not any(math.isclose(low, value, rel_tol=1e-12) for value in values)
        if stretches[1:] and is_plain and stretches[-1].signature == stretches[-2].signature:
            wider = max(stretches[-2:], key=lambda s: s.high - s.low)
            stretches[-2:] = [Stretch(stretches[-2].low, high, wider.sample, wider.equilibria)]
    return stretches


def along_one(unfolding: Unfolding) -> Bifurcations:
    model, is_rational = unfolding.model, unfolding.is_rational
    exact, notes, only = Critical(), [], None
    if is_rational:
        try:
            with share(0.8):
                exact = critical_points(unfolding)
            only = exact.unfinished
        except OverBudget:
            pass
        if only != []:
            where = (
                " with "
                f"{'; '.join(present_names(model.states, absent) for absent in only[:5])} "
                "present"
                if only
                else ""
            )
            notes.append(
                f"The algebra{where} was over its budget, so those branches were followed by "
                f"continuation, in floating point, which can miss points. {RAISE_IT}"
            )
    else:
        notes.append(
            "The model or one of its constants is not rational, so its branches were followed by "
            "continuation, in floating point, which can miss points."
        )
    points = _distinct(unfolding, exact.points, 1e-15)
    if only != []:
        with share(0.8):
            points = _distinct(unfolding, [*points, *_by_continuation(unfolding, only)], 1e-8)
    stretches = _stretches(unfolding, points, exact.breaks)
    notes += dict.fromkeys(exact.notes)
    if not all(s.equilibria.complete for s in stretches) and is_rational:
        notes.append("In some ranges the list of equilibria is incomplete.")
    complete = not notes
    for absent, value in sorted(exact.vertical):
        notes.append(
            f"At {value:.10g} there is a whole curve of equilibria with "
            f"{present_names(model.states, absent)} present."
        )
    if any(b.standing == "exact" and b.kind != "fold" for b in points):
        notes.append(
            "Floating point, at 60 digits, gives the directions, the frequencies, the rates of "
            "crossing and the Lyapunov coefficients with their criticality."
        )
    return Bifurcations(
        model,
        unfolding.parameters[0].name,
        tuple(points),
        tuple(stretches),
        complete,
        tuple(notes),
        unfolding,
        tuple(value for _, value in exact.vertical),
    )


def bifurcations(
    model: Model,
    vary: Mapping[Any, Sequence[Any]],
    values: Values | None = None,
    *,
    initial: Values | None = None,
    scenario: str | None = None,
    budget: float | None = None,
) -> Bifurcations | Curves:
    """vary={"K": (1, 10)} gives the points along K; two parameters give the curves
    in their plane.
    """
    model = model.at(values, initial, scenario)
    ranges = ranges_of(model, vary)
    if len(ranges) not in (1, 2):
        raise InputError("one or two parameters can be varied", "Write --vary K=1:10.")
    with limit(budget or _SECONDS):
        if len(ranges) == 1:
            return along_one(Unfolding(model, ranges))
        from isocline.bifurcation.curves import in_a_plane

        return in_a_plane(Unfolding(model, ranges))
