"""Sets that no solution leaves."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from isocline.verify.algebra import Implication
from isocline.verify.goals import Eventually, Has, Not, Point, Property
from isocline.verify.refusal import require
from isocline.verify.relations import EQ, GE, GT, LE, LT, NE, Relation, analytic
from isocline.verify.rules.logic import require_true
from isocline.verify.statements import Premise, Statement, placed
from isocline.verify.terms import name, parts


def lipschitz(
    statement: Statement, where: Sequence[Relation], exempt: Sequence[str] = ()
) -> list[Implication]:
    """That the rates are locally Lipschitz wherever they are defined in a set; but for roots of
    the `exempt` states.
    """
    premises = []
    for part in parts(statement.equations.values()):
        if part.op == "if" and statement.time in part.args[0].names:
            # A switch in time must hide no pole: x' = 2 x/t for t > 0 has the solution -t^2.
            premises += statement.analytic(where, part.args)
        if part.op not in ("if", "root", "pow") or part.names.isdisjoint(statement.states):
            continue
        first, *others = part.args
        if part.op == "if":
            require(first.names.isdisjoint(statement.states), "a rate jumps")
        elif first.name not in exempt or not others[0].names.isdisjoint(statement.states):
            premises.append(statement.implies(where, Relation(first, GT)))
    return premises


def invariant(
    statement: Statement, walls: Sequence[Relation], besides: Sequence[Relation] = ()
) -> list[Implication]:
    """Nagumo's theorem for a polyhedron: on no wall does the flow point outwards.

    `besides` is known to hold in it.
    """
    inside, exempt = (*walls, *besides), []
    if set(walls) <= set(statement.orthant):
        # A state under a root is not negative, or there is no solution. For the others it is a
        # given function of time, so their equations are Lipschitz.
        exempt = [wall.left.name for wall in walls]
    premises = lipschitz(statement, inside, exempt)
    premises += statement.analytic((), [wall.gap for wall in walls])
    for wall in walls:
        require(wall.comparison in (LE, EQ, GE), "a wall must be closed")
        require(statement.is_affine(wall.gap), "a wall must be flat")
        inwards = Relation(statement.along(wall.gap), wall.comparison)
        premises.append(statement.implies((*inside, Relation(wall.gap, EQ)), inwards))
    return premises


@dataclass(frozen=True)
class Nagumo:
    """Solutions stay within some of the walls that enclose the starts.

    That proves positivity, and any other goal may then be proved within those walls.
    """

    walls: tuple[Relation, ...]
    hypotheses: tuple[int, ...] = ()
    """Hypotheses on all states. By continuity they hold on the boundary too, weakly."""

    def premises(self, statement: Statement) -> list[Premise]:
        require(isinstance(statement.goal, Has | Eventually), "the goal is not about solutions")
        region = [r.weakened() for r in statement.region if r.comparison != NE]
        allowed = {*statement.orthant, *statement.level, *region}
        require(allowed >= set(self.walls), "a start may lie outside a wall")
        has_orthant = set(self.walls) >= set(statement.orthant)
        besides = []
        for k in self.hypotheses:
            require(0 <= k < len(statement.everywhere), "there is no such hypothesis")
            require(has_orthant and not (statement.region or statement.totals), "it is not known")
            require(statement.everywhere[k].comparison != NE, "it says nothing on the boundary")
            statement.require_autonomous(statement.everywhere[k].gap)
            besides.append(statement.everywhere[k].weakened())
        premises: list[Premise] = [
            *statement.analytic(statement.orthant, [relation.gap for relation in besides]),
            *invariant(statement, self.walls, besides),
        ]
        if statement.goal == Has(Property.POSITIVE):
            require(has_orthant, "a state may become negative")
            return premises
        return [*premises, replace(statement, confined=(*self.walls, *besides))]


@dataclass(frozen=True)
class Exit:
    """A start at which a state is zero and falls. It may give the time too."""

    start: Point
    state: str

    def premises(self, statement: Statement) -> list[Premise]:
        statement.require_goal(Not(Has(Property.POSITIVE)))
        require(self.state in statement.nonnegative, "that state may be negative")
        require(statement.states <= set(self.start), "the start lacks a state")
        wanted = [
            *statement.orthant,
            *statement.level,
            *statement.region,
            *analytic(statement.equations.values(), statement.moving),
            Relation(name(self.state), EQ),
            Relation(statement.equations[self.state], LT),
        ]
        if statement.time in self.start:
            wanted.append(Relation(name(str(statement.time)), GE))
        require_true(placed(wanted, self.start))
        return []
