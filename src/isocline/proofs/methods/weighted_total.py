"""Boundedness, by a weighted total W whose rate is negative wherever a state is large.

Each rate is a sum of coefficient * shape, where a shape is a function of the states, such as x y.
W' may keep a constant, and a polynomial in each state with a negative leading term. The weights
must make the coefficient of every other shape zero or negative: a predator's gain is paid for by
its prey's loss. That is a linear programme, which is solved in floats at a sample of the
parameters. The coefficients that it makes zero then give the weights as formulas.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, islice

import sympy as sp

from isocline.algebra.cones import support
from isocline.algebra.floats import approximate
from isocline.algebra.matrices import echelon
from isocline.algebra.ring import factored
from isocline.proofs.locus import Arithmetic
from isocline.proofs.methods.table import proves
from isocline.proofs.samples import Sample, generic_floats
from isocline.proofs.setting import Setting
from isocline.symbolic.tidy import shapes
from isocline.verify.checker import Proof
from isocline.verify.goals import Property
from isocline.verify.rules.bounds import WeightedTotal
from isocline.verify.terms import ZERO

ByState = dict[sp.Symbol, sp.Expr]
Rows = dict[sp.Expr, ByState]
"""For each shape, its coefficient in the rates that have it."""

_HIGHEST_POWER = 8  # of a state in its own rate; models stop at the cube
# How much of a state's linear loss may pay for others' linear gains, so that some is left. With
# None nothing is asked of the linear terms, which will do where no state feeds another.
_SHARES = (None, sp.S.Half, sp.Rational(99, 100))
# The samples at which the programme is solved. Neighbours are alike, so every fourth is taken.
_SAMPLES, _SAMPLE_STEP = 12, 4
_COST_OF_WEIGHT = 1e-7  # only to keep the weights from growing for nothing
_CANCELLED = 1e-9  # a smaller surplus is the solver's rounding


@dataclass(frozen=True)
class _Rates:
    """The rates, or upper bounds on them."""

    terms: dict[sp.Symbol, dict[sp.Expr, sp.Expr]]
    """For each state, the coefficient of each shape."""
    overestimates: tuple[tuple[sp.Symbol, sp.Expr, sp.Expr], ...] = ()
    """For each gain that gave way to its ceiling: the state, the coefficient, the difference."""


@proves(Property.BOUNDED, Property.DISSIPATIVE)
def by_weighted_total(setting: Setting) -> Proof | None:
    if not setting.is_in_orthant:
        return None
    for rates in _variants(setting):
        proof = _by_rates(setting, rates)
        if proof is not None:
            return proof
    return None


def _by_rates(setting: Setting, rates: _Rates) -> Proof | None:
    degrees = {x: _limiting_degree(setting, x, terms) for x, terms in rates.terms.items()}
    tried = []
    for share in _SHARES:
        with suppress(ZeroDivisionError):  # a coefficient is undefined on the chart
            for weights in _weights(setting, _rows(rates, degrees, share)):
                if weights in tried:
                    continue
                tried.append(weights)
                proof = _proof(setting, rates, degrees, weights)
                if proof is not None:
                    return proof
    return None


# The rates


def _variants(setting: Setting) -> Iterator[_Rates]:
    """The rates as they are; and with each saturating gain replaced by its ceiling."""
    exact = {x: shapes(rate, setting.states) for x, rate in setting.rates.items()}
    yield _Rates(exact)
    relaxed: dict[sp.Symbol, dict[sp.Expr, sp.Expr]] = {x: {} for x in exact}
    overestimates = []
    for x, terms in exact.items():
        for shape, c in terms.items():
            k, ceiling = _majorant(setting, shape, c)
            if ceiling != shape:
                overestimates.append((x, c, k * ceiling - shape))
            relaxed[x][ceiling] = relaxed[x].get(ceiling, 0) + k * c
    if overestimates:
        yield _Rates(relaxed, tuple(overestimates))


def _majorant(setting: Setting, shape: sp.Expr, c: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """k and m with shape <= k m. For a gain such as x z/(b + x), m is one or a state, here z."""
    top, bottom = shape.as_numer_denom()
    if bottom != 1 and setting.is_positive(c):
        below = shapes(sp.expand(bottom), setting.states)
        for m in (sp.S.One, *filter(top.has, setting.states)):
            for k in _peaks(top / m, below):
                if setting.is_nonnegative(k * m - shape):
                    return k, m
    return sp.S.One, shape


def _peaks(u: sp.Expr, below: dict[sp.Expr, sp.Expr]) -> Iterator[sp.Expr]:
    """Guesses at a ceiling of u over a denominator with these terms."""
    if u in below:  # u/(a + b u) <= 1/b
        yield 1 / below[u]
    if sp.S.One in below and u**2 in below:  # u/(a + b u^2) <= 1/(2 sqrt(a b))
        yield 1 / (2 * sp.sqrt(below[sp.S.One] * below[u**2]))


def _limiting_degree(setting: Setting, x: sp.Symbol, terms: dict[sp.Expr, sp.Expr]) -> int:
    """The degree of the polynomial in x that W' may keep: that of a loss such as -x^2, or 1."""
    for k in range(_HIGHEST_POWER, 1, -1):
        if x**k in terms:
            return k if setting.is_positive(-terms[x**k]) else 1
    return 1


