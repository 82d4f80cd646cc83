"""The claims on the formulas of Pontryagin's maximum principle: H, an adjoint's rate, and dH/du.

For the rates f and the profit g, H = w g + lambda . f. In present values w = exp(-delta t), and
lambda' = -dH/dx. In current values w = 1, and lambda' = delta lambda - dH/dx.
"""

import re
from dataclasses import dataclass, replace

import sympy as sp

from isocline.claims.claim import Claim, declared_symbols
from isocline.claims.finding import Finding
from isocline.claims.formulas import Quantity, judge_formula
from isocline.claims.kind import kind
from isocline.names import find
from isocline.phrases import Rate
from isocline.proofs.question import TIME
from isocline.symbolic.pontryagin import Problem, gradient, hamiltonian, problem_of
from isocline.verify import terms
from isocline.verify.terms import Term, call

_KEYS = ("adjoints", "current_value")
_EQUALS_ZERO = re.compile(r"=\s*0[\s.,$]*$")


@dataclass(frozen=True)
class _Hamiltonian:
    claim: Claim
    """With the paper's adjoints in scope."""
    problem: Problem
    adjoints: list[sp.Symbol]
    weight: sp.Expr
    """That of the problem's gain."""

    def term(self) -> Term:
        """For the checker."""
        question, problem = self.claim.question, self.problem
        summands = [question.term(self.weight * problem.gain)]
        for x, adjoint in zip(problem.states, self.adjoints):
            if problem.equations[x] == question.rates[x]:
                rate = question.rate(x)
            else:  # the problem holds one of its states at zero
                rate = question.term(problem.equations[x])
            summands.append(question.term(adjoint) * rate)
        return terms.add(*summands)

    def slope(self, x: sp.Symbol) -> Quantity:
        """dH/dx, for a state or a control."""
        truth = call("diff", self.term(), self.claim.question.term(x))
        form = gradient(self.problem, self.adjoints, x, self.weight)
        return _quantity(sp.Symbol(f"H_{x}"), truth, form)


def _quantity(name: sp.Expr, truth: Term, form: sp.Expr) -> Quantity:
    return Quantity(name, truth, lambda: [form], at_rest=False)


def _hamiltonian_of(claim: Claim) -> _Hamiltonian:
    with claim.table.at("kind"):
        problem = problem_of(claim.model)
    adjoints = list(declared_symbols(claim.table, "adjoints"))
    if len(adjoints) != len(problem.states):
        states = ", ".join(map(str, problem.states))
        raise claim.table.error("adjoints", f"adjoints must name one for each of {states}")
    weight = sp.S.One
    if not claim.flag("current_value"):
        weight = sp.exp(-problem.discount * (claim.model.time or TIME))
    claim = replace(claim, notation=claim.notation.with_functions(adjoints, problem.controls))
    # The gain is minus a cost, but a paper's H holds the cost itself.
    return _Hamiltonian(claim, problem, adjoints, problem.sense * weight)


@kind("hamiltonian", *_KEYS)
def _hamiltonian(claim: Claim) -> Finding:
    H = _hamiltonian_of(claim)
    form = hamiltonian(H.problem, H.adjoints, H.weight)
    return judge_formula(H.claim, _quantity(sp.Symbol("H"), H.term(), form))


@kind("adjoint", "state", "gradient", *_KEYS)
def _adjoint(claim: Claim) -> Finding:
    H = _hamiltonian_of(claim)
    states = H.problem.states
    with claim.table.at("state"):
        x = find(claim.table.text("state"), states, "state")
    slope = H.slope(x)
    if claim.flag("gradient"):
        return judge_formula(H.claim, slope)
    adjoint, drift = H.adjoints[states.index(x)], sp.S.Zero
    if claim.flag("current_value"):
        drift = H.problem.discount * adjoint
    (form,) = slope.forms()
    rate = sp.Add(drift, *(-term for term in sp.Add.make_args(form)))
    truth = claim.question.term(drift) - slope.truth
    return judge_formula(H.claim, _quantity(Rate(adjoint), truth, rate))


@kind("switching", "control", *_KEYS)
def _switching(claim: Claim) -> Finding:
    H = _hamiltonian_of(claim)
    with claim.table.at("control"):
        u = find(claim.table.text("control"), H.problem.controls, "control")
    text = _EQUALS_ZERO.sub("", claim.table.text("printed"))  # papers print dH/du = ... = 0
    return judge_formula(H.claim, H.slope(u), text)
