"""The parameters together with an equilibrium that they have, as a set with rational coordinates.

Solving for the equilibrium needs roots of high degree. But each equation is nearly always linear
in some parameter: so choose the equilibrium first, and solve for those. A counterexample
then has small rational numbers throughout.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

import sympy as sp

from isocline.algebra.polynomials import Poly, degree, evident_sign, variables
from isocline.algebra.resultants import remainder, resultant
from isocline.algebra.ring import Ratio, Ring, factored
from isocline.algebra.signs import Region
from isocline.algebra.system import Step, System, linear_steps, split, take
from isocline.model.expressions import is_defined
from isocline.symbolic.field import positive_in
from isocline.symbolic.tidy import shortest, size, tidy

_LONGEST_ABSORBED = 12  # symbols; a longer inequality would make the other formulas swell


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

    def substituting(self, symbol: sp.Symbol, value: sp.Expr) -> Chart:
        earlier = {
            s: tidy(e.xreplace({symbol: value})) if e.has(symbol) else e
            for s, e in self.solved.items()
        }
        return replace(self, solved={**earlier, symbol: value})


class Arithmetic:
    """Exact rational functions on a chart."""

    def __init__(
        self,
        chart: Chart,
        expressions: Sequence[sp.Expr],
        first: Sequence[sp.Symbol] = (),
    ) -> None:
        self.chart = chart
        every = [
            *expressions,
            *chart.solved,
            *chart.solved.values(),
            *chart.assumed,
            *chart.residual,
        ]
        radicands = [p.base for e in every for p in e.atoms(sp.Pow) if not p.exp.is_Integer]
        self.ring = Ring(first, every + radicands)
        self._solved = {s: self.ring.ratio(e) for s, e in chart.solved.items()}

    def __call__(self, e: sp.Expr) -> Ratio:
        return self.ring.ratio(e, self._solved)

    @cached_property
    def region(self) -> Region:
        positive = positive_in(self.ring, self.chart.positive)
        return Region(positive).assuming(*map(self, self.chart.facts))

    def shown(self, value: Ratio | Poly) -> sp.Expr:
        """In the model's own symbols."""
        e = tidy(self.ring.factored(value).xreplace(self.chart.slacks))
        plain = {s: v for s, v in self.chart.solved.items() if not v.has(*self.chart.slacks)}
        for _ in plain if size(e) < 30 else ():  # a solved symbol may be shorter than its value
            e = shortest(
                e,
                *(factored(e * (s / v) ** k) for s, v in plain.items() for k in (1, -1) if v != 0),
            )
        return e

    def vanishes(self, e: sp.Expr) -> bool:
        """Whether e = 0 all over the chart, for some signs of its roots."""
        p = self(e).num
        roots = [(v, g) for v, g in enumerate(self.ring.symbols) if g.is_Pow and g.exp.is_Rational]
        for v, root in sorted(roots, key=lambda pair: -sp.count_ops(pair[1])):
            if degree(p, v) > 0:
                radicand = self(root.base)
                relation = radicand.den * self.ring.gens[v] ** root.exp.q - radicand.num
                p = remainder(p, relation, v)
                if degree(p, v) > 0:
                    p = resultant(p, relation, v)
        for relation in (self(e).num for e in self.chart.residual):
            p = remainder(p, relation, min(variables(relation), key=lambda v: degree(relation, v)))
        return bool(p.is_zero())


