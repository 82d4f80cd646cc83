"""Whether two formulas are equal on a locus: an exact identity, or a point where they differ."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

import sympy as sp
from flint import arb

from isocline.algebra.points import Point
from isocline.algebra.polynomials import Poly
from isocline.algebra.ring import Ring
from isocline.algebra.solve import solve
from isocline.algebra.system import System
from isocline.model.expressions import symbols_in
from isocline.proofs.samples import BITS, Sample, samples
from isocline.symbolic.invariance import per_capita
from isocline.symbolic.locus import Arithmetic, Chart, Locus

_SAMPLES, _SAMPLES_WITH_ROOTS = 24, 60


@dataclass(frozen=True)
class Equality:
    outcome: str
    """equal; branch, if on some branches only; other root; different; or unknown."""
    witness: Sample | None = None


def points(locus: Locus, about: Sequence[sp.Expr], count: int = _SAMPLES) -> list[Sample]:
    """Feasible points at which the formulas are defined; others, if none is feasible."""
    for feasible in (True, False):
        defined = (
            s
            for s in samples(locus, about, feasible=feasible)
            if all(s.ball(e).is_finite() for e in about)
        )
        if found := list(islice(defined, count)):
            return found
    return []


def differs(x: arb) -> bool:
    return bool(x > 0 or x < 0)


def vanishes(e: sp.Expr, chart: Chart, any_signs: bool = False) -> bool:
    e = sp.expand_log(e, force=True) if e.has(sp.log) else e
    e = e.replace(sp.Abs, lambda u: sp.sqrt(u**2, evaluate=False)) if e.has(sp.Abs) else e
    with suppress(ZeroDivisionError):
        return Arithmetic(chart, [e]).vanishes(e, any_signs)
    return False


def _siblings(locus: Locus, sample: Sample) -> Iterator[Sample]:
    """The real equilibria, feasible or not, that the sample's parameters have on the same face."""
    stars = [value for value in locus.point.values() if value != 0]
    fixed = {s: sample.value(s) for s in sample.balls if s not in stars}
    if not stars or not all(isinstance(value, sp.Rational) for value in fixed.values()):
        return
    equations = [e.xreplace(fixed) for e in locus.equations]
    for x in stars:  # a branch is still that branch where it crosses zero
        equations = [per_capita(e, x) for e in equations]
    ring = Ring(stars, equations)
    poles: list[Poly] = []
    if len(ring.symbols) == len(stars):
        system = System(
            tuple(ring.ratio(e, poles=poles).num for e in equations), ring.indices(stars)
        ).excluding(poles)
        for point in solve(system, len(stars)) if system else ():
            if isinstance(point, Point):
                yield Sample(
                    Chart(sample.chart.positive), fixed, dict(zip(stars, point.enclosure(BITS)))
                )


def compare(printed: sp.Expr, truth: sp.Expr, locus: Locus) -> Equality:
    """Samples can show a difference. Equality takes an identity, with the signs of its roots."""
    difference = sp.Add(printed, -truth, evaluate=False) if printed != truth else sp.S.Zero
    has_roots = any(not p.exp.is_Integer for p in difference.atoms(sp.Pow)) or difference.has(
        sp.Abs
    )
    tried = points(locus, [printed, truth], _SAMPLES_WITH_ROOTS if has_roots else _SAMPLES)
    misses = [sample for sample in tried if differs(sample.ball(difference))]
    if not misses:
        is_exact = all(vanishes(difference, chart) for chart in locus.charts) and (
            bool(tried) or not has_roots
        )
        return Equality("equal" if is_exact else "unknown")
    if has_roots or len(locus.charts) > 1:
        for miss in misses[:8]:
            if not any(
                s.ball(difference).is_finite() and not differs(s.ball(difference))
                for s in _siblings(locus, miss)
            ):
                return Equality("different", miss)
        if len(misses) == len(tried):
            return Equality("other root", misses[0])
        return Equality(
            "branch"
            if any(vanishes(difference, chart, any_signs=True) for chart in locus.charts)
            else "unknown"
        )
    return Equality("different", misses[0])


def witness_values(
    sample: Sample, expressions: Sequence[sp.Expr], locus: Locus
) -> dict[sp.Symbol, object]:
    """With all that it takes to see that the point is an equilibrium."""
    return sample.values(symbols_in([*expressions, *locus.equations]))
