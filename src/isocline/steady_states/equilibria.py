"""`equilibria`: choose the solver that a model allows, at its values."""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any

import sympy as sp

from isocline.algebra.ring import is_rational, to_fmpq
from isocline.algebra.values import compared
from isocline.budget import RAISE_IT, OverBudget, limit, share
from isocline.errors import InputError
from isocline.model import Model
from isocline.model.declaration import Values
from isocline.model.evaluation import at_values
from isocline.model.expressions import symbols_in
from isocline.names import find
from isocline.steady_states.enclosed import enclosed_equilibria
from isocline.steady_states.exact import exact_equilibria
from isocline.steady_states.irrational import irrational_equilibria
from isocline.steady_states.results import Equilibria, Equilibrium
from isocline.steady_states.totals import is_fixed, totals_of
from isocline.symbolic.conservation import laws
from isocline.symbolic.field import Field, no_equilibria

MAX_DIGITS = 10_000


@lru_cache(maxsize=256)
def _shape(rhs: tuple[sp.Expr, ...]) -> tuple[bool, frozenset[sp.Symbol]]:
    return is_rational(rhs), frozenset(symbols_in(rhs))


def equilibria(
    model: Model,
    values: Values | None = None,
    *,
    initial: Values | None = None,
    scenario: str | None = None,
    digits: int | None = None,
    box: Mapping[Any, tuple[float, float]] | None = None,
    budget: float | None = None,
) -> Equilibria:
    """Every feasible equilibrium at the model's values, with its stability.

    `initial` fixes the totals of conservation laws, `box` limits the search in a model that is not
    rational, and `budget` is in seconds.
    """
    model = model.at(values, initial, scenario)
    if digits is not None and not 1 <= digits <= MAX_DIGITS:
        raise InputError(f"digits must be between 1 and {MAX_DIGITS}")
    if not model.is_autonomous:
        note = no_equilibria(model)
        return Equilibria(model, (), complete=False, notes=(f"T{note[1:]}. It can be simulated.",))
    if not model.states:
        raise InputError("the model has no states", "It can only be simulated.")
    try:
        with limit(budget):
            answer = _solve(
                model,
                {find(x, model.states, "state"): ends for x, ends in (box or {}).items()},
                digits,
            )
    except OverBudget:
        return Equilibria(
            model, (), complete=False, notes=(f"The equations are too large to expand. {RAISE_IT}",)
        )
    ordered = sorted(
        answer,
        key=lambda e: (len(e.present), [v == 0 for v in e.point.values()], list(e.point.values())),
    )
    return replace(answer, equilibria=tuple(ordered))


def _solve(
    model: Model, box: Mapping[sp.Symbol, tuple[float, float]], digits: int | None
) -> Equilibria:
    rational, used = _shape(model.rhs)
    model.require(used.difference(model.states))
    if rational and all(value.is_Rational for value in model.values.values()):
        values = {p: to_fmpq(v) for p, v in model.values.items()}
        field = Field.of(model.equations, model.positive, values)
    else:
        field = Field.of(at_values(model), model.positive)
    conserved = laws(field)
    totals = totals_of(model, conserved)
    atoms = field.ring.symbols[field.size :]
    if not all(atom.is_number for atom in atoms):
        answer = enclosed_equilibria(model, list(at_values(model).values()), totals, box, digits)
    elif atoms or not all(total.is_Rational for total in totals.values()):
        answer = irrational_equilibria(model, at_values(model), totals, digits)
    else:
        with share(0.8):
            answer = exact_equilibria(model, field, totals, digits)
        if not answer.complete:
            guessed = enclosed_equilibria(
                model, list(at_values(model).values()), totals, box, digits, only_guess=True
            )
            new = [e for e in guessed if not any(_is_same(e, known) for known in answer)]
            answer = replace(answer, equilibria=(*answer, *new))
    notes = [
        f"{law.total(model.states)} is conserved; give initial values to fix its total."
        for law in conserved
        if not is_fixed(law, totals)
    ]
    shown = tuple(
        sp.Eq(law.total(model.states), total, evaluate=False) for law, total in totals.items()
    )
    return replace(answer, laws=shown, notes=(*answer.notes, *notes))


def _is_same(a: Equilibrium, b: Equilibrium) -> bool:
    return not any(compared(x, y) for x, y in zip(a.coordinates, b.coordinates))
