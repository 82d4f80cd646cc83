"""Rules that need no dynamics: definitions, counterexamples, and hypotheses that cannot hold."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from isocline.verify import constants
from isocline.verify.goals import (
    Divides,
    Holds,
    Impossible,
    Not,
    Point,
    Radius,
)
from isocline.verify.matrices import characteristic, determinant, pencil
from isocline.verify.refusal import Refused, require
from isocline.verify.relations import EQ, GE, GT, LE, LT, NE, Relation, analytic, exist
from isocline.verify.statements import Premise, Statement, jacobian, names_in, placed
from isocline.verify.terms import Term, derivative, substitute
from isocline.verify.text import show

Relations = tuple[Relation, ...]
_MAX_SHOWN = 100  # parts of a relation; shared parts can make a larger one too long to write out


def require_true(relations: Iterable[Relation]) -> None:
    for relation in relations:
        if constants.is_true(relation):
            continue
        require(relation.gap.size < _MAX_SHOWN, "a long condition on the numbers is false")
        raise Refused(f"it is false that {show(relation)[:200]}")


def unfolded(statement: Statement) -> tuple[Relations, Relations]:
    """A goal that is a formula, as further hypotheses and the relations that must then hold."""
    match statement.goal:
        case Holds(relations):
            return (), relations
        case Divides(divisor):
            require(len(divisor) > 1, "a constant is no factor")
            monic = [c / divisor[-1] for c in divisor[:-1]]
            matrix = jacobian(statement.equations, statement.equilibrium)
            rest = characteristic(matrix)
            while len(rest) > len(monic):  # long division
                lead = rest.pop()
                for k, c in enumerate(monic, len(rest) - len(monic)):
                    rest[k] = rest[k] - lead * c
            return (Relation(divisor[-1], NE),), tuple(Relation(c, EQ) for c in rest)
        case Radius(gains, value):
            return _radius(statement, gains, value)
    raise Refused("the goal is not a formula")


def _radius(statement: Statement, gains: Point, value: Term) -> tuple[Relations, Relations]:
    """F V^-1 is not negative, so its spectral radius is the largest real root of det(s V - F), and
    no root lies to the right of it (Perron and Frobenius). That is so of a root if and only if no
    Taylor coefficient at it is negative.
    """
    require(bool(gains) and statement.states >= set(gains), "an infected state is unknown")
    F = jacobian(gains, statement.equilibrium)
    V = jacobian({x: gains[x] - statement.equations[x] for x in gains}, statement.equilibrium)
    indices = range(len(gains))
    split = [Relation(F[i][j], GE) for i in indices for j in indices]
    split += [Relation(V[i][j], LE) for i in indices for j in indices if i != j]
    split += [Relation(determinant([row[: k + 1] for row in V[: k + 1]]), GT) for k in indices]
    constant, *others = pencil([[value * V[i][j] - F[i][j] for j in indices] for i in indices], V)
    return tuple(split), (Relation(constant, EQ), *(Relation(c, GE) for c in others))


def _meaningful(statement: Statement) -> Relations:
    """Where all that the goal speaks of exists, and not only the one relation that fails."""
    match statement.goal:
        case Divides(divisor):
            rates, given = list(statement.equations.values()), exist(divisor)
        case Radius(gains, value):
            rates = [*gains.values(), *(statement.equations[x] for x in gains)]
            given = exist([value])
        case _:
            return ()
    return (*placed(analytic(rates, statement.states), statement.equilibrium), *given)


@dataclass(frozen=True)
class Unfold:
    """A goal is replaced by its definition."""

    def premises(self, statement: Statement) -> list[Premise]:
        if statement.goal == Impossible():
            return [statement.implies(())]
        where, relations = unfolded(statement)
        premises: list[Premise] = []
        for relation in relations:
            premises.append(statement.implies(where, relation))
            if relation.gap.is_polynomial and relation.comparison is not EQ:
                where = (*where, relation)  # it is always defined, so the next may rest on it
        return premises


@dataclass(frozen=True)
class Equality:
    """A weak hypothesis holds strictly, or with equality."""

    hypothesis: int

    def premises(self, statement: Statement) -> list[Premise]:
        k, hypotheses = self.hypothesis, statement.hypotheses
        require(0 <= k < len(hypotheses) and hypotheses[k].comparison in (LE, GE), "it is not weak")
        strict = LT if hypotheses[k].comparison is LE else GT
        cases = (replace(hypotheses[k], comparison=comparison) for comparison in (strict, EQ))
        return [
            replace(statement, hypotheses=(*hypotheses[:k], case, *hypotheses[k + 1 :]))
            for case in cases
        ]


@dataclass(frozen=True)
class Counterexample:
    """Values that meet every hypothesis, at which the goal fails. Each may use those before it."""

    values: Point

    def numbers(self) -> Point:
        numbers: dict[str, Term] = {}
        for key, value in self.values.items():
            numbers[key] = substitute(value, numbers)
            require(not numbers[key].names, f"the value of {key} is not a number")
            constants.enclosure(numbers[key])  # it must be defined
        return numbers

    def premises(self, statement: Statement) -> list[Premise]:
        """Unlike those of other rules, they show that the statement is false."""
        numbers = self.numbers()
        require_true(placed((*statement.known, *exist(statement.equilibrium.values())), numbers))
        if isinstance(statement.goal, Holds | Divides | Radius):
            where, relations = unfolded(statement)
            require_true(placed((*_meaningful(statement), *where), numbers))
            if all(constants.is_true(relation) for relation in placed(relations, numbers)):
                raise Refused("the goal holds at the counterexample")
            return []
        bound = statement.moving | set(getattr(statement.goal, "unknowns", ()))
        require(bound.isdisjoint(numbers), "a counterexample gives values to parameters only")
        at = statement.at(numbers)
        require(names_in(at) <= bound, "a parameter has no value")
        interior = (*at.open_orthant, *at.level, *at.region)
        failure = replace(at, goal=Not(at.goal), hypotheses=(), everywhere=())
        return [*at.surely(interior, *at.everywhere), failure]


@dataclass(frozen=True)
class Somewhere:
    """The hypotheses on all states hold at this one too, and there they are contradictory."""

    state: Point

    def premises(self, statement: Statement) -> list[Premise]:
        statement.require_goal(Impossible())
        statement.require_point(self.state)
        statement.require_autonomous(*(relation.gap for relation in statement.everywhere))
        interior = (*statement.open_orthant, *statement.level, *statement.region)
        return [
            *statement.analytic((), self.state.values()),
            *statement.surely((), *placed(interior, self.state)),
            statement.implies(placed(statement.everywhere, self.state)),
        ]


@dataclass(frozen=True)
class Nearby:
    """A hypothesis on all states fails in every neighbourhood of the equilibrium.

    Its two sides meet there, and their difference takes both signs nearby: it has a slope in one
    state, or an indefinite Hessian in two. Interior starts come as close as one likes.
    """

    hypothesis: int
    states: tuple[str, ...]

    def premises(self, statement: Statement) -> list[Premise]:
        statement.require_goal(Impossible())
        point = statement.equilibrium
        require(bool(point) and not (statement.region or statement.totals), "starts are not dense")
        require(0 <= self.hypothesis < len(statement.everywhere), "there is no such hypothesis")
        require(len(self.states) in (1, 2) and statement.states >= set(self.states), "bad states")
        require(len(set(self.states)) == len(self.states), "a state is named twice")
        relation = statement.everywhere[self.hypothesis]
        require(relation.comparison != NE, "the hypothesis allows both signs")
        statement.require_autonomous(relation.gap)
        slopes = {x: derivative(relation.gap, x) for x in self.states}
        if len(self.states) == 1:
            both_signs = Relation(slopes[self.states[0]], NE)
        else:
            both_signs = Relation(determinant(jacobian(slopes, {})), LT)
        wanted = [
            *analytic([relation.gap], statement.states),
            *statement.orthant,
            *(r for r in statement.open_orthant if r.left.name in self.states),
            Relation(relation.gap, EQ),
            both_signs,
        ]
        return [statement.implies((), r) for r in placed(wanted, point)]
