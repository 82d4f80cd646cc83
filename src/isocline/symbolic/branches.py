"""The triangular form of the equilibrium equations on each face, for generic parameters."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import sympy as sp

from isocline import budget
from isocline.algebra.polynomials import Poly
from isocline.algebra.ring import Ring
from isocline.algebra.triangular import Chain, Triangulation
from isocline.errors import InputError
from isocline.model.expressions import is_defined, substituted
from isocline.symbolic.conservation import Law, level_equations
from isocline.symbolic.field import Field, face, faces

MAX_FACES = 300


@dataclass(frozen=True)
class Branch:
    """One triangular chain on one face. `chain` is None where the budget ran out."""

    absent: tuple[int, ...]
    ring: Ring
    chain: Chain | None
    equations: tuple[Poly, ...]
    poles: tuple[Poly, ...]


@dataclass(frozen=True)
class Branches:
    """Unless a guard is zero, every equilibrium is on a branch; that holds only if `is_guarded`."""

    branches: tuple[Branch, ...]
    guards: tuple[tuple[Ring, Poly], ...]
    is_guarded: bool
    is_whole: bool
    """False if there were too many faces to list."""


def _restricted(
    field: Field,
    equations: Mapping[sp.Symbol, sp.Expr],
    absent: Sequence[int],
    positive: frozenset[sp.Symbol],
) -> Field | None:
    """The field with exp(0) and the like evaluated; None where it is undefined."""
    states = tuple(equations)
    zeros = {states[v]: sp.S.Zero for v in absent}
    if not any(atom.has(*zeros) for atom in field.ring.symbols if zeros and not atom.is_Symbol):
        return field
    more = [s for s in field.ring.symbols[field.size :] if s.is_Symbol]
    try:
        rest = {x: substituted(e, zeros) for x, e in equations.items()}
        return Field.of(rest, positive, more=more) if all(map(is_defined, rest.values())) else None
    except (TypeError, InputError):
        return None


def branches(
    field: Field,
    equations: Mapping[sp.Symbol, sp.Expr],
    positive: frozenset[sp.Symbol],
    totals: Mapping[Law, sp.Expr],
    only: Sequence[tuple[int, ...]] | None = None,
    keep: int | None = None,
) -> Branches:
    """On all faces, or on those whose absent states are listed in `only`."""
    n = field.size
    ruled_out: list[Poly] = []
    listed: list[tuple[int, ...]] = list(only or [])
    is_whole = True
    if only is None:
        for absent in faces(field, level_equations(field, totals), range(n), ruled_out):
            listed.append(absent)
            if not (is_whole := len(listed) <= MAX_FACES):
                break
    work = {id(field.ring): (field.ring, Triangulation(field.positive, keep))}
    for p in ruled_out:
        work[id(field.ring)][1].guard(p, range(n))
    found: list[Branch] = []
    for done, absent in enumerate(
        sorted(listed, key=lambda absent: (-len(absent), [-v for v in absent]))
    ):
        budget.progress("families of equilibria", done, len(listed))
        if own := _restricted(field, equations, absent, positive):
            _, triangulation = work.setdefault(
                id(own.ring), (own.ring, Triangulation(own.positive, keep))
            )
            found += _on_face(own, absent, totals, triangulation)
    guards = tuple((ring, p) for ring, triangulation in work.values() for p in triangulation.guards)
    return Branches(tuple(found), guards, all(t.is_guarded for _, t in work.values()), is_whole)


def _on_face(
    field: Field,
    absent: tuple[int, ...],
    totals: Mapping[Law, sp.Expr],
    triangulation: Triangulation,
) -> Iterator[Branch]:
    if (system := face(field, level_equations(field, totals), absent)) is None:
        return
    equations = tuple(p for p in system.equations if p)
    signed = tuple(field.ring.gens[v] for v in system.unknowns if v not in field.positive)
    chains: Sequence[Chain | None]
    try:
        with budget.share(0.4):
            chains = triangulation.chains(replace(system, nonzero=(*system.nonzero, *signed)))
    except budget.OverBudget:
        chains = [None]
    yield from (Branch(absent, field.ring, chain, equations, system.nonzero) for chain in chains)
