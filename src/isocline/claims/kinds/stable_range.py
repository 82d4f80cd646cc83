"""The claim that an equilibrium is stable, or reached from the start, throughout a range."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

import numpy as np
import sympy as sp

from isocline.bifurcation.diagram import Bifurcations, Stretch, along_one
from isocline.bifurcation.normal_forms import Bifurcation
from isocline.claims.claim import NUMBER_FIELDS, Claim, Finding, Kind, require
from isocline.claims.digits import TIME_DEPENDENT, names_present
from isocline.claims.kinds.converges import convergence
from isocline.claims.printed import Printed, Reader, in_each_reading
from isocline.claims.varied import described, parameter_of
from isocline.model import Model
from isocline.phrases import Phrase, Row, say
from isocline.standing import Standing
from isocline.steady_states.equilibria import equilibria
from isocline.steady_states.unfolding import Range, Unfolding

Present = tuple[str, ...]
_PLACES = ("1/2", "1/20", "19/20", "1/4", "3/4", "0", "1")
_APART = 1e-4  # of its size; at a value that is off by rounding, a fold's pair is 1e-8 apart


def _stabilities(stretch: Stretch, present: Present) -> list[str]:
    return sorted(e.stability for e in stretch.equilibria.having(present))


def _fails(stretch: Stretch, present: Present) -> bool:
    """Whether at its sample every such equilibrium is certainly unstable."""
    is_unstable = all(word == "unstable" for word in _stabilities(stretch, present))
    return stretch.equilibria.lists_all(present) and is_unstable


def _failure_words(diagram: Bifurcations, stretch: Stretch, present: Present) -> Phrase:
    own, p = _stabilities(stretch, present), sp.Symbol(diagram.parameter)
    what = "no such equilibrium is stable" if own else "there is no such equilibrium"
    if not diagram.complete:
        return say("At {} {}.", sp.Eq(p, stretch.sample), what)
    *_, last = takewhile(
        lambda s: _fails(s, present) and _stabilities(s, present) == own,
        (s for s in diagram.ranges if s.low >= stretch.low),
    )
    ends = (float(f"{value:.7g}") for value in (stretch.low, last.high))
    return say("For {} from {} to {} {}.", p, *ends, what)


def _witness(diagram: Bifurcations, stretch: Stretch) -> dict[str, object]:
    parameters = {sp.Symbol(diagram.parameter): stretch.sample}
    return {"witness": {"parameters": parameters, "command": ["equilibria"]}}


def _has_other(diagram: Bifurcations, point: Bifurcation, present: Present) -> bool:
    """Whether at a bifurcation such an equilibrium is stable, away from the one that changes."""
    place = np.array(list(point.point.values()))
    for e in equilibria(diagram.model, {diagram.parameter: point.value}).having(present):
        own = np.array(list(e.point.values()))
        if e.stability == "stable" and np.abs(own - place).max() > _APART * np.abs(own).max():
            return True
    return False


def _stable(diagram: Bifurcations, present: Present) -> Finding:
    for stretch in diagram.ranges:
        if _fails(stretch, present):
            standing = Standing.EXACT if stretch.equilibria.is_exact else Standing.NUMERICAL
            words = _failure_words(diagram, stretch, present)
            return Finding("wrong", words, data=_witness(diagram, stretch), standing=standing)
    is_seen = all("stable" in _stabilities(s, present) for s in diagram.ranges)
    if not (diagram.complete and is_seen) or diagram._vertical:
        words = ("No value was found at which it fails, but the range is not certified.",)
        return Finding("undecided", words)
    # A branch that ends on the boundary ends its stretch, so only its own points are in doubt.
    own = [b for b in diagram.points if _may_concern(diagram.model, b, present)]
    for point in own:
        if not _has_other(diagram, point, present):
            words = say("It is stable but for {}, where that is not decided.", described(point))
            return Finding("undecided", words)
    standing = Standing.NUMERICAL if own else Standing.EXACT
    words = ("Such an equilibrium is stable throughout, to the printed digits of the ends.",)
    return Finding("correct", words, standing=standing)


def _may_concern(model: Model, point: Bifurcation, present: Present) -> bool:
    signed = {x.name for x in model.positive}
    return signed.intersection(point.present) == signed.intersection(present)


def _reached(diagram: Bifurcations, present: Present, values: Sequence[sp.Rational]) -> Finding:
    """A start on an invariant face may reach an unstable equilibrium, so the runs decide."""
    model, p = diagram.model, sp.Symbol(diagram.parameter)
    failing = [s for s in diagram.ranges if _fails(s, present)]
    for stretch in failing:
        run = convergence(model.at({p: stretch.sample}), present, stretch.equilibria)
        if run.verdict == "wrong":
            at = say(" At {}: {}", sp.Eq(p, stretch.sample), run.summary[-1])
            words = (*_failure_words(diagram, stretch, present), *at)
            return replace(run, summary=words, data=_witness(diagram, stretch))
    doubt = None
    samples = dict.fromkeys([*values, *(s.sample for s in diagram.ranges)])
    for value in samples:
        run = convergence(model.at({p: value}), present)
        run = replace(run, summary=say("At {}: {}", sp.Eq(p, float(value)), run.summary))
        if run.verdict == "wrong":
            return run
        if run.verdict == "undecided":
            doubt = run
    if doubt is not None:
        return doubt
    words = (f"Runs at {len(samples)} values end at such an equilibrium.",)
    if _stable(diagram, present).verdict == "correct":
        words = (*words, " It is stable throughout.")
    elif not diagram.complete:
        return Finding("undecided", (*words, " Between them, the range is not certified."))
    return Finding("correct", words, standing=Standing.NUMERICAL)


def _least_meant(low: Printed, high: Printed) -> tuple[sp.Rational, sp.Rational]:
    """The narrowest range whose ends could be printed so. Rounding moves a number by half a unit,
    and cutting off by up to a whole one, towards zero.
    """
    most = (high.value - low.value) / 10  # with few digits, nothing would be left
    half = sp.Rational(501, 1000)  # a little more, to keep clear of a bifurcation at a tie
    above = low.unit if low.value >= 0 else low.unit * half
    below = high.unit if high.value <= 0 else high.unit * half
    return low.value + min(above, most), high.value - min(below, most)


def _range(claim: Claim, reader: Reader) -> Finding:
    model, p = claim.at_numbers(), parameter_of(claim)
    ends = [reader.number(text) for text in claim.table.texts("printed")]
    require(
        len(ends) == 2 and ends[0].value < ends[1].value,
        claim,
        "printed",
        "printed is not a low and a high end",
        "Write printed = ['0.41', '1'].",
    )
    claim.table.get("present")
    present = names_present(claim)
    assert present is not None
    holds = claim.choice("holds", ("stable", "converges"), "stable")
    read = (Row(float(ends[0].value), sp.Le(p, float(ends[1].value), evaluate=False), "<="),)
    if not model.is_autonomous:
        return Finding("undecided", (TIME_DEPENDENT,), read)
    low, high = _least_meant(*ends)
    diagram = along_one(Unfolding(model, [Range(p, low, high)]))
    if holds == "stable":
        return replace(_stable(diagram, present), read=read)
    values = [low + (high - low) * sp.Rational(place) for place in _PLACES]
    return replace(_reached(diagram, present, values), read=read)


KIND = Kind(in_each_reading(_range), ("parameter", "present", "holds", *NUMBER_FIELDS))
