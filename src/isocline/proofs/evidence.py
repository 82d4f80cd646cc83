"""A statement on formulas -> its examples, parted by whether its goal holds at them.

Equilibria with the same states present may lie on several branches, as the two roots of a quadratic
do. A formula for one branch misses at the others, and is not wrong for that.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice

from isocline.model.calculus import per_capita
from isocline.proofs.exact import Place, are_true
from isocline.proofs.examples import Domain
from isocline.proofs.setting import Setting
from isocline.verify import constants
from isocline.verify.goals import Impossible
from isocline.verify.refusal import Refused
from isocline.verify.relations import EQ, Relation
from isocline.verify.rules.logic import unfolded
from isocline.verify.statements import placed
from isocline.verify.terms import FUNCTIONS, Term, parts

_MOST_DRAWN = 120  # a formula that is undefined at so many examples is taken to be so at all
_WITH_BRANCHES = 60  # examples; enough that each branch has its share
_MISSES_TRIED = 8  # each costs a solution of the equilibrium's equations
_MOST_SIBLINGS = 12  # more than the real equilibria that one face of a paper's model has
_CHANCE = 1 / 4  # hits for each miss; small numbers fit a wrong formula, but less often than this


class Evidence:
    def __init__(self, setting: Setting) -> None:
        self.setting, self.statement = setting, setting.statement
        self.hits: list[Place] = []
        self.misses: list[Place] = []
        self._where, self._wanted = unfolded(self.statement)
        self._examples = setting.examples()
        self._drawn = 0

    @property
    def has_examples(self) -> bool:
        """Whether the hypotheses were seen to hold, be the goal defined there or not."""
        return self._drawn > 0

    def look(self, count: int, until_miss: bool) -> None:
        """Draw examples until that many hits and misses are known."""
        while len(self.hits) + len(self.misses) < count and self._drawn < _MOST_DRAWN:
            if until_miss and self.misses:
                return
            place = next(self._examples, None)
            if place is None:
                return
            self._drawn += 1
            match self._holds_at(place):
                case True:
                    self.hits.append(place)
                case False:
                    self.misses.append(place)

    def clear_miss(self) -> Place | None:
        """An example at whose parameters no equilibrium of this kind fits the formula."""
        if not self.misses:
            return None
        if not self._has_branches():
            return self.misses[0]
        self.look(_WITH_BRANCHES, until_miss=False)
        siblings = [list(self._siblings(miss)) for miss in self.misses[:_MISSES_TRIED]]
        fitting = list(filter(self._holds_at, chain(*siblings)))
        self.hits += [place for place in fitting if are_true(self.statement.known, place)]
        if not self.hits:
            return self.misses[0]
        are_hits_chance = len(self.hits) < _CHANCE * len(self.misses)
        for miss, own in zip(self.misses, siblings):
            if any(place in fitting for place in own):
                continue
            if own or are_hits_chance:
                return miss
        return None

    def fits_another_branch(self, place: Place) -> bool:
        """Whether the goal holds at another equilibrium of these parameters, feasible or not."""
        return self._has_branches() and any(map(self._holds_at, self._siblings(place)))

    def _holds_at(self, place: Place) -> bool | None:
        """None where it is undefined, or says nothing."""
        if not are_true(self._where, place):
            return None
        try:
            return all(map(_seems_true, placed(self._wanted, place)))
        except Refused:
            return None

    def _has_branches(self) -> bool:
        if not self.statement.coordinates:
            return False
        gaps = [relation.gap for relation in (*self._wanted, *self.statement.known)]
        has_roots = any(part.op in FUNCTIONS and part.names for part in parts(gaps))
        return has_roots or len(self.setting.locus.charts) > 1

    def _siblings(self, place: Place) -> Iterator[Place]:
        """The real equilibria, feasible or not, that these parameters have on the same face."""
        fixed = {x: value for x, value in place.items() if x not in self.statement.coordinates}
        if any(value.op != "number" for value in fixed.values()):
            return
        statement = self.statement.at(fixed)
        resting = placed(statement.resting, statement.equilibrium)
        equations = tuple(Relation(self._per_head(relation.gap), EQ) for relation in resting)
        bare = replace(statement, goal=Impossible(), hypotheses=equations, equilibrium={})
        for sibling in islice(Domain(bare, self.setting.names).examples(rounds=1), _MOST_SIBLINGS):
            yield place | sibling

    def _per_head(self, rate: Term) -> Term:
        """Without its factors x*, since a branch is still that branch where it crosses zero."""
        e = self.setting.expression(rate)
        for coordinate in sorted(self.statement.coordinates):
            e = per_capita(e, self.setting.names.symbol(coordinate))
        return self.setting.term(e)


def _seems_true(relation: Relation) -> bool:
    """Two sides that agree to 180 digits are no counterexample.

    The checker may yet be unable to show them equal, as with sqrt(2) sqrt(3) and sqrt(6).
    """
    if constants.enclosure(relation.gap).contains(0):
        return 0 in relation.signs
    return constants.is_true(relation)
