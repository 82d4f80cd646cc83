"""`optimize`: the best steady state, the discounted one, or the best control over a finite time."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Any

import numpy as np
import sympy as sp

from isocline.budget import RAISE_IT, OverBudget, limit
from isocline.display import Displayed
from isocline.errors import InputError, choices
from isocline.model import Control, Model
from isocline.model.declaration import Values
from isocline.model.expressions import is_defined, substituted, symbols_in
from isocline.names import find
from isocline.numeric.equilibria import equilibria
from isocline.numeric.steady import Candidate, Search
from isocline.symbolic.conservation import laws
from isocline.symbolic.field import Field, require_autonomous
from isocline.symbolic.pontryagin import Problem, harvest, problem_of

MODES = ("steady", "discounted", "horizon", "yield")


@dataclass(frozen=True, eq=False)
class Optimum(Displayed):
    model: Model
    mode: str
    objective: float | None
    """The profit or cost: its rate for `steady`, else its discounted integral. None if there is no
    optimum.
    """
    controls: Mapping[str, Any] = field(default_factory=dict)
    point: Mapping[str, float] = field(default_factory=dict)
    """The steady state, or the final one."""
    stability: str | None = None
    adjoints: Mapping[str, Any] = field(default_factory=dict)
    """Shadow prices, in current values, by state."""
    complete: bool = False
    """For `horizon`: whether it converged."""
    warnings: tuple[str, ...] = ()
    t: np.ndarray | None = None
    states: Mapping[str, np.ndarray] = field(default_factory=dict)
    arcs: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    residual: float | None = None


def _at_numbers(problem: Problem) -> Problem:
    model, controls = problem.model, set(problem.controls)
    every = [
        problem.gain,
        problem.discount,
        *problem.constraints,
        *problem.equations.values(),
        *(b for ends in problem.bounds.values() for b in ends),
    ]
    model.require(symbols_in(every) - {*model.states, *controls, model.time})
    values = {p: value for p, value in model.values.items() if p not in controls}

    def at(e: sp.Expr) -> sp.Expr:
        return sp.sympify(e.xreplace(values))

    bounds = {u: (at(low), at(high)) for u, (low, high) in problem.bounds.items()}
    found = replace(
        problem,
        equations={x: at(e) for x, e in problem.equations.items()},
        bounds=bounds,
        gain=at(problem.gain),
        discount=at(problem.discount),
        constraints=tuple(map(at, problem.constraints)),
    )
    if (
        not all(map(is_defined, (found.gain, *found.equations.values())))
        or not all(b.is_number for b in (found.discount, *sum(bounds.values(), ())))
        or any(low > high for low, high in bounds.values())
    ):
        raise InputError(
            "at these values the control problem is undefined, or its bounds are not a low "
            "and a high number"
        )
    return found


def _grows_beyond(problem: Problem, best: float) -> bool:
    """Whether some equilibrium at a far-off control beats every candidate."""
    flow = Model(
        "flow", problem.equations, real=[x for x in problem.states if x in problem.model.real]
    )
    options = [
        [end if end.is_finite else sp.sign(end) * 10**7 for end in ends]
        for ends in problem.bounds.values()
    ]
    for choice in (
        product(*options)
        if any(not end.is_finite for ends in problem.bounds.values() for end in ends)
        else ()
    ):
        controls = dict(zip(problem.controls, choice))
        for e in equilibria(
            flow, {u: value for u, value in controls.items() if u in flow.parameters}
        ):
            at = {**controls, **{x: e.point[x.name] for x in problem.states}}
            if all(c.xreplace(at) >= 0 for c in problem.constraints) and problem.gain.xreplace(
                at
            ) > best + 1e-6 * (1 + abs(best)):
                return True
    return False


def _shown(problem: Problem, c: Candidate) -> str:
    return ", ".join(f"{s} = {float(c.balls[s]):.7g}" for s in (*problem.controls, *problem.states))


def _steady_on_level_set(problem: Problem, mode: str) -> Optimum:
    """A conserved total keeps its initial value, so one of its states is eliminated."""
    model, rates = problem.model, problem.equations
    require_autonomous(model)
    conserved = laws(Field.of(rates, model.positive, more=problem.controls))
    if not conserved or len(rates) == 1:
        return _steady(problem, mode)
    total = conserved[0].total(problem.states)
    start = model.at(initial={x: 0 for x in model.states if not total.has(x)}).start()
    # Keep the states that can be absent, so that their invasions are seen.
    x = min(
        (x for x in rates if total.has(x)), key=lambda x: substituted(rates[x], {x: sp.S.Zero}) == 0
    )
    level = {x: sp.expand(x - (total - total.xreplace(start)) / total.diff(x))}
    smaller = replace(
        problem,
        equations={y: rate.xreplace(level) for y, rate in rates.items() if y != x},
        gain=problem.gain.xreplace(level),
        constraints=tuple(c.xreplace(level) for c in (*problem.constraints, *model.positive & {x})),
    )
    found = _steady_on_level_set(smaller, mode)
    if not found.point:
        return found
    point = {y: found.point[y.name] for y in smaller.states}
    point[x] = float(level[x].xreplace(point))
    note = f"{total} keeps its initial value, so {x} was eliminated."
    return replace(found, point={y.name: point[y] for y in rates}, warnings=(*found.warnings, note))


def _steady(problem: Problem, mode: str) -> Optimum:
    discount = problem.discount if mode == "discounted" else sp.S.Zero
    if mode == "discounted" and discount <= 0:
        raise InputError(
            "the control problem has no positive discount rate",
            "Add discount = ..., or ask for `steady`.",
        )
    search = Search(problem, discount)
    every = sorted(
        (c for c in search.candidates() if discount == 0 or c.is_extremal),
        key=lambda c: (-float(f"{c.gain:.13g}"), c.stability != "stable"),
    )
    held = [c for c in every if not c.is_invadable] or every
    warnings = (
        []
        if search.is_complete
        else [
            "Not every set of active constraints was solved to the end, so there may be a "
            f"better one. {RAISE_IT}"
        ]
    )
    if not held:
        return Optimum(
            problem.model,
            mode,
            None,
            complete=search.is_complete,
            warnings=(
                *warnings,
                "No equilibrium meets the bounds, the constraints and the conditions of "
                "optimality.",
            ),
        )
    best, scale = held[0], problem.sense / float(discount or 1)
    if lost := [
        x.name for x in problem.states if x in problem.model.positive and best.balls[x].is_zero()
    ]:
        warnings.append(f"This optimum wipes out {', '.join(lost)}.")
    if not discount and every[0].gain > best.gain + 1e-12 * abs(best.gain):
        warnings.append(
            f"The equilibrium {_shown(problem, every[0])} would give "
            f"{scale * every[0].gain + 0.0:.10g}, but an absent species invades it, so it is not "
            "counted."
        )
    if best.stability == "unstable":
        warnings.append(
            "At constant controls this equilibrium is unstable: holding it needs feedback."
        )
    others = {
        f"{c.gain:.10g}": c
        for c in held
        if discount and abs(c.gain - best.gain) > 1e-9 * abs(best.gain)
    }
    for other in list(others.values())[:3]:
        warnings.append(
            f"Another steady state meets the same conditions: {_shown(problem, other)}. "
            "Which is best can depend on the start."
        )
    is_attained = discount != 0 or not _grows_beyond(problem, every[0].gain)
    warnings += [
        "A far larger control does better still, so there is no optimum; bound the controls."
    ] * (not is_attained)
    controls, point = (
        {s.name: float(best.balls[s]) for s in symbols}
        for symbols in (problem.controls, problem.states)
    )
    prices = {x: problem.sense * price for x, price in best.prices.items()} if discount else {}
    return Optimum(
        problem.model,
        mode,
        scale * best.gain + 0.0,
        controls,
        point,
        best.stability,
        prices,
        search.is_complete and is_attained,
        tuple(warnings),
    )


def _horizon(problem: Problem, until: float | None) -> Optimum:
    from isocline.numeric.collocation import Transcription
    from isocline.numeric.horizon import arcs_of, optimal_path, residual

    if until is None or not 0 < until < math.inf:
        raise InputError("a horizon needs its length", "Pass --until T (until= in Python).")
    start = problem.model.at(
        initial={x: 0 for x in problem.model.states if x not in problem.equations}
    ).start()
    work = Transcription(problem, np.array([float(start[x]) for x in problem.states]), float(until))
    path, change = optimal_path(work)
    miss = residual(work, path)
    failures = {
        "IPOPT did not converge; the problem may be infeasible or unbounded.": not path.is_solved,
        f"The result still changed by {change:.1g} when the mesh was refined.": path.is_solved
        and change > 1e-5,
        f"The maximum principle holds only to {miss:.1g}.": path.is_solved and miss > 1e-2,
    }
    warnings = tuple(f"Not converged. {text}" for text, failed in failures.items() if failed)
    t, names = np.append(0.0, path.t), [x.name for x in problem.states]
    states = dict(zip(names, np.hstack([work.start[:, None], path.x])))
    # At t = 0 there is no node, so the first interval's polynomial is continued to it.
    first = [
        np.polyval(np.polyfit(path.t[:3] / path.t[2], rows[:, :3].T, 2), 0.0)[:, None]
        for rows in (path.u, path.adjoints)
    ]
    controls = np.clip(np.hstack([first[0], path.u]), work.low[:, None], work.high[:, None])
    adjoints = (
        problem.sense
        * np.hstack([first[1], path.adjoints])
        * np.exp(np.minimum(float(problem.discount) * t, 700))
    )
    return Optimum(
        problem.model,
        "horizon",
        problem.sense * path.gain,
        dict(zip(map(str, problem.controls), controls)),
        {x: float(y[-1]) for x, y in states.items()},
        None,
        dict(zip(names, adjoints)),
        not warnings,
        warnings,
        t,
        states,
        {u.name: arcs_of(work, path, k) for k, u in enumerate(problem.controls)},
        miss,
    )


def optimize(
    model: Model,
    mode: str,
    values: Values | None = None,
    *,
    until: float | None = None,
    bounds: Values | None = None,
    constraints: Sequence[Any] = (),
    initial: Values | None = None,
    scenario: str | None = None,
    budget: float | None = None,
) -> Optimum:
    """`yield` is `steady` for the harvest itself. `bounds` replace the model's; `constraints` add
    to them.
    """
    if mode not in MODES:
        raise InputError(f"{mode} is not a kind of optimum", choices(mode, MODES))
    model = model.at(values, initial, scenario)
    control: Control | None = model.control
    if control is not None and (bounds or constraints):
        changed = {find(u, control.bounds, "control"): ends for u, ends in (bounds or {}).items()}
        model = replace(
            model,
            control=replace(
                control,
                bounds={**control.bounds, **changed},
                constraints=[*control.constraints, *constraints],
            ),
        )
    problem = problem_of(model)
    problem = _at_numbers(
        replace(problem, gain=harvest(problem), sense=1) if mode == "yield" else problem
    )
    try:
        with limit(budget):
            return (
                _horizon(problem, until)
                if mode == "horizon"
                else _steady_on_level_set(problem, mode)
            )
    except OverBudget:
        return Optimum(model, mode, None, warnings=(f"The time ran out. {RAISE_IT}",))
