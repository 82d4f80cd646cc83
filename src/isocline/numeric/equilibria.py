"""`equilibria`: choose the solver that a model allows, at its values."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
import sympy as sp
from flint import ctx

from isocline.algebra.intervals import ball
from isocline.algebra.ring import is_rational, to_fmpq, to_rational
from isocline.budget import RAISE_IT, OverBudget, limit, share
from isocline.errors import InputError
from isocline.model import Model
from isocline.model.declaration import Values
from isocline.model.expressions import is_defined, symbols_in
from isocline.names import find
from isocline.numeric.enclosed import enclosed_equilibria
from isocline.numeric.exact import exact_equilibria
from isocline.numeric.rest import Equilibria, bits_for
from isocline.symbolic.conservation import Law, laws
from isocline.symbolic.field import Field, no_equilibria

MAX_DIGITS = 10_000


@lru_cache(maxsize=256)
def _shape(rhs: tuple[sp.Expr, ...]) -> tuple[bool, frozenset[sp.Symbol]]:
    return is_rational(rhs), frozenset(symbols_in(rhs))


def at_values(model: Model, but: Sequence[sp.Symbol] = ()) -> dict[sp.Symbol, sp.Expr]:
    """The equations with numbers for the parameters."""
    model.require(symbols_in(model.rhs) - {*model.states, model.time, *but})
    values = {p: value for p, value in model.values.items() if p not in but}
    try:
        rates = {x: sp.sympify(rate.xreplace(values)) for x, rate in model.equations.items()}
    except TypeError:
        rates = {model.states[0]: sp.nan}
    if not all(map(is_defined, rates.values())):
        raise InputError(
            "at these parameter values the model divides by zero or is not real",
            "Check the values.",
        )
    return rates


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
            found = _solve(
                model,
                {find(x, model.states, "state"): ends for x, ends in (box or {}).items()},
                digits,
            )
    except OverBudget:
        return Equilibria(
            model, (), complete=False, notes=(f"The equations are too large to expand. {RAISE_IT}",)
        )
    ordered = sorted(
        found,
        key=lambda e: (len(e.present), [v == 0 for v in e.point.values()], list(e.point.values())),
    )
    return replace(found, equilibria=tuple(ordered))


def totals_of(model: Model, conserved: Sequence[Law]) -> dict[Law, sp.Expr]:
    """The level of each law whose states all have initial values."""
    totals = {
        law: law.total([model.initial.get(x, x) for x in model.states]).xreplace(model.values)
        for law in conserved
    }
    return {law: total for law, total in totals.items() if total.is_number}


def _solve(
    model: Model, box: Mapping[sp.Symbol, tuple[float, float]], digits: int | None
) -> Equilibria:
    rational, used = _shape(model.rhs)
    model.require(used.difference(model.states))
    if rational and all(value.is_Rational for value in model.values.values()):
        rates = None
        field = Field.of(
            model.equations, model.positive, {p: to_fmpq(v) for p, v in model.values.items()}
        )
    else:
        rates = at_values(model)
        field = Field.of(rates, model.positive)
    conserved = laws(field)
    totals = totals_of(model, conserved)
    atoms = field.ring.symbols[field.size :]
    if rates is not None and not all(atom.is_number for atom in atoms):
        found = enclosed_equilibria(model, list(rates.values()), totals, box, digits)
    elif atoms or not all(total.is_Rational for total in totals.values()):
        found = _bracketed(model, rates or at_values(model), atoms, totals, digits)
    else:
        with share(0.8):
            found = exact_equilibria(model, field, totals, digits)
        if not found.complete:
            guessed = enclosed_equilibria(
                model, list(at_values(model).values()), totals, box, digits, only_guess=True
            )
            known = [[float(v) for v in e.point.values()] for e in found]
            new = [
                e
                for e in guessed
                if not any(
                    np.allclose([float(v) for v in e.point.values()], k, 1e-9, 0) for k in known
                )
            ]
            found = replace(found, equilibria=(*found, *new))
    notes = [
        f"{law.total(model.states)} is conserved; give initial values to fix its total."
        for law in conserved
        if law not in totals
    ]
    shown = tuple(
        sp.Eq(law.total(model.states), total, evaluate=False) for law, total in totals.items()
    )
    return replace(found, laws=shown, notes=(*found.notes, *notes))


def nearby(constant: sp.Expr, bits: int, up: bool = True) -> Any:
    """A FLINT rational just above or below a constant such as exp(-3/10)."""
    if constant.is_Rational:
        return to_fmpq(constant)
    with ctx.workprec(bits):
        value = ball(constant, {})
        return (value.upper() if up else value.lower()).fmpq()


def _bracketed(
    model: Model,
    rates: Mapping[sp.Symbol, sp.Expr],
    constants: Sequence[sp.Expr],
    totals: Mapping[Law, sp.Expr],
    digits: int | None,
) -> Equilibria:
    """Irrational constants: solve just below and just above them, and trust what agrees."""
    bits, answers = bits_for(digits) + 100, []
    for up in (False, True):
        field = Field.of(rates, model.positive, {c: nearby(c, bits, up) for c in constants})
        answers.append(
            exact_equilibria(
                model,
                field,
                {law: to_rational(nearby(t, bits, up)) for law, t in totals.items()},
                digits,
            )
        )
    below, above = ([(e.present, e.stability) for e in answer] for answer in answers)
    if sorted(below) == sorted(above):
        note = f"The irrational constants were enclosed to {bits} bits; both ends give this answer."
        return replace(answers[0], notes=(*answers[0].notes, note))
    note = "The irrational constants lie at a bifurcation, as far as their enclosures can tell."
    return replace(max(answers, key=len), complete=False, notes=(note,))
