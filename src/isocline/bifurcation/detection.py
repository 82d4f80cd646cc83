"""One equilibrium -> the bifurcations on the branch through it, in floating point.

They are the zeros of test functions along the continued branch: Kuznetsov, Elements of Applied
Bifurcation Theory, chapter 10. Two zeros within one step hide each other.
"""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from flint import arb

from isocline.bifurcation.continuation import Curve, Sheet
from isocline.bifurcation.normal_forms import Bifurcation, Kind, classified
from isocline.steady_states.unfolding import Unfolding

_CLEARANCE = 1e-5  # of a state's scale: a point nearer to the boundary is left to the smaller face
_NOISE = 1e-7  # in a normal form's coefficient, at a point that is good to some ten digits


def bifurcations_on_branch(
    unfolding: Unfolding, point: Mapping[str, float], value: float, window: tuple[float, float]
) -> Iterator[Bifurcation]:
    """`point` is an equilibrium at this value of the parameter, which keeps to the window."""
    sheet = Sheet(unfolding, point, [window])
    curve = Curve(sheet.rates)
    path = curve.both_ways(sheet.coordinates(point, [value]), sheet.is_inside)

    def zeros(kind: Kind, part: Sequence[int]) -> Iterator[np.ndarray]:
        for u in curve.zeros(path, sheet.test_function(kind, part)):
            if sheet.is_inside(u) and sheet.is_feasible(u, _CLEARANCE):
                yield u

    for part in sheet.blocks:
        for u in zeros(Kind.FOLD, part):
            # A pitchfork's outer branch turns too. That fold is dropped later, as a duplicate.
            if _turns_back(path, u) and not sheet.is_invasion(part):
                yield _classified(sheet, Kind.FOLD, u)
            else:
                yield _classified(sheet, Kind.BRANCH, u)
        if len(part) == 1:
            continue
        for u in zeros(Kind.HOPF, part):
            frequency = sheet.frequency(part, u)
            if frequency is not None:
                yield _classified(sheet, Kind.HOPF, u, frequency)


def _turns_back(path: Sequence[np.ndarray], u: np.ndarray) -> bool:
    """Whether, around u, the path keeps to one side of it in the parameter."""
    nearest = int(np.argmin([np.linalg.norm(u - v) for v in path]))
    offsets = [v[-1] - u[-1] for v in path[max(0, nearest - 1) : nearest + 2]]
    return bool(min(offsets) * max(offsets) >= 0)


def _classified(sheet: Sheet, kind: Kind, u: np.ndarray, frequency: float = 0.0) -> Bifurcation:
    unfolding, known = sheet.unfolding, sheet.known(u)
    balls = [arb(float(known[s])) for s in (*unfolding.model.states, *unfolding.parameters)]
    return classified(unfolding, kind, balls, frequency, _NOISE)
