"""The one prover of signs: what sign has this, given that?

A factor is signed by its terms, or by a certificate: it is a sum of products of the given
polynomials, squares and positive monomials. In up to three variables, cells decide the rest.
"""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import combinations, combinations_with_replacement, compress, islice
from math import prod

import numpy as np
from flint import fmpq

from isocline import budget
from isocline.algebra import cells
from isocline.algebra.cones import combination
from isocline.algebra.polynomials import Poly, evident_sign, factor, product, variables
from isocline.algebra.ring import Ratio
from isocline.algebra.roots import simplest_between
from isocline.algebra.solve import solve
from isocline.algebra.system import System

_MAX_ATOMS, _MAX_TERMS = 2000, 300


@dataclass(frozen=True)
class Region:
    """Where the variables in `positive` and the polynomials in `given` are positive."""

    positive: frozenset[int]
    given: tuple[Poly, ...] = ()
    thorough: bool = False
    """Whether to search for certificates; without that, an answer takes microseconds."""
    is_weak: bool = False
    """Whether the given polynomials may also be zero."""
    _known: dict[tuple[str, bool], int] = field(
        default_factory=dict, init=False, compare=False, repr=False
    )

    def assuming(self, *more: Poly | Ratio) -> Region:
        """Each is stripped of the factors whose signs are known."""
        region = self
        for value in more:
            sign, rest = replace(region, thorough=False).unsigned(value)
            one = (value.num if isinstance(value, Ratio) else value) ** 0
            if rest or sign <= 0:
                region = replace(region, given=(*region.given, sign * product(rest, one)))
        return region

    def unsigned(self, value: Poly | Ratio) -> tuple[int, list[Poly]]:
        """A sign and the factors of unknown sign: their product has the sign of
        `value`, if not 0.
        """
        parts = (value.num, value.den) if isinstance(value, Ratio) else (value,)
        sign, rest = 1, []
        for part in parts:
            if known := evident_sign(part, self.positive):
                sign *= known
                continue
            constant, found = factor(part)
            sign *= (constant > 0) - (constant < 0)
            for f, n in found:
                if n % 2 and not (known := self._factor_sign(f, strict=True)):
                    rest.append(f)
                elif n % 2:
                    sign *= known
        return sign, rest

    def sign(self, value: Poly | Ratio, strict: bool = True) -> int:
        """+1 or -1 if that is proved, else 0. If not `strict`, the value may also be zero."""
        top = value.num if isinstance(value, Ratio) else value
        sign, rest = self.unsigned(value)
        each = prod(self._factor_sign(f, strict) for f in rest)
        # A hypothesis may sign a product and none of its factors.
        sign *= each or (self._factor_sign(product(rest, top**0), strict) if rest[1:] else 0)
        if strict and sign and not evident_sign(top, self.positive):
            squares = (f for f, n in factor(top)[1] if n % 2 == 0)
            return sign if all(self._factor_sign(f, True) for f in squares) else 0
        return sign

    def is_empty(self) -> bool:
        """True only if that is proved."""
        for k, g in enumerate(self.given):
            others = replace(self, given=self.given[:k] + self.given[k + 1 :])
            if (g.is_zero() and not self.is_weak) or others.sign(g, strict=self.is_weak) < 0:
                return True
        return False

    def _factor_sign(self, f: Poly, strict: bool) -> int:
        if sign := evident_sign(f, self.positive):
            return sign
        key = (str(f), strict)
        if key not in self._known:
            self._known[key] = next(
                (s for s in self._plausible(f) if self.certificate(s * f, strict) is not None), 0
            )
        return self._known[key]

    def _plausible(self, f: Poly) -> set[int]:
        """The signs that a few points of the region do not rule out."""
        signs, draw = {1, -1}, random.Random(0)
        for _ in range(60 * self.thorough):
            point = [
                fmpq(2) ** draw.randint(-6, 6)
                * fmpq(draw.randint(8, 15), 8)
                * (1 if v in self.positive else draw.choice((1, -1)))
                for v in range(len(f.degrees()))
            ]
            if all(g(*point) > 0 for g in self.given) and (value := f(*point)):
                signs.discard(-1 if value > 0 else 1)
        return signs

    def certificate(self, p: Poly, strict: bool = True) -> list[tuple[Poly, ...]] | None:
        """Products that add up to p, each plainly not negative; [] if shown another
        way; or None.
        """
        if evident_sign(p, self.positive) > 0:
            return [(p,)]
        for g in (g for g in self.given if len(g) <= 2 * len(p) + 20):
            for multiplier in islice(_quotients(p, g, self.positive), 40):
                rest = p - multiplier * g
                is_enough = not (strict and self.is_weak) and (
                    not strict or evident_sign(multiplier, self.positive)
                )
                if (rest.is_zero() and is_enough) or evident_sign(rest, self.positive) > 0:
                    return [(multiplier, g), *([(rest,)] if rest else [])]
        if not self.thorough or len(p) > _MAX_TERMS:
            return None
        with suppress(budget.OverBudget), budget.share(0.3):
            if found := self._by_programming(p, strict):
                return found
            if not self.is_weak and self._by_cells(p, strict):
                return []
            # m p may have a certificate where p has none, for a positive term m of a hypothesis.
            leads = [
                g.context().term(1, m)
                for g in self.given
                if len(g) < 8
                for m, c in g.terms()
                if c > 0 and any(m)
            ]
            for m in (
                [m for m in leads if evident_sign(m, self.positive)][:4] if len(p) < 30 else ()
            ):
                if self._by_programming(m * p, strict):
                    return []
        return None

    def _by_programming(self, p: Poly, strict: bool) -> list[tuple[Poly, ...]] | None:
        atoms = self._atoms(p)
        wholes = [product(atom, p**0) for atom in atoms]
        monomials = {
            m
            for q in (p, *wholes)
            for m in q.monoms()
            if all(e % 2 == 0 or v in self.positive for v, e in enumerate(m))
        }
        atoms += [(p.context().term(1, m),) for m in sorted(monomials)]
        wholes += [atom[0] for atom in atoms[len(wholes) :]]
        found = combination(
            [q.to_dict() for q in wholes], p.to_dict(), [float(len(atom) > 1) for atom in atoms]
        )
        terms = [(weight * atoms[k][0], *atoms[k][1:]) for k, weight in (found or {}).items()]
        is_strict = any(
            all(
                (q in self.given and not self.is_weak) or evident_sign(q, self.positive)
                for q in term
            )
            for term in terms
        )
        return terms if terms and (is_strict or not strict) else None

    def _atoms(self, p: Poly) -> list[tuple[Poly, ...]]:
        """Products that can account for the negative terms of p, and for what those then lack."""
        bases: list[tuple[Poly, ...]] = [(g,) for g in self.given if len(g) <= 2 * len(p) + 20]
        bases += list(combinations_with_replacement([g for g in self.given if len(g) < 12], 2))
        atoms: dict[str, tuple[Poly, ...]] = {}
        needy, have = [p], set(p.monoms())
        for _ in range(3):
            wanted, needy = needy, []
            for q in (q for q in wanted if len(atoms) < _MAX_ATOMS):
                budget.spend()
                for base in bases:
                    whole = product(base, p**0)
                    for multiplier in _quotients(q, whole, self.positive):
                        atom = (multiplier / multiplier.leading_coefficient(), *base)
                        if len(atoms) < _MAX_ATOMS and atoms.setdefault(str(atom), atom) is atom:
                            lacking = {
                                m: -c
                                for m, c in (atom[0] * whole).terms()
                                if c > 0 and m not in have
                            }
                            needy += [p.context().from_dict(lacking)] if lacking else []
        return [*atoms.values(), *_squares(p, self.positive)]

    def _by_cells(self, p: Poly, strict: bool) -> bool:
        polys = [p, *(g for g in self.given if variables(g) <= variables(p))]
        used = sorted(variables(p))
        if len(used) > 3 or p.total_degree() > (0, 200, 14, 8)[len(used)]:
            return False
        for point in cells.samples(polys, used, self.positive):
            if p.subs(point).leading_coefficient() < 0 and all(
                g.subs(point).leading_coefficient() > 0 for g in polys[1:]
            ):
                return False
        zeros = solve(System((p,), tuple(used), self.positive), len(p.degrees())) if strict else ()
        return all(hasattr(z, "sign") and any(z.sign(g) <= 0 for g in polys[1:]) for z in zeros)


