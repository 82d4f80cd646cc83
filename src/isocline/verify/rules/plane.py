"""The theorems of the plane: Dulac's, and Poincaré and Bendixson's."""

from dataclasses import dataclass

from isocline.verify.goals import Has, Not, Point, Property
from isocline.verify.matrices import characteristic
from isocline.verify.refusal import require
from isocline.verify.relations import GE, GT, LT, Relation
from isocline.verify.rules.attraction import driving, only_rest
from isocline.verify.rules.logic import require_true
from isocline.verify.statements import Premise, Statement, jacobian, placed
from isocline.verify.terms import ONE, Term, add, derivative, number


@dataclass(frozen=True)
class Power:
    base: Term
    exponent: Term = ONE


@dataclass(frozen=True)
class Dulac:
    """For B the product of the powers, the divergence of B times the field has one sign on a convex
    set with no pole. It is analytic, and not zero at the sample, so it vanishes on no open set, and
    the set holds no periodic orbit (Bendixson and Dulac). Nor does a line.
    """

    powers: tuple[Power, ...] = ()
    is_negative: bool = True
    sample: Point | None = None
    followers: tuple[str, ...] = ()

    def divergence(self, statement: Statement) -> Term:
        """Divided by B."""
        summands = []
        for x, rate in statement.reduced.items():
            if x not in self.followers:
                summands.append(derivative(rate, x))
                summands += [
                    p.exponent * derivative(p.base, x) * rate / p.base for p in self.powers
                ]
        return add(*summands)

    def premises(self, statement: Statement) -> list[Premise]:
        statement.require_goal(Has(Property.NO_CYCLES))
        statement.require_autonomous(*(power.base for power in self.powers))
        statement.require_constant(*(power.exponent for power in self.powers))
        drivers, premises = driving(statement, statement.reduced, self.followers)
        require(len(drivers) <= 2, "the system is not planar")
        others = statement.states - drivers
        flat = [
            r for r in statement.region if statement.is_affine(r.gap) and len(r.signs - {0}) == 1
        ]
        convex = [
            r
            for r in placed((*statement.open_orthant, *flat), statement.totals)
            if others.isdisjoint(r.gap.names)
        ]
        premises += statement.analytic((), [relation.gap for relation in convex])
        premises += statement.analytic(convex, [statement.reduced[x] for x in sorted(drivers)])
        if len(drivers) == 1:
            return [*premises]
        require(self.sample is not None and set(self.sample) == drivers, "a sample is needed")
        sample = self.sample or {}
        statement.require_constant(sample)
        where = list(convex)
        if not (statement.region or statement.totals):
            where += [
                r for r in statement.everywhere if (r.gap.names & statement.moving) <= drivers
            ]
        for power in self.powers:
            require(others.isdisjoint(power.base.names), "the function is not planar")
            premises += statement.analytic(convex, [power.base, power.exponent])
            premises.append(statement.implies(convex, Relation(power.base, GT)))
        signed = number(-1 if self.is_negative else 1) * self.divergence(statement)
        premises.append(statement.implies(where, Relation(signed, GE)))
        premises += statement.analytic((), sample.values())
        premises += [statement.implies((), r) for r in placed(convex, sample)]
        premises.append(
            statement.implies(placed(where, sample), *placed([Relation(signed, GT)], sample))
        )
        return [*premises]


def _require_plane(statement: Statement) -> None:
    statement.require_autonomous()
    require(len(statement.states) <= 2, "the system is not planar")
    require(not (statement.region or statement.totals), "the starts are restricted")


@dataclass(frozen=True)
class PoincareBendixson:
    """In a permanent planar system with no periodic orbit, every limit set from the interior holds
    an interior equilibrium. If there is only one and it is stable, it is the whole limit set.
    """

    def premises(self, statement: Statement) -> list[Premise]:
        statement.require_goal(Has(Property.GLOBALLY_STABLE))
        _require_plane(statement)
        require(bool(statement.equilibrium), "an equilibrium is needed")
        interior = statement.open_orthant
        return [
            statement.having(Property.PERMANENT),
            statement.having(Property.NO_CYCLES),
            statement.having(Property.STABLE),
            *statement.analytic(interior, statement.equations.values()),
            *only_rest(statement, interior, statement.equilibrium),
        ]


@dataclass(frozen=True)
class Cycle:
    """A compact limit set can hold no equilibrium but this one, which repels. By the theorem of
    Poincaré and Bendixson it is a periodic orbit.

    Limit sets lie in the interior if the system is permanent. Otherwise they lie in the closed
    orthant, and a periodic orbit there does not touch a face, which no interior solution reaches.
    """

    point: Point
    is_permanent: bool

    def premises(self, statement: Statement) -> list[Premise]:
        statement.require_goal(Not(Has(Property.NO_CYCLES)))
        _require_plane(statement)
        require(len(statement.states) == 2, "the system is not planar")
        require_true((*statement.rests_at(self.point), *placed(statement.open_orthant, self.point)))
        det, minus_trace, _ = characteristic(jacobian(statement.equations, self.point))
        require_true([Relation(det, GT), Relation(minus_trace, LT)])
        where, compact = statement.orthant, [Property.POSITIVE, Property.BOUNDED]
        if self.is_permanent:
            where, compact = statement.open_orthant, [Property.PERMANENT]
        return [
            *map(statement.having, compact),
            *statement.analytic(where, statement.equations.values()),
            *only_rest(statement, where, self.point),
        ]
