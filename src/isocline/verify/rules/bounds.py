"""Solutions that are bounded, that meet a bound in the limit, or that escape."""

from collections.abc import Mapping
from dataclasses import dataclass

from isocline.verify.goals import Eventually, Has, Not, Point, Property
from isocline.verify.refusal import Refused, require
from isocline.verify.relations import EQ, GE, GT, LE, LT, NE, Relation
from isocline.verify.rules.invariance import invariant
from isocline.verify.rules.logic import require_true
from isocline.verify.statements import Premise, Statement, placed
from isocline.verify.terms import ZERO, Term, add, name, polynomial


@dataclass(frozen=True)
class Enclosure:
    """The walls that confine the solutions keep each state between zero and a ceiling."""

    ceilings: Point

    def premises(self, statement: Statement) -> list[Premise]:
        statement.require_goal(Has(Property.BOUNDED), Has(Property.DISSIPATIVE))
        statement.require_point(self.ceilings)
        below = [Relation(name(x), LE, ceiling) for x, ceiling in self.ceilings.items()]
        above = [Relation(name(x), GE) for x in self.ceilings]
        return [*statement.surely(statement.confined, *below, *above)]


@dataclass(frozen=True)
class WeightedTotal:
    """The total W of the weighted states has W' <= ceiling + the sum of a polynomial in each state.

    Each polynomial has a negative leading term, so W' < -1 outside a compact set, and every
    solution enters one sublevel set of W. With no ceiling and no polynomials, W never grows.
    """

    weights: Point
    ceiling: Term
    powers: Mapping[str, tuple[Term, ...]]
    """For each state x, the coefficients of x, x^2, ..."""

    def total(self) -> Term:
        return add(*(weight * name(x) for x, weight in self.weights.items()))

    def bound(self) -> Term:
        own = (polynomial((ZERO, *cs), name(x)) for x, cs in self.powers.items())
        return add(self.ceiling, *own)

    def premises(self, statement: Statement) -> list[Premise]:
        statement.require_point(self.weights)
        statement.require_constant(self.ceiling, self.powers)
        walls = statement.confined
        require(all(Relation(name(x), GE) in walls for x in statement.states), "a state is real")
        signs = [Relation(weight, GT) for weight in self.weights.values()]
        if self.powers or self.ceiling is not ZERO:
            statement.require_goal(Has(Property.BOUNDED), Has(Property.DISSIPATIVE))
            require(set(self.powers) == statement.states, "a state is not limited")
            require(all(self.powers.values()), "a state is not limited")
            signs += [Relation(cs[-1], LT) for cs in self.powers.values()]
        else:
            statement.require_goal(Has(Property.BOUNDED))
        return [
            *statement.surely((), *signs),
            *statement.analytic((), [self.bound()]),
            statement.implies(walls, Relation(statement.along(self.total()), LE, self.bound())),
        ]


@dataclass(frozen=True)
class Comparison:
    """A limit set is compact and invariant, so a bound's gap has its extremes there at points
    where its rate is zero. If the bound fails at no such point, it holds on all of the limit set.

    Each bound may rest on those before it.
    """

    is_permanent: bool = False
    """Whether limit sets are shown to lie in the interior."""

    def premises(self, statement: Statement) -> list[Premise]:
        if not isinstance(statement.goal, Eventually):
            raise Refused("comparison proves a bound")
        bounds = statement.goal.bounds
        gaps = [bound.gap for bound in bounds]
        statement.require_autonomous(*gaps)
        where, compact = statement.confined, Property.BOUNDED
        if self.is_permanent:
            where, compact = (*where, *statement.open_orthant), Property.PERMANENT
        premises: list[Premise] = [statement.having(compact)]
        premises += statement.analytic(where, [*statement.equations.values(), *gaps])
        for k, bound in enumerate(bounds):
            require(bound.comparison not in (EQ, NE), "a bound is an inequality")
            failing = (*where, *bounds[:k], bound.negated())
            premises.append(statement.implies(failing, Relation(statement.along(bound.gap), NE)))
        return premises


@dataclass(frozen=True)
class Escape:
    """The solution from the start stays within the walls, where one state grows at a speed that is
    bounded below. So it is unbounded.
    """

    walls: tuple[Relation, ...]
    start: Point
    state: str
    speed: Term

    def premises(self, statement: Statement) -> list[Premise]:
        refuted = (Property.BOUNDED, Property.PERMANENT, Property.GLOBALLY_STABLE)
        statement.require_goal(*(Not(Has(each)) for each in refuted))
        statement.require_autonomous()
        statement.require_point(self.start)
        require(self.state in statement.states, "there is no such state")
        starts = [*statement.orthant, *statement.level, *statement.region]
        if statement.goal != Not(Has(Property.BOUNDED)):
            starts += statement.open_orthant
        require_true([Relation(self.speed, GT), *placed((*starts, *self.walls), self.start)])
        growth = Relation(statement.equations[self.state], GE, self.speed)
        return [
            *statement.analytic(self.walls, statement.equations.values()),
            *invariant(statement, self.walls),
            statement.implies(self.walls, growth),
        ]
