"""Claims along a parameter: a threshold, and a range in which runs are said to end at one
equilibrium.
"""

from dataclasses import replace
from functools import cache
from itertools import takewhile
from typing import NamedTuple

import sympy as sp

from isocline.claims.claim import NUMBER_FIELDS, Claim, Finding, Kind, require
from isocline.claims.kinds.numbers import Printed, convergence, read_number
from isocline.display import Phrase, Row, say
from isocline.model import Model
from isocline.names import find
from isocline.numeric.bifurcations import along_one
from isocline.numeric.equilibria import equilibria
from isocline.numeric.fates import fate
from isocline.numeric.unfolding import Bifurcation, Range, Unfolding

_KINDS = ("bifurcation", "fold", "branch", "hopf", "outcome")
_HALVINGS = 4
_PLACES = ("1/2", "1/20", "19/20", "1/4", "3/4")


def _parameter(claim: Claim) -> sp.Symbol:
    with claim.table.at("parameter"):
        return find(claim.table.text("parameter"), claim.model.parameters, "parameter")


def _listed(points: list[Bifurcation]) -> list[Phrase]:
    return [
        say(
            "a {} at {}",
            {"branch": "branch point", "hopf": "Hopf point"}.get(b.kind, b.kind),
            b.value,
        )
        for b in points
    ]


class _Change(NamedTuple):
    low: sp.Rational
    high: sp.Rational
    words: Phrase


def _change_of_end(model: Model, p: sp.Symbol, printed: Printed) -> _Change | None:
    """Where the run from the model's start changes its end, within one printed digit."""
    if any(x not in model.initial for x in model.states):
        return None

    @cache
    def end(value: sp.Rational) -> tuple[object, str]:
        found = fate(side := model.at({p: value}), equilibria(side))
        return (found.kind, found.equilibrium and found.equilibrium.present), found.words

    low, high = printed.value - printed.unit, printed.value + printed.unit
    low = printed.value / 2 if low <= 0 and p in model.positive else low
    if end(low)[0] == end(high)[0]:
        return None
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        low, high = (middle, high) if end(middle)[0] == end(low)[0] else (low, middle)
    start = sp.Tuple(*model.start().values())
    words = say(
        "At {} the run from {} {}; at {} it {}.",
        float(low),
        start,
        end(low)[1],
        float(high),
        end(high)[1],
    )
    return _Change(low, high, words)


def _threshold(claim: Claim) -> Finding:
    model, p, printed = (
        claim.at_numbers(),
        _parameter(claim),
        read_number(claim, claim.table.text("printed")),
    )
    wanted, read = (
        claim.choice("bifurcation", _KINDS, "bifurcation"),
        (Row(p, float(printed.value)),),
    )
    reach = max(abs(printed.value) / 2, 2 * printed.unit)
    low = (
        max(printed.value - reach, printed.unit / 100)
        if p in model.positive
        else printed.value - reach
    )
    found = along_one(Unfolding(model, [Range(p, low, printed.value + reach)]))
    names = None if claim.present is None else tuple(x.name for x in claim.present)
    points = sorted(
        (b for b in found.points if names in (None, b.present)),
        key=lambda b: abs(b.value - printed.value),
    )
    matches = [
        b
        for b in points
        if printed.matches(b.value) and wanted in ("bifurcation", "outcome", b.kind)
    ]
    change = _change_of_end(model, p, printed) if wanted == "outcome" or not matches else None
    inside = [b for b in points if change and change.low <= b.value <= change.high]
    if change and inside and wanted == "outcome":
        return Finding("correct", (*say("There is {}. ", _listed(inside[:1])), *change.words), read)
    if matches and not change:
        return Finding("correct", say("There is {}.", _listed(matches[:1])), read)
    near = (
        say(" The nearest bifurcation is {}.", _listed(points[:1]))
        if points
        else (" No bifurcation is near.",)
    )
    right = tuple(Row(p, b.value) for b in points if wanted in ("bifurcation", b.kind))[:1]
    if change and not inside:
        words = (
            "It is not a bifurcation: it is where this one start changes basin, and another "
            "start would give another value. ",
            *change.words,
            *near,
        )
        return Finding(
            "correct" if wanted == "outcome" else "wrong" if found.complete else "undecided",
            words,
            read,
            data={"basin": True},
        )
    summary = (
        f"There is no {'bifurcation' if wanted == 'outcome' else wanted} at this value"
        + ", and runs end alike on its two sides" * (wanted == "outcome")
        + ".",
        *near,
    )
    return Finding("wrong" if found.complete or right else "undecided", summary, read, right)


