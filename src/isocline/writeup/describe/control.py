"""A computed optimum -> blocks; and the wording of its caveats."""

from collections.abc import Iterator

import sympy as sp

from isocline.budget import RAISE_IT
from isocline.control import caveats
from isocline.control.optimum import Mode, Optimum
from isocline.phrases import Phrase, assignments, say
from isocline.standing import Standing
from isocline.writeup.describe.registry import blocks, wording
from isocline.writeup.describe.words import rounded, verdict
from isocline.writeup.document import Block, Strong, Table

_MOST_ARCS = 30  # of one control: any more are chatter
_TIME_DIGITS = 8  # a switching time is as sharp as the refined gain
_RESIDUAL_DIGITS = 2  # only its order matters
_SCOPES = {
    caveats.Scope.CONCAVE: (
        "global, because the equations are linear and the objective has the right curvature"
    ),
    caveats.Scope.GRID: "global to 1 %, as dynamic programming on a grid confirms",
    caveats.Scope.LOCAL: "a local one, the best from several starts; it is not shown to be global",
}


@blocks.register
def optimum_blocks(optimum: Optimum) -> Iterator[Block]:
    if optimum.objective is not None:
        yield say("The {} is {}; {}.", _aim(optimum), optimum.objective, _certainty(optimum))
        if optimum.mode is Mode.HORIZON:
            yield from _path_blocks(optimum)
        else:
            yield from _rest_blocks(optimum)
        if optimum.standing is Standing.EXACT:
            yield ("The optimum was found and ranked in exact arithmetic.",)
    for caveat in optimum.caveats:
        yield (Strong("Warning: ", "open"), *wording(caveat))


def _aim(optimum: Optimum) -> str:
    control = optimum.model.control
    quantity = "profit"
    if control is not None and control.cost is not None:
        quantity = "cost"
    match optimum.mode:
        case Mode.YIELD:
            return "steady yield"
        case Mode.STEADY:
            return f"steady {quantity}"
        case Mode.DISCOUNTED:
            return f"present value of the {quantity}"
        case Mode.HORIZON:
            return f"total {quantity}"


def _certainty(optimum: Optimum) -> str:
    if not optimum.complete:
        return "not shown to be the optimum"
    if optimum.mode is Mode.DISCOUNTED:
        return "the best steady state that meets Pontryagin's conditions"
    if not optimum.is_global:
        return "a local optimum"
    if optimum.doubt > 0:
        return "within 1 % of the global optimum"
    return "the global optimum"


def _path_blocks(optimum: Optimum) -> Iterator[Block]:
    assert optimum.residual is not None
    rows = []
    for u, arcs in optimum.arcs.items():
        for arc in arcs[:_MOST_ARCS]:
            start, end = rounded(arc.start, _TIME_DIGITS), rounded(arc.end, _TIME_DIGITS)
            rows.append([sp.Symbol(u), arc.kind, start, end])
    yield Table(["control", "arc", "from", "to"], rows)
    yield say(
        "Final state: {}. The residual of the maximum principle is {}.",
        assignments(optimum.point),
        rounded(optimum.residual, _RESIDUAL_DIGITS),
    )


def _rest_blocks(optimum: Optimum) -> Iterator[Block]:
    assert optimum.stability is not None
    yield say("Controls: {}.", assignments(optimum.controls))
    yield say("State: {}, which is {}.", assignments(optimum.point), verdict(optimum.stability))
    if optimum.adjoints:
        prices = [say("{} for {}", price, sp.Symbol(x)) for x, price in optimum.adjoints.items()]
        yield say("Shadow prices, in current values: {}.", prices)


def _place(place: caveats.Place) -> str:
    return ", ".join(f"{name} = {value:.7g}" for name, value in place.items())


@wording.register
def _time_ran_out(fact: caveats.TimeRanOut) -> Phrase:
    return (f"The time ran out. {RAISE_IT}",)


# Why no steady optimum is given.


@wording.register
def _hidden_total(fact: caveats.HiddenTotal) -> Phrase:
    return (
        "A total is conserved whose weights are irrational or depend on the controls. Steady "
        "states off its level cannot be reached, so no optimum is given. Eliminate a state.",
    )


