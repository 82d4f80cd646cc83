"""Permanence, by an average Lyapunov function."""

from dataclasses import dataclass, replace

from isocline.verify.goals import Has, Point, Property
from isocline.verify.refusal import require
from isocline.verify.relations import EQ, GT, Relation
from isocline.verify.statements import Premise, Statement
from isocline.verify.terms import add, name


@dataclass(frozen=True)
class AverageLyapunov:
    """For a dissipative system x' = x g, a product of powers of the states with the rate sum(p g).

    The system is permanent if that rate is positive on the boundary's limit sets (Hutson 1984;
    Hofbauer and Sigmund 1998, section 12.2). With two species those are equilibria. Where g is
    linear, time averages make the equilibria enough (Jansen 1987).
    """

    growth: Point
    weights: Point

    def premises(self, statement: Statement) -> list[Premise]:
        statement.require_goal(Has(Property.PERMANENT))
        statement.require_point(self.weights)
        statement.require_autonomous(*self.growth.values())
        require(set(self.growth) == set(statement.nonnegative) == statement.states, "bad states")
        is_linear = all(map(statement.is_affine, self.growth.values()))
        require(len(statement.states) <= 2 or is_linear, "the boundary may hold more than rests")
        if statement.region or statement.totals:  # the theorem is about the whole orthant
            statement = replace(statement, region=(), totals={}, everywhere=(), confined=())
        orthant = statement.orthant
        premises: list[Premise] = [statement.having(Property.DISSIPATIVE)]
        premises += statement.surely((), *(Relation(p, GT) for p in self.weights.values()))
        premises += statement.analytic(
            orthant, [*statement.equations.values(), *self.growth.values()]
        )
        average = add(*(self.weights[x] * g for x, g in self.growth.items()))
        for x, rate in statement.equations.items():
            premises.append(
                statement.implies(orthant, Relation(rate, EQ, name(x) * self.growth[x]))
            )
            on_face = (*orthant, Relation(name(x), EQ), *statement.resting)
            premises.append(statement.implies(on_face, Relation(average, GT)))
        return premises
