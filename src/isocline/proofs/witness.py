"""A refutation -> its counterexample in numbers, and the command that shows it."""

import shlex
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import sympy as sp

from isocline.model import Model
from isocline.names import natural
from isocline.proofs.decision import Decision
from isocline.proofs.names import Number
from isocline.verify.checker import Certificate, Proof, Refutation, Vacuity
from isocline.verify.goals import Divides, Holds, Point, Radius
from isocline.verify.relations import EQ, Relation
from isocline.verify.rules import Rule
from isocline.verify.rules.attraction import FirstIntegral
from isocline.verify.rules.bounds import Escape
from isocline.verify.rules.invariance import Exit
from isocline.verify.rules.linear import Contrary, OtherEnd
from isocline.verify.rules.plane import Cycle
from isocline.verify.statements import Statement, names_in
from isocline.verify.terms import ONE, ZERO, Term, substitute

Numbers = Mapping[sp.Symbol, Number]

_UNTIL_EXIT = "0.1"  # a state that falls from zero is negative at once
_UNTIL_ESCAPE = "100"  # long enough to see growth, at rates of order 1


@dataclass(frozen=True)
class Example:
    """The numbers at which a statement was refuted."""

    decision: Decision
    numbers: Point

    def value(self, term: Term) -> Number:
        """Of a term of the statement. A name that the refutation did not need counts as 1."""
        spelt = replace(self.decision.statement, goal=Holds((Relation(term, EQ),))).spelt_out()
        assert isinstance(spelt.goal, Holds)
        term = spelt.goal.relations[0].left
        numbers = {**dict.fromkeys(term.names, ONE), **self.numbers}
        return self.decision.names.number(substitute(term, numbers))

    def at(self, point: Point) -> dict[sp.Symbol, Number]:
        return {self.decision.names.symbol(name): self.value(term) for name, term in point.items()}

    @property
    def values(self) -> dict[sp.Symbol, Number]:
        """Without those that only their own sign speaks of."""
        statement = self.decision.statement.spelt_out()
        used = names_in(tuple(r for r in statement.known if r.gap.op != "name"), statement.goal)
        if not isinstance(statement.goal, Holds):
            used |= names_in(statement.equations, statement.totals)
            used |= names_in(statement.region, statement.everywhere)
        shown = sorted(used & set(self.numbers), key=natural)
        return self.at({name: self.numbers[name] for name in shown})

    @property
    def parameters(self) -> dict[sp.Symbol, Number]:
        """The values, without the coordinates of the equilibrium."""
        stars = set(map(self.decision.names.symbol, names_in(self.decision.statement.equilibrium)))
        return {symbol: value for symbol, value in self.values.items() if symbol not in stars}


@dataclass(frozen=True)
class Witness:
    """How to see that a theorem fails. By default, in the list of equilibria."""

    command: tuple[str, ...] = ("equilibria",)
    """Its words, without the model and the parameters."""
    parameters: Numbers = field(default_factory=dict)
    state: Numbers = field(default_factory=dict)
    """The start or the equilibrium that is at fault."""
    always: bool = False
    """Whether every parameter set has orbits that escape."""

    def as_mapping(self) -> dict[str, object]:
        """As it is released: a key for each field that says something."""
        fields = vars(self) | {"command": list(self.command)}
        return {key: value for key, value in fields.items() if value}


def counterexample(decision: Decision) -> Example:
    assert isinstance(decision.certificate, Refutation)
    return Example(decision, decision.certificate.counterexample.numbers())


def rules_in(certificate: Certificate | None) -> Iterator[Rule]:
    """The outermost first."""
    if certificate is None:
        return
    if isinstance(certificate, Vacuity):
        certificate = certificate.proof
    if isinstance(certificate, Proof):
        yield certificate.rule
    for premise in certificate.premises:
        if isinstance(premise, Proof):
            yield from rules_in(premise)


def witness(decision: Decision) -> dict[str, object]:
    """As it is released. For a formula, `values`; for a theorem, the fields of a Witness."""
    if isinstance(decision.statement.goal, Holds | Divides | Radius):
        return {"values": counterexample(decision).values}
    return theorem_witness(decision).as_mapping()


def theorem_witness(decision: Decision) -> Witness:
    if decision.certificate is None:  # the verdict came from the list of equilibria
        return Witness()
    example, statement = counterexample(decision), decision.statement
    rule = next(rules_in(decision.certificate))
    state = example.at(_state_at_fault(rule, statement))
    if isinstance(rule, Exit):
        words = ["simulate", "--until", _UNTIL_EXIT, *_options("--initial", state)]
    elif isinstance(rule, Escape):
        words = ["simulate", "--until", _UNTIL_ESCAPE, *_options("--initial", state)]
    elif statement.totals:  # a start fixes the totals
        start = state or example.at(_start_on_level(statement))
        words = ["equilibria", *_options("--initial", start)]
    else:
        words = ["equilibria"]
    return Witness(tuple(words), example.parameters, state)


def _state_at_fault(rule: Rule, statement: Statement) -> Point:
    match rule:
        case Exit(start=start) | Escape(start=start):
            return {x: start[x] for x in statement.equations}
        case OtherEnd(point=point) | FirstIntegral(point=point) | Cycle(point=point):
            return point
        case Contrary():
            return statement.equilibrium
    return {}


def _start_on_level(statement: Statement) -> Point:
    origin = dict.fromkeys(statement.equations, ZERO)
    return origin | {x: substitute(total, origin) for x, total in statement.totals.items()}


def _options(option: str, values: Numbers) -> list[str]:
    words = []
    for symbol, value in values.items():
        words += [option, f"{symbol}={value}"]
    return words


def command(witness: Mapping[str, object], model: Model) -> str | None:
    """The command line that shows a counterexample, from a witness as it is released."""
    words, parameters = witness.get("command"), witness.get("parameters", {})
    if not isinstance(words, Sequence):
        return None
    assert isinstance(parameters, Mapping)
    verb, *options = words
    own = {p: value for p, value in parameters.items() if p in model.parameters}
    return shlex.join(["isocline", verb, model._source, *options, *_options("--set", own)])
