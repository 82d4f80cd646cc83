"""Whether any steady state does better than a given level.

The critical points do not settle that: the gain may grow without limit, or tend to a bound, as a
state runs off to infinity or to a pole. Here the set on which the gain is higher is shown to be
empty, or one of its points is produced.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np
import sympy as sp
from flint import ctx

from isocline import budget
from isocline.algebra.intervals import Boxes, Interval
from isocline.algebra.points import Point
from isocline.algebra.polynomials import Poly
from isocline.algebra.ring import Ring, is_rational
from isocline.algebra.solve import solve
from isocline.algebra.system import System
from isocline.algebra.values import BITS, Value, compared, coordinates
from isocline.control.steady import Candidate, Search, Stratum
from isocline.errors import InputError
from isocline.model import Model
from isocline.model.expressions import is_defined, substituted
from isocline.steady_states.enclosed import smaller_systems
from isocline.steady_states.equilibria import equilibria

_MAX_BOXES, _MAX_ROUNDS = 40_000, 400  # about a second for each stratum
_PROBES = 6
# Near a maximum, boxes must be as narrow as the margin above it, so that cannot be tiny.
INTERVAL_MARGIN = sp.Rational(1, 10**4)


class Ceiling(Enum):
    HOLDS = auto()
    UNKNOWN = auto()


@dataclass(frozen=True)
class _Region:
    """The points of a stratum at which the gain is above the level."""

    stratum: Stratum
    equations: list[sp.Expr]
    slacks: list[sp.Expr]
    """Each is positive."""
    positive: list[sp.Symbol]


def _regions(search: Search, level: sp.Rational) -> Iterator[_Region]:
    """Together they cover all that is feasible: on each, every constraint is active or slack."""
    problem = search.problem
    for stratum in search.strata(every=True):
        equations = search.equations(stratum)
        limits = [c for c in search.limits(stratum) if c not in stratum.active]
        slacks = [substituted(e, stratum.fixed) for e in (problem.gain - level, *limits)]
        if not all(map(is_defined, (*equations, *slacks))):
            continue
        if any(e.is_negative for e in slacks) or slacks[0] == 0:
            continue
        slacks = [e for e in slacks if not e.is_number]
        for u in stratum.free:
            low, high = problem.bounds[u]
            slacks += [side for side in (u - low, high - u) if is_defined(side)]
        yield _Region(stratum, equations, slacks, search.positive(stratum))


def is_rational_problem(search: Search) -> bool:
    problem = search.problem
    ends = [b for pair in problem.bounds.values() for b in pair if b.is_finite]
    return is_rational([problem.gain, *problem.equations.values(), *problem.constraints, *ends])


def exactly_above(search: Search, level: sp.Rational) -> Candidate | Ceiling:
    """For a rational problem. Each inequality gets a positive unknown for its slack."""
    answer = Ceiling.HOLDS
    for region in _regions(search, level):
        own = region.stratum.unknowns
        names = [sp.Dummy("slack") for _ in region.slacks]
        ring = Ring([*own, *names])
        poles: list[Poly] = []
        gaps = [e - s for e, s in zip(region.slacks, names)]
        polys = [ring.ratio(e, poles=poles).num for e in (*region.equations, *gaps)]
        signed = frozenset(ring.indices([*region.positive, *names]))
        system = System(tuple(polys), ring.indices(ring.symbols), signed).excluding(poles)
        if system is None:
            continue
        for solution in solve(system, len(ring.symbols)):
            point = solution if isinstance(solution, Point) else solution.sample
            if point is not None:
                better = search.candidate(region.stratum, dict(zip(own, coordinates(point))))
                if better is not None and search.counts(better):
                    return better
            answer = Ceiling.UNKNOWN
    return answer


def by_intervals_above(search: Search, level: sp.Rational) -> Candidate | Ceiling:
    answer = Ceiling.HOLDS
    for region in _regions(search, level):
        systems = smaller_systems(region.equations, list(region.stratum.unknowns), {})
        for equations, unknowns, solved in systems:
            centres = _survivors(search, region, equations, unknowns, solved)
            if centres:
                answer = Ceiling.UNKNOWN
            for centre in centres:
                if better := _probed(search, region.stratum, centre, level):
                    return better
    return answer


def _survivors(
    search: Search,
    region: _Region,
    equations: Sequence[sp.Expr],
    unknowns: Sequence[sp.Symbol],
    solved: Mapping[sp.Symbol, sp.Expr],
) -> list[dict[sp.Symbol, float]]:
    """Branch and bound, out to infinity. The controls in the most promising boxes that remain."""
    signs = [solved[s] for s in region.positive if s in solved]
    slacks = [*(e.xreplace(solved) for e in region.slacks), *signs]
    if not all(map(is_defined, slacks)):
        return []
    gain = substituted(search.problem.gain, region.stratum.fixed).xreplace(solved)
    low = np.array([[0.0 if s in region.positive else -np.inf for s in unknowns]])
    high = np.full_like(low, np.inf)
    for done in range(_MAX_ROUNDS):
        budget.spend()
        boxes = Boxes({s: Interval(a, b) for s, a, b in zip(unknowns, low.T, high.T)}, len(low))
        kept = np.ones(len(low), bool)
        for e in equations:
            kept &= (boxes(e).low <= 0) & (boxes(e).high >= 0)
        for e in slacks:
            kept &= boxes(e).high > 0
        kept &= ~boxes.undefined
        if not kept.any():
            return []
        if not unknowns or kept.sum() > _MAX_BOXES or done == _MAX_ROUNDS - 1:
            break
        low, high = _halved(low[kept], high[kept], done % len(unknowns))
    best = np.flatnonzero(kept)[np.argsort(-boxes(gain).low[kept])]
    ranges = {u: boxes(solved.get(u, u)) for u in region.stratum.free}
    return [
        {u: float(_middle(ends.low[k], ends.high[k])) for u, ends in ranges.items()}
        for k in best[:: max(1, len(best) // _PROBES)]
    ]


def _middle(low: np.ndarray, high: np.ndarray) -> np.ndarray:
    """By orders of magnitude where the ends are far apart, since the scale is not known."""
    near, far = np.minimum(np.abs(low), np.abs(high)), np.maximum(np.abs(low), np.abs(high))
    near, far = np.clip(near, 1e-150, 1e150), np.clip(far, 1e-150, 1e150)
    size = np.where(far > 4 * near, np.sqrt(near * far), (near + far) / 2)
    middle = np.where((low < 0) & (high > 0), 0.0, np.where(high > 0, size, -size))
    return np.clip(middle, low, high)


def _halved(low: np.ndarray, high: np.ndarray, k: int) -> tuple[np.ndarray, np.ndarray]:
    middle = _middle(low[:, k], high[:, k])
    is_cut = (low[:, k] < middle) & (middle < high[:, k])
    upper_low, lower_high = low[is_cut], high.copy()
    upper_low[:, k] = lower_high[is_cut, k] = middle[is_cut]
    return np.vstack([low, upper_low]), np.vstack([lower_high, high[is_cut]])


def _probed(
    search: Search, stratum: Stratum, centre: Mapping[sp.Symbol, float], level: sp.Rational
) -> Candidate | None:
    """An equilibrium at these constant controls that is above the level."""
    problem = search.problem
    controls = {u: stratum.fixed[u] for u in problem.controls if u in stratum.fixed}
    free: dict[sp.Symbol, Value] = {u: sp.Rational(f"{c:.8g}") for u, c in centre.items()}
    rates = {x: rate.xreplace({**controls, **free}) for x, rate in problem.equations.items()}
    real = [x for x in problem.states if x not in search.signed]
    with suppress(InputError), budget.share(0.1), ctx.workprec(BITS):
        for e in equilibria(Model("flow", rates, real=real)):
            point = dict(zip(problem.states, e.coordinates))
            zeros = {x: sp.S.Zero for x in search.signed if x.name not in e.present}
            present = tuple(x for x in problem.states if x not in zeros)
            own = Stratum({**zeros, **controls}, present, stratum.free, ())
            better = search.candidate(own, {**point, **free})
            if better and search.counts(better) and compared(better.gain, level) == 1:
                return better
    return None
