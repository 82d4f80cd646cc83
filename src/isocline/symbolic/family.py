"""A branch -> its Family: the coordinates of its equilibria, and when they are feasible.

`family_analysis` then fills in the stability, the thresholds and the Lyapunov functions.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import sympy as sp

from isocline.budget import cap
from isocline.model import Model
from isocline.model.expressions import substituted
from isocline.names import fresh, star
from isocline.symbolic.abbreviations import Abbreviated, unabbreviated
from isocline.symbolic.branches import Branch, Obstacle, branches
from isocline.symbolic.coordinates import (
    LONGEST_EQUATION,
    Coordinate,
    coordinate,
    readable,
    termwise,
)
from isocline.symbolic.field import Field
from isocline.symbolic.linearisation import Linearisation
from isocline.symbolic.lyapunov import Lyapunov
from isocline.symbolic.thresholds import Threshold

_CLOSED_FORM_WORK = 4e6  # two seconds of the budget: forms that need more are too long to print


@dataclass(frozen=True)
class Family:
    """The equilibria of one branch. x^* is x at them."""

    label: str
    point: Mapping[sp.Symbol, sp.Expr]
    """Zero for each absent state, and x^* for each present one."""
    coordinates: tuple[Coordinate, ...]
    """In the order in which they are found."""
    free: tuple[sp.Symbol, ...] = ()
    """Coordinates that are arbitrary, or that solve the equations in `implicit`."""
    implicit: tuple[sp.Expr, ...] = ()
    stability: Linearisation | None = None
    thresholds: tuple[Threshold, ...] = ()
    lyapunov: tuple[Lyapunov, ...] = ()
    obstacle: Obstacle | None = None
    """Why its equations were not eliminated, if they were not."""

    @property
    def present(self) -> tuple[str, ...]:
        return tuple(x.name for x, value in self.point.items() if value != 0)

    @property
    def conditions(self) -> tuple[sp.Basic, ...]:
        """Under which the family is feasible."""
        every = [condition for c in self.coordinates for condition in c.conditions]
        return tuple(dict.fromkeys(every))


def _null_vectors(taken: Sequence[sp.Symbol]) -> tuple[str, str]:
    """Right and left. A large model may leave none of the Latin letters free."""
    return fresh([*"uzq", "xi", "zeta"], taken), fresh([*"vpg", "eta", "psi"], taken)


class Stems:
    """Letters for derived quantities, which the model's symbols and `more` leave free."""

    def __init__(self, model: Model, more: Sequence[sp.Symbol] = ()) -> None:
        taken = [*model.states, *model.parameters, *more]
        self.entry = fresh("JMBG", taken)
        self.family = fresh("PQ", taken)
        self.weight = fresh("wlo", taken)
        self.eigenvalue = fresh(["lambda", "s", "X", "xi"], taken)
        self.total = fresh("NTC", taken)
        self.function = fresh("VLW", taken)
        self.null_vectors = _null_vectors(taken)
        self.field = fresh("fFH", taken)
        self.frequency = fresh(["omega", "Omega", "nu"], taken)
        # These always bear a number, so a plain a or b in the model is no clash.
        with_numbers = [s for s in taken if s.name[-1].isdigit()]
        self.coefficient = fresh("ahbs", with_numbers)
        self.polynomial = fresh("bcgeh", with_numbers)


def positive_stars(model: Model) -> frozenset[sp.Symbol]:
    """x^* is positive if x cannot be negative, since it stands only for a state that is present."""
    return frozenset(star(x) for x in model.states if x in model.positive)


def located(
    branch: Branch, label: str, short: Abbreviated, positive: frozenset[sp.Symbol]
) -> Family:
    """`positive` are the symbols that are positive beside those of `short`."""
    states, ring, chain = short.model.states, branch.ring, branch.chain
    names = {x: star(x) for x in states}
    point = names | {states[v]: sp.S.Zero for v in branch.absent}
    rates = [substituted(rate, point) for rate in short.equations.values()]
    if chain is None or any(len(p) > LONGEST_EQUATION for p in chain.implicit):
        # The face's own equations say it best.
        unknowns = tuple(value for value in point.values() if value != 0)
        equations = tuple(rate for rate in rates if rate != 0)
        return Family(label, point, (), unknowns, equations, obstacle=branch.obstacle)
    region = short.region(ring, positive)
    eliminated = [coordinate(link, ring, region, names) for link in chain.links]
    return Family(
        label,
        point,
        _shortened(eliminated, rates, tuple(names.values())),
        free=tuple(star(states[v]) for v in chain.free),
        implicit=tuple(readable(ring, p, names) for p in chain.implicit),
    )


def _shortened(
    coordinates: Sequence[Coordinate], rates: Sequence[sp.Expr], stars: Sequence[sp.Symbol]
) -> tuple[Coordinate, ...]:
    order = [c.symbol for c in coordinates]
    return tuple(termwise(c, rates, order[k + 1 :], stars) for k, c in enumerate(coordinates))


def closed_forms(
    model: Model, present: Sequence[sp.Symbol] | None, first: sp.Symbol | None = None
) -> list[tuple[Coordinate, ...]]:
    """The coordinates of each family on one face, without abbreviations.

    The state `first` is not eliminated, so that it gets a polynomial of its own.
    """
    order = sorted(model.states, key=lambda x: x != first)
    keep = None if first is None else 0
    model = replace(model, equations={x: model.equations[x] for x in order})
    absent = tuple(v for v, x in enumerate(order) if present is None or x not in present)
    with cap(_CLOSED_FORM_WORK):
        field = Field.of(model.equations, model.positive)
        on_face = branches(field, model.equations, model.positive, {}, [absent], keep)
    solved = [branch for branch in on_face.generic if branch.chain is not None]
    short, stars = unabbreviated(model), positive_stars(model)
    return [located(branch, "", short, stars).coordinates for branch in solved]
