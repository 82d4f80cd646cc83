"""A model with a few free parameters -> the tables that the floating-point kernel reads."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from isocline import budget
from isocline.algebra.matrices import blocks, cleared
from isocline.algebra.polynomials import Poly, coefficients, degree
from isocline.algebra.ring import Ratio
from isocline.steady_states.floating import Tables
from isocline.steady_states.unfolding import Unfolding
from isocline.symbolic.branches import branches


class Plan(NamedTuple):
    tables: Tables
    faces: list[tuple[int, ...]]
    """The absent states of each."""
    most: int
    """Equilibria at one point."""


def _integers(rows: Sequence, *shape: int) -> np.ndarray:
    return np.array(rows, np.int64).reshape(-1, *shape)


def _packed(polys: Sequence[Poly]) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray, int]:
    terms = [term for p in polys for term in p.terms()]
    width = 1 + int(max((e for m, _ in terms for e in m), default=1))
    factors = [[v * width + int(e) for v, e in enumerate(m) if e] for m, _ in terms]
    starts = [_integers(np.cumsum([0, *map(len, parts)]).tolist()) for parts in (polys, factors)]
    return (
        starts[0],
        np.array([float(c) for _, c in terms]),
        starts[1],
        _integers([f for own in factors for f in own]),
        width,
    )


def _scaled(p: Poly) -> Poly:
    """Whole coefficients can be too large for floats."""
    return p / max(map(abs, p.coeffs()))


def plan_for(unfolding: Unfolding) -> Plan | None:
    """None if the model has no triangular form in these parameters: then every point is solved
    exactly.
    """
    field = unfolding.field
    if not unfolding.is_rational:
        return None
    # A parameter that may be zero at the edge of its range stays `positive`: the guards catch that.
    forms = branches(field, unfolding.rates, unfolding.positive, unfolding.totals)
    if not forms.is_whole or any(b.chain is None or b.chain.free for b in forms.branches):
        return None
    polys: list[Poly] = []

    def add(*more: Poly) -> int:
        polys.extend(more)
        return len(polys) - len(more)

    faces = list(dict.fromkeys(b.absent for b in forms.branches))
    links: list[list[int]] = []
    chains, most = [], 0
    for branch in forms.branches:
        assert branch.chain is not None
        first, count = len(links), 1
        for link in branch.chain.links:
            v = link.variable
            own, *check = sorted(link.equations, key=lambda p: degree(p, v))
            links.append(
                [
                    v,
                    add(*coefficients(_scaled(own), v)),
                    degree(own, v),
                    v in field.positive,
                    add(_scaled(check[0])) if check else -1,
                ]
            )
            count *= degree(own, v)
        chains.append([first, len(links), faces.index(branch.absent), branch.chain.is_generic])
        most += count
    rows, face_starts = [], [0]
    for absent in faces:
        budget.spend()
        matrix = unfolding.jacobian_at_rest(absent)[0]
        for part in sorted(blocks(matrix), key=len):
            rows.append([len(part), len(polys)])
            for row in cleared(
                [[Ratio.of(field.ring.one), *(matrix[i][j] for j in part)] for i in part]
            ):
                add(*(p / max(map(abs, row[0].coeffs())) for p in row))
        face_starts.append(len(rows))
    guards = _integers([add(_scaled(p)) for _, p in forms.guards])
    tables = Tables(
        *_packed(polys),
        guards,
        _integers(links, 5),
        _integers(chains, 4),
        _integers(face_starts),
        _integers(rows, 2),
        field.size,
    )
    return Plan(tables, faces, min(most, 200))
