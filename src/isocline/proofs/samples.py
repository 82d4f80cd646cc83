"""A locus and conditions -> points with small numbers that meet them.

The free symbols of a chart are drawn from a short list of numbers, many rows at once, and scored in
floating point. A row that passes is then enclosed in balls. The draws are seeded, so that a
counterexample is the same on every run.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import TypeAlias, TypeVar

import numpy as np
import sympy as sp
from flint import arb, ctx

from isocline import budget
from isocline.algebra.equations import real_solutions
from isocline.algebra.floats import Floats, approximate
from isocline.algebra.intervals import ball
from isocline.algebra.points import Point
from isocline.errors import Unsupported
from isocline.model.expressions import expression, is_defined, symbols_in
from isocline.names import natural
from isocline.proofs.exact import Place, exact_point, simplified
from isocline.proofs.locus import Chart, Locus
from isocline.proofs.names import Names, Number, is_short_fraction
from isocline.verify.terms import substitute

Item = TypeVar("Item")
Known: TypeAlias = dict[sp.Basic, Floats]
"""A value, or a column of values, for each symbol."""
Margin = Callable[[Known], np.ndarray]
"""For each row, a number that is positive where a search wants to be, and of size about 1."""

BITS = 320  # about 96 digits, so that a long formula can cancel and still show its sign
ROUNDS = 12  # all the reaches, and five rounds of varying the best rows
TINY = 1e-300  # added to a scale, so that 0/0 is 0

# The numbers that are drawn, in the order in which a reader would like to see them.
_LISTED = "1 2 3 4 5 1/2 6 1/3 7 3/2 1/4 10 1/5 20 1/10 50 1/20 100 1/50 1/100 1000 1/1000"
_EXACT = [sp.Rational(text) for text in _LISTED.split()]
_FLOATS = np.array([q.p / q.q for q in _EXACT])
_REACHES = (2, 3, 5, 9, 13, 17, 22)  # how far into that list each round draws
_ROWS = 1500  # in a round; NumPy scores so many for little more than the cost of one
_NEGATIVE_SHARE = 0.4  # of the draws for a real symbol; under a half, as positive ones read better
_PARENTS = 40  # the best rows, which the next round varies
_VARIED_SHARE = 0.15  # of a parent's numbers: one to three, for a model of the usual size
_CLEARLY_POSITIVE = 1e-9  # relative to a formula's terms; well above their rounding
_SPREADS = (0.2, 0.02, 0.001)  # relative moves; the smaller serve near the edge of a chart


@dataclass(frozen=True)
class Sample:
    """A point of a chart."""

    chart: Chart
    free: Mapping[sp.Symbol, sp.Rational]
    unknowns: Sequence[sp.Symbol] = ()
    point: Point | None = None
    """The values of the unknowns, which solve the chart's residual equations."""

    @cached_property
    def roots(self) -> dict[sp.Symbol, arb]:
        if self.point is None:
            return {}
        return dict(zip(self.unknowns, self.point.enclosure(BITS)))

    @cached_property
    def balls(self) -> dict[sp.Expr, arb]:
        with ctx.workprec(BITS):
            known = {s: ball(q, {}) for s, q in self.free.items()} | self.roots
            return known | {s: ball(e, known) for s, e in self.chart.solved.items()}

    def ball(self, e: sp.Expr) -> arb:
        if e.has(sp.Min, sp.Max, sp.Abs):
            e = expression(e)  # in pieces, as a model holds them
        with ctx.workprec(BITS):
            return ball(e, self.balls)

    def value(self, e: sp.Expr) -> Number:
        """Exact if it is a short fraction."""
        exact = sp.sympify(e.xreplace(self.chart.solved).xreplace(self.free))
        if is_short_fraction(exact):
            return exact
        return float(self.ball(e))

    def values(self, symbols: Iterable[sp.Symbol]) -> dict[sp.Symbol, Number]:
        own = [s for s in symbols if s not in self.chart.slacks]
        return {s: self.value(s) for s in sorted(own, key=natural)}

    def floats(self) -> Known:
        return {s: np.float64(float(x)) for s, x in self.balls.items()}

    def place(self, names: Names) -> Place:
        """The exact value of each symbol but the slacks, as the checker takes it."""
        slacks = self.chart.slacks
        place = names.by_name((s, q) for s, q in self.free.items() if s not in slacks)
        roots: Place = {}
        if self.point is not None:
            roots = dict(zip(map(names.name, self.unknowns), exact_point(self.point)))
        for s, e in self.chart.solved.items():
            if s not in slacks:
                in_roots = names.term(e.xreplace(self.free))
                place[names.name(s)] = simplified(substitute(in_roots, roots))
        return place | {x: root for x, root in roots.items() if names.symbol(x) not in slacks}


def samples(
    locus: Locus,
    about: Sequence[sp.Expr] = (),
    conditions: Sequence[sp.Expr] = (),
    *,
    margin: Margin | None = None,
    rounds: int = ROUNDS,
) -> Iterator[Sample]:
    """Points at which every condition is certainly positive, the smallest numbers first.

    They have values for the symbols of `about` too. `margin` steers the search towards where it is
    positive, but only the caller can confirm that.
    """
    searches = []
    for chart in locus.charts:
        tests = [*chart.facts, *conditions]
        formulas = [*about, *tests, *locus.equations, *chart.solved.values(), *chart.residual]
        searches.append(_ChartSearch(chart, symbols_in(formulas), tests, margin).samples(rounds))
    return in_turns(searches)


