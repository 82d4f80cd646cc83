"""`bifurcations`: a model and a range -> the points at which its equilibria change.

Along one parameter, the result also has the equilibria between those points. Two parameters are
handed to `curves`.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import sympy as sp

from isocline.bifurcation.curves import Curves, in_a_plane
from isocline.bifurcation.germ import DIGITS
from isocline.bifurcation.normal_forms import Bifurcation, Kind
from isocline.bifurcation.points import Located, locate
from isocline.bifurcation.remarks import EquilibriaIncomplete, FloatingNormalForms
from isocline.bifurcation.sampling import equilibria_at, pieces, sample_between
from isocline.budget import limit
from isocline.display import Displayed, Fact
from isocline.errors import InputError
from isocline.model import Model
from isocline.model.declaration import Values
from isocline.standing import Standing
from isocline.steady_states.results import Equilibria
from isocline.steady_states.unfolding import Unfolding, ranges_of

_SECONDS = 120.0  # twice the usual budget, since each face is solved with one more unknown
_AT_A_POINT = 1e-12  # relative: a cut may be a break that stands for a point a rounding away


@dataclass(frozen=True)
class Stretch:
    """A range with no bifurcation inside, and the equilibria at one value in it."""

    low: float
    high: float
    sample: sp.Rational
    equilibria: Equilibria

    @property
    def signature(self) -> list[tuple[tuple[str, ...], str]]:
        """The states present in each equilibrium, and its stability."""
        return sorted((e.present, e.stability) for e in self.equilibria)


@dataclass(frozen=True)
class Bifurcations(Displayed):
    model: Model
    parameter: str
    points: tuple[Bifurcation, ...]
    ranges: tuple[Stretch, ...]
    complete: bool
    """Whether it is certain that no point is missing, and no equilibrium of a range."""
    remarks: tuple[Fact, ...]
    _unfolding: Unfolding = field(repr=False)
    _vertical: tuple[float, ...] = field(default=(), repr=False)
    """The values at which a whole curve of equilibria exists."""

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(map(str, self.remarks))


def bifurcations(
    model: Model,
    vary: Values,
    values: Values | None = None,
    *,
    initial: Values | None = None,
    scenario: str | None = None,
    budget: float | None = None,
) -> Bifurcations | Curves:
    """The points along a parameter, as in vary={"K": (1, 10)}; or the curves in a plane of two."""
    model = model.at(values, initial, scenario)
    ranges = ranges_of(model, vary)
    if len(ranges) not in (1, 2):
        raise InputError("one or two parameters can be varied", "Write --vary K=1:10.")
    with limit(budget or _SECONDS):
        unfolding = Unfolding(model, ranges)
        if len(ranges) == 1:
            return along_one(unfolding)
        return in_a_plane(unfolding)


def along_one(unfolding: Unfolding) -> Bifurcations:
    located = locate(unfolding)
    stretches = _stretches(unfolding, located)
    doubts = list(located.doubts)
    if unfolding.is_rational and not all(s.equilibria.complete for s in stretches):
        doubts.append(EquilibriaIncomplete())
    remarks = [*doubts, *located.whole_curves]
    if any(b.standing is Standing.EXACT and b.kind is not Kind.FOLD for b in located.points):
        remarks.append(FloatingNormalForms(DIGITS))
    return Bifurcations(
        model=unfolding.model,
        parameter=unfolding.parameters[0].name,
        points=located.points,
        ranges=tuple(stretches),
        complete=not doubts,
        remarks=tuple(remarks),
        _unfolding=unfolding,
        _vertical=tuple(curve.value for curve in located.whole_curves),
    )


def _stretches(unfolding: Unfolding, located: Located) -> list[Stretch]:
    """The range, cut at each point, and at each break across which the equilibria differ."""
    values = [b.value for b in located.points]
    stretches: list[Stretch] = []
    for low, high in pieces(unfolding.ranges[0], [*values, *located.breaks]):
        sample = sample_between(low, high)
        stretch = Stretch(low, high, sample, equilibria_at(unfolding, sample))
        if stretches and _continues(stretches[-1], stretch, values):
            stretch = _joined(stretches.pop(), stretch)
        stretches.append(stretch)
    return stretches


def _continues(left: Stretch, right: Stretch, points: Sequence[float]) -> bool:
    if any(math.isclose(right.low, value, rel_tol=_AT_A_POINT) for value in points):
        return False
    return left.signature == right.signature


def _joined(left: Stretch, right: Stretch) -> Stretch:
    """It keeps the sample of the wider one, which is the more typical."""
    wider = max(left, right, key=lambda s: s.high - s.low)
    return replace(wider, low=left.low, high=right.high)
