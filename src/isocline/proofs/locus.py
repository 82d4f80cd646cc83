"""Hypotheses -> charts: the set on which they hold, with rational coordinates.

Solving for an equilibrium needs roots of high degree. But each of its equations is nearly always
linear in some parameter: so choose the equilibrium first, and solve for those. A counterexample
then has small rational numbers throughout.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

import sympy as sp

from isocline import budget
from isocline.algebra.polynomials import Poly, degree, evident_sign, variables
from isocline.algebra.resultants import remainder, resultant
from isocline.algebra.ring import Ratio, Ring, factored
from isocline.algebra.signs import Region
from isocline.algebra.system import Step, System, linear_steps, split, take
from isocline.model.expressions import is_defined
from isocline.symbolic.field import positive_in
from isocline.symbolic.tidy import shortest, size, tidy

_LONGEST_ABSORBED = 12  # symbols; a longer inequality would make the other formulas swell
_LONGEST_SHORTENED = 30  # symbols; each try factors the formula, and seldom helps a long one


@dataclass(frozen=True)
class Chart:
    """One component: `solved` gives some symbols in terms of the free ones."""

    positive: frozenset[sp.Symbol]
    solved: Mapping[sp.Symbol, sp.Expr] = field(default_factory=dict)
    slacks: Mapping[sp.Symbol, sp.Expr] = field(default_factory=dict)
    """New positive symbols that absorb assumptions, with their meanings."""
    assumed: tuple[sp.Expr, ...] = ()
    """Positive, by the assumptions that no slack absorbs."""
    residual: tuple[sp.Expr, ...] = ()
    """Equations that are linear in nothing."""

    @property
    def facts(self) -> list[sp.Expr]:
        """What is positive, beside the free symbols in `positive`."""
        return [*(s for s in self.solved if s in self.positive), *self.assumed]

    def assuming(self, fact: sp.Expr) -> Chart:
        return replace(self, assumed=(*self.assumed, fact))

    def substituting(self, symbol: sp.Symbol, value: sp.Expr) -> Chart:
        solved = dict(self.solved)
        for earlier, e in self.solved.items():
            if e.has(symbol):
                solved[earlier] = tidy(e.xreplace({symbol: value}))
        return replace(self, solved=solved | {symbol: value})


class Arithmetic:
    """Exact rational functions on a chart. Call it on a formula in the symbols of `expressions`.

    The symbols in `first` are the first variables of its ring.
    """

    def __init__(
        self, chart: Chart, expressions: Sequence[sp.Expr], first: Sequence[sp.Symbol] = ()
    ) -> None:
        self.chart = chart
        every = [*expressions, *chart.solved, *chart.solved.values()]
        every += [*chart.assumed, *chart.residual]
        radicands = [p.base for e in every for p in e.atoms(sp.Pow) if not p.exp.is_Integer]
        self.ring = Ring(first, every + radicands)
        self._solved = {s: self.ring.ratio(e) for s, e in chart.solved.items()}

    def __call__(self, e: sp.Expr) -> Ratio:
        return self.ring.ratio(e, self._solved)

    @cached_property
    def region(self) -> Region:
        """For the signs that show at a glance."""
        positive = positive_in(self.ring, self.chart.positive)
        return Region(positive).assuming(*map(self, self.chart.facts))

    def shown(self, value: Ratio | Poly) -> sp.Expr:
        """In the model's own symbols."""
        e = tidy(self.ring.factored(value).xreplace(self.chart.slacks))
        if size(e) >= _LONGEST_SHORTENED:
            return e
        # A solved symbol may be shorter than its value, so try multiplying by symbol/value = 1.
        plain = {s: v for s, v in self.chart.solved.items() if not v.has(*self.chart.slacks)}
        ones = [(s / v) ** k for s, v in plain.items() if v != 0 for k in (1, -1)]
        for _ in plain:
            e = shortest(e, *(factored(e * one) for one in ones))
        return e

    def vanishes(self, e: sp.Expr) -> bool:
        """Whether e = 0 all over the chart, for some signs of its roots."""
        p = self._without_roots(self(e).num)
        for equation in self.chart.residual:
            relation = self(equation).num
            p = remainder(p, relation, min(variables(relation), key=partial(degree, relation)))
        return bool(p.is_zero())

    def _without_roots(self, p: Poly) -> Poly:
        """A polynomial that is zero if p is, for some signs of its roots. The outer go first."""
        roots = [g for g in self.ring.symbols if g.is_Pow and g.exp.is_Rational]
        for root in sorted(roots, key=sp.count_ops, reverse=True):
            v = self.ring.index[root]
            if degree(p, v) < 1:
                continue
            radicand = self(root.base)
            relation = radicand.den * self.ring.gens[v] ** root.exp.q - radicand.num
            p = remainder(p, relation, v)
            if degree(p, v) > 0:
                p = resultant(p, relation, v)
        return p


@dataclass(frozen=True)
class Locus:
    """Where the symbols in `positive` and the facts are positive, and the equations are zero."""

    positive: frozenset[sp.Symbol]
    facts: tuple[sp.Expr, ...] = ()
    equations: tuple[sp.Expr, ...] = ()
    nonzero: tuple[sp.Expr, ...] = ()
    stars: tuple[sp.Symbol, ...] = ()
    """The equilibrium's coordinates."""
    is_generic: bool = False
    """Whether to leave out equilibria that only special parameters have."""

    @property
    def charts(self) -> tuple[Chart, ...]:
        return _charts(self)


