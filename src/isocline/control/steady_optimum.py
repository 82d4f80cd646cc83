"""The best steady state: rank the critical points, and show that nothing else is better."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cmp_to_key

import sympy as sp
from flint import ctx, fmpq

from isocline import budget
from isocline.algebra.ring import Ratio, to_rational
from isocline.algebra.roots import simplest_between
from isocline.algebra.values import BITS, Value, as_ball, compared, value_at
from isocline.control.optimum import Optimum, Quantities
from isocline.control.steady import Candidate, Search
from isocline.control.supremum import (
    INTERVAL_MARGIN,
    Ceiling,
    by_intervals_above,
    exactly_above,
    is_rational_problem,
)
from isocline.errors import InputError
from isocline.model.expressions import substituted, symbols_in
from isocline.steady_states.totals import totals_of
from isocline.symbolic.conservation import laws
from isocline.symbolic.field import Field, no_equilibria, require_autonomous
from isocline.symbolic.pontryagin import Problem

# The exact test needs a rational level above the best gain. This is about a float's last digit.
_EXACT_MARGIN = sp.Rational(1, 10**15)
_NO_GAIN = -(sp.Integer(10) ** 30)  # a level that any equilibrium of a sensible problem passes
_PRICE_ERROR = 1e-11  # of the largest price: least squares in floats, with room for conditioning


@dataclass(frozen=True)
class _Level:
    """A problem on the level set of its totals, in the states that remain."""

    problem: Problem
    eliminated: Mapping[sp.Symbol, sp.Expr]
    notes: tuple[str, ...]


def _totals(problem: Problem) -> list[sp.Expr]:
    """Expressions that stay zero. A level that a control sets moves with it."""
    model = problem.model
    assert model.control is not None
    absent = dict.fromkeys(model.control.absent, sp.S.Zero)
    starts = {x: model.initial.get(x, x) for x in problem.states}
    values = {p: value for p, value in model.values.items() if p not in problem.controls}
    gaps = []
    if model.totals:
        for law, level in totals_of(model, [], problem.controls).items():
            gaps.append(substituted(law.total(model.states), absent) - level)
    flow = Field.of(problem.equations, model.positive, more=problem.controls)
    for law in laws(flow):
        total = law.total(problem.states)
        start = total.xreplace(starts).xreplace(values)
        if not start.free_symbols <= set(problem.controls):
            start = sp.Dummy("level")  # missing, which matters unless a declared total fixes it
        gaps.append(total - start)
    return gaps


def _on_level_set(problem: Problem) -> _Level:
    model, rates = problem.model, dict(problem.equations)
    eliminated: dict[sp.Symbol, sp.Expr] = {}
    notes = []
    for written in _totals(problem):
        gap = sp.expand(written.xreplace(eliminated))
        own = [x for x in rates if gap.has(x)]
        if not own or len(rates) == 1:
            continue
        total = written.as_independent(*problem.states, as_Add=True)[1]
        if gap.atoms(sp.Dummy):
            model.at(initial={x: 0 for x in model.states if not total.has(x)}).start()
        flow = sp.Add(*(gap.diff(x) * rates[x] for x in own))
        # Keep the states that can be absent, so that their invasions are seen.
        x = min(own, key=lambda x: substituted(rates[x], {x: sp.S.Zero}) == 0)
        step = {x: sp.expand(x - gap / gap.diff(x))}
        if sp.cancel(flow.xreplace(step)) != 0:
            continue  # a declared total that this problem breaks, by making a state a control
        rates = {y: rate.xreplace(step) for y, rate in rates.items() if y != x}
        eliminated = {y: e.xreplace(step) for y, e in eliminated.items()} | step
        notes.append(f"{total} keeps its value, so {x} was eliminated.")
    limits = (*problem.constraints, *(x for x in eliminated if x in model.positive))
    smaller = replace(
        problem,
        equations=rates,
        gain=problem.gain.xreplace(eliminated),
        constraints=tuple(c.xreplace(eliminated) for c in limits),
    )
    return _Level(smaller, eliminated, tuple(notes))


def _has_hidden_total(problem: Problem) -> bool:
    """Whether a total appears once the controls and irrational constants are unround numbers."""
    if len(problem.states) == 1:
        return False
    field = Field.of(problem.equations, (), more=problem.controls)
    constants = [s for s in field.ring.symbols[field.size :] if not s.has(*problem.states)]
    numbers = {field.ring.index[s]: fmpq(1009 + 97 * k, 1013) for k, s in enumerate(constants)}
    rates = tuple(Ratio.of(r.num.subs(numbers), r.den.subs(numbers)) for r in field.rates)
    return bool(laws(replace(field, rates=rates)))


def _level_above(gain: Value, margin: sp.Rational, scale: Value) -> sp.Rational:
    """A short rational, since the cost of the test grows with its length."""
    with ctx.workprec(BITS):
        top = as_ball(gain).upper().fmpq()
        step = abs(as_ball(scale) * as_ball(margin)).upper().fmpq()
    return to_rational(simplest_between(top + step / 2, top + step))


def _ceiling(search: Search, ranked: Sequence[Candidate]) -> tuple[Candidate | Ceiling, bool]:
    """Whether anything beats the first of the candidates; and whether that was decided exactly."""
    gain = ranked[0].gain if ranked else _NO_GAIN
    # A best gain of zero has no size, so it borrows one.
    scale = next((c.gain for c in ranked if compared(c.gain, sp.S.Zero)), sp.Rational(1, 10**12))
    if is_rational_problem(search):
        with suppress(budget.OverBudget), budget.share(0.5):
            answer = exactly_above(search, _level_above(gain, _EXACT_MARGIN, scale))
            if answer is not Ceiling.UNKNOWN:
                return answer, True
    with suppress(budget.OverBudget), budget.share(0.6):
        return by_intervals_above(search, _level_above(gain, INTERVAL_MARGIN, scale)), False
    return Ceiling.UNKNOWN, False


def _by_gain(a: Candidate, b: Candidate) -> int:
    if order := compared(b.gain, a.gain):
        return order
    return (a.stability != "stable") - (b.stability != "stable")


def _is_same(a: Candidate, b: Candidate) -> bool:
    return not any(compared(value, b.point[s]) for s, value in a.point.items())


@dataclass(frozen=True)
class _Ranking:
    """Turns candidates into what a user sees."""

    whole: Problem
    level: _Level
    search: Search

    def point(self, c: Candidate) -> dict[sp.Symbol, Value]:
        more = {x: value_at(e, c.point) for x, e in self.level.eliminated.items()}
        return {**c.point, **more}

    def objective(self, c: Candidate) -> Value:
        gain = sp.Dummy()
        rate = self.search.discount if self.search.discount != 0 else 1
        return value_at(self.whole.sense * gain / rate, {gain: c.gain})

    def quantities(self, c: Candidate) -> Quantities:
        named = {s.name: value for s, value in self.point(c).items()}
        error = _PRICE_ERROR * max(map(abs, c.prices.values()), default=0)
        prices = {
            f"price_{x}": as_ball(sp.Rational(self.whole.sense * price))
            + as_ball(sp.Rational(error)).union(as_ball(sp.Rational(-error)))
            for x, price in c.prices.items()
        }
        return {"objective": self.objective(c), **named, **prices}

    def shown(self, c: Candidate) -> str:
        point = self.point(c)
        symbols = (*self.whole.controls, *self.whole.states)
        return ", ".join(f"{s} = {float(point[s]):.7g}" for s in symbols)

    def optimum(self, mode: str, best: Candidate, ties: Sequence[Candidate]) -> Optimum:
        point, warnings = self.point(best), []
        if lost := [x.name for x in self.whole.states if x in self.search.signed and point[x] == 0]:
            warnings.append(f"This optimum wipes out {', '.join(lost)}.")
        if best.stability == "unstable":
            warnings.append(
                "At constant controls this equilibrium is unstable: holding it needs feedback."
            )
        warnings += [f"{self.shown(c)} does equally well." for c in ties[:3]]
        return Optimum(
            self.whole.model,
            mode,
            float(self.objective(best)) + 0.0,
            {u.name: float(point[u]) for u in self.whole.controls},
            {x.name: float(point[x]) for x in self.whole.states},
            best.stability,
            {x: self.whole.sense * price for x, price in best.prices.items()},
            warnings=tuple(warnings),
            optima=tuple(self.quantities(c) for c in (best, *ties)),
            may_tie=bool(self.search.plateaus),
        )


def _ties(ranked: Sequence[Candidate]) -> list[Candidate]:
    distinct = [ranked[0]]
    for c in ranked:
        if not compared(c.gain, ranked[0].gain) and not any(_is_same(c, d) for d in distinct):
            distinct.append(c)
    return distinct[1:]


def _undiscounted(ranking: _Ranking, mode: str, every: Sequence[Candidate]) -> Optimum:
    search, model = ranking.search, ranking.whole.model
    search.counts_invadable = all(c.is_invadable for c in every)
    held = [c for c in every if search.counts(c)]
    ceiling, is_exact = _ceiling(search, held)
    if isinstance(ceiling, Candidate):
        warning = (
            f"No optimum was found. The equilibrium {ranking.shown(ceiling)} gives "
            f"{float(ranking.objective(ceiling)):.16g} and beats every critical point that "
            "was found: the best value may be infinite, or be approached and not reached, or lie "
            "at a corner."
        )
        return Optimum(
            model,
            mode,
            None,
            warnings=(warning,),
            standing=_standing(is_exact and ceiling.is_exact),
            beaten=tuple(map(ranking.quantities, held)),
        )
    is_shown = ceiling is Ceiling.HOLDS and search.is_complete
    if not held:
        warning = "No equilibrium meets the bounds and the constraints."
        if not is_shown:
            warning = "No optimum was found."
        return Optimum(
            model, mode, None, complete=is_shown, warnings=(warning,), standing=_standing(is_exact)
        )
    best, ties = held[0], _ties(held)
    result = ranking.optimum(mode, best, ties)
    warnings = list(result.warnings)
    if compared(every[0].gain, best.gain) == 1:
        warnings.append(
            f"The equilibrium {ranking.shown(every[0])} would give "
            f"{float(ranking.objective(every[0])):.10g}, but an absent species invades it, so it "
            "is not counted."
        )
    if ceiling is Ceiling.UNKNOWN:
        warnings.append(
            "It is the best critical point, but it is not shown to be global: the objective may "
            "do better towards infinity, a pole or a corner."
        )
    elif not is_exact:
        warnings.append(
            f"Intervals show that no steady state does better by 1 part in {INTERVAL_MARGIN.q:,}; "
            "within that margin, it is the best critical point that was found."
        )
    is_sharp = best.is_exact and all(compared(c.gain, best.gain) == 0 for c in ties)
    if not is_sharp:
        warnings.append(
            "Floating point decided a tie, a constraint that is just met, or an invasion."
        )
    return replace(
        result,
        complete=is_shown,
        is_global=is_shown,
        warnings=tuple(warnings),
        standing=_standing(is_exact and is_sharp),
    )


def _discounted(ranking: _Ranking, every: Sequence[Candidate]) -> Optimum:
    search, model = ranking.search, ranking.whole.model
    extremal = [c for c in every if c.is_extremal]
    held = [c for c in extremal if not c.is_invadable]
    if not held:
        held = extremal
    if not held:
        warning = (
            "No equilibrium meets the bounds, the constraints and the conditions of optimality."
        )
        return Optimum(model, "discounted", None, complete=search.is_complete, warnings=(warning,))
    best = held[0]
    result = ranking.optimum("discounted", best, _ties(held))
    others = list({float(c.gain): c for c in held if compared(c.gain, best.gain)}.values())
    warnings = [
        f"Another steady state meets the same conditions: {ranking.shown(c)}. "
        "Which is best can depend on the start."
        for c in others[:3]
    ]
    warnings.append(
        "Pontryagin's conditions are necessary, not sufficient. The shadow prices, and the signs "
        "of the multipliers, are in floating point."
    )
    # Where a stock is gone, no control matters, so such a state meets the conditions idly.
    living = [x for x in search.problem.states if x in search.signed and best.point[x] != 0]
    return replace(
        result,
        complete=search.is_complete,
        is_global=search.is_complete
        and not any(all(c.point[x] != 0 for x in living) for c in others),
        warnings=(*result.warnings, *warnings),
        may_tie=any(set(living) <= set(present) for present in search.plateaus),
        rivals=tuple(map(ranking.quantities, others)),
    )


def _standing(is_exact: bool) -> str:
    return "exact" if is_exact else "numerical"


def _search(problem: Problem, mode: str) -> _Ranking:
    require_autonomous(problem.model)
    if problem.model.time in symbols_in([problem.gain, *problem.constraints]):
        raise InputError(no_equilibria(problem.model), "Ask for a `horizon`.")
    discount = problem.discount if mode == "discounted" else sp.S.Zero
    if mode == "discounted" and discount <= 0:
        raise InputError(
            "the control problem has no positive discount rate",
            "Add discount = ..., or ask for `steady`.",
        )
    level = _on_level_set(problem)
    return _Ranking(problem, level, Search(level.problem, discount))


def steady_optimum(problem: Problem, mode: str) -> Optimum:
    """`problem` has numbers for its parameters."""
    ranking = _search(problem, mode)
    if _has_hidden_total(ranking.level.problem):
        warning = (
            "A total is conserved whose weights are irrational or depend on the controls. Steady "
            "states off its level cannot be reached, so no optimum is given. Eliminate a state."
        )
        return Optimum(problem.model, mode, None, warnings=(warning,))
    with budget.share(0.7):
        every = sorted(ranking.search.candidates(), key=cmp_to_key(_by_gain))
    if mode == "discounted":
        result = _discounted(ranking, every)
    else:
        result = _undiscounted(ranking, mode, every)
    warnings = [*result.warnings, *ranking.level.notes]
    if not ranking.search.is_complete:
        warnings.append(
            "Not every set of active constraints was solved to the end, so there may be a "
            f"better one. {budget.RAISE_IT}"
        )
    return replace(result, warnings=tuple(warnings))


def better_than(problem: Problem, objective: sp.Rational) -> Quantities | None:
    """A feasible steady state that certainly does better, if one is found."""
    ranking = _search(problem, "steady")
    if _has_hidden_total(ranking.level.problem):
        return None
    test = exactly_above if is_rational_problem(ranking.search) else by_intervals_above
    with suppress(budget.OverBudget), budget.share(0.7):
        if isinstance(answer := test(ranking.search, problem.sense * objective), Candidate):
            return ranking.quantities(answer)
    return None
