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
from isocline.budget import RAISE_IT, OverBudget, limit, progress, share
from isocline.display import Displayed
from isocline.errors import InputError
from isocline.model import Model
from isocline.model.declaration import Values
from isocline.numeric.continuation import continued
from isocline.numeric.critical import Critical, critical_points
from isocline.numeric.equilibria import equilibria
from isocline.numeric.exact import present_names
from isocline.numeric.rest import Equilibria
from isocline.numeric.unfolding import Bifurcation, Unfolding, ranges_of

if TYPE_CHECKING:
    from isocline.numeric.curves import Curves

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
        cuts += [value] * (
            not any(math.isclose(value, end, rel_tol=1e-13) for end in (cuts[-1], high))
        )
    return [*cuts, float(high)]


def _is_same(a: Bifurcation, b: Bifurcation, tolerance: float) -> bool:
    size = max(map(abs, a.point.values())) + 1e-9
    is_near = np.allclose(
        list(a.point.values()), list(b.point.values()), rtol=0, atol=tolerance**0.5 * size
    )
    return bool(
        is_near
        and math.isclose(a.value, b.value, rel_tol=tolerance, abs_tol=tolerance**2)
        and (a.kind == "hopf") == (b.kind == "hopf")
    )


def _distinct(points: Sequence[Bifurcation], tolerance: float) -> list[Bifurcation]:
    found: list[Bifurcation] = []
    for point in sorted(points, key=lambda b: b.kind != "branch"):
        found += [point] * (not any(_is_same(point, known, tolerance) for known in found))
    return sorted(found, key=lambda b: b.value)


def _by_continuation(
    unfolding: Unfolding, only: Sequence[tuple[int, ...]] | None
) -> list[Bifurcation]:
    """From the equilibria at evenly spaced values; and again from between the points that those
    gave.
    """
    low, high = map(float, unfolding.ranges[0][1:])
    found: list[Bifurcation] = []
    with suppress(OverBudget):
        for rerun in (False, True):
            cuts = _cuts(
                unfolding,
                [b.value for b in found] if rerun else np.linspace(low, high, _SEEDS + 1).tolist(),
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
                        found += continued(unfolding, dict(e.point), float(stretch.sample), window)
            found = _distinct(found, 1e-7)
    return _distinct(found, 1e-7)


def _stretches(
    unfolding: Unfolding, points: Sequence[Bifurcation], breaks: Sequence[float]
) -> list[Stretch]:
    values, found = [b.value for b in points], []
    for low, high in pairwise(_cuts(unfolding, [*values, *breaks])):
        found.append(_stretch(unfolding, low, high))
        is_plain = not any(math.isclose(low, value, rel_tol=1e-12) for value in values)
        if found[1:] and is_plain and found[-1].signature == found[-2].signature:
            wider = max(found[-2:], key=lambda s: s.high - s.low)
            found[-2:] = [Stretch(found[-2].low, high, wider.sample, wider.equilibria)]
    return found


def along_one(unfolding: Unfolding) -> Bifurcations:
    model, ring = unfolding.model, unfolding.field.ring
    is_rational = all(s.is_Symbol for s in ring.symbols) and all(
        total.is_Rational for total in unfolding.totals.values()
    )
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
                f"continuation, which can miss points. {RAISE_IT}"
            )
    else:
        notes.append(
            "The model is not rational, so its branches were followed by continuation, "
            "which can miss points."
        )
    points = _distinct(exact.points, 1e-15)
    if only != []:
        with share(0.8):
            points = _distinct([*points, *_by_continuation(unfolding, only)], 1e-8)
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
    return Bifurcations(
        model,
        unfolding.parameters[0].name,
        tuple(points),
        tuple(stretches),
        complete,
        tuple(notes),
        unfolding,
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
        from isocline.numeric.curves import in_a_plane

        return in_a_plane(Unfolding(model, ranges))
