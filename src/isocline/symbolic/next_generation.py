"""A split into new infections and transitions -> F, V, F V^-1 and its spectral radius.

Theorem 2 of van den Driessche and Watmough (2002) makes that radius a threshold if F has no
negative entry and V is a non-singular M-matrix. Both are checked here.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product

import sympy as sp

from isocline.algebra.matrices import blocks, characteristic, echelon
from isocline.algebra.polynomials import Poly, coefficients, degree, factors
from isocline.algebra.ring import Ratio, Ring, is_zero
from isocline.errors import InputError
from isocline.model.calculus import jacobian
from isocline.model.expressions import excess, is_defined, substituted
from isocline.symbolic.disease_free_stability import minor, submatrix
from isocline.symbolic.field import Point
from isocline.symbolic.premises import Premises, Requirement
from isocline.symbolic.tidy import tidy

_MEND = "Check the infected states, and which terms are given as new infections."
_EIGENVALUE = 0  # the variable of the ring in which characteristic polynomials are written


def linearised(
    rates: Iterable[sp.Expr], infected: Sequence[sp.Symbol], point: Point, premises: Premises
) -> sp.Matrix:
    """Their Jacobian in the infected states, at the disease-free `point`."""
    slopes = [substituted(slope, point) for row in jacobian(rates, infected) for slope in row]
    if not all(map(is_defined, slopes)):
        raise InputError("the model has no derivative at the disease-free state")
    return sp.Matrix(len(infected), len(infected), [tidy(premises.decided(e)) for e in slopes])


def require_vanishing(gains: Mapping[sp.Symbol, sp.Expr], premises: Premises) -> None:
    """Condition (A4): nobody is infected where there are no infected."""
    for x, gain in gains.items():
        rest = premises.decided(substituted(gain, dict.fromkeys(gains, sp.S.Zero)))
        if not is_defined(rest) or not is_zero(rest):
            raise InputError(
                f"new infections must vanish when the infected states are zero, "
                f"but those of {x} are then {rest}",
                _MEND,
            )


@dataclass(frozen=True)
class _Demand:
    """A requirement of the theorem, and the cause of the InputError if it fails."""

    requirement: Requirement
    complaint: str


def validated(
    F: sp.Matrix, V: sp.Matrix, infected: Sequence[sp.Symbol], premises: Premises
) -> tuple[sp.Rel, ...]:
    """What the theorem needs beside the premises. InputError if that cannot hold."""
    requirements = []
    for demand in _demands(F, V, infected):
        if premises.refutes(demand.requirement):
            raise InputError(f"at the disease-free state, {demand.complaint}", _MEND)
        requirements.append(demand.requirement)
    conditions = premises.conditions(requirements)
    for k, condition in enumerate(conditions):
        others = premises.assuming(conditions[:k] + conditions[k + 1 :])
        if others.sign(excess(condition)) < 0:
            raise InputError(
                "at the disease-free state, F must have no negative entry and V must be an "
                f"M-matrix, which needs all of {', '.join(map(str, conditions))}: they conflict",
                _MEND,
            )
    return conditions


def _demands(F: sp.Matrix, V: sp.Matrix, infected: Sequence[sp.Symbol]) -> Iterator[_Demand]:
    for (i, x), (j, y) in product(enumerate(infected), repeat=2):
        if F[i, j] != 0:
            yield _Demand(
                Requirement(F[i, j], is_strict=False),
                f"F must have no negative entry, but F[{x}, {y}] = {F[i, j]}",
            )
        if i != j and V[i, j] != 0:
            yield _Demand(
                Requirement(-V[i, j], is_strict=False),
                f"V must have no positive entry off its diagonal, but V[{x}, {y}] = {V[i, j]}",
            )
    yield from _positive_minors(V, infected)


def _positive_minors(V: sp.Matrix, infected: Sequence[sp.Symbol]) -> Iterator[_Demand]:
    """The leading principal minors of each irreducible block, after its diagonal entries.

    With no positive entry off its diagonal, V is a non-singular M-matrix if and only if they are
    positive (Berman and Plemmons, chapter 6, Theorem 2.3).
    """

    def demand(name: str, value: Ratio) -> _Demand:
        e = ring.factored(value)
        return _Demand(
            Requirement(e),
            "V must be a non-singular M-matrix, so that every infection ends, "
            f"but {name} = {e} is not positive",
        )

    ring = Ring((), V)
    matrix = [list(map(ring.ratio, row)) for row in V.tolist()]
    for block in blocks(matrix):
        names = [infected[i].name for i in block]
        for i, name in zip(block, names):
            yield demand(f"V[{name}, {name}]", matrix[i][i])
        for order in range(2, len(block) + 1):
            leading = minor(submatrix(matrix, block[:order]))
            yield demand(f"its minor in {', '.join(names[:order])}", leading)


def next_generation(
    F: sp.Matrix, V: sp.Matrix, premises: Premises
) -> tuple[sp.Matrix, sp.Expr | None]:
    """F V^-1 for a valid split, and its spectral radius if that has a closed form."""
    ring = Ring([sp.Dummy()], [*F, *V])
    K = _times_inverse(ring, F, V)
    return _in_factors(ring, K), _spectral_radius(ring, K, premises)


def times_inverse(F: sp.Matrix, V: sp.Matrix) -> sp.Matrix:
    """F V^-1 alone."""
    ring = Ring((), [*F, *V])
    return _in_factors(ring, _times_inverse(ring, F, V))


def _times_inverse(ring: Ring, F: sp.Matrix, V: sp.Matrix) -> list[list[Ratio]]:
    n = F.rows
    # K V = F, transposed, is a linear system for the rows of K. Short pivots keep it short.
    augmented = [list(map(ring.ratio, [*V[:, j], *F[:, j]])) for j in range(n)]
    solved = echelon(augmented, len)
    return [[solved[j][n + i] for j in range(n)] for i in range(n)]


def _in_factors(ring: Ring, K: list[list[Ratio]]) -> sp.Matrix:
    return sp.Matrix([list(map(ring.factored, row)) for row in K])


def _spectral_radius(ring: Ring, K: list[list[Ratio]], premises: Premises) -> sp.Expr | None:
    """K has no negative entry, so this is its largest real eigenvalue (Perron and Frobenius)."""
    roots = []
    for f in _characteristic_factors(ring, K):
        root = _largest_root(ring, f, premises)
        if root is None:
            return None
        if root != 0 and root not in roots:
            roots.append(root)
    return _maximum(roots, premises)


def _characteristic_factors(ring: Ring, K: list[list[Ratio]]) -> Iterator[Poly]:
    """The irreducible ones, but for that of the eigenvalue zero."""
    s = ring.gens[_EIGENVALUE]
    for block in blocks(K):
        polynomial = Ratio.of(ring.zero)
        for c in characteristic(submatrix(K, block), Ratio.of(ring.one)):
            polynomial = polynomial * Ratio.of(s) + c
        for f in factors(polynomial.num):
            if degree(f, _EIGENVALUE) > 0 and f != s:
                yield f


def _maximum(roots: Sequence[sp.Expr], premises: Premises) -> sp.Expr:
    """Without those that another is known to exceed. It is zero if there are none."""
    candidates = list(roots)
    for root in roots:
        rivals = [other for other in candidates if other != root]
        if any(premises.sign(other - root, strict=False) > 0 for other in rivals):
            candidates = rivals
    if not candidates:
        return sp.S.Zero
    if len(candidates) == 1:
        return candidates[0]
    return sp.Max(*candidates, evaluate=False)


def _largest_root(ring: Ring, f: Poly, premises: Premises) -> sp.Expr | None:
    """Zero if it plainly has no positive root, and None if there is no closed form."""
    *lower, lead = coefficients(f, _EIGENVALUE)
    # f = 0 reads s^n = right[n - 1] s^(n - 1) + ... + right[0].
    right = [ring.factored(Ratio.of(-c, lead)) for c in lower]
    if all(c == 0 or premises.sign(c, strict=False) < 0 for c in right):
        return sp.S.Zero
    if len(right) == 1:
        return right[0]
    if all(c == 0 for c in right[1:]):  # a cycle of hosts and vectors
        return right[0] ** sp.Rational(1, len(right))
    if len(right) > 2:
        return None
    constant, trace = right
    discriminant = tidy(trace**2 + 4 * constant)
    if premises.sign(discriminant) < 0:
        return sp.S.Zero
    return (trace + sp.sqrt(discriminant)) / 2
