"""`equilibria`: a model and its values -> Equilibria, from the solver that they allow."""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache

import sympy as sp

from isocline.algebra.ring import is_rational, to_fmpq
from isocline.algebra.values import compared
from isocline.budget import OverBudget, limit, share
from isocline.errors import InputError
from isocline.model import Model
from isocline.model.declaration import Values
from isocline.model.evaluation import at_values
from isocline.model.expressions import symbols_in
from isocline.names import find
from isocline.steady_states.digits import Number
from isocline.steady_states.enclosed import enclosed_equilibria, search_box
from isocline.steady_states.exact import exact_equilibria
from isocline.steady_states.guessing import Box, guessed_roots
from isocline.steady_states.irrational import irrational_equilibria
from isocline.steady_states.newton import RestEquations
from isocline.steady_states.remarks import DependsOnTime, FreeTotal, TooLargeToExpand
from isocline.steady_states.results import Equilibria, Equilibrium
from isocline.steady_states.totals import is_fixed, totals_of
from isocline.symbolic.conservation import Law, laws
from isocline.symbolic.field import Field

MAX_DIGITS = 10_000  # eigenvalues are computed with n times as many, and cannot be interrupted
_SHARE_OF_EXACT = 0.8  # of the time; the rest is for guessing, if the list is incomplete


def equilibria(
    model: Model,
    values: Values | None = None,
    *,
    initial: Values | None = None,
    scenario: str | None = None,
    digits: int | None = None,
    box: Mapping[str | sp.Symbol, tuple[float, float]] | None = None,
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
        return Equilibria(model, (), complete=False, remarks=(DependsOnTime(model.time),))
    if not model.states:
        raise InputError("the model has no states", "It can only be simulated.")
    ranges = {}
    if box is not None:
        ranges = {find(x, model.states, "state"): ends for x, ends in box.items()}
    try:
        with limit(budget):
            answer = _on_level_set(model, ranges, digits)
    except OverBudget:
        return Equilibria(model, (), complete=False, remarks=(TooLargeToExpand(),))
    return replace(answer, equilibria=tuple(sorted(answer, key=_place_in_list)))


def _place_in_list(e: Equilibrium) -> tuple[int, list[bool], list[Number]]:
    """As papers list them: few states before many, and the first states before the last."""
    values = list(e.point.values())
    return len(e.present), [value == 0 for value in values], values


def _on_level_set(model: Model, box: Box, digits: int | None) -> Equilibria:
    field = _field(model)
    conserved = laws(field)
    totals = totals_of(model, conserved)
    answer = _solve(model, field, totals, box, digits)
    fixed = [sp.Eq(law.total(model.states), level, evaluate=False) for law, level in totals.items()]
    free = [FreeTotal(law.total(model.states)) for law in conserved if not is_fixed(law, totals)]
    return replace(answer, laws=tuple(fixed), remarks=(*answer.remarks, *free))


def _field(model: Model) -> Field:
    model.require(_symbols(model.rhs).difference(model.states))
    if _is_rational(model.rhs) and all(value.is_Rational for value in model.values.values()):
        # The values go straight into FLINT: substituting in SymPy would cost more than solving.
        values = {p: to_fmpq(value) for p, value in model.values.items()}
        return Field.of(model.equations, model.positive, values)
    return Field.of(at_values(model), model.positive)


# One model is solved at many values, and these walks through its formulas are the same each time.
@lru_cache(maxsize=256)
def _symbols(rhs: tuple[sp.Expr, ...]) -> frozenset[sp.Symbol]:
    return frozenset(symbols_in(rhs))


@lru_cache(maxsize=256)
def _is_rational(rhs: tuple[sp.Expr, ...]) -> bool:
    return is_rational(rhs)


def _solve(
    model: Model, field: Field, totals: Mapping[Law, sp.Expr], box: Box, digits: int | None
) -> Equilibria:
    irrational_parts = field.ring.symbols[field.size :]
    if not all(part.is_number for part in irrational_parts):
        return enclosed_equilibria(RestEquations(model, at_values(model), totals, digits), box)
    if irrational_parts or not all(level.is_Rational for level in totals.values()):
        return irrational_equilibria(model, at_values(model), totals, digits)
    with share(_SHARE_OF_EXACT):
        answer = exact_equilibria(model, field, totals, digits)
    if answer.complete:
        return answer
    return _with_guesses(answer, RestEquations(model, at_values(model), totals, digits), box)


def _with_guesses(known: Equilibria, rest: RestEquations, box: Box) -> Equilibria:
    """The interior is the dearest face to solve, and often the one that the user wants."""
    points = list(known)
    for root in guessed_roots(rest, search_box(rest.model, box), []):
        guess = rest.equilibrium(root)
        if not any(_may_be_same(guess, e) for e in known):
            points.append(guess)
    return replace(known, equilibria=tuple(points))


def _may_be_same(a: Equilibrium, b: Equilibrium) -> bool:
    return not any(compared(x, y) for x, y in zip(a.coordinates, b.coordinates))
