"""Points of a locus with small numbers: found in floating point, and then enclosed exactly."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import islice
from typing import Any, TypeVar

import numpy as np
import sympy as sp
from flint import arb, ctx

from isocline import budget
from isocline.algebra.floats import approximate
from isocline.algebra.intervals import ball
from isocline.algebra.points import Point
from isocline.algebra.polynomials import Poly
from isocline.algebra.ring import Ring
from isocline.algebra.solve import solve
from isocline.algebra.system import System
from isocline.model.expressions import expression, is_defined, symbols_in
from isocline.names import natural
from isocline.proofs.locus import Chart, Locus
from isocline.proofs.names import Names, simplified
from isocline.verify.terms import ZERO, Term, add, call, multiply, number, polynomial, substitute

BITS = 320
_SMALL = "1 2 3 4 5 1/2 6 1/3 7 3/2 1/4 10 1/5 20 1/10 50 1/20 100 1/50 1/100 1000 1/1000".split()  # noqa: SIM905
_EXACT = [sp.Rational(text) for text in _SMALL]
_FLOATS = np.array([float(Fraction(text)) for text in _SMALL])
_REACHES = (2, 3, 5, 9, 13, 17, 22)  # how far into the list each round draws
_ROWS = 1500
Item = TypeVar("Item")
Margin = Callable[[dict[Any, Any]], np.ndarray]


@dataclass(frozen=True)
class Sample:
    chart: Chart
    free: Mapping[sp.Symbol, sp.Rational]
    unknowns: Sequence[sp.Symbol] = ()
    point: Point | None = None
    """The values of the unknowns, which solve the chart's residual equations."""

    @cached_property
    def roots(self) -> dict[sp.Symbol, arb]:
        return dict(zip(self.unknowns, self.point.enclosure(BITS))) if self.point else {}

    def place(self, names: Names) -> dict[str, Term]:
        """The exact value of each symbol, as the checker takes it."""
        place = {
            names.name(s): names.term(q) for s, q in self.free.items() if s not in self.chart.slacks
        }
        roots = dict(
            zip(map(names.name, self.unknowns), exact_point(self.point) if self.point else ())
        )
        for s, e in self.chart.solved.items():
            if s not in self.chart.slacks:
                place[names.name(s)] = simplified(
                    substitute(names.term(e.xreplace(self.free)), roots)
                )
        return place | {
            name: root
            for name, root in roots.items()
            if names.symbol(name) not in self.chart.slacks
        }

    @cached_property
    def balls(self) -> dict[sp.Expr, arb]:
        with ctx.workprec(BITS):
            known = {s: ball(q, {}) for s, q in self.free.items()} | dict(self.roots)
            return known | {s: ball(e, known) for s, e in self.chart.solved.items()}

    def ball(self, e: sp.Expr) -> arb:
        with ctx.workprec(BITS):
            return ball(expression(e) if e.has(sp.Min, sp.Max, sp.Abs) else e, self.balls)

    def value(self, e: sp.Expr) -> Any:
        """Exact if it is rational, else a float."""
        exact = sp.sympify(e.xreplace(self.chart.solved).xreplace(self.free))
        return exact if exact.is_Rational and len(str(exact)) < 40 else float(self.ball(e))

    def values(self, symbols: Iterable[sp.Symbol]) -> dict[sp.Symbol, Any]:
        return {
            s: self.value(s) for s in sorted(symbols, key=natural) if s not in self.chart.slacks
        }

    def floats(self) -> dict[Any, Any]:
        return {s: np.float64(float(x)) for s, x in self.balls.items()}


def exact_point(point: Point) -> list[Term]:
    """The coordinates of an algebraic point, in one root of one polynomial."""
    if point.is_rational:
        return [number(q) for q in point.rationals]
    root = point.root
    low, high = root.isolating
    generator = call("rootof", *map(number, (low, high, *root.minimal.numer().coeffs())))
    values = [polynomial(map(number, p.coeffs() or [0]), generator) for p in point.given]
    for step in reversed(point.steps):
        values[step.variable] = _at(step.num, values) / _at(step.den, values)
    return [ZERO if x.is_zero() else value for x, value in zip(point.enclosure(), values)]


def _at(p: Poly, values: Sequence[Term]) -> Term:
    return add(
        *(multiply(number(c), *(x ** int(e) for x, e in zip(values, m) if e)) for m, c in p.terms())
    )


def _completions(
    chart: Chart, free: dict[sp.Symbol, sp.Rational], unknowns: Sequence[sp.Symbol]
) -> Iterator[Sample]:
    if not unknowns:
        yield Sample(chart, free)
        return
    equations = [e.xreplace(free) for e in chart.residual]
    if not all(map(is_defined, equations)):
        return
    ring = Ring(unknowns, equations)
    if len(ring.symbols) == len(unknowns):
        system = System(
            tuple(map(ring.poly, equations)),
            ring.indices(unknowns),
            frozenset(ring.indices(chart.positive)),
        )
        for point in (p for p in solve(system, len(unknowns)) if isinstance(p, Point)):
            yield Sample(chart, free, unknowns, point)


