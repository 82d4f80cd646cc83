"""The claim that an equilibrium is stable, or reached from the start, throughout a range.

The range is cut at its bifurcations into stretches. On each, the equilibria keep their number and
their stability, so one sample speaks for it.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import sympy as sp

from isocline.algebra.inertia import Stability
from isocline.bifurcation.diagram import Bifurcations, Stretch, along_one
from isocline.bifurcation.normal_forms import Bifurcation
from isocline.claims.claim import Claim
from isocline.claims.facts.dynamics import (
    NotStableAt,
    NotStableBetween,
    OnRange,
    RunAt,
    RunsArrive,
    StableButFor,
)
from isocline.claims.facts.numbers import OnNumbers
from isocline.claims.finding import Finding, Verdict, Witness, correct, undecided, wrong
from isocline.claims.kind import NUMBER_KEYS
from isocline.claims.numbers.equilibria import standing_of_list
from isocline.claims.numbers.printed import Printed
from isocline.claims.numbers.readings import Reader, kind_with_numbers
from isocline.claims.numbers.runs import convergence
from isocline.display import Fact, Word
from isocline.phrases import Row
from isocline.standing import Standing
from isocline.steady_states.equilibria import equilibria
from isocline.steady_states.unfolding import Range, Unfolding

# Where in the range runs are made. The ends come last, since runs near a bifurcation are slow.
_PLACES = [sp.Rational(place) for place in ("1/2", "1/20", "19/20", "1/4", "3/4", "0", "1")]
_APART = 1e-4  # of its size; at a value that is off by rounding, a fold's pair is 1e-8 apart
_HALF = sp.Rational(501, 1000)  # a little more, to keep clear of a bifurcation at a tie
_MOST_EXCUSED = sp.Rational(1, 10)  # of the range; with few digits, nothing else would be left


class _Holds(Word):
    STABLE = "stable"
    CONVERGES = "converges"


@dataclass(frozen=True)
class _Branches:
    """The equilibria with certain states present, along a parameter."""

    diagram: Bifurcations
    present: tuple[str, ...]

    @property
    def parameter(self) -> sp.Symbol:
        return sp.Symbol(self.diagram.parameter)

    def stabilities(self, stretch: Stretch) -> list[str]:
        return sorted(e.stability for e in stretch.equilibria.having(self.present))

    def fails(self, stretch: Stretch) -> bool:
        """Whether at its sample every such equilibrium is certainly unstable."""
        if not stretch.equilibria.lists_all(self.present):
            return False
        return all(stability == Stability.UNSTABLE for stability in self.stabilities(stretch))

    def failure(self, stretch: Stretch) -> Fact:
        """How far it fails in the same way, from this stretch on."""
        stabilities = self.stabilities(stretch)
        if not self.diagram.complete:
            return NotStableAt(self.parameter, stretch.sample, exists=bool(stabilities))
        high = stretch.high
        for later in self.diagram.ranges:
            if later.low < stretch.low:
                continue
            if not self.fails(later) or self.stabilities(later) != stabilities:
                break
            high = later.high
        return NotStableBetween(self.parameter, stretch.low, high, exists=bool(stabilities))

    def witness(self, stretch: Stretch) -> Witness:
        return Witness(parameters={self.parameter: stretch.sample}, command=["equilibria"])

    def own_points(self) -> list[Bifurcation]:
        """Those on the same face. A real state may pass through zero, so it does not count."""
        signed = {x.name for x in self.diagram.model.positive}
        face = signed.intersection(self.present)
        return [b for b in self.diagram.points if signed.intersection(b.present) == face]

    def has_other_stable(self, point: Bifurcation) -> bool:
        """Whether at a bifurcation one of them is stable, away from the one that changes."""
        place = np.array(list(point.point.values()))
        known = equilibria(self.diagram.model, {self.diagram.parameter: point.value})
        for e in known.having(self.present):
            own = np.array(list(e.point.values()))
            is_apart = np.abs(own - place).max() > _APART * np.abs(own).max()
            if e.stability == Stability.STABLE and is_apart:
                return True
        return False


@kind_with_numbers("range", "parameter", "present", "holds", *NUMBER_KEYS)
def _range(claim: Claim, reader: Reader) -> Finding:
    model, p = claim.at_numbers(), claim.parameter("parameter")
    ends = [reader.number(text) for text in claim.table.texts("printed")]
    if len(ends) != 2 or ends[0].value >= ends[1].value:
        cause = "printed is not a low and a high end"
        raise claim.table.error("printed", cause, "Write printed = ['0.41', '1'].")
    present = tuple(x.name for x in claim.require_present())
    holds = claim.choice("holds", _Holds, _Holds.STABLE)
    read = (Row(float(ends[0].value), sp.Le(p, float(ends[1].value), evaluate=False), "<="),)
    if not model.is_autonomous:
        return undecided(OnNumbers.TIME_DEPENDENT, read=read)

    low, high = _least_meant(*ends)
    branches = _Branches(along_one(Unfolding(model, [Range(p, low, high)])), present)
    if holds is _Holds.STABLE:
        return replace(_stable(branches), read=read)
    values = [low + (high - low) * place for place in _PLACES]
    return replace(_reached(branches, values), read=read)


def _least_meant(low: Printed, high: Printed) -> tuple[sp.Rational, sp.Rational]:
    """The narrowest range whose ends could be printed so.

    Rounding moves a number by half a unit, and cutting off by up to a whole one, towards zero.
    """
    above, below = low.unit, high.unit
    if low.value < 0:
        above *= _HALF
    if high.value > 0:
        below *= _HALF
    most = _MOST_EXCUSED * (high.value - low.value)
    return low.value + min(above, most), high.value - min(below, most)


def _stable(branches: _Branches) -> Finding:
    diagram = branches.diagram
    for stretch in diagram.ranges:
        if branches.fails(stretch):
            finding = wrong(standing_of_list(stretch.equilibria), branches.failure(stretch))
            return replace(finding, witness=branches.witness(stretch))
    is_seen = all(Stability.STABLE in branches.stabilities(s) for s in diagram.ranges)
    if not (diagram.complete and is_seen) or diagram._vertical:
        return undecided(OnRange.NOT_CERTIFIED)
    # A branch that ends on the boundary ends its stretch, so only its own points are in doubt.
    points = branches.own_points()
    for point in points:
        if not branches.has_other_stable(point):
            return undecided(StableButFor(point))
    if points:
        return correct(Standing.NUMERICAL, OnRange.STABLE)
    return correct(Standing.EXACT, OnRange.STABLE)


def _reached(branches: _Branches, values: Sequence[sp.Rational]) -> Finding:
    """A start on an invariant face may reach an unstable equilibrium, so the runs decide."""
    refuted = _missed_where_unstable(branches)
    if refuted is not None:
        return refuted
    diagram, p = branches.diagram, branches.parameter
    samples = dict.fromkeys([*values, *(stretch.sample for stretch in diagram.ranges)])
    doubt = None
    for value in samples:
        run = convergence(diagram.model.at({p: value}), branches.present)
        run = replace(run, summary=(RunAt(p, float(value), run.summary),))
        if run.verdict is Verdict.WRONG:
            return run
        if run.verdict is Verdict.UNDECIDED:
            doubt = run
    if doubt is not None:
        return doubt

    runs = RunsArrive(len(samples))
    if _stable(branches).verdict is Verdict.CORRECT:
        return correct(Standing.NUMERICAL, runs, OnRange.ALSO_STABLE)
    if not diagram.complete:
        return undecided(runs, OnRange.NOT_CERTIFIED_BETWEEN_RUNS)
    return correct(Standing.NUMERICAL, runs)


def _missed_where_unstable(branches: _Branches) -> Finding | None:
    """These runs come first, since their failure has a reason that the reader can be told."""
    model, p = branches.diagram.model, branches.parameter
    for stretch in filter(branches.fails, branches.diagram.ranges):
        run = convergence(model.at({p: stretch.sample}), branches.present, stretch.equilibria)
        if run.verdict is Verdict.WRONG:
            summary = (branches.failure(stretch), RunAt(p, stretch.sample, run.summary[-1:]))
            return replace(run, summary=summary, witness=branches.witness(stretch))
    return None
