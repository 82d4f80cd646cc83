"""Gröbner bases, for the systems that substitution and resultants do not finish."""

from collections.abc import Iterator, Sequence
from itertools import combinations, count
from math import lcm

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz_mpoly, fmpz_mpoly_ctx, fmpz_mpoly_vec

from isocline.algebra.polynomials import Poly
from isocline.budget import spend

Monomial = tuple[int, ...]


def _divides(a: Monomial, b: Monomial) -> bool:
    return all(i <= j for i, j in zip(a, b))


def _lead(p: fmpz_mpoly) -> Monomial:
    return tuple(map(int, p.monomial(0)))


def _lcm(a: Monomial, b: Monomial) -> Monomial:
    return tuple(map(max, a, b))


def _buchberger(generators: Sequence[fmpz_mpoly]) -> list[fmpz_mpoly]:
    """A minimal basis, with the criteria of Gebauer and Möller. FLINT's own has no budget."""
    context = generators[0].context()
    polys: list[fmpz_mpoly] = []
    leads: list[Monomial] = []
    active: list[int] = []
    pairs: dict[tuple[int, int], Monomial] = {}
    waiting = sorted(generators, key=lambda p: -p.total_degree())
    while waiting or pairs:
        if waiting:
            p = waiting.pop()
        else:
            i, j = min(pairs, key=lambda pair: (sum(pairs[pair]), [-e for e in pairs[pair][::-1]]))
            del pairs[i, j]
            p = polys[i].spoly(polys[j])
        spend(len(p) ** 2 * (1 + p.leading_coefficient().bit_length() // 64))
        p = p.reduction_primitive_part(fmpz_mpoly_vec([polys[k] for k in active], context))
        if p.is_zero():
            continue
        lead = _lead(p)
        pairs = {
            (i, j): m
            for (i, j), m in pairs.items()
            if not _divides(lead, m) or m in (_lcm(leads[i], lead), _lcm(leads[j], lead))
        }
        new = {_lcm(leads[k], lead): k for k in active}
        for m, k in new.items():
            coprime = sum(m) == sum(lead) + sum(leads[k])
            if not coprime and not any(other != m and _divides(other, m) for other in new):
                pairs[k, len(polys)] = m
        active = [*(k for k in active if not _divides(lead, leads[k])), len(polys)]
        polys.append(p)
        leads.append(lead)
    return [polys[k] for k in active]


class Ideal:
    """The ideal of `equations` in `unknowns`; with `nonzero`, one more unknown is its inverse."""

    def __init__(
        self, equations: Sequence[Poly], unknowns: Sequence[int], nonzero: Poly | None = None
    ) -> None:
        self.unknowns = list(unknowns)
        self.size = len(unknowns) + (nonzero is not None)
        # The last variable is a marker: it keeps track of the scale that FLINT's reduction drops.
        self.context = fmpz_mpoly_ctx.get(("u", self.size + 1), "degrevlex")
        generators = [self._integral(p) for p in equations]
        if nonzero is not None:
            generators.append(self._integral(nonzero) * self.context.gen(self.size - 1) - 1)
        self.basis = _buchberger(generators)

    def _integral(self, p: Poly) -> fmpz_mpoly:
        scale = lcm(*(int(c.q) for c in p.coeffs()))
        padding = (0,) * (self.size + 1 - len(self.unknowns))
        return self.context.from_dict(
            {tuple(m[v] for v in self.unknowns) + padding: (c * scale).p for m, c in p.terms()}
        )

    def independent(self) -> tuple[int, ...]:
        """A largest set of unknowns on which the equations put no condition."""
        supports = [{k for k, e in enumerate(_lead(p)) if e} for p in self.basis]
        found: tuple[int, ...] = ()
        for n in range(1, len(self.unknowns) + 1):
            spend()
            subsets = combinations(reversed(range(self.size)), n)
            free = [s for s in subsets if not any(support <= set(s) for support in supports)]
            if not free:
                break
            found = min(free, key=max)
        return tuple(self.unknowns[k] for k in found if k < len(self.unknowns))

    @property
    def is_finite(self) -> bool:
        leads = [_lead(p) for p in self.basis]
        return all(any(sum(m) == m[k] for m in leads) for k in range(self.size))

    def _staircase(self) -> list[Monomial]:
        leads = [_lead(p) for p in self.basis]
        found: dict[Monomial, None] = {}
        queue = [(0,) * (self.size + 1)]
        while queue:
            m = queue.pop()
            if m not in found and not any(_divides(lead, m) for lead in leads):
                found[m] = None
                spend(len(found) ** 3)
                queue += [(*m[:k], m[k] + 1, *m[k + 1 :]) for k in range(self.size)]
        return list(found)

    def _multiplications(self) -> list[fmpq_mat]:
        """The matrix of multiplication by each unknown on the quotient ring, whose basis starts at
        1.
        """
        staircase = self._staircase()
        row = {m: i for i, m in enumerate(staircase)}
        basis, marker = fmpz_mpoly_vec(self.basis, self.context), self.context.gen(self.size)
        matrices = [fmpq_mat(len(row), len(row)) for _ in range(self.size)]
        for k, matrix in enumerate(matrices):
            for column, m in enumerate(staircase):
                spend()
                shifted = self.context.term(1, m) * self.context.gen(k) - marker
                terms = shifted.reduction_primitive_part(basis).to_dict()
                scale = -terms.pop(_lead(marker))
                for monomial, c in terms.items():
                    matrix[row[monomial], column] = fmpq(c, scale)
        return matrices

    def solutions(self) -> Iterator[tuple[fmpq_poly, dict[int, fmpq_poly]]]:
        """For a finite ideal: irreducible polynomials m(t), with each unknown as a
        polynomial in t.
        """
        matrices = self._multiplications()
        n = matrices[0].nrows()
        if not n:
            return
        one = fmpq_mat(n, 1, [1] + [0] * (n - 1))
        for attempt in count(1):
            n = one.nrows()
            form = sum((m * (attempt + 1) ** k for k, m in enumerate(matrices)), fmpq_mat(n, n))
            spend(n**3 * (1 + form.numer_denom()[1].bit_length() // 64))
            characteristic = form.charpoly()
            if characteristic.gcd(characteristic.derivative()).degree() == 0:
                break
            if attempt == 1:
                matrices, one = _radical(matrices, one)
        columns = [one]
        for _ in range(n - 1):
            columns.append(form * columns[-1])
        powers = fmpq_mat([c.entries() for c in columns]).transpose()
        found = powers.solve(fmpq_mat([(m * one).entries() for m in matrices]).transpose())
        coordinates = [fmpq_poly(row) for row in found.transpose().tolist()]
        for minimal, _ in characteristic.factor()[1]:
            yield minimal, {v: c % minimal for v, c in zip(self.unknowns, coordinates)}


def _radical(matrices: list[fmpq_mat], one: fmpq_mat) -> tuple[list[fmpq_mat], fmpq_mat]:
    """Seidenberg's lemma: divide by the square-free part of each unknown's polynomial."""
    for k in range(len(matrices)):
        n, characteristic = one.nrows(), matrices[k].charpoly()
        identity = fmpq_mat(n, n, [int(i == j) for i in range(n) for j in range(n)])
        nilpotent = fmpq_mat(n, n)
        for c in (characteristic // characteristic.gcd(characteristic.derivative())).coeffs()[::-1]:
            spend(n**3)
            nilpotent = nilpotent * matrices[k] + identity * c
        kernel, rank = nilpotent.transpose().numer_denom()[0].nullspace()
        projection = fmpq_mat(kernel.transpose().tolist()[:rank]).rref()[0]
        pivots = [next(j for j, c in enumerate(row) if c) for row in projection.tolist()]
        matrices = [
            fmpq_mat([[row[j] for j in pivots] for row in (projection * m).tolist()])
            for m in matrices
        ]
        one = projection * one
    return matrices, one
