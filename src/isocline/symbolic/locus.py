"""The parameters together with an equilibrium that they have, as a set with rational coordinates.

Solving for the equilibrium needs roots of high degree. But each equation is nearly always linear
in some parameter: so choose the equilibrium first, and solve for those. An identity is then
checked by substitution, and a counterexample has small rational numbers throughout.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import sympy as sp

from isocline.algebra.polynomials import Poly, coefficients, degree, evident_sign, variables
from isocline.algebra.resultants import remainder, resultant
from isocline.algebra.ring import Ratio, Ring, factored
from isocline.algebra.signs import Region
from isocline.algebra.system import Step, System, linear_steps, split, take
from isocline.model import Model
from isocline.model.expressions import excess, is_defined, substituted
from isocline.names import star
from isocline.symbolic.field import positive_in
from isocline.symbolic.tidy import shortest, size, tidy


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
    """Exact rational functions on a chart, and their signs under some hypotheses."""

    def __init__(
        self,
        chart: Chart,
        expressions: Sequence[sp.Expr],
        hypotheses: Sequence[sp.Expr] = (),
        first: Sequence[sp.Symbol] = (),
        is_weak: bool = False,
    ) -> None:
        self.chart, self._hypotheses, self._is_weak = chart, hypotheses, is_weak
        every = [
            *expressions,
            *hypotheses,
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
        plain = Region(positive_in(self.ring, self.chart.positive), thorough=True).assuming(
            *map(self, self.chart.facts)
        )
        return replace(plain, is_weak=self._is_weak).assuming(*map(self, self._hypotheses))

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

    def _is_opposed(self, p: Poly, v: int) -> bool:
        """Whether p = a + b v with a b <= 0, so that only a v that is not negative solves it."""
        if degree(p, v) > 1:
            return False
        a, b = coefficients(p, v)
        return bool(a.is_zero() or self.region.sign(a * b, strict=False) < 0)

    def vanishes(self, e: sp.Expr, any_signs: bool = False) -> bool:
        """True only if e = 0 all over the chart; with `any_signs`, for some signs of its roots."""
        p = self(e).num
        roots = [(v, g) for v, g in enumerate(self.ring.symbols) if g.is_Pow and g.exp.is_Rational]
        for v, root in sorted(roots, key=lambda pair: -sp.count_ops(pair[1])):
            if degree(p, v) > 0:
                radicand = self(root.base)
                relation = radicand.den * self.ring.gens[v] ** root.exp.q - radicand.num
                p = remainder(p, relation, v)
                if degree(p, v) > 0:
                    if not (any_signs or self._is_opposed(p, v)):
                        return False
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


def _components(system: System, stars: Collection[int]) -> Iterator[System]:
    for part in split(system):
        if any(not (variables(p) | part.hidden_in(p)).intersection(stars) for p in part.equations):
            continue  # a condition on the parameters alone, which generic ones do not meet
        steps = linear_steps(part)
        if not steps:
            yield part
            continue

        def cost(step: Step, part: System = part) -> tuple[int, ...]:
            top, bottom = (evident_sign(p, part.positive) for p in (step.num, step.den))
            spread = sum(
                step.variable in variables(p)
                for p in (*part.equations, *(q for s in part.steps for q in (s.num, s.den)))
            )
            return (
                not bottom,
                not top,
                spread,
                step.variable not in stars,
                len(step.num) + len(step.den),
            )

        if rest := take(part, min(steps, key=cost)):
            yield from _components(rest, stars)


@dataclass(frozen=True)
class Locus:
    """With `present` None it is just the parameters. The coordinates in `unsigned`
    may be negative.
    """

    model: Model
    present: tuple[sp.Symbol, ...] | None = None
    unsigned: frozenset[sp.Symbol] = frozenset()

    @cached_property
    def point(self) -> dict[sp.Symbol, sp.Expr]:
        states = self.model.states if self.present is not None else ()
        return {x: star(x) if x in (self.present or ()) else sp.S.Zero for x in states}

    @cached_property
    def equations(self) -> list[sp.Expr]:
        return (
            [substituted(rate, self.point) for rate in self.model.rhs]
            if self.present is not None
            else []
        )

    @cached_property
    def charts(self) -> list[Chart]:
        """None at all if generic parameters have no such equilibrium."""
        model = self.model
        stars = [star(x) for x in self.present or ()]
        chart = Chart(
            model.positive | {star(x) for x in model.states if x in model.positive - self.unsigned}
        )
        for assumption in sorted(model.assume, key=lambda a: len(a.free_symbols)):
            chart = _assuming(chart, excess(assumption), model.parameters)
        if not all(map(is_defined, self.equations)):
            return []
        on = Arithmetic(chart, self.equations, first=stars)
        ring, indices = on.ring, range(len(stars))
        unknowns = tuple(v for v, s in enumerate(ring.symbols) if s.is_Symbol)
        system = System(
            tuple(on(e).num for e in self.equations),
            unknowns,
            positive_in(ring, chart.positive),
            tuple(ring.gens[v] for v in indices),
            inside=ring.inside(),
        )
        found = []
        for part in _components(
            system.excluding(on(e).den for e in self.equations) or system, indices
        ):
            own = replace(chart, residual=tuple(map(ring.factored, part.equations)))
            for step in part.steps:
                own = own.substituting(
                    ring.symbols[step.variable], tidy(ring.factored(Ratio.of(step.num, step.den)))
                )
            found += [own] if len(part.steps) + len(part.equations) <= len(stars) else []
        return found
