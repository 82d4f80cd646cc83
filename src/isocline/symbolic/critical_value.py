"""A Reproduction and a parameter -> the value of that parameter at which R0 = 1."""

from collections.abc import Iterator
from itertools import pairwise

import mpmath
import sympy as sp

from isocline.algebra.polynomials import coefficients, degree, factors
from isocline.algebra.ring import Ratio, Ring, factored
from isocline.budget import spend
from isocline.model.calculus import derivative
from isocline.model.expressions import symbols_in
from isocline.symbolic.premises import DIGITS, failing
from isocline.symbolic.reproduction import Reproduction
from isocline.symbolic.sensitivity import radius_at
from isocline.symbolic.tidy import hidden_variables

_DOUBLINGS = 20  # the search goes this far to each side of the model's value: a millionfold
_ROUNDING = 1e-25  # of R0 - 1, which is worked out to 40 digits


def transmission_parameter(reproduction: Reproduction) -> sp.Symbol | None:
    """One with which new infections grow: by choice, a factor of them that is in nothing else."""
    model, rest = reproduction.model, reproduction.disease_free
    gains = [e for e in reproduction.F if e != 0]
    premises = rest.premises(model)
    elsewhere = symbols_in([*reproduction.V, *rest.point.values(), *rest.equations])

    def raises(p: sp.Symbol) -> bool:
        # No entry of F is negative, so one that is a power of p grows with it.
        elasticities = [factored(p * derivative(e, p) / e) for e in gains if e.has(p)]
        slopes = [derivative(e, p) for e in gains if e.has(p)]
        signs = [max(map(premises.presumed_sign, pair)) for pair in zip(elasticities, slopes)]
        return min(signs, default=0) > 0

    def rank(p: sp.Symbol) -> tuple[bool, int, int]:
        # A biting rate is a factor at two stages of the cycle, so it enters R0 as a square.
        stages = sum(reproduction.F.row(i).has(p) for i in range(reproduction.F.rows))
        columns = sum(reproduction.F.col(j).has(p) for j in range(reproduction.F.cols))
        is_factor = [e.xreplace({p: sp.S.Zero}) == 0 for e in gains]
        is_squared = min(stages, columns) > 1 and reproduction.F.trace() == 0
        return p in elsewhere, is_squared, -sum(is_factor)

    return min(filter(raises, model.parameters), key=rank, default=None)


def solved_for(e: sp.Expr, parameter: sp.Symbol) -> sp.Expr | None:
    """The one positive root that e = 0 can have, if it reads parameter^n = formula."""
    ring = Ring([parameter], [e])
    if 0 in hidden_variables(ring):
        return None
    holding = [f for f in factors(ring.poly(e)) if degree(f, 0) > 0 and f != ring.gens[0]]
    if len(holding) != 1:
        return None
    constant, *between, lead = coefficients(holding[0], 0)
    if not all(c.is_zero() for c in between):
        return None
    return ring.factored(Ratio.of(-constant, lead)) ** sp.Rational(1, len(between) + 1)


def critical_number(
    reproduction: Reproduction, parameter: sp.Symbol, formula: sp.Expr | None
) -> sp.Expr | None:
    """At the model's other values: by the formula, or else the one nearest to the model's own.

    None if there is none at which R0 is a threshold.
    """
    model, rest = reproduction.model, reproduction.disease_free
    if formula is None:
        candidates = _crossings(reproduction, parameter)
    else:
        candidates = iter([sp.sympify(formula.xreplace(rest.numbers(model.values)))])
    for value in candidates:
        if not value.is_number or not value.is_real:
            continue
        if parameter in model.positive and not value.is_positive:
            continue
        gap = _gap(reproduction, parameter, value)
        if gap is not None and abs(gap) < _ROUNDING:
            return value
    return None


def _gap(reproduction: Reproduction, parameter: sp.Symbol, value: sp.Expr) -> mpmath.mpf | None:
    """R0 - 1, where R0 is a threshold."""
    spend()
    rest, values = reproduction.disease_free, {**reproduction.model.values, parameter: value}
    if failing(reproduction.conditions, rest.numbers(values)):
        return None
    radius = radius_at(reproduction.next_generation, rest, values)
    if radius is None:
        return None
    with mpmath.workdps(DIGITS):
        return radius - 1


def _crossings(reproduction: Reproduction, parameter: sp.Symbol) -> Iterator[sp.Expr]:
    """Where R0 - 1 changes sign between one doubling, or halving, and the next."""
    start = reproduction.model.values.get(parameter) or sp.S.One
    for near, far in pairwise(range(_DOUBLINGS + 1)):
        for base in (sp.Integer(2), sp.S.Half):
            root = _root_between(reproduction, parameter, start * base**near, start * base**far)
            if root is not None:
                yield root


def _root_between(
    reproduction: Reproduction, parameter: sp.Symbol, one: sp.Expr, other: sp.Expr
) -> sp.Expr | None:
    def gap(x: mpmath.mpf) -> mpmath.mpf:
        value = _gap(reproduction, parameter, sp.Rational(str(x)))
        if value is None:
            raise ValueError
        return value

    with mpmath.workdps(DIGITS):
        ends = tuple(mpmath.mpf(str(end.evalf(DIGITS))) for end in (one, other))
        try:
            if gap(ends[0]) * gap(ends[1]) > 0:
                return None
            return sp.Rational(str(mpmath.findroot(gap, ends, solver="anderson")))
        except (ValueError, ZeroDivisionError):  # R0 is no threshold there, or it jumps
            return None
