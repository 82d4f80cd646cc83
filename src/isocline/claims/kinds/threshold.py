"""The claim that a parameter has a threshold: a bifurcation, or a change in where a run ends."""

import math
from dataclasses import dataclass
from functools import cached_property

import sympy as sp
from flint import arb

from isocline import budget
from isocline.algebra.values import Value
from isocline.bifurcation.diagram import Bifurcations, along_one
from isocline.bifurcation.meeting import is_reached
from isocline.bifurcation.normal_forms import Bifurcation
from isocline.bifurcation.outcomes import Bracket, Change, Outcomes
from isocline.claims.claim import NUMBER_FIELDS, Claim, Finding, Kind
from isocline.claims.digits import TIME_DEPENDENT, names_present
from isocline.claims.printed import Printed, Reader, in_each_reading
from isocline.claims.varied import NAMES, described, parameter_of
from isocline.errors import InputError
from isocline.model import Model
from isocline.phrases import Phrase, Row, say
from isocline.simulation.fates import End
from isocline.standing import Standing
from isocline.steady_states.equilibria import equilibria
from isocline.steady_states.unfolding import Range, Unfolding

_KINDS = ("bifurcation", "fold", "branch", "hopf", "outcome")
_BASIN = (
    "It is not a local bifurcation: it is where this one start changes its end, and another "
    "start may give another value. "
)
_CONTINUATION_ERROR = 1e-10  # of the range: its corrector stops at 1e-11


@dataclass(frozen=True)
class _Threshold:
    model: Model
    parameter: sp.Symbol
    printed: Printed
    present: tuple[str, ...] | None

    @property
    def read(self) -> tuple[Row, ...]:
        return (Row(self.parameter, float(self.printed.value)),)

    @property
    def is_positive(self) -> bool:
        return self.parameter in self.model.positive and bool(self.printed.value > 0)

    @property
    def has_start(self) -> bool:
        return all(x in self.model.initial for x in self.model.states)

    @cached_property
    def unfolding(self) -> Unfolding:
        """Wide enough to name the nearest bifurcation."""
        value, unit = self.printed
        reach = max(abs(value) / 2, 2 * unit)
        low = max(value - reach, unit / 100) if self.is_positive else value - reach
        return Unfolding(self.model, [Range(self.parameter, low, value + reach)])

    @cached_property
    def diagram(self) -> Bifurcations:
        return along_one(self.unfolding)

    @cached_property
    def points(self) -> list[Bifurcation]:
        return sorted(self.diagram.points, key=lambda b: abs(b.value - self.printed.value))

    @cached_property
    def outcomes(self) -> Outcomes:
        return Outcomes(self.model, self.parameter)

    @cached_property
    def bracket(self) -> Bracket:
        """Within one printed digit, since authors find such a value by trying round ones."""
        value, unit = self.printed
        low = value / 2 if self.is_positive and value <= unit else value - unit
        return self.outcomes.between(low, value + unit)

    def value(self, point: Bifurcation) -> Value:
        if point._value is not None:
            return point._value
        _, low, high = self.unfolding.ranges[0]
        return arb(point.value, _CONTINUATION_ERROR * float(high - low))

    def concerns(self, point: Bifurcation) -> bool | None:
        if self.present is None or self.present == point.present:
            return True
        return is_reached(self.unfolding, point, self.present)

    def nearest(self, wanted: str = "bifurcation") -> Bifurcation | None:
        kinds = (b for b in self.points if wanted in ("bifurcation", b.kind))
        return next((b for b in kinds if self.concerns(b)), None)

    def near_words(self) -> Phrase:
        if (point := self.nearest()) is not None:
            return say(" The nearest bifurcation is {}.", described(point))
        return (" No bifurcation is near.",) if self.diagram.complete else ()

    def run_words(self) -> Phrase:
        bracket = self.bracket
        start = self.model.at({self.parameter: bracket.low}).start()
        return say(
            "At {} the run from {} {}; at {} it {}.",
            float(bracket.low),
            sp.Tuple(*(x if x.is_Integer else sp.Float(float(x)) for x in start.values())),
            bracket.ends[0].words,
            float(bracket.high),
            bracket.ends[1].words,
        )

    def inside_bracket(self) -> Bifurcation | None:
        return next(
            (b for b in self.points if self.bracket.low <= b.value <= self.bracket.high), None
        )

    def is_alike_across(self) -> bool:
        """Whether the certified equilibria on its two sides agree in number and in stability."""
        sides = []
        for value in self.printed.ends:
            try:
                known = equilibria(self.model, {self.parameter: value})
            except InputError:  # a pole
                return False
            if not known.lists_all(None) or any(e.stability == "nonhyperbolic" for e in known):
                return False
            sides.append(sorted((e.present, sum(z.real > 0 for z in e.eigenvalues)) for e in known))
        return sides[0] == sides[1]


