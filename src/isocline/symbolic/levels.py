"""An epidemic model -> its constant totals, and the level at which each stands."""

from collections.abc import Sequence

import sympy as sp

from isocline.algebra.ring import to_fmpq
from isocline.model import Model
from isocline.names import fresh, key
from isocline.symbolic.conservation import Law, laws, solved_for
from isocline.symbolic.field import Equations, Field
from isocline.symbolic.numbering import numbered
from isocline.symbolic.tidy import inverses, tidy


def constant_totals(model: Model, equations: Equations) -> tuple[Equations, list[Law]]:
    """The equations in the form that keeps the totals, and those: conserved, or declared."""
    conserved = laws(Field.of(equations, model.positive))
    # Births b and deaths d keep a total only through an assumption b = d.
    balanced = _with_equalities(model, equations)
    if balanced != equations:
        more = laws(Field.of(balanced, model.positive))
        if model.totals or len(more) > len(conserved):
            equations, conserved = balanced, more
    # A declared total may be kept on its own level alone, as by births mu N.
    weights = [list(law.weights) for law in conserved]
    for total in model.totals:
        weights.append([to_fmpq(total.lhs.diff(x)) for x in model.states])
    with_declared = solved_for(weights, list(reversed(range(len(model.states)))))
    if len(with_declared) > len(conserved):
        return equations, with_declared
    return equations, conserved


def _with_equalities(model: Model, equations: Equations) -> Equations:
    """With one parameter eliminated for each equality that is assumed of the parameters."""
    gaps = [a.lhs - a.rhs for a in model.assume if isinstance(a, sp.Eq)]
    gaps = [gap for gap in gaps if gap.free_symbols <= set(model.parameters)]
    while gaps:
        step = _solution(model, gaps.pop())
        equations = {x: rate.xreplace(step) for x, rate in equations.items()}
        gaps = [gap.xreplace(step) for gap in gaps]
    return equations


def _solution(model: Model, gap: sp.Expr) -> dict[sp.Symbol, sp.Expr]:
    """gap = 0, solved for a parameter that is in no declared level; empty if it cannot be."""
    zero = sp.Dummy()
    for p, value in inverses(zero, gap):
        if not any(total.rhs.has(p) for total in model.totals):
            return {p: value.xreplace({zero: sp.S.Zero})}
    return {}


def levels(model: Model, totals: Sequence[sp.Expr]) -> list[sp.Expr]:
    """For each total, an expression in parameters if the model gives one, and else a new symbol."""
    stem = fresh("NTC", [*model.states, *model.parameters])
    chosen = []
    for total, new_symbol in zip(totals, numbered(stem, len(totals))):
        level = _declared(model, total)
        if level is None:
            level = symbolic_start(model, total)
        if level is None:
            level = _parameter(model, total, totals)
        if level is None:
            level = new_symbol
        chosen.append(level)
    return chosen


def _declared(model: Model, total: sp.Expr) -> sp.Expr | None:
    """The value of `total`, if it is a combination of the totals that the model declares."""
    gaps = [declared.lhs - declared.rhs for declared in model.totals]
    if not gaps:
        return None
    weights = [sp.Dummy() for _ in gaps]
    rest = total - sp.Add(*(weight * gap for weight, gap in zip(weights, gaps)))
    solutions = list(sp.linsolve([rest.diff(x) for x in model.states], weights))
    if not solutions:
        return None
    level = rest.xreplace(dict(zip(weights, solutions[0])))
    return tidy(level.xreplace(dict.fromkeys([*model.states, *weights], sp.S.Zero)))


def symbolic_start(model: Model, total: sp.Expr) -> sp.Expr | None:
    """Its value at the start, if that is written in parameters: S = N - 1 and I = 1 give N."""
    if not total.free_symbols <= model.initial.keys():
        return None
    if all(model.initial[x].is_number for x in total.free_symbols):
        return None
    return tidy(sp.expand_mul(total.xreplace(model.initial)))


def _parameter(model: Model, total: sp.Expr, totals: Sequence[sp.Expr]) -> sp.Symbol | None:
    """The parameter N, or N_h for S_h + I_h, unless the start gives the total another value."""
    for p in model.parameters:
        named = [other for other in totals if key(p) == _usual_name(other)]
        if not named and p.name == "N":
            named = list(totals)
        # One parameter never stands for two totals: they may differ.
        if [other for other in named if _agrees_with_start(model, other, p)] == [total]:
            return p
    return None


def _usual_name(total: sp.Expr) -> str | None:
    """N, with the subscript that all its states share."""
    subscripts = {key(x)[1:] for x in total.free_symbols}
    if len(subscripts) == 1:
        return "N" + subscripts.pop()
    return None


def _agrees_with_start(model: Model, total: sp.Expr, p: sp.Symbol) -> bool:
    start = sp.sympify(total.xreplace(model.initial))
    if not start.is_number or p not in model.values:
        return True
    return bool(model.values[p] == start)
