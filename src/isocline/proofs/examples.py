"""A statement -> exact values of its names that meet its hypotheses.

Claims often fail just where a weak hypothesis is an equality, and random draws never land there. So
those boundaries are searched too, each as a locus of its own.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import sympy as sp

from isocline.model.expressions import is_defined
from isocline.proofs.exact import Place, are_true, numerical
from isocline.proofs.locus import Locus
from isocline.proofs.names import Names
from isocline.proofs.samples import ROUNDS, Margin, Sample, in_turns, samples
from isocline.verify.goals import Divides, Exists, Holds, Radius
from isocline.verify.relations import EQ, GE, LE, NE, Relation
from isocline.verify.rules.logic import unfolded
from isocline.verify.statements import Statement, names_in
from isocline.verify.terms import ONE

# Each boundary needs charts of its own, so few are searched, and briefly. They are those of the
# last relations, which are the claim's own.
_MOST_BOUNDARIES = 12
_MOST_PAIRED = 4
_BOUNDARY_ROUNDS = 8


@dataclass(frozen=True)
class Domain:
    """Where the hypotheses of a statement hold. The statement is spelt out."""

    statement: Statement
    names: Names
    is_generic: bool = False
    """Whether to leave out equilibria that only special parameters have."""

    @cached_property
    def free(self) -> list[str]:
        """The names that a counterexample must give values to."""
        statement, goal = self.statement, self.statement.goal
        if isinstance(goal, Holds | Divides | Radius):
            return sorted(names_in(statement.known, unfolded(statement)))
        constants = names_in(statement) - statement.moving
        if isinstance(goal, Exists):
            constants -= set(goal.unknowns)
        return sorted(constants)

    @cached_property
    def locus(self) -> Locus:
        """Where the hypotheses hold, the weak ones strictly."""
        return self._locus(self.statement.known)

    def samples(self, margin: Margin | None = None) -> Iterator[Sample]:
        """Points of the locus, for a method that computes on their chart."""
        return samples(self.locus, list(map(self.names.symbol, self.free)), margin=margin)

    def examples(
        self,
        conditions: Sequence[Relation] = (),
        margin: Margin | None = None,
        rounds: int = ROUNDS,
    ) -> Iterator[Place]:
        """Values that are checked to meet the hypotheses and the conditions.

        Those on each boundary take turns with those inside.
        """
        relations = [*self.statement.known, *conditions]
        if not are_true(numerical(relations), {}):
            return
        searches = [self._examples_on([], conditions, margin, rounds)]
        for tight in _boundaries(relations):
            few_rounds = min(rounds, _BOUNDARY_ROUNDS)
            searches.append(self._examples_on(tight, conditions, margin, few_rounds))
        yield from in_turns(searches)

    def _examples_on(
        self,
        tight: Sequence[Relation],
        conditions: Sequence[Relation],
        margin: Margin | None,
        rounds: int,
    ) -> Iterator[Place]:
        """Those at which the `tight` relations are equalities."""
        # Conditions change from claim to claim, and charts are dear. So only the equations among
        # them shape the chart, and the others test the points that are drawn on it.
        closed = [_closed(relation, tight) for relation in conditions]
        known = [_closed(relation, tight) for relation in self.statement.known]
        locus = self._locus([*known, *(r for r in closed if r.comparison is EQ)])
        tests = self._locus([r for r in closed if r.comparison is not EQ])
        if not all(map(is_defined, tests.facts)):
            return
        locus = replace(locus, positive=locus.positive | tests.positive)
        wanted = sorted({*self.free, *names_in(tuple(conditions))})
        about = list(map(self.names.symbol, wanted))
        for sample in samples(locus, about, tests.facts, margin=margin, rounds=rounds):
            values = sample.place(self.names)
            place = {name: values.get(name, ONE) for name in wanted}
            if are_true([*self.statement.known, *conditions], place):
                yield place

    def _locus(self, relations: Sequence[Relation]) -> Locus:
        positive, facts, equations, nonzero = set(), [], [], []
        for relation in relations:
            if not relation.gap.names:
                continue
            gap = self.names.expression(relation.gap)
            if self._is_tight(relation, relations):
                equations.append(gap)
            elif relation.comparison is NE:
                nonzero.append(gap)
            elif gap.is_number:
                continue
            elif 1 not in relation.signs:
                facts.append(-gap)
            elif gap.is_Symbol:
                positive.add(gap)
            else:
                facts.append(gap)
        return Locus(
            frozenset(positive),
            tuple(facts),
            tuple(dict.fromkeys(e for e in equations if e != 0)),
            tuple(e for e in nonzero if e.is_Symbol),
            self._stars,
            self.is_generic,
        )

    @cached_property
    def _stars(self) -> tuple[sp.Symbol, ...]:
        coordinates = map(self.names.expression, self.statement.equilibrium.values())
        return tuple(value for value in coordinates if value.is_Symbol)

    def _is_tight(self, relation: Relation, others: Sequence[Relation]) -> bool:
        """Whether it is an equation, or plainly can hold only as one, as h <= r beside h >= r."""
        if 0 not in relation.signs:
            return False
        gap, signs = self.names.expression(relation.gap), set(relation.signs)
        for other in others:
            if other.gap.names != relation.gap.names:
                continue
            other_gap = self.names.expression(other.gap)
            if other_gap == gap:
                signs &= other.signs
            elif other_gap == -gap:
                signs &= {-sign for sign in other.signs}
        return signs == {0}


def _boundaries(relations: Sequence[Relation]) -> list[list[Relation]]:
    """The weak inequalities to make equalities: each alone, all together, and some pairs."""
    weak = [r for r in relations if r.comparison in (LE, GE) and r.gap.names]
    boundaries = [[relation] for relation in reversed(weak[-_MOST_BOUNDARIES:])]
    if len(weak) > 1:
        boundaries.append(weak)
    paired = weak[-_MOST_PAIRED:]
    for k, later in enumerate(paired):
        boundaries += [[later, earlier] for earlier in paired[:k]]
    return boundaries


def _closed(relation: Relation, tight: Sequence[Relation]) -> Relation:
    if relation in tight:
        return Relation(relation.gap, EQ)
    return relation
