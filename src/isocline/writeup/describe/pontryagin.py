"""Pontryagin's conditions -> blocks."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import sympy as sp

from isocline.names import fresh
from isocline.phrases import Ordered, Rate, Row, say
from isocline.symbolic.pontryagin import Law, Pontryagin, Steady
from isocline.writeup.document import Block, Formulas, Heading

if TYPE_CHECKING:
    pass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    pass


def _law(law: Law, conditions: Pontryagin, phi: sp.Symbol) -> Iterator[Block]:
    u, (low, high) = law.control, conditions.problem.bounds[law.control]
    yield Heading(2, say("The control {}", u))
    yield say("The derivative of the current-value Hamiltonian by {} is", u)
    yield Formulas([Row(phi, law.switching)])
    if law.kind == "other":
        yield say(
            "The control maximises the Hamiltonian between {} and {}; inside, {}.",
            low,
            high,
            sp.Eq(phi, 0),
        )
    elif law.kind == "quadratic":
        yield say(
            "Where {}, the Hamiltonian is concave in {}, and the control is the clipped root:",
            sp.Lt(law.curvature, 0, evaluate=False),
            u,
        )
        clipped = (
            law.unconstrained if low.is_infinite else sp.Max(low, law.unconstrained, evaluate=False)
        )
        yield Formulas(
            [Row(u, clipped if high.is_infinite else sp.Min(high, clipped, evaluate=False))]
        )
    else:
        yield say(
            "This is the switching function: {} where {}, and {} where {}. On a singular "
            "arc it vanishes with its rate{}",
            sp.Eq(u, high, evaluate=False),
            phi > 0,
            sp.Eq(u, low, evaluate=False),
            phi < 0,
            "." if law.switching_rate is None else ":",
        )
        if law.switching_rate is not None:
            yield Formulas([Row(law.switching_rate, 0)])
        if law.unconstrained is not None:
            yield ("Its second derivative gives the singular control",)
            yield Formulas([Row(u, law.unconstrained)])
        if law.legendre_clebsch == 0:
            yield (
                "The control does not appear in its second derivative, so a singular arc is "
                "of higher order.",
            )
        elif law.legendre_clebsch is not None:
            yield ("The arc can be optimal only under the condition of Legendre and Clebsch,",)
            yield Formulas([Row(law.legendre_clebsch, 0, ">=")])


def _steady(steady: Steady) -> Iterator[Block]:
    is_closed = bool(steady.solutions) and all(
        c.values for solution in steady.solutions for c in solution
    )
    if not (is_closed or steady.equations):
        return
    yield Heading(2, (_TITLES[steady.name],))
    if steady.equations and (not is_closed or steady.name == "discounted"):
        yield ("With every state present and no bound reached, it is an equilibrium at which",)
        yield Formulas([Row(e, 0) for e in steady.equations])
    for k, solution in enumerate(steady.solutions if is_closed else ()):
        yield ("Or" if k else "Where this is feasible and within the bounds:",)
        yield Formulas([Row(c.symbol, value) for c in solution for value in c.values])
    if steady.value is not None:
        yield say("The yield is {}.", steady.value)


def pontryagin_blocks(conditions: Pontryagin) -> Iterator[Block]:
    problem, taken = (
        conditions.problem,
        [*conditions.problem.model.states, *conditions.problem.model.parameters],
    )
    aim = "Maximise" if problem.sense > 0 else "Minimise"
    ranges = [say("{} from {} to {}", u, *ends) for u, ends in problem.bounds.items()]
    yield say(
        "{} the integral of {} over time, with {}.",
        aim,
        sp.exp(-problem.discount * conditions.time) * problem.gain * problem.sense,
        ranges,
    )
    if len(problem.states) < len(problem.model.states):
        yield say("The states of this problem are {}.", list(problem.states))
    if problem.constraints:
        yield say(
            "The conditions below hold where none of the constraints {} binds.",
            [sp.Ge(c, 0, evaluate=False) for c in problem.constraints],
        )
    H = sp.Symbol(fresh("HG", taken))
    terms = [a * rate for a, rate in zip(conditions.present_adjoints, problem.equations.values())]
    yield ("The Hamiltonian, to be maximised, and the adjoint equations are",)
    yield Formulas(
        [
            Row(H, Ordered(sp.exp(-problem.discount * conditions.time) * problem.gain, *terms)),
            *(
                Row(Rate(a), rate)
                for a, rate in zip(conditions.present_adjoints, conditions.present_rates)
            ),
        ]
    )
    if problem.discount != 0:
        yield say(
            "In current values, {}:",
            [
                sp.Eq(a, sp.exp(problem.discount * conditions.time) * b)
                for a, b in zip(conditions.adjoints, conditions.present_adjoints)
            ],
        )
        terms = [a * rate for a, rate in zip(conditions.adjoints, problem.equations.values())]
        yield Formulas(
            [
                Row(sp.Symbol(f"{H}_c"), Ordered(problem.gain, *terms)),
                *(
                    Row(Rate(a), rate)
                    for a, rate in zip(conditions.adjoints, conditions.adjoint_rates)
                ),
            ]
        )
    yield say(
        "Transversality: with a free final state, {} at the final time; over an infinite "
        "horizon, {} tends to zero.",
        [sp.Eq(a, 0) for a in conditions.present_adjoints],
        Ordered(*(a * x for a, x in zip(conditions.present_adjoints, problem.states))),
    )
    stem = fresh(["phi", "psi", "chi"], [*taken, *conditions.present_adjoints])
    for k, law in enumerate(conditions.laws, 1):
        yield from _law(law, conditions, sp.Symbol(f"{stem}{k if conditions.laws[1:] else ''}"))
    for steady in conditions.steady:
        yield from _steady(steady)


_TITLES = {
    "bionomic": "The bionomic equilibrium",
    "yield": "The maximum sustainable yield",
    "discounted": "The discounted steady state",
    "patient": "The steady optimum: the limit of no discounting",
    "impatient": "The limit of infinite discounting",
}
