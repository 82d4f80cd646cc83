"""That an equilibrium exists, is unique, or neither."""

from dataclasses import dataclass

from isocline.verify.goals import Exists, Has, Not, Point, Property
from isocline.verify.refusal import Refused, require
from isocline.verify.relations import EQ, GE, GT, LE, LT, NE, Relation
from isocline.verify.rules.logic import require_true
from isocline.verify.statements import Premise, Statement, names_in, placed
from isocline.verify.terms import Term, add, name, polynomial


def conditions(statement: Statement, goal: Exists) -> tuple[Relation, ...]:
    statement.require_autonomous()
    statement.require_constant(goal.conditions, statement.hypotheses)
    taken = statement.moving | names_in(statement.equations, statement.totals, statement.known)
    require(taken.isdisjoint(goal.unknowns), "an unknown has another meaning too")
    return (*goal.conditions, *statement.rests_at(goal.point))


@dataclass(frozen=True)
class Root:
    unknown: str
    coefficients: tuple[Term, ...]
    turn: int | None = None
    """For a positive root: the first power whose coefficient is said to have the leading sign."""


@dataclass(frozen=True)
class Construction:
    """Each unknown in turn is a root of a polynomial in those before it.

    A polynomial of odd degree has a real root, and one whose ends have opposite signs a positive
    one. With one change of sign there is no other (Descartes).
    """

    roots: tuple[Root, ...]

    def premises(self, statement: Statement) -> list[Premise]:
        goal = statement.goal
        if not isinstance(goal, Exists):
            raise Refused("a construction proves existence")
        order = [root.unknown for root in self.roots]
        require(sorted(order) == sorted(set(goal.unknowns)), "each unknown needs one root")
        wanted = conditions(statement, goal)
        built: list[Relation] = []
        premises: list[Premise] = []
        for k, root in enumerate(self.roots):
            cs, x = root.coefficients, name(root.unknown)
            require(len(cs) > 1 and names_in(cs).isdisjoint(order[k:]), "a root is circular")
            statement.require_constant(cs)
            premises += statement.analytic(built, cs)
            own = [Relation(polynomial(cs, x), EQ)]
            if root.turn is None:
                require(len(cs) % 2 == 0, "a polynomial of even degree may have no real root")
                require(len(cs) == 2 or not goal.unique, "the root may not be unique")
                premises.append(statement.implies(built, Relation(cs[-1], NE)))
            else:
                premises.append(statement.implies(built, Relation(cs[0] * cs[-1], LT)))
                own.append(Relation(x, GT))
                if goal.unique:
                    for power, c in enumerate(cs[1:-1], 1):
                        side = LE if power < root.turn else GE
                        premises.append(statement.implies(built, Relation(c * cs[-1], side)))
            if goal.unique:
                premises += [statement.implies(wanted, relation) for relation in own]
            built += own
        return [*premises, *statement.surely(built, *wanted)]


@dataclass(frozen=True)
class Twins:
    """Two different solutions, where one alone is claimed."""

    first: Point
    second: Point

    def premises(self, statement: Statement) -> list[Premise]:
        match statement.goal:
            case Not(Exists(unique=True) as goal):
                for values in (self.first, self.second):
                    require(set(values) == set(goal.unknowns), "each unknown needs a value")
                    require_true(placed(conditions(statement, goal), values))
                require_true([apart(self.first, self.second)])
                return []
        raise Refused("two solutions refute uniqueness")


def apart(first: Point, second: Point) -> Relation:
    return Relation(add(*((first[x] - second[x]) ** 2 for x in first)), GT)


@dataclass(frozen=True)
class NoRest:
    """There is no such equilibrium.

    That also refutes permanence: a permanent system has an interior equilibrium (Hofbauer and
    Sigmund 1998, theorem 13.3.1).
    """

    def premises(self, statement: Statement) -> list[Premise]:
        match statement.goal:
            case Not(Exists() as goal):
                return [statement.implies(conditions(statement, goal))]
            case Not(Has(Property.PERMANENT)) if not (statement.region or statement.totals):
                statement.require_autonomous()
                return [
                    *statement.analytic(statement.open_orthant, statement.equations.values()),
                    statement.implies((*statement.open_orthant, *statement.resting)),
                ]
        raise Refused("the want of an equilibrium does not refute this")