def _range(claim: Claim) -> Finding:
    """The printed ends are rounded, so the range is taken one printed digit short of each."""
    model, p = claim.at_numbers(), _parameter(claim)
    ends = [read_number(claim, text) for text in claim.table.texts("printed")]
    require(
        len(ends) == 2 and ends[0].value < ends[1].value,
        claim,
        "printed",
        "printed is not a low and a high end",
        "Write printed = ['0.41', '1'].",
    )
    claim.table.get("present")
    margins = [min(end.unit, (ends[1].value - ends[0].value) / 10) for end in ends]
    low, high = ends[0].value + margins[0], ends[1].value - margins[1]
    found, names = (
        along_one(Unfolding(model, [Range(p, low, high)])),
        tuple(x.name for x in claim.present or ()),
    )
    read = (Row(float(ends[0].value), sp.Le(p, float(ends[1].value), evaluate=False), "<="),)
    is_run = claim.choice("holds", ("stable", "converges"), "stable") == "converges"
    for stretch in (
        s for s in found.ranges if s.equilibria.complete and (names, "stable") not in s.signature
    ):
        exists = any(present == names for present, _ in stretch.signature)
        own = [pair for pair in stretch.signature if pair[0] == names]
        *_, last = takewhile(
            lambda s, own=own: (
                s.equilibria.complete and [pair for pair in s.signature if pair[0] == names] == own
            ),  # type: ignore[misc]
            found.ranges[found.ranges.index(stretch) :],
        )
        words = say(
            "For {} from {} to {} {}.",
            p,
            float(f"{stretch.low:.7g}"),
            float(f"{last.high:.7g}"),
            "no such equilibrium is stable" if exists else "there is no such equilibrium",
        )
        run = (
            say(
                " At {}, the run {}.",
                sp.Eq(p, stretch.sample),
                fate(model.at({p: stretch.sample}), stretch.equilibria).words,
            )
            if is_run
            else ()
        )
        if all(
            stability == "unstable" for present, stability in stretch.signature if present == names
        ):
            return Finding(
                "wrong",
                (*words, *run),
                read,
                data={"witness": {"parameters": {p: stretch.sample}, "command": ["equilibria"]}},
            )
    for value in (low + (high - low) * sp.Rational(place) for place in _PLACES if is_run):
        if (
            run_found := convergence(claim, model.at({p: value}), claim.present or ())
        ).verdict != "correct":
            return replace(
                run_found,
                summary=(*say("At {}: ", sp.Eq(p, float(value))), *run_found.summary),
                read=read,
            )
    if not found.complete or any((names, "stable") not in s.signature for s in found.ranges):
        return Finding(
            "undecided",
            ("No value was found at which it fails, but the range is not certified.",),
            read,
        )
    return Finding(
        "correct",
        (
            "Such an equilibrium is stable throughout"
            + f", and runs at {len(_PLACES)} values end there" * is_run
            + ".",
        ),
        read,
    )


KINDS = {
    "threshold": Kind(_threshold, ("parameter", "bifurcation", "present", *NUMBER_FIELDS)),
    "range": Kind(_range, ("parameter", "present", "holds", *NUMBER_FIELDS)),
}
