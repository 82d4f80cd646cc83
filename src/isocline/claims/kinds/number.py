"""The claim that a formula has a printed value, at the model's numbers or at an equilibrium."""

from collections.abc import Sequence

import sympy as sp

from isocline.algebra.values import Value, is_finite, rational_at, value_at
from isocline.claims.claim import Claim
from isocline.claims.finding import Finding
from isocline.claims.kind import NUMBER_KEYS
from isocline.claims.numbers.digits import Comparison, nearest
from isocline.claims.numbers.equilibria import among_equilibria, fine_equilibria
from isocline.claims.numbers.printed import Printed
from isocline.claims.numbers.readings import Reader, kind_with_numbers
from isocline.model.expressions import symbols_in
from isocline.names import star
from isocline.standing import Standing
from isocline.steady_states.results import Equilibrium


@kind_with_numbers("number", "formula", "present", *NUMBER_KEYS)
def _number(claim: Claim, reader: Reader) -> Finding:
    model, formula = claim.at_numbers(), claim.formula("formula")
    printed = reader.number(claim.table.text("printed"))
    meaning, stars = claim.meaning(formula), []
    if claim.present is not None:
        stars = [star(x) for x in model.states]
    with claim.table.at("formula"):
        model.require(symbols_in([meaning]) - set(stars))
    e = sp.sympify(meaning.xreplace(model.values))

    if claim.present is None:
        return _best_of(claim, formula, printed, [_constant(e, printed)])
    known = fine_equilibria(model)
    values = [_at(e, stars, point, printed) for point in known.having(claim.present_names)]
    best = None
    if values:
        best = _best_of(claim, formula, printed, values)
    return among_equilibria(best, known, claim)


def _best_of(claim: Claim, formula: sp.Expr, printed: Printed, values: Sequence[Value]) -> Finding:
    comparisons = [Comparison([formula], [printed], [x]) for x in values if is_finite(x)]
    if not comparisons:
        raise claim.table.error("formula", "the formula has no real value at these numbers")
    return nearest(comparisons).finding(Standing.EXACT)


def _constant(e: sp.Expr, printed: Printed) -> Value:
    value = value_at(e, {})
    if printed.matches(value) is not None:
        return value
    # No enclosure decides a value on the very edge of a digit. It is rational: its radicals cancel.
    expanded = sp.expand(e)
    if expanded.is_Rational:
        return expanded
    return value


def _at(e: sp.Expr, stars: Sequence[sp.Symbol], point: Equilibrium, printed: Printed) -> Value:
    value = value_at(e, dict(zip(stars, point.coordinates)))
    if printed.matches(value) is not None or point._solution is None:
        return value
    rational = rational_at(e, stars, point._solution)  # on the edge of a digit, as in `_constant`
    if rational is None:
        return value
    return rational
