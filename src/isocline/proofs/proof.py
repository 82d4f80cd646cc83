"""What `prove` returns, and the question that its methods are asked."""

from __future__ import annotations

import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import sympy as sp

from isocline.display import Displayed, Phrase, Row, assignments, say
from isocline.model import Model
from isocline.model.expressions import symbols_in
from isocline.proofs.samples import Sample

Step = Phrase | Row


@dataclass(frozen=True)
class Argument:
    """The outcome of one method."""

    verdict: str
    """proved, refuted, vacuous or undecided."""
    steps: tuple[Step, ...]
    certificate: Mapping[str, Any] = field(default_factory=dict)
    conditions: tuple[sp.Basic, ...] = ()
    """For an undecided argument: under these, its steps are a proof."""
    witness: Mapping[str, Any] = field(default_factory=dict)
    """parameters and state, by symbol; and the arguments of a command that shows it."""

    def after(self, *steps: Step) -> Argument:
        return replace(self, steps=(*steps, *self.steps))


def undecided(reason: str) -> Argument:
    return Argument("undecided", ((reason,),))


def proved(
    steps: Sequence[Step], conditions: Sequence[sp.Basic] = (), **certificate: Any
) -> Argument:
    """A proof, or where conditions remain a proof under them."""
    return Argument(
        "undecided" if conditions else "proved",
        tuple(steps),
        certificate,
        tuple(dict.fromkeys(conditions)),
    )


def refuted(*steps: Step, **witness: Any) -> Argument:
    return Argument("refuted", steps, witness=witness)


def parameters_at(model: Model, sample: Sample) -> dict[sp.Symbol, Any]:
    used = symbols_in(model.rhs)
    return {p: sample.value(p) for p in model.parameters if p in used}


def at_parameters(found: Argument, parameters: Mapping[sp.Symbol, Any]) -> Argument:
    """A refutation at numbers, as a counterexample to a statement for all parameters."""
    found = found.after(say("Take {}.", assignments(parameters))) if parameters else found
    return replace(found, witness={**found.witness, "parameters": parameters})


@dataclass(frozen=True)
class Proof(Displayed):
    model: Model
    statement: str
    present: tuple[str, ...] | None
    for_all: bool
    verdict: str
    """proved, refuted or undecided."""
    steps: tuple[Step, ...]
    certificate: Mapping[str, Any]
    witness: Mapping[str, Any]
    is_vacuous: bool = False
    """Whether the hypotheses can never hold."""
    conditions: tuple[sp.Basic, ...] = ()
    """Sufficient, where the statement is not proved outright."""
    conditional_steps: tuple[Step, ...] = ()

    @property
    def command(self) -> str | None:
        return command(self.witness, self.model._source)


def command(witness: Mapping[str, Any], source: str) -> str | None:
    """The command that shows a counterexample in the model at `source`."""
    if "command" not in witness:
        return None
    verb, *rest = witness["command"]
    settings = [
        word
        for p, value in witness.get("parameters", {}).items()
        for word in ("--set", f"{p}={value}")
    ]
    return shlex.join(["isocline", verb, source, *rest, *settings])