# The weights


def _rows(rates: _Rates, degrees: dict[sp.Symbol, int], share: sp.Rational | None) -> Rows:
    """The shapes whose coefficients in W' must not be positive."""
    kept = {sp.S.One}
    for x, degree in degrees.items():
        if degree > 1 or share is None:
            kept |= {x**k for k in range(1, degree + 1)}
    rows: Rows = {}
    for x, terms in rates.terms.items():
        for shape, c in terms.items():
            if shape in kept:
                continue
            rows.setdefault(shape, {})[x] = c * share if shape == x else c
    return rows


def _weights(setting: Setting, rows: Rows) -> Iterator[ByState]:
    coefficients = [c for row in rows.values() for c in row.values()]
    for sample in islice(setting.domain.samples(), 0, _SAMPLES, _SAMPLE_STEP):
        cancelled = _cancelled(setting.states, rows, sample)
        if cancelled is not None:
            yield _solved(setting.states, cancelled, Arithmetic(sample.chart, coefficients))


def _cancelled(states: tuple[sp.Symbol, ...], rows: Rows, sample: Sample) -> list[ByState] | None:
    """The rows that are zero for the best weights at the sample. None if no weights serve.

    The unknowns are each weight's excess over 1, and each row's surplus of loss. A surplus costs
    where it could have been cancelled.
    """
    known = generic_floats(sample)
    columns = []
    for x in states:
        columns.append({s: approximate(row[x], known) for s, row in rows.items() if x in row})
    target = {shape: -sum(column.get(shape, 0) for column in columns) for shape in rows}
    # A state that is in no row gets one of its own, which keeps its weight at 1.
    excesses = [column or {None: 1} for column in columns]
    surpluses = [{shape: 1} for shape in rows]
    costs = [_COST_OF_WEIGHT] * len(states) + [float(len(row) > 1) for row in rows.values()]
    used = support([*excesses, *surpluses], target, costs)
    if used is None:
        return None
    numbered = enumerate(rows.values(), start=len(states))
    return [row for k, row in numbered if used.get(k, 0) < _CANCELLED]


def _solved(states: tuple[sp.Symbol, ...], cancelled: list[ByState], on: Arithmetic) -> ByState:
    """The weights that make those rows zero. Any that is left free is 1."""
    # The first states come last, so that they are the free unknowns.
    backwards = states[::-1]
    pivots = echelon([[on(row.get(x, sp.S.Zero)) for x in backwards] for row in cancelled], len)
    free = [j for j in range(len(states)) if j not in pivots]
    weights = dict.fromkeys(states, sp.S.One)
    for j, row in pivots.items():
        weights[backwards[j]] = -on.shown(sum((row[k] for k in free), on(sp.S.Zero)))
    return weights


# The rule


def _proof(
    setting: Setting, rates: _Rates, degrees: dict[sp.Symbol, int], weights: ByState
) -> Proof | None:
    """With one bound for all solutions if that can be shown, and else with W' <= 0."""
    total = _rate_of_total(rates, weights)
    ceiling = setting.term(total.pop(sp.S.One, sp.S.Zero))
    powers = {}
    for x, degree in degrees.items():
        cs = [total.pop(x**k, sp.S.Zero) for k in range(1, degree + 1)]
        powers[setting.names.name(x)] = tuple(map(setting.term, cs))
    losses = [-c * shape for shape, c in total.items() if c != 0]
    if not all(map(setting.is_positive, weights.values())):
        return None
    if not all(map(setting.is_nonnegative, losses)):
        return None
    # The bound exceeds W' by just these, and each has a sign that is easy to show.
    lemmas = [*losses, *(weights[x] * c * gap for x, c, gap in rates.overestimates)]
    named = setting.names.by_name(weights.items())
    proof = setting.complete(WeightedTotal(named, ceiling, powers), list(map(setting.term, lemmas)))
    if proof is not None:
        return proof
    return setting.complete(WeightedTotal(named, ZERO, {}))


def _rate_of_total(rates: _Rates, weights: ByState) -> dict[sp.Expr, sp.Expr]:
    """The coefficient of each shape in W'."""
    total = {}
    for shape in dict.fromkeys(chain(*rates.terms.values())):
        summands = [weights[x] * terms.get(shape, 0) for x, terms in rates.terms.items()]
        total[shape] = factored(sp.Add(*summands))
    return total
