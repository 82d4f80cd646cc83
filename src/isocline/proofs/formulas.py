"""Deciding statements on formulas: identities for generic parameters, and inequalities for all."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice

from isocline.proofs.decision import Decision, Doubt, certified, undecided
from isocline.proofs.implications import QUICK, THOROUGH
from isocline.proofs.methods import first_proof
from isocline.proofs.names import Names
from isocline.proofs.search import Search
from isocline.proofs.setting import Place, Setting, are_true
from isocline.verify import constants
from isocline.verify.checker import Proof, Vacuity
from isocline.verify.goals import Goal, Impossible
from isocline.verify.refusal import Refused
from isocline.verify.relations import EQ, GT, LT, NE, Relation
from isocline.verify.rules.logic import Unfold, unfolded
from isocline.verify.statements import Statement, placed
from isocline.verify.terms import FUNCTIONS, Term, parts

_FIRST_LOOK, _SECOND_LOOK, _WITH_BRANCHES = 4, 24, 60  # examples, before and after a proof fails
_MISSES_TRIED = 8
_MOST_EXCEPTIONS = 8


def setting_of(decision: Decision) -> Setting:
    """For those who comment on a formula that has been decided."""
    return Setting(
        decision.statement.spelt_out(), Search(decision.names, first_proof), is_generic=True
    )


def _seems_true(relation: Relation) -> bool:
    """Two sides that agree to 180 digits are no counterexample, though the checker may be unable
    to show them equal, as with sqrt(2) sqrt(3) and sqrt(6).
    """
    if constants.enclosure(relation.gap).contains(0):
        return 0 in relation.signs
    return constants.is_true(relation)


@dataclass
class _Identity:
    """The examples of one statement, parted by whether its goal holds at them."""

    statement: Statement
    search: Search

    def __post_init__(self) -> None:
        self.setting = Setting(self.statement.spelt_out(), self.search, is_generic=True)
        self.where, self.wanted = unfolded(self.setting.statement)
        self.hits: list[Place] = []
        self.misses: list[Place] = []
        self.has_examples = False
        self._examples = self.setting.examples()
        self._seen = 0

    def holds_at(self, place: Place) -> bool | None:
        """None where it is undefined, or says nothing."""
        if not are_true(self.where, place):
            return None
        try:
            return all(map(_seems_true, placed(self.wanted, place)))
        except Refused:
            return None

    def look(self, count: int, until_miss: bool) -> None:
        """Until that many examples are known, of the at most five times as many that are tried."""
        while len(self.hits) + len(self.misses) < count and self._seen < 5 * _SECOND_LOOK:
            if until_miss and self.misses:
                return
            place = next(self._examples, None)
            if place is None:
                return
            self.has_examples, self._seen = True, self._seen + 1
            outcome = self.holds_at(place)
            if outcome is not None:
                (self.hits if outcome else self.misses).append(place)

    @property
    def stars(self) -> frozenset[str]:
        return self.statement.coordinates

    def has_branches(self) -> bool:
        gaps = [r.gap for r in (*self.wanted, *self.setting.statement.known)]
        has_roots = any(part.op in FUNCTIONS and part.names for part in parts(gaps))
        return bool(self.stars) and (has_roots or len(self.setting.locus.charts) > 1)

    def siblings(self, place: Place) -> Iterator[Place]:
        """The real equilibria, feasible or not, that these parameters have on the same face."""
        fixed = {name: value for name, value in place.items() if name not in self.stars}
        if any(value.op != "number" for value in fixed.values()):
            return
        statement = self.setting.statement.at(fixed)
        equations = [r.gap for r in placed(statement.resting, statement.equilibrium)]
        # A branch is still that branch where it crosses zero, so the factors x* are taken out.
        at_rest = [Relation(self.setting.per_capita(e, self.stars), EQ) for e in equations]
        bare = replace(statement, goal=Impossible(), hypotheses=tuple(at_rest), equilibrium={})
        for sibling in islice(Setting(bare, self.search).examples(rounds=1), 12):
            yield place | sibling

    def fits_a_sibling(self, place: Place) -> bool:
        return any(self.holds_at(sibling) for sibling in self.siblings(place))

    def clear_miss(self) -> Place | None:
        """An example at whose parameters no equilibrium of this kind fits the formula."""
        if not self.misses or not self.has_branches():
            return next(iter(self.misses), None)
        self.look(_WITH_BRANCHES, until_miss=False)
        siblings = [list(self.siblings(miss)) for miss in self.misses[:_MISSES_TRIED]]
        fitting = [place for own in siblings for place in own if self.holds_at(place)]
        self.hits += [place for place in fitting if are_true(self.setting.statement.known, place)]
        if not self.hits:
            return self.misses[0]
        # Small numbers fit a wrong formula now and then by chance, but not this often.
        is_chance = len(self.hits) < len(self.misses) / 4
        for miss, own in zip(self.misses, siblings):
            if (own or is_chance) and not any(place in fitting for place in own):
                return miss
        return None

    def _leaves_out(self, term: Term) -> bool:
        """Whether `term != 0` may be assumed: of parameters, or to part hits from misses."""
        if not term.names or not term.names <= set(self.setting.free):
            return False
        is_kept = not self.hits or any(are_true([Relation(term, NE)], hit) for hit in self.hits)
        if term.names.isdisjoint(self.stars):
            return is_kept and term.is_polynomial and term.names.isdisjoint(self.statement.moving)
        return is_kept and any(are_true([Relation(term, EQ)], miss) for miss in self.misses)

    def branch(self, extra: tuple[Relation, ...]) -> tuple[Relation, ...]:
        return tuple(r for r in extra if not r.gap.names.isdisjoint(self.stars))

    def narrowed(self, extra: tuple[Relation, ...]) -> Statement:
        branch, statement = self.branch(extra), self.statement
        exceptions = tuple(r.gap for r in extra if r not in branch)
        return replace(
            statement, hypotheses=(*statement.hypotheses, *branch), exceptions=exceptions
        )

    def proof(self, goal: Goal) -> tuple[tuple[Relation, ...], Proof] | None:
        """With the further hypotheses that it needs."""
        extra: tuple[Relation, ...] = ()
        for _ in range(_MOST_EXCEPTIONS):
            statement = replace(self.narrowed(extra).spelt_out(), goal=goal)
            if proof := self.search.complete(statement, Unfold()):
                return extra, proof
            failure, self.search.last_failure = self.search.last_failure, None
            if failure is None:
                return None
            terms = (*failure.open_cases, *failure.equated)
            new = [t for t in terms if Relation(t, NE) not in extra and self._leaves_out(t)]
            if not new:
                return None
            extra += (Relation(new[0], NE),)
        return None


def decide_identity(statement: Statement, names: Names) -> Decision:
    """For generic parameters. A formula that fits one of several branches is proved on it."""
    search = Search(names, first_proof)
    identity = _Identity(statement, search)
    for count, search.depth in ((_FIRST_LOOK, QUICK), (_SECOND_LOOK, THOROUGH)):
        identity.look(count, until_miss=True)
        miss = identity.clear_miss()
        if miss is not None and (refutation := search.refute(identity.setting.statement, miss)):
            is_other_root = identity.has_branches() and identity.fits_a_sibling(miss)
            return replace(certified(statement, names, refutation), is_other_root=is_other_root)
        if not identity.has_examples and (outcome := identity.proof(Impossible())):
            return certified(identity.narrowed(outcome[0]), names, Vacuity(outcome[1]))
        if not identity.hits and count == _SECOND_LOOK:
            # What is nowhere defined would be true, and so would a claim on nothing.
            return undecided(statement, names, Doubt.NO_EXAMPLE)
        if identity.hits and (outcome := identity.proof(identity.setting.statement.goal)):
            extra, proof = outcome
            if not any(are_true(extra, hit) for hit in identity.hits):
                continue
            branch = identity.branch(extra)
            return replace(certified(identity.narrowed(extra), names, proof), branch=branch)
    return undecided(statement, names, _doubt(search))


def _doubt(search: Search) -> Doubt:
    return Doubt.OVER_BUDGET if search.was_cut_short else Doubt.NO_METHOD


def _counterexamples(setting: Setting, relation: Relation) -> Iterator[Place]:
    if relation.comparison is not EQ:
        yield from setting.examples([relation.negated()], rounds=25)
        return
    for comparison in (GT, LT):
        yield from setting.examples([Relation(relation.gap, comparison)])


def decide_inequality(statement: Statement, names: Names) -> Decision:
    """For all parameters that meet the hypotheses, the special ones too."""
    search = Search(names, first_proof)
    setting = Setting(statement.spelt_out(), search)
    _, wanted = unfolded(setting.statement)
    example = next(setting.examples(), None)
    if example is None and (proof := search.prove(replace(setting.statement, goal=Impossible()))):
        return certified(statement, names, Vacuity(proof))
    for relation in wanted:
        for place in islice(_counterexamples(setting, relation), 3):
            if refutation := search.refute(setting.statement, place):
                return certified(statement, names, refutation)
    squares = [Relation(relation.gap**2, GT).weakened() for relation in wanted]
    if example is not None and not any(
        are_true(squares, p) for p in islice(setting.examples(), _SECOND_LOOK)
    ):
        return undecided(statement, names, Doubt.NO_EXAMPLE)
    if proof := search.prove(setting.statement):
        return certified(statement, names, proof)
    return undecided(statement, names, _doubt(search))