def _assuming(chart: Chart, fact: sp.Expr, parameters: Collection[sp.Symbol]) -> Chart:
    """m > tau becomes m = tau + s, and m < 1 becomes m = 1/(1 + s), with s positive."""
    slack, on = sp.Dummy("s"), Arithmetic(chart, [fact])
    value, ring = on(fact), on.ring
    positive = positive_in(ring, chart.positive)
    p = value.num * evident_sign(value.den, positive)
    hidden = {v for inside in ring.inside().values() for v in inside}
    options = []
    for v in (
        v
        for v in ring.indices(s for s in parameters if s in chart.positive)
        if degree(p, v) == 1 and v not in hidden
    ):
        step = Step.solving(p, v)
        if (rising := evident_sign(step.den, positive)) and evident_sign(
            step.num, positive
        ) == rising:
            options.append(
                (rising < 0, len(step.den), v, ring.factored(Ratio.of(step.num, step.den)))
            )
    if not options:
        return replace(chart, assumed=(*chart.assumed, fact))
    is_upper, _, v, bound = min(options, key=lambda option: option[:3])
    symbol = ring.symbols[v]
    meaning = (bound / symbol - 1 if is_upper else symbol - bound).xreplace(chart.slacks)
    chart = replace(
        chart, positive=chart.positive | {slack}, slacks={**chart.slacks, slack: meaning}
    )
    return chart.substituting(symbol, bound / (1 + slack) if is_upper else bound + slack)


def _components(system: System, stars: Collection[int], is_generic: bool) -> Iterator[System]:
    for part in split(system):
        used = [variables(p) | part.hidden_in(p) for p in part.equations]
        if is_generic and any(each.isdisjoint(stars) for each in used):
            continue  # a condition on the parameters alone, which generic ones do not meet
        steps = linear_steps(part)
        if not steps:
            yield part
            continue

        def cost(step: Step, part: System = part) -> tuple[int, ...]:
            top, bottom = (evident_sign(p, part.positive) for p in (step.num, step.den))
            polys = (*part.equations, *(q for s in part.steps for q in (s.num, s.den)))
            spread = sum(step.variable in variables(p) for p in polys)
            length = len(step.num) + len(step.den)
            return not bottom, not top, spread, step.variable not in stars, length

        if rest := take(part, min(steps, key=cost)):
            yield from _components(rest, stars, is_generic)


def _solving(
    chart: Chart,
    equations: Sequence[sp.Expr],
    nonzero: Sequence[sp.Expr],
    stars: Sequence[sp.Symbol],
    is_generic: bool,
) -> Iterator[Chart]:
    if not equations:
        yield chart
        return
    equations = [*equations, *chart.residual]
    on = Arithmetic(chart, [*equations, *nonzero], first=stars)
    ring = on.ring
    try:
        values, excluded = [on(e) for e in equations], [on(e).num for e in nonzero]
    except ZeroDivisionError:
        return
    system = System(
        tuple(value.num for value in values),
        tuple(v for v, s in enumerate(ring.symbols) if s.is_Symbol),
        positive_in(ring, chart.positive),
        inside=ring.inside(),
    ).excluding([*excluded, *(value.den for value in values)])
    for part in _components(system, range(len(stars)), is_generic) if system else ():
        if is_generic and len(part.steps) + len(part.equations) > len(stars):
            continue
        own = replace(chart, residual=tuple(map(ring.factored, part.equations)))
        for step in part.steps:
            value = tidy(ring.factored(Ratio.of(step.num, step.den)))
            own = own.substituting(ring.symbols[step.variable], value)
        yield own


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
    def charts(self) -> list[Chart]:
        return _charts(self)


@lru_cache(maxsize=256)
def _charts(locus: Locus) -> list[Chart]:
    if not all(map(is_defined, (*locus.equations, *locus.facts))):
        return []
    stars, parameters = locus.stars, locus.positive - set(locus.stars)
    plain = [e for e in locus.equations if not e.has(*stars)]
    resting = [e for e in locus.equations if e.has(*stars)]
    charts: list[Chart] = []
    for chart in _solving(Chart(locus.positive), plain, (), (), is_generic=False):
        with suppress(ZeroDivisionError):
            for fact in sorted(locus.facts, key=lambda fact: len(fact.free_symbols)):
                if fact.has(*stars) or size(fact) > _LONGEST_ABSORBED or chart.residual:
                    chart = replace(chart, assumed=(*chart.assumed, fact))
                else:
                    chart = _assuming(chart, fact, parameters)
            charts += _solving(
                chart, resting, locus.nonzero, stars, locus.is_generic and not chart.residual
            )
    return charts
