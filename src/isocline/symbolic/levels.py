"""The constant totals of an epidemic model, and the level at which each stands."""

from collections.abc import Mapping, Sequence

import sympy as sp

from isocline.algebra.matrices import echelon
from isocline.algebra.ring import to_fmpq
from isocline.model import Model
from isocline.names import fresh, key
from isocline.symbolic.conservation import Law, laws
from isocline.symbolic.field import Field
from isocline.symbolic.tidy import inverses, tidy

Equations = Mapping[sp.Symbol, sp.Expr]


def constant_totals(model: Model, equations: Equations) -> tuple[Equations, list[Law]]:
    """The totals that are conserved or declared, and the equations in the form that keeps them."""
    conserved = laws(Field.of(equations, model.positive))
    # Births b and deaths d keep a total only through an assumption b = d.
    balanced = _with_equalities(model, equations)
    if balanced != equations:
        more = laws(Field.of(balanced, model.positive))
        if model.totals or len(more) > len(conserved):
            equations, conserved = balanced, more
    # A declared total may be kept on its own level alone, as by births mu N.
    rows = [list(law.weights) for law in conserved]
    rows += [[to_fmpq(total.lhs.diff(x)) for x in model.states] for total in model.totals]
    reduced = echelon([row[::-1] for row in rows])
    if len(reduced) > len(conserved):
        last = len(model.states) - 1
        conserved = sorted(Law(last - k, tuple(row[::-1])) for k, row in reduced.items())
    return equations, conserved


def _with_equalities(model: Model, equations: Equations) -> Equations:
    """With one parameter eliminated for each equality that is assumed."""
    zero = sp.Dummy()
    pending = [a.lhs - a.rhs for a in model.assume if isinstance(a, sp.Eq)]
    pending = [e for e in pending if e.free_symbols <= set(model.parameters)]
    in_levels = {p for total in model.totals for p in total.rhs.free_symbols}
    while pending:
        solutions = [(p, v) for p, v in inverses(zero, pending.pop()) if p not in in_levels]
        for p, value in solutions[:1]:
            step = {p: value.xreplace({zero: sp.S.Zero})}
            equations = {x: rate.xreplace(step) for x, rate in equations.items()}
            pending = [e.xreplace(step) for e in pending]
    return equations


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
