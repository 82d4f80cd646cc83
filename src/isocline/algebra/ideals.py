"""Equations that substitution and resultants do not finish -> their complex solutions.

A Gröbner basis tells whether those are finitely many. If so it gives them, and if not it tells
which unknowns are free (Cox, Little and O'Shea, Ideals, Varieties, and Algorithms, chapters 5, 9).
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from math import lcm

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz_mpoly, fmpz_mpoly_ctx, fmpz_mpoly_vec

from isocline.algebra.groebner import groebner_basis, is_multiple, leading_monomial, reduced
from isocline.algebra.polynomials import Monomial, Poly
from isocline.algebra.quotients import Quotient
from isocline.budget import spend


@dataclass(frozen=True)
class Conjugates:
    """A solution for each complex root t of an irreducible polynomial."""

    minimal: fmpq_poly
    coordinates: dict[int, fmpq_poly]
    """Each unknown, as a polynomial in t."""


class Ideal:
    """The ideal of `equations` in `unknowns`.

    With `nonzero`, one more unknown is its inverse (Rabinowitsch's trick).
    """

    def __init__(
        self, equations: Sequence[Poly], unknowns: Sequence[int], nonzero: Poly | None = None
    ) -> None:
        self._unknowns = list(unknowns)
        self._size = len(unknowns)
        if nonzero is not None:
            self._size += 1
        # The last variable is a marker: it keeps track of the scale that FLINT's reduction drops.
        self._context = fmpz_mpoly_ctx.get(("u", self._size + 1), "degrevlex")
        generators = [self._integral(p) for p in equations]
        if nonzero is not None:
            inverse = self._context.gen(self._size - 1)
            generators.append(self._integral(nonzero) * inverse - 1)
        basis = groebner_basis(generators)
        self._basis = fmpz_mpoly_vec(basis, self._context)
        self._leads = [leading_monomial(p) for p in basis]

    def _integral(self, p: Poly) -> fmpz_mpoly:
        """A multiple of p with whole coefficients, in the ideal's own variables."""
        scale = lcm(*(int(c.q) for c in p.coeffs()))
        padding = (0,) * (self._size + 1 - len(self._unknowns))
        terms = {}
        for monomial, c in p.terms():
            exponents = tuple(monomial[v] for v in self._unknowns)
            terms[exponents + padding] = (c * scale).p
        return self._context.from_dict(terms)

    @property
    def is_finite(self) -> bool:
        """Whether the solutions are finitely many: a power of each unknown leads some member."""
        return all(any(sum(m) == m[k] for m in self._leads) for k in range(self._size))

    def independent(self) -> tuple[int, ...]:
        """A largest set of unknowns on which the equations put no condition."""
        largest: tuple[int, ...] = ()
        for count in range(1, len(self._unknowns) + 1):
            spend()
            subsets = combinations(reversed(range(self._size)), count)
            free = [subset for subset in subsets if self._is_free(subset)]
            if not free:
                break
            largest = min(free, key=max)  # the inverse is the last unknown, and the last choice
        return tuple(self._unknowns[k] for k in largest if k < len(self._unknowns))

    def _is_free(self, subset: tuple[int, ...]) -> bool:
        """Whether no leading monomial is in these variables alone."""
        return all(sum(m[k] for k in subset) < sum(m) for m in self._leads)

    def solutions(self) -> Iterator[Conjugates]:
        """Of an ideal that `is_finite`, each once."""
        staircase = self._staircase()
        if not staircase:
            return
        multiplications = [self._multiplication(k, staircase) for k in range(self._size)]
        one = fmpq_mat(len(staircase), 1)
        one[0, 0] = 1
        shape = Quotient(multiplications, one).shape()
        _, irreducible = shape.polynomial.factor()
        for minimal, _ in irreducible:
            coordinates = {v: c % minimal for v, c in zip(self._unknowns, shape.coordinates)}
            yield Conjugates(minimal, coordinates)

    def _staircase(self) -> dict[Monomial, int]:
        """The monomials that no leading one divides, numbered: a basis of the quotient, 1 first."""
        places: dict[Monomial, int] = {}
        waiting = [(0,) * (self._size + 1)]
        while waiting:
            m = waiting.pop()
            if m in places or any(is_multiple(m, lead) for lead in self._leads):
                continue
            places[m] = len(places)
            spend(len(places) ** 3)  # the linear algebra to come
            waiting += [(*m[:k], m[k] + 1, *m[k + 1 :]) for k in range(self._size)]
        return places

    def _multiplication(self, k: int, staircase: dict[Monomial, int]) -> fmpq_mat:
        """The matrix of multiplication by unknown k on the quotient."""
        marker = self._context.gen(self._size)
        matrix = fmpq_mat(len(staircase), len(staircase))
        for m, column in staircase.items():
            spend()
            product = self._context.term(1, m) * self._context.gen(k)
            terms = reduced(product - marker, self._basis).to_dict()
            scale = -terms.pop(leading_monomial(marker))
            for monomial, c in terms.items():
                matrix[staircase[monomial], column] = fmpq(c, scale)
        return matrix
