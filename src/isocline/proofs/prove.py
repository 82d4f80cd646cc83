"""`prove`: a certificate for a statement, a counterexample, or the reason why there is neither."""

from collections.abc import Iterable
from typing import Any

import sympy as sp

from isocline.budget import RAISE_IT, OverBudget, limit
from isocline.errors import InputError, choices
from isocline.model import Model
from isocline.model.declaration import Values, inequalities
from isocline.names import find
from isocline.proofs.proof import Argument, Proof, undecided
from isocline.proofs.question import Question
from isocline.proofs.statements import AT_AN_EQUILIBRIUM, STATEMENTS, argue
from isocline.symbolic.tidy import size

_READABLE = 200  # symbols; longer sufficient conditions help no reader


def _default_present(model: Model, for_all: bool) -> tuple[sp.Symbol, ...]:
    """All states; at numbers, those of the stable equilibrium if there is no interior one."""
    found = [] if for_all else list(Question.at(model).equilibria)
    if not found or any(len(e.present) == len(model.states) for e in found):
        return model.states
    best = min(found, key=lambda e: (e.stability != "stable", -len(e.present)))
    return tuple(x for x in model.states if x.name in best.present)


def prove(
    model: Model,
    statement: str,
    values: Values | None = None,
    *,
    present: Iterable[Any] | None = None,
    for_all: bool = False,
    given: Iterable[Any] = (),
    initial: Values | None = None,
    scenario: str | None = None,
    budget: float | None = None,
) -> Proof:
    """At the model's values; or with `for_all`, for all parameters that meet `given`.

    `present` names the equilibrium by its states that are not zero; by default it is the interior
    one.
    """
    if statement not in STATEMENTS:
        raise InputError(
            f"{statement} is not a statement that Isocline can prove",
            choices(statement, STATEMENTS),
        )
    if (given := inequalities(given)) and not for_all:
        raise InputError(
            "hypotheses belong to a statement for all parameters",
            "Add --for-all (for_all=True in Python).",
        )
    model = model.at(values, initial, scenario)
    states = None
    with limit(budget):
        if statement in AT_AN_EQUILIBRIUM:
            names = (
                filter(None, map(str.strip, present.split(",")))
                if isinstance(present, str)
                else present
            )
            chosen = (
                _default_present(model, for_all)
                if names is None
                else {find(x, model.states, "state") for x in names}
            )
            states = tuple(x for x in model.states if x in chosen)
        try:
            arguments = argue(
                statement, Question(model, states, given) if for_all else Question.at(model, states)
            )
        except OverBudget:
            arguments = [undecided(f"The time ran out. {RAISE_IT}")]
    decided = next((found for found in arguments if found.verdict != "undecided"), None)
    partial: Argument | None = next(
        (
            found
            for found in arguments
            if found.conditions and size(sp.Tuple(*found.conditions)) <= _READABLE
        ),
        None,
    )
    main = decided or next(
        (found for found in arguments if not found.conditions),
        undecided("It was proved only under conditions."),
    )
    return Proof(
        model,
        statement,
        None if states is None else tuple(x.name for x in states),
        for_all,
        "refuted" if main.verdict == "vacuous" else main.verdict,
        main.steps,
        main.certificate or (partial.certificate if partial else {}),
        main.witness,
        main.verdict == "vacuous",
        partial.conditions if partial else (),
        partial.steps if partial else (),
    )
