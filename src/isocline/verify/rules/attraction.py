"""Lyapunov functions, and what follows from an equilibrium that attracts the interior."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum

from isocline.verify.algebra import Implication
from isocline.verify.goals import Exists, Has, Not, Point, Property
from isocline.verify.refusal import require
from isocline.verify.relations import EQ, GE, GT, LT, Relation
from isocline.verify.rules.logic import require_true
from isocline.verify.statements import Premise, Statement, names_in, placed
from isocline.verify.terms import ONE, Term, add, call, derivative, multiply, name, number, parts


class Shape(StrEnum):
    VOLTERRA = "volterra"
    """x - x* - x* log(x/x*), for x* > 0."""
    LINEAR = "linear"
    """x, for x* = 0."""
    SQUARE = "square"
    """The square of a sum of deviations x - x*."""


@dataclass(frozen=True)
class Summand:
    weight: Term
    shape: Shape
    states: tuple[str, ...]

    def function(self, point: Point) -> Term:
        deviation = add(*(name(x) - point[x] for x in self.states))
        if self.shape is Shape.SQUARE:
            return deviation**2
        require(len(self.states) == 1, "only a square takes several states")
        if self.shape is Shape.LINEAR:
            return deviation
        (x,) = self.states
        return deviation - point[x] * call("log", name(x) / point[x])


def _proper(
    statement: Statement, summands: Sequence[Summand], point: Point, states: frozenset[str]
) -> tuple[Term, list[str], list[Implication]]:
    """A function that is positive off the point, with compact sublevel sets in these states; the
    states that it keeps positive; and the premises of that.
    """
    require(all(states >= set(s.states) for s in summands), "a summand has an unknown state")
    statement.require_constant(*(summand.weight for summand in summands))
    # No summand is negative, so each is bounded; and then so is a state that is alone in one, or
    # the last to be bounded in a sum.
    alone = {summand.states[0] for summand in summands if len(summand.states) == 1}
    for x in states - alone:
        require(
            any(set(s.states) - alone == {x} and s.states.count(x) == 1 for s in summands),
            f"the function does not bound {x}",
        )
    kept, wanted = [], []
    for summand in summands:
        wanted.append(Relation(summand.weight, GT))
        if summand.shape is Shape.SQUARE:
            continue
        for x in summand.states:
            require(x in statement.nonnegative, f"{x} may be negative")
            if summand.shape is Shape.VOLTERRA:
                kept.append(x)
                wanted.append(Relation(point[x], GT))
            else:
                require(Relation(name(x), GE) in statement.confined, f"{x} may become negative")
                wanted.append(Relation(point[x], EQ))
    function = add(*(summand.weight * summand.function(point) for summand in summands))
    return function, kept, statement.surely((), *wanted)


def driving(
    statement: Statement, rates: Mapping[str, Term], followers: Sequence[str]
) -> tuple[frozenset[str], list[Implication]]:
    """The states that the followers do not act on. Each follower obeys a stable linear equation in
    itself, driven by the states before it, so it ends as they do.
    """
    require(len(set(followers)) == len(followers) and set(followers) < set(rates), "bad followers")
    drivers = frozenset(rates) - set(followers)
    for x in drivers:
        require(rates[x].names.isdisjoint(followers), f"a follower acts on {x}")
    slopes = []
    for k, x in enumerate(followers):
        require(rates[x].names.isdisjoint(followers[k + 1 :]), f"a later follower acts on {x}")
        curved = [p for p in parts([rates[x]]) if p.op not in ("name", "sum", "product")]
        require(all(x not in part.names for part in curved), f"the rate of {x} is not linear")
        slopes.append(derivative(rates[x], x))
    statement.require_constant(*slopes)
    return drivers, statement.surely((), *(Relation(slope, LT) for slope in slopes))


@dataclass(frozen=True)
class Loss:
    """weight * shape, where the weight is positive and the shape is not negative."""

    weight: Term
    shape: Term


@dataclass(frozen=True)
class Means:
    """scale * the sum of weight * (u - 1), where each u is a product of powers of the x/x*.

    The weighted sum of the exponents is zero, so that this is the sum of the weight * (u - 1 -
    log u): the inequality of the arithmetic and geometric means.
    """

    scale: Term
    weights: tuple[Term, ...]
    exponents: tuple[Mapping[str, int], ...]

    def losses(self, point: Point) -> list[Loss]:
        ratios = [
            multiply(*((name(x) / point[x]) ** n for x, n in e.items())) for e in self.exponents
        ]
        return [Loss(weight, self.scale * (u - ONE)) for weight, u in zip(self.weights, ratios)]


@dataclass(frozen=True)
class Lyapunov:
    """LaSalle's invariance principle, for a V with denominator * V' = -(losses + means).

    On a limit set every loss is zero, and whatever is zero there has a zero rate. Each of `zeros`
    follows from those facts in turn, until they leave only the equilibrium.
    """

    summands: tuple[Summand, ...]
    denominator: Term
    losses: tuple[Loss, ...]
    means: tuple[Means, ...] = ()
    zeros: tuple[Term, ...] = ()
    followers: tuple[str, ...] = ()

    def descent(self, statement: Statement) -> tuple[list[Implication], list[Relation]]:
        """The premises of V' <= 0, and what then holds on every limit set."""
        point = statement.equilibrium
        require(
            bool(point) and set(statement.confined) >= set(statement.orthant), "it is not confined"
        )
        drivers, premises = driving(statement, statement.equations, self.followers)
        function, kept, proper = _proper(statement, self.summands, point, drivers)
        where = [*statement.confined, *(Relation(name(x), GT) for x in kept)]
        losses, constants = list(self.losses), []
        signs = [Relation(self.denominator, GT), *(Relation(loss.shape, GE) for loss in losses)]
        for means in self.means:
            require(len(means.weights) == len(means.exponents), "each ratio needs a weight")
            require(all(set(e) <= set(kept) for e in means.exponents), "a ratio may be negative")
            losses += means.losses(point)
            signs.append(Relation(means.scale, GE))
            for x in kept:
                pairs = zip(means.weights, means.exponents)
                constants.append(Relation(add(*(w * number(e.get(x, 0)) for w, e in pairs)), EQ))
        constants += [Relation(loss.weight, GT) for loss in losses]
        statement.require_constant(*constants)
        statement.require_autonomous(*(sign.gap for sign in signs), *self.zeros)
        lost = add(*(loss.weight * loss.shape for loss in losses))
        identity = Relation(self.denominator * statement.along(function), EQ, -lost)
        premises += [*proper, *statement.surely((), *constants), *statement.surely(where, *signs)]
        premises += statement.analytic(where, [*statement.equations.values(), *self.zeros])
        premises.append(statement.implies(where, identity))
        return premises, [*where, *(Relation(loss.shape, EQ) for loss in losses)]

    def premises(self, statement: Statement) -> list[Premise]:
        statement.require_goal(Has(Property.GLOBALLY_STABLE))
        premises, on_limit_set = self.descent(statement)
        for zero in self.zeros:
            premises.append(statement.implies(on_limit_set, Relation(zero, EQ)))
            on_limit_set += [Relation(zero, EQ), Relation(statement.along(zero), EQ)]
        for x, rest in statement.equilibrium.items():
            if x not in self.followers:
                premises.append(statement.implies(on_limit_set, Relation(name(x), EQ, rest)))
        return [*premises]


