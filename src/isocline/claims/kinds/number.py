"""The claim that a formula has a printed value."""

import sympy as sp

from isocline.algebra.values import Value, is_finite, rational_at, value_at
from isocline.claims.claim import NUMBER_FIELDS, Claim, Finding, Kind, require
from isocline.claims.digits import DIGITS, Comparison, among_equilibria, names_present, nearest
from isocline.claims.printed import Printed, Reader, in_each_reading
from isocline.model.expressions import symbols_in
from isocline.names import star
from isocline.standing import Standing
from isocline.steady_states.equilibria import equilibria
from isocline.steady_states.results import Equilibrium


def _constant(e: sp.Expr, printed: Printed) -> Value:
    value = value_at(e, {})
    if printed.matches(value) is None and (simple := sp.expand(e)).is_Rational:
        return simple  # radicals that cancel, just at the edge of a digit
    return value


def _at(e: sp.Expr, stars: list[sp.Symbol], point: Equilibrium, printed: Printed) -> Value:
    value = value_at(e, dict(zip(stars, point.coordinates)))
    if printed.matches(value) is None and point._solution is not None:
        rational = rational_at(e, stars, point._solution)
        if rational is not None:
            return rational
    return value


def _number(claim: Claim, reader: Reader) -> Finding:
    model, formula = claim.at_numbers(), claim.formula("formula")
    printed = reader.number(claim.table.text("printed"))
    meaning = claim.meaning(formula)
    stars = [] if claim.present is None else [star(x) for x in model.states]
    with claim.table.at("formula"):
        model.require(symbols_in([meaning]) - set(stars))
    e = sp.sympify(meaning.xreplace(model.values))

    def best_of(values: list[Value]) -> Finding:
        real = [value for value in values if is_finite(value)]
        require(bool(real), claim, "formula", "the formula has no real value at these numbers")
        comparisons = [Comparison([formula], [printed], [value]) for value in real]
        return nearest(comparisons).finding(Standing.EXACT)

    if claim.present is None:
        return best_of([_constant(e, printed)])
    known = equilibria(model, digits=DIGITS)
    values = [_at(e, stars, point, printed) for point in known.having(names_present(claim))]
    return among_equilibria(best_of(values) if values else None, known, claim)


KIND = Kind(in_each_reading(_number), ("formula", "present", *NUMBER_FIELDS))
