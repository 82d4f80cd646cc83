"""The claim that some numbers are the optimum of the control problem.

They are wrong if they differ from an optimum that is global and alone, or if a feasible choice
beats them. Where the optimum that is found may be local, or may tie, a difference decides nothing.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import sympy as sp

from isocline.algebra.values import compared
from isocline.claims.claim import Claim
from isocline.claims.facts.optima import BetterChoice, BetterControl, OnOptimum
from isocline.claims.finding import Finding, Verdict, correct, undecided, wrong
from isocline.claims.kind import NUMBER_KEYS
from isocline.claims.numbers.digits import Comparison, nearest, rows
from isocline.claims.numbers.printed import Printed
from isocline.claims.numbers.readings import Reader, kind_with_numbers
from isocline.control.optimize import posed, solved
from isocline.control.optimum import Mode, Optimum, Quantities
from isocline.control.steady_optimum import better_than
from isocline.names import find
from isocline.phrases import Row
from isocline.read.toml.model import read_bounds
from isocline.standing import Standing
from isocline.symbolic.pontryagin import Problem

_OBJECTIVE = sp.Symbol("objective")
# Of a unit. The end that is a whole unit away does not belong to the digits, so stay just inside.
_MARGIN = sp.Rational(1, 10**6)
_REMEMBERED = 8  # optima: a paper's claims on one stand together
_known: dict[str, Optimum] = {}


@dataclass(frozen=True)
class _Claimed:
    """The printed numbers, beside the optimum that was found."""

    problem: Problem
    printed: Mapping[sp.Symbol, Printed]
    optimum: Optimum

    @property
    def read(self) -> tuple[Row, ...]:
        return rows(self.printed, [number.value for number in self.printed.values()])

    @property
    def best_reading(self) -> sp.Rational:
        """The best objective that the printed one can stand for."""
        low, high = self.printed[_OBJECTIVE].ends
        if self.problem.sense > 0:
            return high
        return low

    @property
    def objective_allows_tie(self) -> bool:
        if _OBJECTIVE not in self.printed:
            return True
        return self.printed[_OBJECTIVE].matches(self.optimum.optima[0]["objective"]) is not False

    def against(self, true: Quantities) -> Comparison:
        """In the names that it has: an absent state has no price."""
        names = [name for name in self.printed if name.name in true]
        return Comparison(names, [self.printed[s] for s in names], [true[s.name] for s in names])

    def nearest(self, candidates: Sequence[Quantities]) -> Comparison:
        return nearest(map(self.against, candidates))

    def is_beaten_by(self, feasible: Quantities) -> bool:
        if _OBJECTIVE not in self.printed:
            return False
        return compared(feasible["objective"], self.best_reading) == self.problem.sense

    def undecided(self, why: OnOptimum) -> Finding:
        right: tuple[Row, ...] = ()
        if self.optimum.optima:
            comparison = self.nearest(self.optimum.optima)
            right = rows(comparison.names, comparison.true)
        return undecided(why, *self.optimum.caveats, read=self.read, right=right)

    def beaten(self, feasible: Quantities, standing: Standing) -> Finding:
        better = BetterChoice({name: float(value) for name, value in feasible.items()})
        return wrong(standing, better, read=self.read)


@kind_with_numbers("optimum", "mode", "until", "bounds", "constraints", *NUMBER_KEYS)
def _optimum(claim: Claim, reader: Reader) -> Finding:
    table, mode = claim.table.table("printed"), claim.choice("mode", Mode)
    if not table.data:
        mend = "Write printed = { objective = '355', E = '0.5' }."
        raise claim.table.error("printed", "printed is missing", mend)
    until = None
    if "until" in claim.table:
        until = float(reader.number(claim.table.text("until"), "until").value)
    bounds = read_bounds(claim.table.table("bounds"), claim.notation.model_scope)
    constraints = claim.meanings(claim.inequalities("constraints"), at_rest=False)
    problem = posed(claim.at_numbers(), mode, bounds, constraints)
    with claim.table.at("printed"):
        names = [find(name, _quantities(problem, mode), "optimal quantity") for name in table]
    numbers = [reader.number(table.text(name)) for name in table]

    claimed = _Claimed(problem, dict(zip(names, numbers)), _solved(problem, mode, until))
    if mode is Mode.HORIZON:
        return _horizon(claimed)
    if mode is Mode.DISCOUNTED:
        return _discounted(claimed)
    return _steady(claimed)


def _quantities(problem: Problem, mode: Mode) -> list[sp.Symbol]:
    """Those that such an optimum gives as numbers."""
    names = [_OBJECTIVE, *problem.states]
    if mode is not Mode.HORIZON:
        names += problem.controls
    if mode is Mode.DISCOUNTED:
        names += [sp.Symbol(f"price_{x}") for x in problem.states]
    return names


def _solved(problem: Problem, mode: Mode, until: float | None) -> Optimum:
    """A paper prints one optimum in several claims. One that ran out of time is not kept."""
    model = problem.model
    # Each claim poses its own Problem, with a Model that equals no other, so the key is their text.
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


# The best steady state


def _steady(claimed: _Claimed) -> Finding:
    optimum = claimed.optimum
    if not optimum.is_global:
        return _not_global(claimed)
    comparison = claimed.nearest(optimum.optima)
    if comparison.verdict is Verdict.WRONG and optimum.may_tie and claimed.objective_allows_tie:
        return _on_plateau(claimed, comparison)
    finding = comparison.finding(optimum.standing)
    if finding.verdict is Verdict.CORRECT and len(optimum.optima) > 1:
        return replace(finding, summary=(OnOptimum.ANOTHER_TIES,))
    return finding


def _not_global(claimed: _Claimed) -> Finding:
    optimum, standing = claimed.optimum, claimed.optimum.standing
    why = optimum.caveats[:1]
    if optimum.complete and optimum.objective is None:  # there is shown to be no optimum
        return wrong(standing, *why, read=claimed.read)
    for feasible in optimum.optima:
        if claimed.is_beaten_by(feasible):
            return claimed.beaten(feasible, Standing.NUMERICAL)
    if _OBJECTIVE in claimed.printed:
        better = better_than(claimed.problem, claimed.best_reading)
        if better is not None:
            return claimed.beaten(better, standing)
    elif optimum.beaten and claimed.nearest(optimum.beaten).verdict is Verdict.CORRECT:
        return wrong(standing, OnOptimum.CRITICAL_NOT_BEST, *why, read=claimed.read)
    return claimed.undecided(OnOptimum.NOT_GLOBAL)


def _on_plateau(claimed: _Claimed, comparison: Comparison) -> Finding:
    """Infinitely many steady states may tie. The problem is solved again within the digits."""
    optimum = claimed.optimum
    inside = solved(_within_digits(claimed), optimum.mode)
    if not inside.complete:
        return claimed.undecided(OnOptimum.MAY_TIE)
    standing = optimum.standing
    if inside.standing is not Standing.EXACT:
        standing = Standing.NUMERICAL
    if not inside.optima:
        return comparison.finding(standing)
    order = compared(inside.optima[0]["objective"], optimum.optima[0]["objective"])
    if order is None:  # enclosures that overlap do not prove a tie
        return correct(Standing.NUMERICAL, OnOptimum.ONE_OF_TIES, read=claimed.read)
    if order == 0:
        return correct(standing, OnOptimum.ONE_OF_TIES, read=claimed.read)
    return comparison.finding(standing)


def _within_digits(claimed: _Claimed) -> Problem:
    constraints = list(claimed.problem.constraints)
    for name, number in claimed.printed.items():
        if name != _OBJECTIVE:
            (low, high), margin = number.ends, _MARGIN * number.unit
            constraints += [name - low - margin, high - margin - name]
    return replace(claimed.problem, constraints=tuple(constraints))


# The discounted steady state


def _discounted(claimed: _Claimed) -> Finding:
    optimum = claimed.optimum
    if not (optimum.complete and optimum.optima):
        return claimed.undecided(OnOptimum.NOT_CERTIFIED)
    to_candidate = claimed.nearest([*optimum.optima, *optimum.rivals])
    if len(to_candidate.names) < len(claimed.printed):
        return claimed.undecided(OnOptimum.NO_PRICE)
    to_optimum = claimed.nearest(optimum.optima)
    if to_candidate.verdict is Verdict.WRONG:
        if optimum.may_tie and claimed.objective_allows_tie:
            return claimed.undecided(OnOptimum.CURVE_MAY_TIE)
        return to_optimum.finding(Standing.NUMERICAL)
    if to_optimum.verdict is Verdict.WRONG or not optimum.is_global:
        return claimed.undecided(OnOptimum.ONE_OF_CANDIDATES)
    finding = to_optimum.finding(Standing.NUMERICAL)
    if finding.verdict is Verdict.CORRECT:
        return replace(finding, summary=(OnOptimum.MEETS_PONTRYAGIN,))
    return finding


# The best control over a finite time


def _horizon(claimed: _Claimed) -> Finding:
    optimum = claimed.optimum
    if not optimum.optima:
        return claimed.undecided(OnOptimum.NO_OPTIMUM)
    (best,) = optimum.optima
    finding = claimed.against(best).finding(Standing.NUMERICAL)
    if claimed.is_beaten_by(best):
        assert optimum.objective is not None
        return replace(finding, summary=(BetterControl(optimum.objective),))
    if not optimum.is_global:
        if finding.verdict is Verdict.CORRECT:
            return claimed.undecided(OnOptimum.AGREES_WITH_LOCAL)
        return claimed.undecided(OnOptimum.DIFFERS_FROM_LOCAL)
    if finding.verdict is Verdict.WRONG and _another_control_may_fit(claimed):
        return claimed.undecided(OnOptimum.CONTROL_MAY_TIE)
    return replace(finding, summary=(*optimum.caveats, *finding.summary))


def _another_control_may_fit(claimed: _Claimed) -> bool:
    optimum = claimed.optimum
    if claimed.objective_allows_tie:
        return optimum.may_tie
    if optimum.doubt == 0:
        return False
    printed = claimed.printed[_OBJECTIVE]
    return bool(abs(printed.value - optimum.objective) <= printed.unit + optimum.doubt)
