"""A statement in words, as the checker understands it."""

from collections.abc import Iterable

from isocline.verify.goals import (
    Divides,
    Eventually,
    Exists,
    Goal,
    Has,
    Holds,
    Impossible,
    Not,
    Point,
    Property,
    Radius,
)
from isocline.verify.relations import Relation
from isocline.verify.statements import Statement, names_in
from isocline.verify.terms import Term
from isocline.verify.text import show

PROPERTIES = {
    Property.POSITIVE: "along every solution from a start, for as long as it exists, the states "
    "listed as not negative stay so",
    Property.BOUNDED: "every solution from a start is bounded",
    Property.DISSIPATIVE: "every solution from a start is bounded, and those that last for ever "
    "end in one compact set",
    Property.PERMANENT: "every solution from an interior start stays interior for ever, and ends "
    "in one compact part of the interior",
    Property.NO_CYCLES: "no periodic orbit consists of interior starts",
    Property.STABLE: "the equilibrium is locally asymptotically stable, on its level set if any",
    Property.UNSTABLE: "the equilibrium is unstable, with an eigenvalue of positive real part, "
    "on its level set if any",
    Property.GLOBALLY_STABLE: "every solution from an interior start stays interior for ever, and "
    "tends to the equilibrium",
}
_GREEK = "αβγδεζηθκλμνξπρστφχψωΓΔΘΛΞΠΣΦΨΩ"


def legible(text: str) -> str:
    """With an escape for each character that could hide, or pass for another, as in a name x²."""
    return "".join(map(_escaped, text))


def _escaped(character: str) -> str:
    if " " <= character <= "~" or character in _GREEK:
        return character
    return ascii(character)[1:-1]


def _listed(items: Iterable[Term | Relation]) -> str:
    return ", ".join(map(show, items))


def _assigned(point: Point) -> str:
    return ", ".join(f"{x} = {show(value)}" for x, value in point.items())


def _goal(goal: Goal) -> str:
    match goal:
        case Holds(relations):
            return f"wherever it is defined, {_listed(relations)}"
        case Divides(coefficients):
            return (
                "wherever both are defined and the first coefficient is not zero, the polynomial "
                f"with the coefficients {_listed(reversed(coefficients))} (highest power first) "
                "divides the characteristic polynomial of the Jacobian"
            )
        case Radius(gains, value):
            return (
                f"with the new infections {_assigned(gains)}, wherever F >= 0 and V is a "
                f"non-singular M-matrix, the spectral radius of F V^-1 is {show(value)}"
            )
        case Impossible():
            return "a contradiction follows"
        case Exists(unknowns, point, conditions, unique):
            return (
                f"for {'exactly one value' if unique else 'some value'} of ({', '.join(unknowns)}) "
                f"with {_listed(conditions) or 'no condition'}, "
                f"{_assigned(point)} is an equilibrium"
            )
        case Has(wanted):
            return PROPERTIES[wanted]
        case Eventually(bounds):
            return f"in the limit, every solution from an interior start has {_listed(bounds)}"
        case Not(denied):
            return f"it is false that {_goal(denied)}"


def report(statement: Statement, with_equations: bool = True) -> list[str]:
    """Each part that the statement has, on a line."""
    equations = [f"{x}' = {show(rate)}" for x, rate in statement.equations.items()]
    bound = {*statement.moving, *statement.values, *getattr(statement.goal, "unknowns", ())}
    parts = {
        "equations": "; ".join(equations) if with_equations else "as above",
        "time": statement.time or "",
        "values": _assigned(statement.values),
        "for all constants": ", ".join(sorted(names_in(statement) - bound)),
        "given": _listed(statement.hypotheses),
        "unless one of these is zero": _listed(statement.exceptions),
        "at rest": _assigned(statement.equilibrium),
        "totals": _assigned(statement.totals),
        "not negative at the start": ", ".join(statement.nonnegative),
        "region of the starts": _listed(statement.region),
        "given at every interior start": _listed(statement.everywhere),
        "confined to": _listed(statement.confined),
        "then": _goal(statement.goal),
    }
    return [f"{heading}: {legible(text)}" for heading, text in parts.items() if text]
