"""Stability by the linearisation, and what it rules out."""

from dataclasses import dataclass, replace

from isocline.verify.constants import is_true
from isocline.verify.goals import Eventually, Has, Not, Point, Property
from isocline.verify.matrices import characteristic, hurwitz
from isocline.verify.refusal import Refused, require
from isocline.verify.relations import EQ, GT, LT, Relation, analytic
from isocline.verify.rules.existence import apart
from isocline.verify.rules.invariance import lipschitz
from isocline.verify.rules.logic import require_true
from isocline.verify.statements import Premise, Statement, jacobian, placed
from isocline.verify.terms import Term, multiply


@dataclass(frozen=True)
class Hurwitz:
    """Lyapunov's indirect method on the level set, with the conditions of Routh and Hurwitz.

    The Jacobian is block triangular: no block's rates depend on a later block's states.
    """

    blocks: tuple[tuple[str, ...], ...]
    culprits: tuple[int, ...] = ()
    """For instability: a block, and then which of its `tests` are not all non-negative."""

    def tests(self, statement: Statement, block: tuple[str, ...]) -> tuple[list[Term], list[Term]]:
        """A block's coefficients, and Hurwitz's conditions on them."""
        rates = {x: statement.reduced[x] for x in block}
        monic = characteristic(jacobian(rates, statement.equilibrium))
        return monic[:-1], hurwitz(monic)

    def premises(self, statement: Statement) -> list[Premise]:
        statement.require_goal(Has(Property.STABLE), Has(Property.UNSTABLE))
        point, order = statement.equilibrium, [x for block in self.blocks for x in block]
        require(bool(point) and all(self.blocks), "an equilibrium and its blocks are needed")
        require(sorted(order) == sorted(statement.reduced), "the blocks must part the states")
        smooth = placed(analytic(statement.equations.values(), statement.states), point)
        premises: list[Premise] = [statement.implies((), relation) for relation in smooth]
        for total in statement.level:
            kept = Relation(statement.along(total.gap), EQ)
            premises.append(statement.implies(statement.level, kept))
        matrix, end = jacobian({x: statement.reduced[x] for x in order}, point), 0
        for block in self.blocks:
            start, end = end, end + len(block)
            above = [entry for row in matrix[start:end] for entry in row[end:]]
            premises += [statement.implies((), Relation(e, EQ)) for e in above if not e.is_zero]
        if statement.goal == Has(Property.STABLE):
            for block in self.blocks:
                _, conditions = self.tests(statement, block)
                premises += [statement.implies((), Relation(c, GT)) for c in conditions]
            return premises
        # With no root to the right, the polynomial is a limit of stable ones, so that no
        # coefficient and no determinant is negative.
        require(bool(self.culprits) and 0 <= self.culprits[0] < len(self.blocks), "no such block")
        coefficients, conditions = self.tests(statement, self.blocks[self.culprits[0]])
        tests = dict(enumerate([*coefficients, *conditions]))
        require(set(self.culprits[1:]) <= set(tests), "there is no such test")
        return [
            *premises,
            statement.implies((), *(Relation(tests[k], LT) for k in self.culprits[1:])),
        ]


def require_open_start(statement: Statement, start: Point) -> None:
    """That interior starts fill an open part of the level set."""
    statement.require_point(start)
    region = [relation.gap for relation in statement.region]
    require(all(relation.comparison != EQ for relation in statement.region), "the region is thin")
    wanted = [*statement.open_orthant, *statement.level, *statement.region]
    wanted += [*analytic(region, statement.states), *(Relation(gap**2, GT) for gap in region)]
    require_true(placed(wanted, start))


@dataclass(frozen=True)
class Contrary:
    """A stable equilibrium is not unstable, nor the other way round.

    With an eigenvalue to the right it is not globally stable either: the solutions that approach it
    lie on its centre-stable manifold, which has no volume, and a Lipschitz flow keeps that so.
    """

    start: Point | None = None

    def premises(self, statement: Statement) -> list[Premise]:
        match statement.goal:
            case Not(Has(Property.UNSTABLE)):
                return [statement.having(Property.STABLE)]
            case Not(Has(Property.STABLE)):
                return [statement.having(Property.UNSTABLE)]
            case Not(Has(Property.GLOBALLY_STABLE)) if self.start is not None:
                require_open_start(statement, self.start)
                return [
                    *lipschitz(statement, statement.open_orthant),
                    statement.having(Property.UNSTABLE),
                ]
        raise Refused("the linearisation does not refute this")


@dataclass(frozen=True)
class OtherEnd:
    """An equilibrium at which some solution from the interior ends, though the goal forbids it.

    Without a `start` it is an interior start itself. With one, it is stable, and lies at the edge
    of the interior starts, which form a convex set.
    """

    point: Point
    start: Point | None = None

    def premises(self, statement: Statement) -> list[Premise]:
        statement.require_autonomous()
        require_true(statement.rests_at(self.point))
        match statement.goal:
            case Not(Has(Property.GLOBALLY_STABLE)) if statement.equilibrium:
                require_true([apart(self.point, statement.equilibrium)])
            case Not(Has(Property.PERMANENT)) if statement.nonnegative:
                require_true(
                    [Relation(multiply(*(self.point[x] for x in statement.nonnegative)), EQ)]
                )
            case Not(Eventually(bounds)):
                gaps = [bound.gap for bound in bounds]
                require_true(placed(analytic(gaps, statement.states), self.point))
                broken = placed((bound.negated() for bound in bounds), self.point)
                require(any(map(is_true, broken)), "the equilibrium meets every bound")
            case _:
                raise Refused("another end does not refute this")
        if self.start is None:
            require_true(placed((*statement.open_orthant, *statement.region), self.point))
            return []
        require(all(statement.is_affine(r.gap) for r in statement.region), "the region is curved")
        require(all(len(r.signs - {0}) == 1 for r in statement.region), "the region is not convex")
        require_open_start(statement, self.start)
        closure = (*statement.orthant, *(relation.weakened() for relation in statement.region))
        require_true(placed(closure, self.point))
        return [replace(statement, equilibrium=self.point).having(Property.STABLE)]
