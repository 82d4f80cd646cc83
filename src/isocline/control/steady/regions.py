"""A steady problem and a level -> the sets of feasible steady states whose gain is above it."""

from collections.abc import Iterator
from dataclasses import dataclass

import sympy as sp

from isocline.control.steady.strata import SteadyProblem, Stratum
from isocline.model.expressions import is_defined


@dataclass(frozen=True)
class Region:
    """The points of a stratum at which the gain is above the level."""

    stratum: Stratum
    gain: sp.Expr
    equations: list[sp.Expr]
    slacks: list[sp.Expr]
    """Each is positive."""
    positive: list[sp.Symbol]


def regions_above(steady: SteadyProblem, level: sp.Rational) -> Iterator[Region]:
    """Together they cover all that is feasible: on each, every limit is active or slack."""
    gain = steady.problem.gain
    for stratum in steady.strata(overdetermined=True):
        equations = steady.equations(stratum)
        excess = stratum.restricted(gain - level)
        inactive = [c for c in steady.limits(stratum.absent) if c not in stratum.active]
        slacks = [excess, *map(stratum.restricted, inactive)]
        if not all(map(is_defined, (*equations, *slacks))):
            continue
        if excess == 0 or any(e.is_negative for e in slacks):
            continue
        varying = [e for e in slacks if not e.is_number]
        yield Region(
            stratum=stratum,
            gain=stratum.restricted(gain),
            equations=equations,
            slacks=varying + steady.room(stratum),
            positive=steady.positive(stratum),
        )