def _outcome(threshold: _Threshold) -> Finding:
    read = threshold.read
    if not threshold.has_start:
        words = "It speaks of the run from the start, and the model has no start. Add `initial`."
        return Finding("undecided", (words,), read)
    bracket, runs = threshold.bracket, threshold.run_words()
    if bracket.change is Change.UNKNOWN:
        return Finding("undecided", ("The runs do not tell. ", *runs), read)
    if bracket.change is Change.NO:
        return _no_change(threshold)
    if threshold.present not in (None, *(end.present for end in bracket.ends)):
        words = "The run changes its end here, but not to or from such an equilibrium. "
        return Finding("undecided", (words, *runs), read)
    if (point := threshold.inside_bracket()) is not None:
        summary = say("There is {}. {}", described(point), runs)
        return Finding("correct", summary, read, standing=Standing.NUMERICAL)
    if not threshold.diagram.complete:
        return Finding("correct", runs, read, standing=Standing.NUMERICAL)
    summary = (_BASIN, *runs, *threshold.near_words())
    return Finding("correct", summary, read, data={"basin": True}, standing=Standing.NUMERICAL)


def _no_change(threshold: _Threshold) -> Finding:
    ends, runs = threshold.bracket.ends, threshold.run_words()
    if any(end.kind is End.REST and end.equilibrium is None for end in ends):
        # As an epidemic's final size does, it may change steeply with no jump.
        words = "The end of the run moves along a continuum, so a threshold is not defined. "
        return Finding("undecided", (words, *runs), threshold.read)
    for point in threshold.points:
        if point.kind == "branch" and threshold.outcomes.passes(threshold.bracket, point):
            summary = say("There is {}, where the end changes branch. {}", described(point), runs)
            return Finding("correct", summary, threshold.read, standing=Standing.NUMERICAL)
    summary = say("Runs end alike on its two sides. {}{}", runs, threshold.near_words())
    return Finding("wrong", summary, threshold.read, standing=Standing.NUMERICAL)


def _bifurcation(threshold: _Threshold, wanted: str) -> Finding:
    read, doubts = threshold.read, []
    for point in (b for b in threshold.points if wanted in ("bifurcation", b.kind)):
        matches = threshold.printed.matches(threshold.value(point))
        concerns = False if matches is False else threshold.concerns(point)
        if matches and concerns:
            is_exact = point.standing == "exact" and threshold.present in (None, point.present)
            summary = say("There is {}.", described(point))
            standing = Standing.EXACT if is_exact else Standing.NUMERICAL
            return Finding("correct", summary, read, standing=standing)
        if concerns is not False:
            doubts.append(point)
    if doubts:
        summary = say("There is {}, which may or may not be the one meant.", described(doubts[0]))
        return Finding("undecided", summary, read)
    return _no_bifurcation(threshold, wanted)


def _no_bifurcation(threshold: _Threshold, wanted: str) -> Finding:
    read, diagram, near = threshold.read, threshold.diagram, threshold.near_words()
    low, high = threshold.printed.ends
    values = [b.value for b in diagram.points]
    edges = [s.low for s in diagram.ranges[1:]]
    edges = [
        edge for edge in edges if not any(math.isclose(edge, v, rel_tol=1e-12) for v in values)
    ]
    if wanted != "hopf" and any(low <= value <= high for value in (*edges, *diagram._vertical)):
        words = (
            "The equilibria change there, but not at an isolated fold or branch point: one meets "
            "the boundary, a pole or infinity, or there is a whole curve of them."
        )
        return Finding("undecided", (words, *near), read)
    if not diagram.complete and not threshold.is_alike_across():
        words = "No such bifurcation was found there, but the search was not complete."
        return Finding("undecided", (words, *near), read)
    # A point of this kind at this value was set aside, by floats, as being on another branch.
    is_elsewhere = any(
        wanted in ("bifurcation", b.kind) and low <= b.value <= high for b in diagram.points
    )
    is_exact = diagram.complete and not (is_elsewhere and threshold.present is not None)
    standing = Standing.EXACT if is_exact else Standing.NUMERICAL
    point = threshold.nearest(wanted)
    right = () if point is None else (Row(threshold.parameter, point.value),)
    if _changes_without_bifurcation(threshold):
        summary = (_BASIN, *threshold.run_words(), *near)
        if wanted == "bifurcation" and any(
            e.kind is End.OSCILLATES for e in threshold.bracket.ends
        ):
            return Finding("undecided", (*summary, " It may be a bifurcation of cycles."), read)
        return Finding("wrong", summary, read, data={"basin": True}, standing=standing)
    where = "at this value" if threshold.present is None else "of such an equilibrium at this value"
    summary = (f"There is no {NAMES.get(wanted, wanted)} {where}.", *near)
    return Finding("wrong", summary, read, right, standing=standing)


def _changes_without_bifurcation(threshold: _Threshold) -> bool:
    if not threshold.has_start:
        return False
    try:
        with budget.share(0.5):
            return threshold.bracket.change is Change.YES and threshold.inside_bracket() is None
    except (InputError, budget.OverBudget):  # the runs only add a remark
        return False


def _threshold(claim: Claim, reader: Reader) -> Finding:
    model, printed = claim.at_numbers(), reader.number(claim.table.text("printed"))
    threshold = _Threshold(model, parameter_of(claim), printed, names_present(claim))
    wanted = claim.choice("bifurcation", _KINDS, "bifurcation")
    if not model.is_autonomous:
        return Finding("undecided", (TIME_DEPENDENT,), threshold.read)
    if wanted == "outcome":
        return _outcome(threshold)
    return _bifurcation(threshold, wanted)


KIND = Kind(in_each_reading(_threshold), ("parameter", "bifurcation", "present", *NUMBER_FIELDS))
