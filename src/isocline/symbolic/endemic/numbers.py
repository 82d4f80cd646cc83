"""An Endemic -> its equilibria at the model's values."""

from collections.abc import Mapping

import sympy as sp

from isocline.algebra.equations import real_solutions
from isocline.algebra.points import Point
from isocline.errors import Unsupported
from isocline.model.expressions import is_defined, symbols_in
from isocline.symbolic.endemic.result import Endemic
from isocline.symbolic.premises import DIGITS, Numbers, Premises, failing

States = tuple[Mapping[sp.Symbol, float], ...]


def states(form: Endemic, equations: Mapping[sp.Symbol, sp.Expr]) -> States | None:
    """`equations` vanish at the equilibria. None if a value is missing or is not rational."""
    reproduction = form.reproduction
    model = reproduction.model
    values = reproduction.disease_free.numbers(model.values)
    needed = symbols_in(equations.values()) - set(model.states)
    if not all(p in values and values[p].is_Rational for p in needed):
        return None
    groups = {e for rate in model.rhs for e in rate.atoms(sp.Add) if not e.has(*model.states)}
    has_signs = all(values[p] > 0 for p in needed & model.positive)
    is_generic = has_signs and all(e.xreplace(values) != 0 for e in (*needed, *groups))
    if is_generic and not failing((*form.provisos, *Premises.of(model).facts), values):
        return _by_chain(form, values)
    return _by_solving(form, [e.xreplace(values) for e in equations.values()])


def _by_chain(form: Endemic, values: Numbers) -> States | None:
    reproduction = form.reproduction
    assert reproduction.expression is not None
    known = {**values, reproduction.symbol: reproduction.expression.xreplace(values)}
    for name, meaning in form.abbreviations.items():
        known[name] = meaning.xreplace(known)
    numbers = [sp.expand(c.xreplace(known)) for c in form.coefficients]
    if not all(c.is_Rational for c in numbers) or not any(numbers):
        return None
    found = []
    for root in sp.Poly(numbers, form.variable).sqf_part().real_roots(radicals=False):
        point = {form.variable: root if root.is_Rational else root.evalf(DIGITS)}
        for x, formula in form.chain.items():
            point[x] = formula.xreplace(known | point)
        if all(value.is_positive for value in point.values()):
            found.append({x: float(point[x]) for x in reproduction.model.states})
    return tuple(found)


def _by_solving(form: Endemic, equations: list[sp.Expr]) -> States | None:
    """Where a rate is zero, the chain may divide by it, and a state may be absent."""
    unknowns = form.reproduction.model.states
    if not all(map(is_defined, equations)):
        return None
    try:
        solutions = list(real_solutions(equations, unknowns))
    except Unsupported:
        return None
    points = [solution for solution in solutions if isinstance(solution, Point)]
    if len(points) < len(solutions):
        return None
    found = [dict(zip(unknowns, floats)) for floats in sorted(map(Point.floats, points))]
    infected = form.reproduction.infected
    return tuple(p for p in found if min(p.values()) >= 0 and any(p[x] for x in infected))