def _doubtful(p: Poly, is_real: np.ndarray) -> tuple[np.ndarray, list[fmpq]]:
    """The exponents and coefficients of the terms that may be negative."""
    powers, cs = np.array(p.monoms(), object).astype(int).reshape(-1, len(is_real)), p.coeffs()
    kept = np.array([c < 0 for c in cs], bool) | (powers[:, is_real] % 2).any(axis=1)
    return powers[kept], list(compress(cs, kept))


def _quotients(p: Poly, g: Poly, positive: frozenset[int]) -> Iterator[Poly]:
    """Positive terms that turn a negative term of g into one of p."""
    is_real = np.array([v not in positive for v in range(p.context().nvars())], bool)
    (mine, cs), (theirs, ds) = _doubtful(p, is_real), _doubtful(g, is_real)
    for m, c in zip(mine, cs):
        powers = m - theirs
        for k in np.flatnonzero((powers >= 0).all(axis=1) & ~(powers[:, is_real] % 2).any(axis=1)):
            if c / ds[k] > 0:
                yield p.context().term(c / ds[k], powers[k].tolist())


def _squares(p: Poly, positive: frozenset[int]) -> Iterator[tuple[Poly, ...]]:
    """m (a - r b)^2, for each two positive terms whose geometric mean is a term of p."""
    terms, term = p.to_dict(), p.context().term
    plus: Sequence[tuple[int, ...]] = [m for m, c in terms.items() if c > 0][:150]
    for m, n in combinations(plus, 2):
        middle = tuple((a + b) // 2 for a, b in zip(m, n))
        common = tuple(
            min(a, b) if v in positive else min(a, b) // 2 * 2 for v, (a, b) in enumerate(zip(m, n))
        )
        if middle in terms and all(
            (a - c) % 2 == (b - c) % 2 == 0 for a, b, c in zip(m, n, common)
        ):
            left, right = (term(1, [(a - c) // 2 for a, c in zip(k, common)]) for k in (m, n))
            balance = float(terms[n] / terms[m]) ** 0.5
            near = simplest_between(
                *(fmpq(*(balance * s).as_integer_ratio()) for s in (0.99, 1.01))
            )
            for ratio in {fmpq(1), near, abs(terms[middle]) / (2 * terms[m])}:
                root = left + (ratio if terms[middle] > 0 else -ratio) * right
                yield term(1, common), root, root
