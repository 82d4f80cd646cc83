"""The formulas of the maximum principle: the Hamiltonian, an adjoint's rate, and dH/du."""

import re
from dataclasses import dataclass, replace

import sympy as sp

from isocline.claims.claim import Claim, Finding, Kind, require
from isocline.claims.verdicts import in_chain, judge
from isocline.names import find
from isocline.phrases import Rate
from isocline.proofs.question import TIME
from isocline.symbolic.pontryagin import Problem, gradient, hamiltonian, problem_of
from isocline.verify import terms
from isocline.verify.terms import Term, call

_FIELDS = ("adjoints", "current_value")


@dataclass(frozen=True)
class _Control:
    claim: Claim
    """With the paper's adjoints in scope."""
    problem: Problem
    adjoints: list[sp.Symbol]
    weight: sp.Expr
    """That of the profit in the Hamiltonian."""

    def hamiltonian(self) -> Term:
        question, problem = self.claim.question, self.problem
        summands = [question.term(self.weight * problem.gain)]
        for x, adjoint in zip(problem.states, self.adjoints):
            is_whole = problem.equations[x] == question.rates[x]  # no state of it is held at zero
            rate = question.rate(x) if is_whole else question.term(problem.equations[x])
            summands.append(question.term(adjoint) * rate)
        return terms.add(*summands)

    def slope(self, x: sp.Symbol) -> tuple[Term, sp.Expr]:
        """dH/dx, for the checker and for a reader."""
        term = call("diff", self.hamiltonian(), self.claim.question.term(x))
        return term, gradient(self.problem, self.adjoints, x, self.weight)

    def judge(self, name: object, truth: Term, form: sp.Expr, text: str | None = None) -> Finding:
        claim = self.claim
        return in_chain(
            claim.members(text=text),
            lambda printed: judge(claim, name, printed, truth, lambda: [form], at_rest=False),
        )


def _control(claim: Claim) -> _Control:
    with claim.table.at("kind"):
        problem = problem_of(claim.model)
    adjoints = claim.new_symbols("adjoints")
    cause = f"adjoints must name one for each of {', '.join(map(str, problem.states))}"
    require(len(adjoints) == len(problem.states), claim, "adjoints", cause)
    weight = sp.exp(-problem.discount * (claim.model.time or TIME))
    if claim.table.get("current_value", bool, False):
        weight = sp.S.One
    claim = replace(claim, notation=claim.notation.with_functions(adjoints, problem.controls))
    return _Control(claim, problem, adjoints, problem.sense * weight)


def _hamiltonian(claim: Claim) -> Finding:
    control = _control(claim)
    form = hamiltonian(control.problem, control.adjoints, control.weight)
    return control.judge(sp.Symbol("H"), control.hamiltonian(), form)


def _adjoint(claim: Claim) -> Finding:
    control = _control(claim)
    states = control.problem.states
    with claim.table.at("state"):
        x = find(claim.table.text("state"), states, "state")
    truth, form = control.slope(x)
    if claim.table.get("gradient", bool, False):
        return control.judge(sp.Symbol(f"H_{x}"), truth, form)
    own, drift = control.adjoints[states.index(x)], sp.S.Zero
    if claim.table.get("current_value", bool, False):
        drift = control.problem.discount * own
    form = sp.Add(drift, *(-term for term in sp.Add.make_args(form)))
    return control.judge(Rate(own), claim.question.term(drift) - truth, form)


def _switching(claim: Claim) -> Finding:
    control = _control(claim)
    with claim.table.at("control"):
        u = find(claim.table.text("control"), control.problem.controls, "control")
    text = re.sub(r"=\s*0[\s.,$]*$", "", claim.table.text("printed"))
    return control.judge(sp.Symbol(f"H_{u}"), *control.slope(u), text)


HAMILTONIAN = Kind(_hamiltonian, _FIELDS)
ADJOINT = Kind(_adjoint, ("state", "gradient", *_FIELDS))
SWITCHING = Kind(_switching, ("control", *_FIELDS))