def _scores(
    chart: Chart,
    symbols: Sequence[sp.Symbol],
    values: np.ndarray,
    conditions: Sequence[sp.Expr],
    margin: Margin | None,
) -> np.ndarray:
    """How badly each row misses the conditions: zero if it meets them."""
    known: dict[Any, Any] = dict(zip(symbols, values.T))
    known |= {s: approximate(e, known) for s, e in chart.solved.items()}
    total = np.zeros(len(values))
    with np.errstate(all="ignore"):
        for condition in conditions:
            scale = (
                sum(np.abs(approximate(term, known)) for term in sp.Add.make_args(condition))
                + 1e-300
            )
            relative = approximate(condition, known) / scale
            total += np.where(relative > 1e-9, 0, 1 - np.nan_to_num(relative, nan=-1))
        if margin is not None:
            relative = np.nan_to_num(margin(known), nan=-1)
            total += np.where(relative > 1e-9, 0, 0.1 - 0.8 * relative)
    return total


def _on_chart(
    chart: Chart,
    symbols: set[sp.Symbol],
    conditions: Sequence[sp.Expr],
    margin: Margin | None,
    rounds: int,
    signed: set[sp.Symbol],
) -> Iterator[Sample]:
    hidden = sorted(
        symbols_in(chart.residual), key=lambda s: (not s.name.endswith("*"), natural(s))
    )[: len(chart.residual)]
    drawn = sorted(
        symbols - set(chart.solved) - set(hidden),
        key=lambda s: (natural(s.name), natural(chart.slacks.get(s, ""))),
    )
    draw, seen = np.random.default_rng(0), set()
    may_flip = np.array([s in signed for s in drawn], bool)
    best = np.zeros((0, len(drawn)), int)
    for k in range(rounds if drawn else 1):
        budget.spend()
        picks = draw.integers(1, _REACHES[min(k, len(_REACHES) - 1)] + 1, (_ROWS, len(drawn)))
        picks *= np.where(may_flip & (draw.random(picks.shape) < 0.4), -1, 1)
        if k >= len(_REACHES):  # no luck so far: vary the rows that came closest
            picks = np.where(
                draw.random(picks.shape) < 0.15, picks, best[draw.integers(0, len(best), _ROWS)]
            )
        scores = (
            np.zeros(_ROWS)
            if hidden
            else _scores(
                chart, drawn, np.sign(picks) * _FLOATS[np.abs(picks) - 1], conditions, margin
            )
        )
        order = np.lexsort((np.abs(picks).sum(axis=1), scores))
        best = picks[order[:40]]
        rows = map(tuple, picks[order[scores[order] == 0]].tolist())
        for row in islice((row for row in rows if row not in seen), 4 + 2 * k):
            seen.add(row)
            free = {s: int(np.sign(i)) * _EXACT[abs(i) - 1] for s, i in zip(drawn, row)}
            found = _completions(chart, free, hidden)
            yield from (s for s in found if all(s.ball(c) > 0 for c in conditions))


def samples(
    locus: Locus,
    about: Sequence[sp.Expr] = (),
    conditions: Sequence[sp.Expr] = (),
    *,
    margin: Margin | None = None,
    rounds: int = 12,
) -> Iterator[Sample]:
    """Points at which every condition is certainly positive, the smallest numbers first.

    They have values for the symbols of `about` too. `margin` steers the search towards where it is
    positive, but only the caller can confirm that.
    """
    searches = []
    for chart in locus.charts:
        tests = [*chart.facts, *conditions]
        symbols = symbols_in(
            [*about, *tests, *locus.equations, *chart.solved.values(), *chart.residual]
        )
        searches.append(_on_chart(chart, symbols, tests, margin, rounds, symbols - chart.positive))
    return in_turns(searches)


def in_turns(searches: Iterable[Iterator[Item]]) -> Iterator[Item]:
    waiting = deque(searches)
    while waiting:
        search = waiting.popleft()
        for item in islice(search, 1):
            yield item
            waiting.append(search)


def generic_floats(sample: Sample, seed: int = 0) -> dict[Any, Any]:
    """The sample moved a little along its chart, so that no two of its numbers agree by chance."""
    draw = np.random.default_rng(seed)
    for spread in (0.2, 0.02, 0.001) if not sample.roots else ():
        known: dict[Any, Any] = {
            s: np.float64(float(q) * (1 + spread * draw.random())) for s, q in sample.free.items()
        }
        known |= {s: approximate(e, known) for s, e in sample.chart.solved.items()}
        if all(approximate(c, known) > 0 for c in sample.chart.facts):
            return known
    return sample.floats()
