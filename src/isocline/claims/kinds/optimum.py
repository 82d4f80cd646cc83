"""The claim that some numbers are the optimum of the control problem."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import sympy as sp

from isocline.algebra.values import compared
from isocline.claims.claim import NUMBER_FIELDS, Claim, Finding, Kind, require
from isocline.claims.digits import Comparison, nearest, rows
from isocline.claims.printed import Printed, Reader, in_each_reading
from isocline.control.optimize import MODES, posed, solved
from isocline.control.optimum import Optimum, Quantities
from isocline.control.steady_optimum import better_than
from isocline.names import find
from isocline.phrases import Row, assignments, say
from isocline.read.toml.model import read_bounds
from isocline.standing import Standing
from isocline.symbolic.pontryagin import Problem

_OBJECTIVE = sp.Symbol("objective")
_REMEMBERED = 8
_known: dict[str, Optimum] = {}


@dataclass(frozen=True)
class _Claimed:
    problem: Problem
    printed: Mapping[sp.Symbol, Printed]

    @property
    def read(self) -> tuple[Row, ...]:
        return rows(list(self.printed), [mine.value for mine in self.printed.values()])

    @property
    def best_reading(self) -> sp.Rational:
        """The best objective that the printed one can stand for."""
        low, high = self.printed[_OBJECTIVE].ends
        return high if self.problem.sense > 0 else low

    def against(self, true: Quantities) -> Comparison:
        """In the names that it has: an absent state has no price."""
        names = [name for name in self.printed if name.name in true]
        return Comparison(names, [self.printed[s] for s in names], [true[s.name] for s in names])

    def nearest(self, optima: Sequence[Quantities]) -> Comparison:
        return nearest([self.against(true) for true in optima])

    def is_beaten_by(self, feasible: Quantities) -> bool:
        if _OBJECTIVE not in self.printed:
            return False
        return compared(feasible["objective"], self.best_reading) == self.problem.sense

    def undecided(self, words: str, optimum: Optimum) -> Finding:
        right: tuple[Row, ...] = ()
        if optimum.optima:
            comparison = self.nearest(optimum.optima)
            right = rows(comparison.names, comparison.true)
        return Finding("undecided", (" ".join([words, *optimum.warnings]),), self.read, right)

    def refuted(self, feasible: Quantities, standing: Standing) -> Finding:
        values = {name: float(value) for name, value in feasible.items()}
        summary = say("A feasible choice does better: {}.", assignments(values))
        return Finding("wrong", summary, self.read, standing=standing)


def _solved(problem: Problem, mode: str, until: float | None) -> Optimum:
    """A paper prints one optimum in several claims. One that ran out of time is not kept."""
    model = problem.model
    parts = [mode, until, problem.equations, problem.bounds, problem.gain, problem.sense]
    parts += [problem.discount, problem.constraints, model.equations, model.values, model.initial]
    key = repr([*parts, sorted(map(str, model.real)), model.totals])
    if key in _known:
        return _known[key]
    optimum = solved(problem, mode, until)
    if len(_known) >= _REMEMBERED:
        _known.clear()
    if optimum.complete and optimum.is_global:
        _known[key] = optimum
    return optimum


def _steady(claimed: _Claimed, optimum: Optimum) -> Finding:
    standing = Standing(optimum.standing)
    if not optimum.is_global:
        return _not_global(claimed, optimum)
    comparison = claimed.nearest(optimum.optima)
    if comparison.verdict == "wrong" and optimum.may_tie:
        return _on_plateau(claimed, optimum, comparison)
    finding = comparison.finding(standing)
    if finding.verdict == "correct" and len(optimum.optima) > 1:
        return replace(finding, summary=("Another steady state does equally well.",))
    return finding


def _not_global(claimed: _Claimed, optimum: Optimum) -> Finding:
    problem, standing = claimed.problem, Standing(optimum.standing)
    if optimum.complete and optimum.objective is None:
        return Finding("wrong", optimum.warnings[:1], claimed.read, standing=standing)
    for feasible in optimum.optima:
        if claimed.is_beaten_by(feasible):
            return claimed.refuted(feasible, Standing.NUMERICAL)
    if _OBJECTIVE in claimed.printed:
        if (better := better_than(problem, claimed.best_reading)) is not None:
            return claimed.refuted(better, standing)
    elif optimum.beaten and claimed.nearest(optimum.beaten).verdict == "correct":
        words = ("It is a critical point, but not the best. ", optimum.warnings[0])
        return Finding("wrong", words, claimed.read, standing=standing)
    return claimed.undecided("No optimum is shown to be global.", optimum)


def _on_plateau(claimed: _Claimed, optimum: Optimum, comparison: Comparison) -> Finding:
    """Infinitely many steady states may tie. The problem is solved again within the digits."""
    best, standing = optimum.optima[0]["objective"], Standing(optimum.standing)
    if _OBJECTIVE in claimed.printed and claimed.printed[_OBJECTIVE].matches(best) is False:
        return comparison.finding(standing)
    limits = []
    for name, mine in claimed.printed.items():
        if name != _OBJECTIVE:
            # Just inside, since the end that is a whole unit away does not belong to the digits.
            low, high = mine.ends
            margin = mine.unit / 10**6
            limits += [name - low - margin, high - margin - name]
    narrow = replace(claimed.problem, constraints=(*claimed.problem.constraints, *limits))
    inside = solved(narrow, optimum.mode)
    if not inside.complete:
        return claimed.undecided("It may tie with the optimum that was found.", optimum)
    order = compared(inside.optima[0]["objective"], best) if inside.optima else -1
    if inside.standing != "exact" or order is None:
        standing = Standing.NUMERICAL
    if order:
        return comparison.finding(standing)
    words = ("It is one of several steady states that do equally well.",)
    return Finding("correct", words, claimed.read, standing=standing)


def _discounted(claimed: _Claimed, optimum: Optimum) -> Finding:
    if not (optimum.complete and optimum.optima):
        return claimed.undecided("The optimum could not be certified.", optimum)
    comparison = claimed.nearest([*optimum.optima, *optimum.rivals])
    if len(comparison.names) < len(claimed.printed):
        return claimed.undecided("A state that is absent or eliminated has no price.", optimum)
    if comparison.verdict == "wrong":
        if optimum.may_tie and _may_slide(claimed, optimum):
            return claimed.undecided("A whole curve of steady states may do as well.", optimum)
        return claimed.nearest(optimum.optima).finding(Standing.NUMERICAL)
    own = claimed.nearest(optimum.optima)
    if own.verdict == "wrong" or not optimum.is_global:
        return claimed.undecided("It is one of several candidates.", optimum)
    finding = own.finding(Standing.NUMERICAL)
    if finding.verdict == "correct":
        return replace(finding, summary=("It meets Pontryagin's necessary conditions.",))
    return finding


def _may_slide(claimed: _Claimed, optimum: Optimum) -> bool:
    """Whether the objective, if it is printed, allows a tie."""
    if _OBJECTIVE not in claimed.printed:
        return True
    return claimed.printed[_OBJECTIVE].matches(optimum.optima[0]["objective"]) is not False


def _horizon(claimed: _Claimed, optimum: Optimum) -> Finding:
    if not optimum.optima:
        return claimed.undecided("No optimum was found.", optimum)
    (ours,) = optimum.optima
    comparison = claimed.against(ours)
    if claimed.is_beaten_by(ours):
        summary = say("A control was found that does better: {}.", optimum.objective)
        return replace(comparison.finding(Standing.NUMERICAL), summary=summary)
    if not optimum.is_global:
        words = "It agrees with the best control that was found."
        if comparison.verdict != "correct":
            words = "It differs from the best control that was found, but is not shown to be worse."
        return claimed.undecided(words, optimum)
    if comparison.verdict == "wrong" and _may_differ(claimed, optimum):
        return claimed.undecided("Another control may do as well, or a little better.", optimum)
    finding = comparison.finding(Standing.NUMERICAL)
    return replace(finding, summary=(*optimum.warnings, " ", *finding.summary))


def _may_differ(claimed: _Claimed, optimum: Optimum) -> bool:
    """Whether another optimal control could give the printed numbers."""
    mine = claimed.printed.get(_OBJECTIVE)
    if mine is None or mine.matches(optimum.optima[0]["objective"]) is not False:
        return optimum.may_tie
    if optimum.doubt == 0:
        return False
    return bool(abs(mine.value - optimum.objective) <= mine.unit + optimum.doubt)


def _names(problem: Problem, mode: str) -> list[sp.Symbol]:
    names = [_OBJECTIVE, *problem.states]
    if mode != "horizon":
        names += problem.controls
    if mode == "discounted":
        names += [sp.Symbol(f"price_{x}") for x in problem.states]
    return names


def _optimum(claim: Claim, reader: Reader) -> Finding:
    table, mode = claim.table.table("printed"), claim.choice("mode", MODES)
    require(
        bool(table.data),
        claim,
        "printed",
        "printed is missing",
        "Write printed = { objective = '355', E = '0.5' }.",
    )
    until = None
    if "until" in claim.table:
        until = float(reader.number(claim.table.text("until"), "until").value)
    bounds = read_bounds(claim.table.table("bounds"), claim.notation.model_scope)
    constraints = [claim.meaning(r, False) for r in claim.inequalities("constraints")]
    problem = posed(claim.at_numbers(), mode, bounds, constraints)
    with claim.table.at("printed"):
        names = [find(name, _names(problem, mode), "optimal quantity") for name in table]
    numbers = [reader.number(table.text(name)) for name in table]
    claimed = _Claimed(problem, dict(zip(names, numbers)))
    judge = {"horizon": _horizon, "discounted": _discounted}.get(mode, _steady)
    return judge(claimed, _solved(problem, mode, until))


KIND = Kind(in_each_reading(_optimum), ("mode", "until", "bounds", "constraints", *NUMBER_FIELDS))
