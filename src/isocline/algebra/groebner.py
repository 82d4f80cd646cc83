"""Polynomials with whole coefficients -> a minimal Gröbner basis of their ideal.

This is Buchberger's algorithm, with the criteria of Gebauer and Möller (1988), for the graded
reverse lexicographic order. FLINT has its own, but that cannot be held to a budget.
"""

from collections.abc import Iterable, Sequence

from flint import fmpz_mpoly, fmpz_mpoly_vec

from isocline.algebra.polynomials import Monomial
from isocline.budget import spend

WORD_BITS = 64  # the cost of arithmetic goes by the machine words in a coefficient


def groebner_basis(generators: Sequence[fmpz_mpoly]) -> list[fmpz_mpoly]:
    basis = _PartialBasis()
    falling = sorted(generators, key=lambda p: -p.total_degree())
    for p in reversed(falling):
        basis.include(p)
    while basis.pairs:
        basis.include(basis.next_s_polynomial())
    return basis.members()


def leading_monomial(p: fmpz_mpoly) -> Monomial:
    return tuple(map(int, p.monomial(0)))


def is_multiple(m: Monomial, of: Monomial) -> bool:
    return all(i >= j for i, j in zip(m, of))


def reduced(p: fmpz_mpoly, basis: fmpz_mpoly_vec) -> fmpz_mpoly:
    """The remainder of p, up to a constant factor."""
    return p.reduction_primitive_part(basis)  # type: ignore[attr-defined]  # not in the stubs


def _s_polynomial(p: fmpz_mpoly, q: fmpz_mpoly) -> fmpz_mpoly:
    return p.spoly(q)  # type: ignore[attr-defined]  # not in the stubs


def _lcm(a: Monomial, b: Monomial) -> Monomial:
    return tuple(map(max, a, b))


def _is_proper_multiple(m: Monomial, others: Iterable[Monomial]) -> bool:
    return any(other != m and is_multiple(m, other) for other in others)


def _degrevlex(m: Monomial) -> tuple[int, list[int]]:
    return sum(m), [-e for e in reversed(m)]


class _PartialBasis:
    def __init__(self) -> None:
        self.polys: list[fmpz_mpoly] = []
        self.leads: list[Monomial] = []
        self.active: list[int] = []
        """Those whose leading monomials no later one divides."""
        self.pairs: dict[tuple[int, int], Monomial] = {}
        """The pairs that remain to be reduced, with the lcm of their leading monomials."""

    def members(self) -> list[fmpz_mpoly]:
        return [self.polys[k] for k in self.active]

    def next_s_polynomial(self) -> fmpz_mpoly:
        """Buchberger's normal strategy: the pair with the least lcm goes first."""
        i, j = min(self.pairs, key=lambda pair: _degrevlex(self.pairs[pair]))
        del self.pairs[i, j]
        return _s_polynomial(self.polys[i], self.polys[j])

    def include(self, p: fmpz_mpoly) -> None:
        """Add the remainder of p, unless that is zero."""
        spend(len(p) ** 2 * (1 + p.leading_coefficient().bit_length() // WORD_BITS))
        p = reduced(p, fmpz_mpoly_vec(self.members(), p.context()))
        if p.is_zero():
            return
        lead = leading_monomial(p)
        self._drop_pairs_chained_by(lead)
        for k, m in self._partners(lead):
            self.pairs[k, len(self.polys)] = m
        self.active = [k for k in self.active if not is_multiple(self.leads[k], lead)]
        self.active.append(len(self.polys))
        self.polys.append(p)
        self.leads.append(lead)

    def _drop_pairs_chained_by(self, lead: Monomial) -> None:
        """The chain criterion: a pair follows from the two smaller ones with the new member."""
        for (i, j), m in list(self.pairs.items()):
            if not is_multiple(m, lead):
                continue
            if m not in (_lcm(self.leads[i], lead), _lcm(self.leads[j], lead)):
                del self.pairs[i, j]

    def _partners(self, lead: Monomial) -> list[tuple[int, Monomial]]:
        """The members that a new one must be paired with: one for each minimal lcm."""
        by_lcm = {_lcm(self.leads[k], lead): k for k in self.active}
        partners = []
        for m, k in by_lcm.items():
            is_coprime = sum(m) == sum(lead) + sum(self.leads[k])  # such a pair reduces to zero
            if not is_coprime and not _is_proper_multiple(m, by_lcm):
                partners.append((k, m))
        return partners