def in_turns(searches: Iterable[Iterator[Item]]) -> Iterator[Item]:
    """One item of each in turn, until all are spent."""
    waiting = deque(searches)
    while waiting:
        search = waiting.popleft()
        try:
            item = next(search)
        except StopIteration:
            continue
        yield item
        waiting.append(search)


def generic_floats(sample: Sample, seed: int = 0) -> Known:
    """The sample moved a little along its chart, so that no two of its numbers agree by chance."""
    if sample.roots:  # a move would leave the residual equations
        return sample.floats()
    random = np.random.default_rng(seed)
    for spread in _SPREADS:
        known: Known = {}
        for symbol, q in sample.free.items():
            known[symbol] = np.float64(float(q) * (1 + spread * random.random()))
        known |= {s: approximate(e, known) for s, e in sample.chart.solved.items()}
        if all(approximate(fact, known) > 0 for fact in sample.chart.facts):
            return known
    return sample.floats()


class _ChartSearch:
    """A row has a pick for each symbol that is drawn: k for the kth small number, or -k."""

    def __init__(
        self,
        chart: Chart,
        symbols: set[sp.Symbol],
        conditions: Sequence[sp.Expr],
        margin: Margin | None,
    ) -> None:
        self.chart, self.conditions, self.margin = chart, conditions, margin
        # Each residual equation is solved for one symbol: a coordinate, if it has one.
        candidates = symbols_in(chart.residual)
        stars_first = sorted(candidates, key=lambda s: (not s.name.endswith("*"), natural(s)))
        self.unknowns = stars_first[: len(chart.residual)]
        # All slacks have one name, so their meanings order them.
        self.drawn = sorted(
            symbols - set(chart.solved) - set(self.unknowns),
            key=lambda s: (natural(s.name), natural(chart.slacks.get(s, ""))),
        )

    def samples(self, rounds: int) -> Iterator[Sample]:
        for row in self._rows(rounds):
            free = {s: int(np.sign(k)) * _EXACT[abs(k) - 1] for s, k in zip(self.drawn, row)}
            for sample in self._completions(free):
                if all(sample.ball(condition) > 0 for condition in self.conditions):
                    yield sample

    def _rows(self, rounds: int) -> Iterator[tuple[int, ...]]:
        """Those that pass in floating point, each once."""
        if not self.drawn:
            rounds = 1
        random = np.random.default_rng(0)
        seen: set[tuple[int, ...]] = set()
        best = np.zeros((0, len(self.drawn)), int)
        for round_number in range(rounds):
            budget.spend()
            picks = self._picks(random, round_number, best)
            scores = self._scores(picks)
            order = np.lexsort((np.abs(picks).sum(axis=1), scores))
            best = picks[order[:_PARENTS]]
            passing = map(tuple, picks[order[scores[order] == 0]].tolist())
            # Few from the first rounds, whose numbers are all alike, and more from the later.
            quota = 4 + 2 * round_number
            for row in islice((row for row in passing if row not in seen), quota):
                seen.add(row)
                yield row

    def _picks(
        self, random: np.random.Generator, round_number: int, best: np.ndarray
    ) -> np.ndarray:
        """At random; once the whole list has been tried, by varying the rows that came closest."""
        reach = _REACHES[min(round_number, len(_REACHES) - 1)]
        picks = random.integers(1, reach + 1, (_ROWS, len(self.drawn)))
        is_real = np.array([s not in self.chart.positive for s in self.drawn], bool)
        picks *= np.where(is_real & (random.random(picks.shape) < _NEGATIVE_SHARE), -1, 1)
        if round_number < len(_REACHES):
            return picks
        is_varied = random.random(picks.shape) < _VARIED_SHARE
        parents = best[random.integers(0, len(best), _ROWS)]
        return np.where(is_varied, picks, parents)

    def _scores(self, picks: np.ndarray) -> np.ndarray:
        """How badly each row misses the conditions: zero if it meets them."""
        scores = np.zeros(len(picks))
        if self.unknowns:  # nothing can be evaluated until they are solved for
            return scores
        values = np.sign(picks) * _FLOATS[np.abs(picks) - 1]
        known: Known = dict(zip(self.drawn, values.T))
        known |= {s: approximate(e, known) for s, e in self.chart.solved.items()}
        with np.errstate(all="ignore"):
            for condition in self.conditions:
                sizes = [np.abs(approximate(term, known)) for term in sp.Add.make_args(condition)]
                relative = approximate(condition, known) / (sum(sizes) + TINY)
                miss = 1 - np.nan_to_num(relative, nan=-1)
                scores += np.where(relative > _CLEARLY_POSITIVE, 0, miss)
            if self.margin is not None:
                relative = np.nan_to_num(self.margin(known), nan=-1)
                # Between 0.1 and 0.9, so that it counts for less than one missed condition.
                miss = 0.1 - 0.8 * relative
                scores += np.where(relative > _CLEARLY_POSITIVE, 0, miss)
        return scores

    def _completions(self, free: dict[sp.Symbol, sp.Rational]) -> Iterator[Sample]:
        """The isolated points of the chart with these free values."""
        if not self.unknowns:
            yield Sample(self.chart, free)
            return
        equations = [e.xreplace(free) for e in self.chart.residual]
        if not all(map(is_defined, equations)):
            return
        try:
            solutions = real_solutions(equations, self.unknowns, self.chart.positive)
        except Unsupported:
            return
        for point in solutions:
            if isinstance(point, Point):
                yield Sample(self.chart, free, self.unknowns, point)