@budget.cached
def _charts(locus: Locus) -> tuple[Chart, ...]:
    """First the equations in the parameters, then their inequalities, then the equilibrium."""
    if not all(map(is_defined, (*locus.equations, *locus.facts))):
        return ()
    plain = [e for e in locus.equations if not e.has(*locus.stars)]
    resting = [e for e in locus.equations if e.has(*locus.stars)]
    charts: list[Chart] = []
    for chart in _solving(Chart(locus.positive), plain, (), (), is_generic=False):
        with suppress(ZeroDivisionError):  # a hypothesis is undefined on this component
            chart = _with_facts(chart, locus)
            is_generic = locus.is_generic and not chart.residual
            charts += _solving(chart, resting, locus.nonzero, locus.stars, is_generic)
    return tuple(charts)


# Inequalities


@dataclass(frozen=True)
class _Bound:
    """A positive parameter is above, or below, a positive value."""

    step: Step
    is_upper: bool


def _with_facts(chart: Chart, locus: Locus) -> Chart:
    parameters = locus.positive - set(locus.stars)
    for fact in sorted(locus.facts, key=lambda fact: len(fact.free_symbols)):
        if fact.has(*locus.stars) or size(fact) > _LONGEST_ABSORBED or chart.residual:
            chart = chart.assuming(fact)
        else:
            chart = _absorbing(chart, fact, parameters)
    return chart


def _absorbing(chart: Chart, fact: sp.Expr, parameters: Collection[sp.Symbol]) -> Chart:
    """m > tau becomes m = tau + s, and m < 1 becomes m = 1/(1 + s), with s positive."""
    on = Arithmetic(chart, [fact])
    bounds = list(_bounds(on, fact, parameters))
    if not bounds:
        return chart.assuming(fact)
    best = min(bounds, key=lambda b: (b.is_upper, len(b.step.den), b.step.variable))
    symbol, slack = on.ring.symbols[best.step.variable], sp.Dummy("s")
    limit = on.ring.factored(Ratio.of(best.step.num, best.step.den))
    if best.is_upper:
        value, meaning = limit / (1 + slack), limit / symbol - 1
    else:
        value, meaning = limit + slack, symbol - limit
    slacks = {**chart.slacks, slack: meaning.xreplace(chart.slacks)}
    chart = replace(chart, positive=chart.positive | {slack}, slacks=slacks)
    return chart.substituting(symbol, value)


def _bounds(on: Arithmetic, fact: sp.Expr, parameters: Collection[sp.Symbol]) -> Iterator[_Bound]:
    """The ways to read fact > 0 as a bound on one parameter."""
    value, positive = on(fact), positive_in(on.ring, on.chart.positive)
    p = value.num * evident_sign(value.den, positive)
    inside_functions = set[int]().union(*on.ring.inside().values())
    for v in on.ring.indices(parameters):
        if degree(p, v) != 1 or v in inside_functions:
            continue
        step = Step.solving(p, v)
        slope = evident_sign(step.den, positive)
        if slope != 0 and evident_sign(step.num, positive) == slope:
            yield _Bound(step, is_upper=slope < 0)


# Equations


def _solving(
    chart: Chart,
    equations: Sequence[sp.Expr],
    nonzero: Sequence[sp.Expr],
    stars: Sequence[sp.Symbol],
    is_generic: bool,
) -> Iterator[Chart]:
    """The components of the chart on which the equations hold."""
    if not equations:
        yield chart
        return
    equations = [*equations, *chart.residual]
    on = Arithmetic(chart, [*equations, *nonzero], first=stars)
    system = _system(on, equations, nonzero)
    if system is None:
        return
    for part in _components(system, range(len(stars)), is_generic):
        if is_generic and len(part.steps) + len(part.equations) > len(stars):
            continue  # more equations than coordinates, so the parameters are special
        component = replace(chart, residual=tuple(map(on.ring.factored, part.equations)))
        for step in part.steps:
            value = tidy(on.ring.factored(Ratio.of(step.num, step.den)))
            component = component.substituting(on.ring.symbols[step.variable], value)
        yield component


def _system(
    on: Arithmetic, equations: Sequence[sp.Expr], nonzero: Sequence[sp.Expr]
) -> System | None:
    """Every symbol is an unknown. None if it plainly has no solution."""
    try:
        values = [on(e) for e in equations]
        excluded = [on(e).num for e in nonzero]
    except ZeroDivisionError:
        return None
    system = System(
        tuple(value.num for value in values),
        tuple(v for v, s in enumerate(on.ring.symbols) if s.is_Symbol),
        positive_in(on.ring, on.chart.positive),
        inside=on.ring.inside(),
    )
    return system.excluding([*excluded, *(value.den for value in values)])


def _components(system: System, stars: Collection[int], is_generic: bool) -> Iterator[System]:
    """Split by factors, and solve for what is linear, until nothing is."""
    for part in split(system):
        used = [variables(p) | part.hidden_in(p) for p in part.equations]
        if is_generic and any(own.isdisjoint(stars) for own in used):
            continue  # a condition on the parameters alone, which generic ones do not meet
        steps = linear_steps(part)
        if not steps:
            yield part
            continue
        rest = take(part, min(steps, key=partial(_cost, part, stars)))
        if rest is not None:
            yield from _components(rest, stars, is_generic)


def _cost(system: System, stars: Collection[int], step: Step) -> tuple[int, ...]:
    """Best is a step that cannot divide by zero, whose sign shows, and that changes little."""
    polys = list(system.equations)
    for earlier in system.steps:
        polys += [earlier.num, earlier.den]
    return (
        evident_sign(step.den, system.positive) == 0,
        evident_sign(step.num, system.positive) == 0,
        sum(step.variable in variables(p) for p in polys),
        step.variable not in stars,
        len(step.num) + len(step.den),
    )
