"""A control problem -> the same on the level set of its conserved totals, in fewer states.

No control can move a run off that set, so a steady state elsewhere must not compete.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import sympy as sp
from flint import fmpq

from isocline.algebra.ring import Ratio
from isocline.control.caveats import TotalKept
from isocline.model.calculus import along, derivative
from isocline.model.expressions import substituted
from isocline.steady_states.totals import totals_of
from isocline.symbolic.conservation import laws
from isocline.symbolic.field import Field
from isocline.symbolic.pontryagin import Problem


@dataclass(frozen=True)
class LevelSet:
    problem: Problem
    """In the states that remain."""
    eliminated: Mapping[sp.Symbol, sp.Expr]
    """The other states, in terms of those."""
    totals: tuple[TotalKept, ...]


def on_level_set(problem: Problem) -> LevelSet:
    rates = dict(problem.equations)
    eliminated: dict[sp.Symbol, sp.Expr] = {}
    totals = []
    for written in [*_declared_gaps(problem), *_conserved_gaps(problem)]:
        gap = sp.expand(written.xreplace(eliminated))
        if len(rates) == 1 or not gap.has(*rates):
            continue
        _, total = written.as_independent(*problem.states, as_Add=True)
        if gap.atoms(sp.Dummy):
            _require_start(problem, total)
        x = _state_to_eliminate(gap, rates)
        step = {x: sp.expand(x - gap / derivative(gap, x))}
        if sp.cancel(along(gap, rates).xreplace(step)) != 0:
            continue  # a declared total that this problem breaks, by making a state a control
        rates = {y: rate.xreplace(step) for y, rate in rates.items() if y != x}
        eliminated = {y: e.xreplace(step) for y, e in eliminated.items()} | step
        totals.append(TotalKept(total, x))

    signs = [x for x in eliminated if x in problem.model.positive]
    smaller = replace(
        problem,
        equations=rates,
        gain=problem.gain.xreplace(eliminated),
        constraints=tuple(c.xreplace(eliminated) for c in (*problem.constraints, *signs)),
    )
    return LevelSet(smaller, eliminated, tuple(totals))


def _declared_gaps(problem: Problem) -> list[sp.Expr]:
    """Each total that the model declares, less its level. One that a control sets moves with it."""
    model = problem.model
    if not model.totals:
        return []
    assert model.control is not None
    absent = dict.fromkeys(model.control.absent, sp.S.Zero)
    levels = totals_of(model, [], problem.controls)
    return [substituted(law.total(model.states), absent) - level for law, level in levels.items()]


def _conserved_gaps(problem: Problem) -> list[sp.Expr]:
    """Each total that the equations conserve, less its initial value, or a Dummy if it has none."""
    model = problem.model
    starts = {x: model.initial.get(x, x) for x in problem.states}
    values = {p: value for p, value in model.values.items() if p not in problem.controls}
    gaps = []
    for law in laws(Field.of(problem.equations, model.positive, more=problem.controls)):
        total = law.total(problem.states)
        level = total.xreplace(starts).xreplace(values)
        if not level.free_symbols <= set(problem.controls):
            level = sp.Dummy("level")  # this matters unless a declared total fixes it
        gaps.append(total - level)
    return gaps


def _require_start(problem: Problem, total: sp.Expr) -> None:
    """Has the model raise its InputError for the initial values that the total lacks."""
    model = problem.model
    model.at(initial={x: 0 for x in model.states if not total.has(x)}).start()


def _state_to_eliminate(gap: sp.Expr, rates: Mapping[sp.Symbol, sp.Expr]) -> sp.Symbol:
    """One that cannot stay absent, if there is one, so that the others' invasions are seen."""
    states = [x for x in rates if gap.has(x)]
    for x in states:
        if substituted(rates[x], {x: sp.S.Zero}) != 0:
            return x
    return states[0]


def has_hidden_total(problem: Problem) -> bool:
    """Whether a total appears once the controls and irrational constants are unround numbers."""
    if len(problem.states) == 1:
        return False
    field = Field.of(problem.equations, (), more=problem.controls)
    constants = [s for s in field.ring.symbols[field.size :] if not s.has(*problem.states)]
    numbers: dict[str | int, fmpq] = {
        field.ring.index[s]: _unround(k) for k, s in enumerate(constants)
    }
    rates = tuple(Ratio.of(r.num.subs(numbers), r.den.subs(numbers)) for r in field.rates)
    return bool(laws(replace(field, rates=rates)))


def _unround(k: int) -> fmpq:
    """Made of primes that no model is likely to hold, so that nothing cancels by chance."""
    return fmpq(1009 + 97 * k, 1013)
