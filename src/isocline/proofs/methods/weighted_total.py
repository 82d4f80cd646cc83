"""Boundedness, by a weighted total W whose rate is negative wherever a state is large."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

import sympy as sp

from isocline.algebra.cones import support
from isocline.algebra.floats import approximate
from isocline.algebra.matrices import echelon
from isocline.algebra.ring import factored
from isocline.proofs.locus import Arithmetic
from isocline.proofs.samples import generic_floats
from isocline.proofs.setting import Setting
from isocline.symbolic.tidy import shapes
from isocline.verify.checker import Proof
from isocline.verify.relations import LE, Relation
from isocline.verify.rules.bounds import Enclosure, WeightedTotal
from isocline.verify.terms import ZERO

Terms = dict[sp.Symbol, dict[sp.Expr, sp.Expr]]
"""For each state, the coefficient of each shape in its rate."""
Gaps = list[tuple[sp.Symbol, sp.Expr, sp.Expr]]
"""For each gain that gave way to its ceiling: the state, the coefficient, and the difference."""


@dataclass(frozen=True)
class _Search:
    setting: Setting

    @property
    def states(self) -> tuple[sp.Symbol, ...]:
        return self.setting.states

    def majorant(self, shape: sp.Expr) -> tuple[sp.Expr, sp.Expr] | None:
        """(k, m) with shape <= k m, for m one or a state: x z/(b + x) <= z."""
        top, bottom = shape.as_numer_denom()
        for m in (sp.S.One, *(x for x in self.states if top.has(x))):
            below = shapes(sp.expand(bottom), self.states)
            guesses = [1 / below[top / m]] if top / m in below else []
            guesses += (
                [1 / (2 * sp.sqrt(below[sp.S.One] * below[(top / m) ** 2]))]
                if {sp.S.One, (top / m) ** 2} <= set(below)
                else []
            )
            for k in guesses:
                if self.setting.is_positive(k * m - shape, strict=False):
                    return k, m
        return None

    def variants(self) -> Iterator[tuple[Terms, Gaps]]:
        """The rates as they are; and with each saturating gain replaced by its ceiling."""
        exact = {x: shapes(rate, self.states) for x, rate in self.setting.rates.items()}
        yield exact, []
        relaxed: Terms = {x: {} for x in exact}
        gaps = []
        for x, terms in exact.items():
            for shape, c in terms.items():
                k, m = sp.S.One, shape
                if shape.as_numer_denom()[1] != 1 and self.setting.is_positive(c):
                    k, m = self.majorant(shape) or (k, m)
                if m != shape:
                    gaps.append((x, c, k * m - shape))
                relaxed[x][m] = relaxed[x].get(m, 0) + k * c
        if gaps:
            yield relaxed, gaps

    def limits(self, terms: Terms) -> dict[sp.Symbol, int]:
        """The highest power of itself with which each state's rate falls."""
        powers = {x: [k for k in range(1, 9) if x**k in terms[x]] for x in self.states}
        return {
            x: ks[-1]
            if ks and ks[-1] > 1 and self.setting.is_positive(-terms[x][x ** ks[-1]])
            else 1
            for x, ks in powers.items()
        }

    def weights(
        self, terms: Terms, share: sp.Rational | None
    ) -> Iterator[dict[sp.Symbol, sp.Expr]]:
        """A linear programme says which terms to cancel; the weights then follow exactly.

        With a `share`, a state's linear gains may take only that share of its own loss.
        """
        limits, states = self.limits(terms), self.states
        harmless = {
            sp.S.One,
            *(
                x**k
                for x, top in limits.items()
                for k in range(1, top + (share is None or top > 1))
            ),
        }
        rows: dict[sp.Expr, dict[sp.Symbol, sp.Expr]] = {}
        for x in states:
            for shape, c in terms[x].items():
                if shape not in harmless:
                    rows.setdefault(shape, {})[x] = c * share if shape == x else c
        every = [c for row in rows.values() for c in row.values()]
        for sample in islice(self.setting.samples(), 0, 12, 4):
            known = generic_floats(sample)
            columns = [
                {shape: approximate(row[x], known) for shape, row in rows.items() if x in row}
                for x in states
            ]
            target = {shape: -sum(column.get(shape, 0) for column in columns) for shape in rows}
            used = support(
                [*(c or {None: 1} for c in columns), *({shape: 1} for shape in rows)],
                target,
                [1e-7] * len(states) + [float(len(row) > 1) for row in rows.values()],
            )
            if used is None:
                continue
            on = Arithmetic(sample.chart, every)
            tight = [
                row for k, row in enumerate(rows.values(), len(states)) if used.get(k, 0) < 1e-9
            ]
            solved = echelon(
                [[on(row.get(x, sp.S.Zero)) for x in reversed(states)] for row in tight], len
            )
            free = [j for j in range(len(states)) if j not in solved]
            yield {
                x: -on.shown(sum((solved[j][k] for k in free), on(sp.S.Zero)))
                if j in solved
                else sp.S.One
                for j, x in reversed(list(enumerate(reversed(states))))
            }

    def proof(self, terms: Terms, gaps: Gaps, weights: Mapping[sp.Symbol, sp.Expr]) -> Proof | None:
        setting, limits = self.setting, self.limits(terms)
        total = {
            shape: factored(sp.Add(*(weights[x] * terms[x].get(shape, 0) for x in self.states)))
            for shape in dict.fromkeys(shape for own in terms.values() for shape in own)
        }
        ceiling = total.pop(sp.S.One, sp.S.Zero)
        powers = {
            x: [total.pop(x**k, sp.S.Zero) for k in range(1, top + 1)] for x, top in limits.items()
        }
        left_out = [-c * shape for shape, c in total.items() if c != 0]
        if not all(map(setting.is_positive, weights.values())):
            return None
        if not all(setting.is_positive(e, strict=False) for e in left_out):
            return None
        lemmas = [
            setting.term(e) for e in (*left_out, *(weights[x] * c * gap for x, c, gap in gaps))
        ]
        named = setting.by_name(weights.items())
        limited = {setting.names.name(x): tuple(map(setting.term, cs)) for x, cs in powers.items()}
        if proof := setting.complete(WeightedTotal(named, setting.term(ceiling), limited), lemmas):
            return proof
        return setting.complete(WeightedTotal(named, ZERO, {}))


def _by_the_walls(setting: Setting) -> Proof | None:
    """Each state has a ceiling in some wall of the region, or in a total."""
    origin, ceilings = dict.fromkeys(setting.states, sp.S.Zero), {}
    for wall in setting.statement.confined:
        gap = setting.expression(wall.gap)
        for x in setting.states:
            if gap.has(x) and (level := gap.xreplace(origin)) != 0:
                ceiling = setting.term(-level / gap.diff(x))
                if setting.implies(
                    setting.statement.confined, Relation(setting.term(x), LE, ceiling)
                ):
                    ceilings[setting.names.name(x)] = ceiling
    return setting.complete(Enclosure(ceilings))


def by_weighted_total(setting: Setting) -> Proof | None:
    if setting.signed != set(setting.states) or not setting.statement.confined:
        return None
    if proof := _by_the_walls(setting):
        return proof
    search, seen = _Search(setting), []
    for terms, gaps in search.variants():
        for share in (None, sp.S.Half, sp.Rational(99, 100)):
            with suppress(ZeroDivisionError):
                for weights in search.weights(terms, share):
                    if (terms, weights) in seen:
                        continue
                    seen.append((terms, weights))
                    if proof := search.proof(terms, gaps, weights):
                        return proof
    return None
