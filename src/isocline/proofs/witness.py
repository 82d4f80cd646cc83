"""A refutation's counterexample as numbers, and the command that shows it."""

import shlex
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import sympy as sp

from isocline.model import Model
from isocline.names import natural
from isocline.proofs.decision import Decision
from isocline.verify.checker import Certificate, Proof, Refutation, Vacuity
from isocline.verify.goals import Divides, Holds, Point, Radius
from isocline.verify.relations import EQ, Relation
from isocline.verify.rules import Rule
from isocline.verify.rules.attraction import FirstIntegral
from isocline.verify.rules.bounds import Escape
from isocline.verify.rules.invariance import Exit
from isocline.verify.rules.linear import Contrary, OtherEnd
from isocline.verify.rules.plane import Cycle
from isocline.verify.statements import names_in
from isocline.verify.terms import ONE, ZERO, Term, substitute

Number: TypeAlias = sp.Rational | float


@dataclass(frozen=True)
class Example:
    decision: Decision
    numbers: Point

    def value(self, term: Term) -> Number:
        """Of a term of the statement."""
        statement = replace(self.decision.statement, goal=Holds((Relation(term, EQ),))).spelt_out()
        assert isinstance(statement.goal, Holds)
        term = statement.goal.relations[0].left
        return self.decision.names.number(
            substitute(term, dict.fromkeys(term.names, ONE) | dict(self.numbers))
        )

    def at(self, point: Point) -> dict[sp.Symbol, Number]:
        return {self.decision.names.symbol(name): self.value(term) for name, term in point.items()}

    @property
    def values(self) -> dict[sp.Symbol, Number]:
        """Without those that only their own sign speaks of."""
        statement = self.decision.statement.spelt_out()
        used = names_in(tuple(r for r in statement.known if r.gap.op != "name"), statement.goal)
        if not isinstance(statement.goal, Holds):
            used |= names_in(
                statement.equations, statement.totals, statement.region, statement.everywhere
            )
        return self.at(
            {name: self.numbers[name] for name in sorted(used & set(self.numbers), key=natural)}
        )


def counterexample(decision: Decision) -> Example:
    assert isinstance(decision.certificate, Refutation)
    return Example(decision, decision.certificate.counterexample.numbers())


def rules_in(certificate: Certificate | None) -> Iterator[Rule]:
    """The outermost first."""
    if isinstance(certificate, Vacuity):
        certificate = certificate.proof
    if isinstance(certificate, Proof):
        yield certificate.rule
    for premise in certificate.premises if certificate else ():
        if isinstance(premise, Proof):
            yield from rules_in(premise)


def _options(start: Mapping[sp.Symbol, Number]) -> list[str]:
    return [word for x, value in start.items() for word in ("--initial", f"{x}={value}")]


def witness(decision: Decision) -> dict[str, Any]:
    """For a formula, `values`. For a theorem, `parameters`, `state` and a `command`'s arguments."""
    if decision.certificate is None:
        return {"command": ["equilibria"]}
    example, statement = counterexample(decision), decision.statement
    if isinstance(statement.goal, Holds | Divides | Radius):
        return {"values": example.values}
    stars = {decision.names.symbol(name) for name in names_in(statement.equilibrium)}
    shown: dict[str, Any] = {"command": ["equilibria"]}
    if parameters := {p: value for p, value in example.values.items() if p not in stars}:
        shown["parameters"] = parameters
    match next(rules_in(decision.certificate)):
        case Exit(start) | Escape(start=start) as rule:
            shown["state"] = example.at({x: start[x] for x in statement.equations})
            until = "0.1" if isinstance(rule, Exit) else "100"
            shown["command"] = ["simulate", "--until", until, *_options(shown["state"])]
        case OtherEnd(point) | FirstIntegral(point=point) | Cycle(point):
            shown["state"] = example.at(point)
        case Contrary():
            shown["state"] = example.at(statement.equilibrium)
    if statement.totals and shown["command"] == ["equilibria"]:  # a start fixes the totals
        start = dict.fromkeys(statement.equations, ZERO)
        start |= {x: substitute(total, start) for x, total in statement.totals.items()}
        shown["command"] += _options(shown.get("state") or example.at(start))
    return shown


def command(witness: Mapping[str, Any], model: Model) -> str | None:
    """The command that shows a counterexample."""
    if "command" not in witness:
        return None
    verb, *rest = witness["command"]
    own = {p: value for p, value in witness.get("parameters", {}).items() if p in model.parameters}
    settings = [word for p, value in own.items() for word in ("--set", f"{p}={value}")]
    return shlex.join(["isocline", verb, model._source, *rest, *settings])
