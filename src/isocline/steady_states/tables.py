"""A model with a few free parameters -> the tables that the kernel in `floating` reads.

On each face the equations are brought to triangular form once, for generic parameters: a chain of
links, each a polynomial in one more state. What is left for each point is to find the roots of one
link after another.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import prod
from typing import NamedTuple

import numpy as np

from isocline import budget
from isocline.algebra.matrices import blocks, cleared
from isocline.algebra.polynomials import Poly, coefficients, degree
from isocline.algebra.ring import Ratio
from isocline.algebra.triangular import Chain, Link
from isocline.steady_states.unfolding import Unfolding
from isocline.symbolic.branches import branches

# A polynomial is known by its number. Those that belong together have consecutive numbers.
_LINK = np.dtype(
    [
        ("variable", np.int64),
        ("coefficients", np.int64),  # the first of them, which is the constant one
        ("degree", np.int64),
        ("is_positive", np.bool_),
        ("check", np.int64),  # a second equation that a root must satisfy, or negative for none
    ],
    align=True,
)
_CHAIN = np.dtype(
    [("first_link", np.int64), ("length", np.int64), ("face", np.int64), ("is_generic", np.bool_)],
    align=True,
)
# A diagonal block of a Jacobian. Its polynomials go row by row: a denominator, then the numerators.
_BLOCK = np.dtype([("size", np.int64), ("entries", np.int64)], align=True)
_NO_CHECK = -1
# Of the room for the equilibria of a point. The product of the degrees counts complex roots too.
_MAX_EQUILIBRIA = 200


class Tables(NamedTuple):
    """A tuple, as Numba needs. Item k of a list of starts runs from starts[k] to starts[k + 1]."""

    term_starts: np.ndarray
    """The terms of each polynomial."""
    coefficients: np.ndarray
    """Of each term."""
    factor_starts: np.ndarray
    """The factors of each term."""
    factors: np.ndarray
    """Each is a power, as variable * width + exponent."""
    width: int
    guards: np.ndarray
    """Polynomials in the parameters. Where one is zero, the chains may miss an equilibrium."""
    links: np.ndarray
    chains: np.ndarray
    block_starts: np.ndarray
    """The blocks of each face."""
    blocks: np.ndarray
    states: int
    highest_degree: int
    """Of a link."""


@dataclass(frozen=True, eq=False)
class Plan:
    tables: Tables
    most_equilibria: int
    """At one point."""


def plan_for(unfolding: Unfolding) -> Plan | None:
    """None if the model has no triangular form in these parameters."""
    if not unfolding.is_rational:
        return None
    # A parameter that may be zero at the edge of its range stays `positive`: the guards catch that.
    forms = branches(unfolding.field, unfolding.rates, unfolding.positive, unfolding.totals)
    if not (forms.is_whole and forms.is_guarded):  # else a special value could hide an equilibrium
        return None
    faces = list(dict.fromkeys(branch.absent for branch in forms.branches))
    writer = _Writer(unfolding)
    most = 0
    for branch in forms.branches:
        if branch.chain is None or branch.chain.free:
            return None
        most += writer.add_chain(branch.chain, faces.index(branch.absent))
    for absent in faces:
        budget.spend()
        writer.add_face(absent)
    for _, guard in forms.guards:
        writer.add_guard(guard)
    return Plan(writer.tables(), min(most, _MAX_EQUILIBRIA))


class _Writer:
    def __init__(self, unfolding: Unfolding) -> None:
        self._unfolding = unfolding
        self._polynomials: list[Poly] = []
        self._guards: list[int] = []
        self._links: list[tuple[int, int, int, bool, int]] = []
        self._chains: list[tuple[int, int, int, bool]] = []
        self._blocks: list[tuple[int, int]] = []
        self._block_starts = [0]

    def add_guard(self, guard: Poly) -> None:
        self._guards.append(self._add(_scaled([guard])))

    def add_chain(self, chain: Chain, face: int) -> int:
        """Gives the most solutions that it can have."""
        self._chains.append((len(self._links), len(chain.links), face, chain.is_generic))
        return prod(self._add_link(link) for link in chain.links)

    def add_face(self, absent: Sequence[int]) -> None:
        """The blocks of its Jacobian, the small first: one that is unstable spares the rest."""
        matrix = self._unfolding.jacobian_at_rest(absent).jacobian
        # Clearing a row turns a leading one into its common denominator.
        one = Ratio.of(self._unfolding.field.ring.one)
        for indices in sorted(blocks(matrix), key=len):
            self._blocks.append((len(indices), len(self._polynomials)))
            for row in cleared([[one, *(matrix[i][j] for j in indices)] for i in indices]):
                self._add(_scaled(row))
        self._block_starts.append(len(self._blocks))

    def tables(self) -> Tables:
        terms = [term for p in self._polynomials for term in p.terms()]
        width = 1 + max((int(n) for exponents, _ in terms for n in exponents), default=1)
        factors = []
        for exponents, _ in terms:
            factors.append([v * width + int(n) for v, n in enumerate(exponents) if n])
        links = np.array(self._links, _LINK)
        return Tables(
            term_starts=_starts([len(p) for p in self._polynomials]),
            coefficients=np.array([float(c) for _, c in terms]),
            factor_starts=_starts([len(own) for own in factors]),
            factors=np.array([factor for own in factors for factor in own], np.int64),
            width=width,
            guards=np.array(self._guards, np.int64),
            links=links,
            chains=np.array(self._chains, _CHAIN),
            block_starts=np.array(self._block_starts, np.int64),
            blocks=np.array(self._blocks, _BLOCK),
            states=self._unfolding.field.size,
            highest_degree=int(links["degree"].max(initial=1)),
        )

    def _add_link(self, link: Link) -> int:
        """Gives its degree. Of two equations, the lower is solved and the other checked."""
        v = link.variable
        solved, *others = sorted(link.equations, key=lambda p: degree(p, v))
        (solved,) = _scaled([solved])
        first = self._add(coefficients(solved, v))
        check = _NO_CHECK
        if others:
            check = self._add(_scaled(others))
        is_positive = v in self._unfolding.field.positive
        self._links.append((v, first, degree(solved, v), is_positive, check))
        return degree(solved, v)

    def _add(self, polynomials: Sequence[Poly]) -> int:
        """Gives the number of the first."""
        first = len(self._polynomials)
        self._polynomials.extend(polynomials)
        return first


def _scaled(polynomials: Sequence[Poly]) -> list[Poly]:
    """Divided by the largest coefficient of the first: whole ones can be too large for floats."""
    largest = max(abs(c) for c in polynomials[0].coeffs())
    return [p / largest for p in polynomials]


def _starts(lengths: Sequence[int]) -> np.ndarray:
    return np.cumsum([0, *lengths], dtype=np.int64)
