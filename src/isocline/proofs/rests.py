"""A statement with numbers for its parameters -> its equilibria, as the checker's terms."""

from dataclasses import dataclass

import sympy as sp

from isocline.algebra.inertia import Stability
from isocline.algebra.points import Point
from isocline.errors import InputError
from isocline.model import Model
from isocline.proofs.exact import Place, are_true, exact_point, simplified
from isocline.proofs.names import Names
from isocline.steady_states.equilibria import equilibria
from isocline.steady_states.results import Equilibria
from isocline.verify.statements import Statement
from isocline.verify.terms import ZERO, substitute


@dataclass(frozen=True)
class Rest:
    """An equilibrium that is known exactly."""

    point: Place
    stability: Stability
    is_interior: bool


def equilibria_on_level(statement: Statement, names: Names) -> Equilibria | None:
    """In the independent states. None if the rates make no model with exact numbers."""
    rates = names.by_symbol(statement.reduced.items())
    if not rates or any(rate.has(sp.Float) for rate in rates.values()):
        return None
    real = [x for x in rates if names.name(x) not in statement.nonnegative]
    try:
        return equilibria(Model("numbers", rates, real=real))
    except InputError:
        return None


def exact_rests(statement: Statement, listing: Equilibria) -> list[Rest]:
    """Those that are algebraic, and feasible in the dependent states too. The stable come first."""
    rests = []
    for equilibrium in listing:
        if not isinstance(equilibrium._exact, Point):
            continue
        point = _whole_point(statement, equilibrium._exact)
        if are_true(statement.orthant, point):
            is_interior = all(point[x] is not ZERO for x in statement.nonnegative)
            rests.append(Rest(point, Stability(equilibrium.stability), is_interior))
    return sorted(rests, key=lambda rest: rest.stability is not Stability.STABLE)


def _whole_point(statement: Statement, independent: Point) -> Place:
    point = dict(zip(statement.reduced, exact_point(independent)))
    point |= {x: simplified(substitute(total, point)) for x, total in statement.totals.items()}
    return {x: point[x] for x in statement.equations}
