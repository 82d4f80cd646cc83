"""A model and its conservation laws -> the level set on which it lives.

A level is declared in the model, or else fixed by its start.
"""

from collections.abc import Collection, Mapping, Sequence

import sympy as sp

from isocline.algebra.ring import to_fmpq
from isocline.algebra.values import sign_of, value_at
from isocline.errors import InputError
from isocline.model import Model
from isocline.model.expressions import symbols_in
from isocline.model.totals import check_kept
from isocline.symbolic.conservation import Law


def totals_of(
    model: Model, conserved: Sequence[Law], varied: Collection[sp.Symbol] = ()
) -> dict[Law, sp.Expr]:
    """The level of each total, as a number or a function of the `varied` parameters.

    A declared total comes first. Any other conserved one needs a start for each of its states.
    """
    values = {p: value for p, value in model.values.items() if p not in varied}
    starts = [model.initial.get(x, x) for x in model.states]
    from_start = {}
    for law in conserved:
        level = sp.sympify(law.total(starts).xreplace(values))
        if level.free_symbols <= set(varied):
            from_start[law] = level
    if not model.totals:
        return from_start
    model.require(symbols_in(total.rhs for total in model.totals) - set(varied))
    forms = [(total.lhs, sp.sympify(total.rhs.xreplace(values))) for total in model.totals]
    _require_kept(model, values)
    forms += [(law.total(model.states), level) for law, level in from_start.items()]
    return _independent(forms, model.states)


def _require_kept(model: Model, values: Mapping[sp.Symbol, sp.Expr]) -> None:
    """A total may be kept only by an assumed equality, which other values can break."""
    if not any(isinstance(relation, sp.Eq) for relation in model.assume):
        return
    totals = [sp.Eq(t.lhs, t.rhs.xreplace(values), evaluate=False) for t in model.totals]
    rates = {x: rate.xreplace(values) for x, rate in model.equations.items()}
    try:
        check_kept(totals, rates, ())
    except InputError:
        raise InputError(
            "at these parameter values the equations do not keep the model's total",
            "Write the assumed equality into the equations, so that it holds at every value.",
        ) from None


def _independent(
    forms: Sequence[tuple[sp.Expr, sp.Expr]], states: Sequence[sp.Symbol]
) -> dict[Law, sp.Expr]:
    """Gauss-Jordan elimination on pairs of a sum of states and its level.

    Each is solved for the last state in it. One that follows from those before it is dropped.
    """
    rows: dict[int, sp.Matrix] = {}  # by their pivots: the weights, and then the level
    for form, level in forms:
        if level.has(sp.nan, sp.zoo):
            raise InputError(f"at these parameter values the total {form} divides by zero")
        row = sp.Matrix([*(form.diff(x) for x in states), level])
        for k, earlier in rows.items():
            row -= row[k] * earlier
        used = [k for k in range(len(states)) if row[k] != 0]
        if not used:
            continue
        pivot = used[-1]
        row /= row[pivot]
        rows = {k: earlier - earlier[pivot] * row for k, earlier in rows.items()}
        rows[pivot] = row
    levels = {}
    for pivot, (*weights, level) in rows.items():
        levels[Law(pivot, tuple(map(to_fmpq, weights)))] = level
    return levels


def is_fixed(law: Law, totals: Collection[Law]) -> bool:
    """Whether the law's total is a combination of these."""
    rest = list(law.weights)
    for known in totals:
        scale = rest[known.dependent]
        rest = [w - scale * v for w, v in zip(rest, known.weights)]
    return not any(rest)


def broken_by_start(model: Model) -> sp.Eq | None:
    """A declared total that the start certainly does not have."""
    start = model.start()
    for total in model.totals:
        gap = (total.lhs - total.rhs).xreplace(start).xreplace(model.values)
        if sign_of(value_at(sp.sympify(gap), {})):
            return total
    return None
