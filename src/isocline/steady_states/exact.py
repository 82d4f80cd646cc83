"""A rational model at rational values -> every equilibrium, in exact arithmetic.

The orthant is taken face by face. On a face the states that are present can be divided out, which
leaves a much smaller system.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import sympy as sp

from isocline import budget
from isocline.algebra.inertia import Stability
from isocline.algebra.points import Point
from isocline.algebra.polynomials import Poly
from isocline.algebra.solve import solve
from isocline.display import Fact
from isocline.model import Model
from isocline.steady_states.linearisation import Linearisation
from isocline.steady_states.remarks import (
    Face,
    TooManyFaces,
    UndefinedFace,
    UnsampledSet,
    UnsearchedFaces,
)
from isocline.steady_states.results import Continuum, Equilibria, Equilibrium, all_decided
from isocline.symbolic.conservation import Law, level_equations
from isocline.symbolic.field import Field, face, faces

_SHARE_OF_A_FACE = 0.5  # of the time that is left, so that one hard face cannot starve the rest


def exact_equilibria(
    model: Model,
    field: Field,
    totals: Mapping[Law, sp.Expr],
    digits: int | None,
    defining: Sequence[Poly] = (),
) -> Equilibria:
    """`defining` has an equation for each variable of the field that follows the states."""
    survey = _Survey(model.states, field, totals, defining, digits)
    survey.search_faces()
    continua = _without_edges(survey.pieces)
    isolated, embedded = [], []
    for e in survey.points:
        if _ends_a_continuum(e, continua):
            embedded.append(e)
        else:
            isolated.append(e)
    gaps = survey.gaps()
    return Equilibria(
        model,
        tuple(isolated),
        tuple(_continuum(piece, field) for piece in continua),
        complete=not gaps and all_decided(isolated),
        remarks=(*map(UndefinedFace, survey.undefined), *gaps),
        digits=digits,
        embedded=tuple(embedded),
        spread=frozenset(survey.face_of(piece.sample) for piece in survey.pieces),
    )


def present_names(states: Sequence[sp.Symbol], absent: Sequence[int]) -> str:
    names = _present(states, absent)
    if not names:
        return "no state"
    return ", ".join(names)


def _present(states: Sequence[sp.Symbol], absent: Sequence[int]) -> Face:
    return tuple(x.name for v, x in enumerate(states) if v not in absent)


@dataclass(frozen=True)
class _Piece:
    """The part of a continuum that is on one face."""

    equations: tuple[Poly, ...]
    dimension: int
    sample: Point

    def holds(self, point: Point) -> bool:
        return all(point.sign(p) == 0 for p in self.equations)


class _Survey:
    """Gathers what each face holds. What a face gave before its time ran out is kept."""

    def __init__(
        self,
        states: Sequence[sp.Symbol],
        field: Field,
        totals: Mapping[Law, sp.Expr],
        defining: Sequence[Poly],
        digits: int | None,
    ) -> None:
        self._states, self._field, self._digits = states, field, digits
        self._equations = [*level_equations(field, totals), *defining]
        self._radicals = range(field.size, field.size + len(defining))
        self._signed = [v for v in sorted(field.positive) if v < field.size]
        self._linearisation = Linearisation(field, list(totals))
        self.points: list[Equilibrium] = []
        self.pieces: list[_Piece] = []
        self.undefined: list[Face] = []
        self._unsampled: list[tuple[Poly, ...]] = []
        self._unsearched: list[Face] = []
        self._are_faces_listed = False

    def search_faces(self) -> None:
        """The smallest first, since they are the cheapest."""
        try:
            listed = sorted(
                faces(self._field, self._equations, self._signed), key=len, reverse=True
            )
        except budget.OverBudget:
            return
        self._are_faces_listed = True
        for done, absent in enumerate(listed):
            budget.progress("equilibria", done, len(listed))
            is_last = done == len(listed) - 1
            try:
                with budget.share(1 if is_last else _SHARE_OF_A_FACE):
                    self._search_face(absent)
            except budget.OverBudget:
                self._unsearched.append(_present(self._states, absent))

    def _search_face(self, absent: Sequence[int]) -> None:
        system = face(self._field, self._equations, absent, self._radicals)
        if system is None:
            self.undefined.append(_present(self._states, absent))
            return
        zeros = [self._field.ring.gens[v] for v in absent]
        for solution in solve(system, self._radicals.stop):
            if isinstance(solution, Point):
                e = self._linearisation.equilibrium(self._states, solution, self._digits)
                self.points.append(e)
                continue
            equations = (*zeros, *solution.equations)
            if solution.sample is None:
                self._unsampled.append(equations)
            else:
                self.pieces.append(_Piece(equations, len(solution.free), solution.sample))

    def face_of(self, point: Point) -> Face:
        """In the non-negative states alone."""
        x = self._field.ring.gens
        return tuple(self._states[v].name for v in self._signed if point.sign(x[v]))

    def gaps(self) -> list[Fact]:
        """The reasons why there may be more equilibria."""
        if not self._are_faces_listed:
            return [TooManyFaces()]
        gaps: list[Fact] = []
        for equations in self._unsampled:
            gaps.append(UnsampledSet(tuple(map(self._field.ring.factored, equations))))
        if self._unsearched:
            gaps.append(UnsearchedFaces(tuple(self._unsearched)))
        return gaps


def _without_edges(pieces: Sequence[_Piece]) -> list[_Piece]:
    def is_edge(piece: _Piece) -> bool:
        larger = [other for other in pieces if other.dimension > piece.dimension]
        return any(other.holds(piece.sample) for other in larger)

    return [piece for piece in pieces if not is_edge(piece)]


def _ends_a_continuum(e: Equilibrium, continua: Sequence[_Piece]) -> bool:
    # A regular Jacobian isolates a point, even if it meets the equations of a continuum.
    if e.stability is Stability.STABLE or e._solution is None:
        return False
    return any(piece.holds(e._solution) for piece in continua)


def _continuum(piece: _Piece, field: Field) -> Continuum:
    equations = []
    for p in piece.equations:
        if p.leading_coefficient() < 0:
            p = -p
        equations.append(field.ring.expanded(p))
    names = [x.name for x in field.ring.symbols[: field.size]]
    return Continuum(tuple(equations), piece.dimension, dict(zip(names, piece.sample.floats())))
