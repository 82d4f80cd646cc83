"""A vector field -> the triangular chains of its equilibrium equations, face by face.

The parameters are generic. The guards say at which values of them that is not enough.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice

import sympy as sp

from isocline import budget
from isocline.algebra.polynomials import Poly
from isocline.algebra.ring import Ring
from isocline.algebra.triangular import Chain, NoTriangularForm, Triangulation
from isocline.display import Word
from isocline.errors import InputError
from isocline.model.expressions import is_defined, substituted
from isocline.symbolic.conservation import Law, level_equations
from isocline.symbolic.field import Equations, Field, face, faces

MAX_FACES = 300  # eight states that can each be absent have 256; nobody reads more families
_FACE_SHARE = 0.4  # of the time left, so that one hard face does not starve those after it


class Obstacle(Word):
    """Why the equations of a face were not eliminated."""

    OVER_BUDGET = "over budget"
    NO_METHOD = "no method"


@dataclass(frozen=True)
class Branch:
    """One triangular chain on one face; or a whole face, with the obstacle to its chains."""

    absent: tuple[int, ...]
    ring: Ring
    chain: Chain | None
    equations: tuple[Poly, ...]
    """Of the face."""
    obstacle: Obstacle | None = None

    @property
    def is_generic(self) -> bool:
        """False if it is known to hold equilibria only at special parameters."""
        return self.chain is None or self.chain.is_generic


@dataclass(frozen=True)
class Branches:
    """Unless a guard is zero, every equilibrium is on a branch; that holds only if `is_guarded`."""

    branches: tuple[Branch, ...]
    guards: tuple[tuple[Ring, Poly], ...]
    is_guarded: bool
    is_whole: bool
    """False if there were too many faces to list."""

    @property
    def generic(self) -> list[Branch]:
        return [branch for branch in self.branches if branch.is_generic]


def branches(
    field: Field,
    equations: Equations,
    positive: frozenset[sp.Symbol],
    totals: Mapping[Law, sp.Expr],
    only: Sequence[tuple[int, ...]] | None = None,
    keep: int | None = None,
) -> Branches:
    """On all faces, or on those whose absent states are listed in `only`.

    `field` is that of the equations. The state `keep` gets a polynomial of its own.
    """
    # A face has a ring of its own where a function, such as exp(x), takes a value on it.
    triangulations = {field.ring: Triangulation(field.positive, keep)}
    is_whole = True
    if only is None:
        only = _possible_faces(field, totals, triangulations[field.ring])
        is_whole = len(only) <= MAX_FACES
    every: list[Branch] = []
    for done, absent in enumerate(sorted(only, key=_order_of_faces)):
        budget.progress("families of equilibria", done, len(only))
        own = _restricted(field, equations, absent, positive)
        if own is not None:
            triangulation = triangulations.setdefault(own.ring, Triangulation(own.positive, keep))
            every += _on_face(own, absent, totals, triangulation)
    guards = []
    for ring, triangulation in triangulations.items():
        guards += [(ring, p) for p in triangulation.guards]
    is_guarded = all(triangulation.is_guarded for triangulation in triangulations.values())
    return Branches(tuple(every), tuple(guards), is_guarded, is_whole)


def _possible_faces(
    field: Field, totals: Mapping[Law, sp.Expr], triangulation: Triangulation
) -> list[tuple[int, ...]]:
    """At most one more than MAX_FACES. Whatever rules out a face becomes a guard."""
    states = range(field.size)
    ruled_out: list[Poly] = []
    possible = faces(field, level_equations(field, totals), states, ruled_out)
    listed = list(islice(possible, MAX_FACES + 1))
    for p in ruled_out:
        triangulation.guard(p, states)
    return listed


def _order_of_faces(absent: tuple[int, ...]) -> tuple[int, list[int]]:
    """As papers list them: the fewest states present first, and of those the earliest."""
    return -len(absent), [-v for v in absent]


def _restricted(
    field: Field, equations: Equations, absent: Sequence[int], positive: frozenset[sp.Symbol]
) -> Field | None:
    """The field with exp(0) and the like evaluated; None where it is undefined."""
    states = tuple(equations)
    zeros = {states[v]: sp.S.Zero for v in absent}
    functions = [s for s in field.ring.symbols if not s.is_Symbol]
    if not any(function.has(*zeros) for function in functions):
        return field
    parameters = [s for s in field.ring.symbols[field.size :] if s.is_Symbol]
    try:
        rates = {x: substituted(e, zeros) for x, e in equations.items()}
        if all(map(is_defined, rates.values())):
            return Field.of(rates, positive, more=parameters)
    except (TypeError, InputError):  # a case compares what is undefined, or a rate divides by zero
        pass
    return None


def _on_face(
    field: Field,
    absent: tuple[int, ...],
    totals: Mapping[Law, sp.Expr],
    triangulation: Triangulation,
) -> list[Branch]:
    system = face(field, level_equations(field, totals), absent)
    if system is None:
        return []
    equations = tuple(p for p in system.equations if not p.is_zero())
    # A present state of any sign must not be zero either: that is another face.
    real_states = [field.ring.gens[v] for v in system.unknowns if v not in field.positive]
    try:
        with budget.share(_FACE_SHARE):
            chains = triangulation.chains(replace(system, nonzero=(*system.nonzero, *real_states)))
    except NoTriangularForm:
        return [Branch(absent, field.ring, None, equations, Obstacle.NO_METHOD)]
    except budget.OverBudget:
        return [Branch(absent, field.ring, None, equations, Obstacle.OVER_BUDGET)]
    return [Branch(absent, field.ring, chain, equations) for chain in chains]
