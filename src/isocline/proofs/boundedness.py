"""Boundedness, by a weighted total W with W' + eta W <= M."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

import sympy as sp

from isocline.algebra.cones import support
from isocline.algebra.floats import approximate
from isocline.algebra.matrices import echelon
from isocline.algebra.ring import factored
from isocline.display import Rate, Row, say, weighted_sum
from isocline.names import fresh
from isocline.proofs.implication import holds
from isocline.proofs.proof import Argument, Step, proved
from isocline.proofs.question import Question
from isocline.proofs.samples import generic_floats, samples
from isocline.symbolic.locus import Arithmetic
from isocline.symbolic.tidy import shapes, tidy

Terms = dict[sp.Symbol, dict[sp.Expr, sp.Expr]]
"""For each state, the coefficient of each shape in its rate."""


@dataclass(frozen=True)
class _Search:
    question: Question

    @property
    def states(self) -> tuple[sp.Symbol, ...]:
        return self.question.model.states

    def is_positive(self, e: sp.Expr, strict: bool = True) -> bool:
        return holds(self.question.parameters, e, self.question.plain_hypotheses, strict)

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
                if self.is_positive(k**2 * m**2 - shape**2, strict=False) and self.is_positive(
                    k**2
                ):
                    return k, m
        return None

    def variants(self) -> Iterator[Terms]:
        """The rates as they are; and with each saturating gain replaced by its ceiling."""
        exact = {x: shapes(rate, self.states) for x, rate in self.question.model.equations.items()}
        yield exact
        relaxed: Terms = {x: {} for x in exact}
        for x, terms in exact.items():
            for shape, c in terms.items():
                ceiling = (
                    self.majorant(shape)
                    if shape.as_numer_denom()[1] != 1 and self.is_positive(c)
                    else None
                )
                k, m = ceiling or (sp.S.One, shape)
                relaxed[x][m] = relaxed[x].get(m, 0) + k * c
        if relaxed != exact:
            yield relaxed

    def limits(self, terms: Terms) -> dict[sp.Symbol, int]:
        """The highest power of itself with which each state's rate falls."""
        powers = {x: [k for k in range(1, 9) if x**k in terms[x]] for x in self.states}
        return {
            x: ks[-1] if ks and ks[-1] > 1 and self.is_positive(-terms[x][x ** ks[-1]]) else 1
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
        for sample in islice(
            samples(self.question.parameters, every, self.question.plain_hypotheses), 0, 12, 4
        ):
            known = generic_floats(sample, self.question.plain_hypotheses)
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

    def argument(self, terms: Terms, weights: Mapping[sp.Symbol, sp.Expr]) -> Argument | None:
        limits, total = self.limits(terms), {}
        for shape in dict.fromkeys(shape for own in terms.values() for shape in own):
            total[shape] = factored(
                sp.Add(*(weights[x] * terms[x].get(shape, 0) for x in self.states))
            )
        kept = {
            shape: total.get(shape, sp.S.Zero)
            for shape in (sp.S.One, *(x**k for x, top in limits.items() for k in range(1, top + 1)))
        }
        if not all(map(self.is_positive, weights.values())) or not all(
            self.is_positive(-c * shape, False) for shape, c in total.items() if shape not in kept
        ):
            return None
        name, eta, bound = (
            sp.Symbol(fresh(stems, [*self.states, *self.question.model.parameters]))
            for stems in ("WUY", ["eta", "kappa", "zeta"], "MGB")
        )
        steps: list[Step] = [
            ("Take the weighted total",),
            Row(name, weighted_sum((weights[x], x) for x in self.states)),
        ]
        steps += [
            (
                "Leaving out terms that are not positive"
                + ", and replacing saturating gains by their ceilings"
                * any(
                    set(own) - set(shapes(self.question.model.equations[x], self.states))
                    for x, own in terms.items()
                )
                + ",",
            )
        ]
        steps.append(
            Row(
                Rate(name),
                weighted_sum(
                    (-factored(-c) if self.is_positive(-c) else c, shape)
                    for shape, c in kept.items()
                ),
                "<=",
            )
        )
        if all(self.is_positive(-kept[x**top]) for x, top in limits.items()):
            rates = list(
                dict.fromkeys(tidy(-kept[x] / weights[x]) for x, top in limits.items() if top == 1)
            ) or [sp.S.One]
            rate = (
                sp.Min(*rates, evaluate=all(r.is_number for r in rates)) if rates[1:] else rates[0]
            )
            level = eta if rates[1:] and not rate.is_number else rate
            peaks = [
                tidy(kept[x] + level * weights[x]) ** 2 / tidy(-4 * kept[x**2])
                for x, top in limits.items()
                if top == 2
            ]
            ceiling = sp.Add(kept[sp.S.One], *peaks) if max(limits.values()) <= 2 else None
            steps += [
                say("So {}, where", sp.Le(Rate(name) + eta * name, bound, evaluate=False)),
                Row(eta, rate),
            ]
            steps.append(
                Row(bound, ceiling)
                if ceiling is not None
                else say(
                    "and {} is finite, since each polynomial in one state has a negative "
                    "leading term.",
                    bound,
                )
            )
            steps.append(
                say(
                    "Every solution therefore approaches the region {}, and is bounded.",
                    sp.Le(name, bound / eta),
                )
            )
            return proved(
                steps,
                weights=dict(weights),
                rate=rate,
                ceiling=None if ceiling is None else ceiling.xreplace({eta: rate}),
                uniform=True,
            )
        if all(self.is_positive(-c, False) for c in kept.values()):
            return proved(
                [
                    *steps,
                    say("So {} never grows, and each solution is bounded by its start.", name),
                ],
                weights=dict(weights),
                uniform=False,
            )
        return None


def weighted_total(question: Question) -> Argument | None:
    """For solutions in the orthant."""
    if (
        any(x in question.model.real for x in question.model.states)
        or not question.model.is_autonomous
    ):
        return None
    search, seen = _Search(question), []
    for terms in search.variants():
        for share in (None, sp.S.Half, sp.Rational(99, 100)):
            with suppress(ZeroDivisionError):
                for weights in search.weights(terms, share):
                    if (terms, weights) not in seen and (found := search.argument(terms, weights)):
                        return found
                    seen.append((terms, weights))
    return None
