"""A model with a control problem -> the necessary conditions of Pontryagin's maximum principle."""

from collections.abc import Sequence

import sympy as sp

from isocline.model import Model
from isocline.names import fresh
from isocline.symbolic.control_laws import control_law
from isocline.symbolic.golden_rules import steady_states
from isocline.symbolic.numbering import numbered
from isocline.symbolic.pontryagin import Pontryagin, Problem, gradient, hamiltonian, problem_of


def pontryagin(model: Model) -> Pontryagin:
    problem = problem_of(model)
    time = model.time
    if time is None:
        time = sp.Symbol(fresh(["t", "tau", "s"], [*model.states, *model.parameters]))
    present = current = _adjoint_names(problem, ["lambda", "psi", "xi"])
    if problem.discount != 0:
        current = _adjoint_names(problem, ["mu", "eta", "zeta"], taken=present)
    rates = {
        adjoint: problem.discount * adjoint - gradient(problem, current, x)
        for adjoint, x in zip(current, problem.states)
    }
    weight = sp.exp(-problem.discount * time)
    return Pontryagin(
        problem,
        time,
        adjoints=current,
        hamiltonian=hamiltonian(problem, current),
        adjoint_rates=tuple(rates.values()),
        present_adjoints=present,
        present_rates=tuple(-gradient(problem, present, x, weight) for x in problem.states),
        laws=tuple(control_law(problem, rates, u) for u in problem.controls),
        steady=tuple(steady_states(problem)),
    )


def _adjoint_names(
    problem: Problem, stems: Sequence[str], taken: Sequence[sp.Symbol] = ()
) -> tuple[sp.Symbol, ...]:
    stem = fresh(stems, [*problem.model.states, *problem.model.parameters, *taken])
    return numbered(stem, len(problem.states))