@wording.register
def _infeasible(fact: caveats.Infeasible) -> Phrase:
    return ("No equilibrium meets the bounds and the constraints.",)


@wording.register
def _no_candidate(fact: caveats.NoCandidate) -> Phrase:
    return ("No optimum was found.",)


@wording.register
def _no_extremal(fact: caveats.NoExtremal) -> Phrase:
    return ("No equilibrium meets the bounds, the constraints and the conditions of optimality.",)


@wording.register
def _not_attained(fact: caveats.NotAttained) -> Phrase:
    # With every digit, since it may beat them only in the last.
    return (
        f"No optimum was found. The equilibrium {_place(fact.place)} gives {fact.objective:.16g} "
        "and beats every critical point that was found: the best value may be infinite, or be "
        "approached and not reached, or lie at a corner.",
    )


# About a steady optimum.


@wording.register
def _wipes_out(fact: caveats.WipesOut) -> Phrase:
    return (f"This optimum wipes out {', '.join(fact.states)}.",)


@wording.register
def _needs_feedback(fact: caveats.NeedsFeedback) -> Phrase:
    return ("At constant controls this equilibrium is unstable: holding it needs feedback.",)


@wording.register
def _tie(fact: caveats.Tie) -> Phrase:
    return (f"{_place(fact.place)} does equally well.",)


@wording.register
def _rival(fact: caveats.Rival) -> Phrase:
    return (
        f"Another steady state meets the same conditions: {_place(fact.place)}. "
        "Which is best can depend on the start.",
    )


@wording.register
def _invadable_does_better(fact: caveats.InvadableDoesBetter) -> Phrase:
    return (
        f"The equilibrium {_place(fact.place)} would give {fact.objective:.10g}, but an absent "
        "species invades it, so it is not counted.",
    )


@wording.register
def _total_kept(fact: caveats.TotalKept) -> Phrase:
    return (f"{fact.total} keeps its value, so {fact.eliminated} was eliminated.",)


@wording.register
def _strata_unfinished(fact: caveats.StrataUnfinished) -> Phrase:
    return (
        "Not every set of active constraints was solved to the end, so there may be a better "
        f"one. {RAISE_IT}",
    )


@wording.register
def _not_shown_global(fact: caveats.NotShownGlobal) -> Phrase:
    return (
        "It is the best critical point, but it is not shown to be global: the objective may do "
        "better towards infinity, a pole or a corner.",
    )


@wording.register
def _global_within_margin(fact: caveats.GlobalWithinMargin) -> Phrase:
    return (
        f"Intervals show that no steady state does better by 1 part in {int(1 / fact.margin):,}; "
        "within that margin, it is the best critical point that was found.",
    )


@wording.register
def _floats_decided(fact: caveats.FloatsDecided) -> Phrase:
    return ("Floating point decided a tie, a constraint that is just met, or an invasion.",)


@wording.register
def _only_necessary(fact: caveats.OnlyNecessary) -> Phrase:
    return (
        "Pontryagin's conditions are necessary, not sufficient. The shadow prices, and the signs "
        "of the multipliers, are in floating point.",
    )


# About a horizon.


def _not_converged(reason: str) -> Phrase:
    return (f"Not converged. {reason}",)


@wording.register
def _solver_failed(fact: caveats.SolverFailed) -> Phrase:
    return _not_converged("IPOPT did not converge; the problem may be infeasible or unbounded.")


@wording.register
def _still_changing(fact: caveats.StillChanging) -> Phrase:
    return _not_converged(
        f"The result still changed by {fact.change:.1g} when the mesh was refined."
    )


@wording.register
def _principle_missed(fact: caveats.PrincipleMissed) -> Phrase:
    return _not_converged(f"The maximum principle holds only to {fact.residual:.1g}.")


@wording.register
def _start_does_better(fact: caveats.StartDoesBetter) -> Phrase:
    return _not_converged("A simple policy that served as a start does better.")


@wording.register
def _floating_point(fact: caveats.FloatingPoint) -> Phrase:
    if fact.scope is None:
        return ("All of this is floating point.",)
    return (f"All of this is floating point. The optimum is {_SCOPES[fact.scope]}.",)
