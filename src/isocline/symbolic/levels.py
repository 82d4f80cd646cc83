"""The level at which each conserved total of an epidemic model stands."""

from collections.abc import Sequence

import sympy as sp

from isocline.model import Model
from isocline.names import fresh, key
from isocline.symbolic.tidy import tidy


def levels(model: Model, totals: Sequence[sp.Expr]) -> list[sp.Expr]:
    """For each total, an expression in parameters if the model gives one, and else a new symbol."""
    stem = fresh("NTC", [*model.states, *model.parameters])
    chosen = []
    for k, total in enumerate(totals, 1):
        level = _declared(model, total)
        if level is None:
            level = symbolic_start(model, total)
        if level is None:
            level = _parameter(model, total, totals)
        if level is None:
            level = sp.Symbol(f"{stem}{k}" if totals[1:] else stem)
        chosen.append(level)
    return chosen


def _declared(model: Model, total: sp.Expr) -> sp.Expr | None:
    """The value of `total`, if it is a combination of the totals that the model declares."""
    declared = tuple(model.totals)
    if not declared:
        return None
    weights = [sp.Dummy() for _ in declared]
    rest = total - sp.Add(*(w * (d.lhs - d.rhs) for w, d in zip(weights, declared)))
    for solution in sp.linsolve([rest.diff(x) for x in model.states], weights):
        level = rest.xreplace(dict(zip(weights, solution)))
        return tidy(level.xreplace(dict.fromkeys([*model.states, *weights], sp.S.Zero)))
    return None


def symbolic_start(model: Model, total: sp.Expr) -> sp.Expr | None:
    """Its value at the start, if that is written in parameters: S = N - 1 and I = 1 give N."""
    if not total.free_symbols <= model.initial.keys():
        return None
    if all(model.initial[x].is_number for x in total.free_symbols):
        return None
    return tidy(sp.expand_mul(total.xreplace(model.initial)))


def _parameter(model: Model, total: sp.Expr, totals: Sequence[sp.Expr]) -> sp.Symbol | None:
    """The parameter N, or N_h for S_h + I_h, unless the start gives the total another value."""

    def names(form: sp.Expr) -> set[str]:
        subscripts = {key(x)[1:] for x in form.free_symbols}
        if len(subscripts) == 1:
            return {"N" + subscripts.pop()}
        return set()

    def agrees(form: sp.Expr, p: sp.Symbol) -> bool:
        start = sp.sympify(form.xreplace(model.initial))
        return bool(not start.is_number or model.values.get(p, start) == start)

    for p in model.parameters:
        owners = [form for form in totals if key(p) in names(form)]
        if not owners and p.name == "N":
            owners = list(totals)
        # One parameter never stands for two totals: they may differ.
        if [form for form in owners if agrees(form, p)] == [total]:
            return p
    return None