@dataclass(frozen=True)
class FirstIntegral:
    """A function as above is constant along solutions, about an interior equilibrium.

    So no other solution approaches it, and solutions keep as far out as they start. In the plane,
    a level set with no equilibrium on it holds a periodic orbit (Poincaré and Bendixson).
    """

    summands: tuple[Summand, ...]
    point: Point

    def premises(self, statement: Statement) -> list[Premise]:
        refuted = (Property.GLOBALLY_STABLE, Property.PERMANENT, Property.NO_CYCLES)
        statement.require_goal(*(Not(Has(each)) for each in refuted))
        require(not (statement.region or statement.totals), "the starts are restricted")
        statement.require_autonomous()
        require_true(statement.rests_at(self.point))
        require_true(Relation(x, EQ, self.point[key]) for key, x in statement.equilibrium.items())
        function, kept, premises = _proper(statement, self.summands, self.point, statement.states)
        require(set(kept) == set(statement.nonnegative), "a level set may leave the interior")
        interior = statement.open_orthant
        premises += statement.analytic(interior, statement.equations.values())
        premises.append(statement.implies(interior, Relation(statement.along(function), EQ)))
        if statement.goal == Not(Has(Property.NO_CYCLES)):
            require(len(statement.states) == 2, "the system is not planar")
            premises += only_rest(statement, interior, self.point)
        return [*premises]


def only_rest(statement: Statement, where: Sequence[Relation], point: Point) -> list[Implication]:
    """That a set holds no equilibrium but this one."""
    resting = (*where, *statement.resting)
    return [
        statement.implies(resting, Relation(name(x), EQ, point[x])) for x in statement.equations
    ]


@dataclass(frozen=True)
class Corollary:
    """An interior equilibrium exists and attracts the interior. So the system is permanent, and
    the interior holds no periodic orbit.
    """

    unknowns: Mapping[str, str]
    """A new name for each coordinate."""

    def premises(self, statement: Statement) -> list[Premise]:
        statement.require_goal(Has(Property.PERMANENT), Has(Property.NO_CYCLES))
        point = {x: name(unknown) for x, unknown in self.unknowns.items()}
        statement.require_point(point)
        statement.require_autonomous()
        require(names_in(statement).isdisjoint(self.unknowns.values()), "a name is not new")
        interior = placed(statement.open_orthant, point)
        at_rest = replace(statement, hypotheses=(*statement.known, *interior), equilibrium=point)
        return [
            replace(statement, goal=Exists(tuple(self.unknowns.values()), point, interior)),
            at_rest.having(Property.GLOBALLY_STABLE),
        ]
