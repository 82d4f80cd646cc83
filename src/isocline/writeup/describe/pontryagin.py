"""Pontryagin's conditions -> blocks: the problem, its adjoints, each control, the steady states."""

from collections.abc import Iterator, Sequence

import sympy as sp

from isocline.names import fresh
from isocline.phrases import Ordered, Rate, Row, say
from isocline.symbolic.numbering import numbered
from isocline.symbolic.pontryagin import ControlLaw, Dependence, Pontryagin, Problem, Regime, Steady
from isocline.writeup.document import Block, Formulas, Heading

_AIMS = {1: "Maximise", -1: "Minimise"}
_REGIMES = {
    Regime.BIONOMIC: "The bionomic equilibrium",
    Regime.YIELD: "The maximum sustainable yield",
    Regime.DISCOUNTED: "The discounted steady state",
    Regime.PATIENT: "The steady optimum: the limit of no discounting",
    Regime.IMPATIENT: "The limit of infinite discounting",
}


def pontryagin_blocks(conditions: Pontryagin) -> Iterator[Block]:
    problem = conditions.problem
    taken = [*problem.model.states, *problem.model.parameters]
    yield from _problem(problem, conditions.time)
    yield from _adjoints(conditions, sp.Symbol(fresh("HG", taken)))
    stem = fresh(["phi", "psi", "chi"], [*taken, *conditions.present_adjoints])
    for law, phi in zip(conditions.laws, numbered(stem, len(conditions.laws))):
        yield from _law(law, phi, *problem.bounds[law.control])
    for steady in conditions.steady:
        yield from _steady(steady)


def _problem(problem: Problem, time: sp.Symbol) -> Iterator[Block]:
    yield say(
        "{} the integral of {} over time, with {}.",
        _AIMS[problem.sense],
        sp.exp(-problem.discount * time) * problem.gain * problem.sense,
        [say("{} from {} to {}", u, *ends) for u, ends in problem.bounds.items()],
    )
    if len(problem.states) < len(problem.model.states):
        yield say("The states of this problem are {}.", list(problem.states))
    if problem.constraints:
        yield say(
            "The conditions below hold where none of the constraints {} binds.",
            [sp.Ge(c, 0, evaluate=False) for c in problem.constraints],
        )


def _adjoints(conditions: Pontryagin, H: sp.Symbol) -> Iterator[Block]:
    problem, present = conditions.problem, conditions.present_adjoints
    exponent = problem.discount * conditions.time
    yield ("The Hamiltonian, to be maximised, and the adjoint equations are",)
    present_gain = sp.exp(-exponent) * problem.gain
    yield _hamiltonian_system(problem, H, present_gain, present, conditions.present_rates)
    if problem.discount != 0:
        current = conditions.adjoints
        yield say(
            "In current values, {}:",
            [sp.Eq(a, sp.exp(exponent) * b) for a, b in zip(current, present)],
        )
        H_c = sp.Symbol(f"{H}_c")
        yield _hamiltonian_system(problem, H_c, problem.gain, current, conditions.adjoint_rates)
    yield say(
        "Transversality: with a free final state, {} at the final time; over an infinite "
        "horizon, {} tends to zero.",
        [sp.Eq(adjoint, 0) for adjoint in present],
        Ordered(*(adjoint * x for adjoint, x in zip(present, problem.states))),
    )


def _hamiltonian_system(
    problem: Problem,
    H: sp.Symbol,
    gain: sp.Expr,
    adjoints: Sequence[sp.Symbol],
    adjoint_rates: Sequence[sp.Expr],
) -> Formulas:
    terms = [adjoint * rate for adjoint, rate in zip(adjoints, problem.equations.values())]
    equations = [Row(Rate(adjoint), rate) for adjoint, rate in zip(adjoints, adjoint_rates)]
    return Formulas([Row(H, Ordered(gain, *terms)), *equations])


def _law(law: ControlLaw, phi: sp.Symbol, low: sp.Expr, high: sp.Expr) -> Iterator[Block]:
    """`phi` names dH/du."""
    yield Heading(2, say("The control {}", law.control))
    yield say("The derivative of the current-value Hamiltonian by {} is", law.control)
    yield Formulas([Row(phi, law.switching)])
    match law.kind:
        case Dependence.LINEAR:
            yield from _bang_bang(law, phi, low, high)
            yield from _singular_arc(law)
        case Dependence.QUADRATIC:
            yield from _clipped_root(law, low, high)
        case Dependence.OTHER:
            yield say(
                "The control maximises the Hamiltonian between {} and {}; inside, {}.",
                low,
                high,
                sp.Eq(phi, 0),
            )


def _clipped_root(law: ControlLaw, low: sp.Expr, high: sp.Expr) -> Iterator[Block]:
    yield say(
        "Where {}, the Hamiltonian is concave in {}, and the control is the clipped root:",
        sp.Lt(law.curvature, 0, evaluate=False),
        law.control,
    )
    clipped = law.unconstrained
    if not low.is_infinite:
        clipped = sp.Max(low, clipped, evaluate=False)
    if not high.is_infinite:
        clipped = sp.Min(high, clipped, evaluate=False)
    yield Formulas([Row(law.control, clipped)])


def _bang_bang(law: ControlLaw, phi: sp.Symbol, low: sp.Expr, high: sp.Expr) -> Iterator[Block]:
    words = say(
        "This is the switching function: {} where {}, and {} where {}. On a singular "
        "arc it vanishes with its rate",
        sp.Eq(law.control, high, evaluate=False),
        phi > 0,
        sp.Eq(law.control, low, evaluate=False),
        phi < 0,
    )
    if law.switching_rate is None:
        yield (*words, ".")
    else:
        yield (*words, ":")
        yield Formulas([Row(law.switching_rate, 0)])


def _singular_arc(law: ControlLaw) -> Iterator[Block]:
    if law.unconstrained is not None:
        yield ("Its second derivative gives the singular control",)
        yield Formulas([Row(law.control, law.unconstrained)])
    if law.legendre_clebsch == 0:
        yield (
            "The control does not appear in its second derivative, so a singular arc is "
            "of higher order.",
        )
    elif law.legendre_clebsch is not None:
        yield ("The arc can be optimal only under the condition of Legendre and Clebsch,",)
        yield Formulas([Row(law.legendre_clebsch, 0, ">=")])


def _has_closed_form(steady: Steady) -> bool:
    coordinates = [c for solution in steady.solutions for c in solution]
    return bool(steady.solutions) and all(c.values for c in coordinates)


def _steady(steady: Steady) -> Iterator[Block]:
    is_closed = _has_closed_form(steady)
    if not is_closed and not steady.equations:
        return
    yield Heading(2, (_REGIMES[steady.regime],))
    # Papers print the golden rule itself, even where they go on to solve it.
    if steady.equations and (not is_closed or steady.regime is Regime.DISCOUNTED):
        yield ("With every state present and no bound reached, it is an equilibrium at which",)
        yield Formulas([Row(e, 0) for e in steady.equations])
    if is_closed:
        yield from _solutions(steady)
    if steady.value is not None:
        yield say("The yield is {}.", steady.value)


def _solutions(steady: Steady) -> Iterator[Block]:
    lead = "Where this is feasible and within the bounds:"
    for solution in steady.solutions:
        yield (lead,)
        yield Formulas([Row(c.symbol, value) for c in solution for value in c.values])
        lead = "Or"
