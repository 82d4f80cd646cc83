"""The next-generation matrix of a split, after van den Driessche and Watmough (2002).

Their Theorem 2 makes the spectral radius of F V^-1 a threshold if F has no negative entry and V is
a non-singular M-matrix. Both are checked here.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import product

import sympy as sp

from isocline.algebra.matrices import blocks, characteristic, echelon
from isocline.algebra.polynomials import Poly, coefficients, degree, factors
from isocline.algebra.ring import Ratio, Ring, is_zero
from isocline.errors import InputError
from isocline.model.calculus import derivative
from isocline.model.expressions import excess, is_defined, substituted
from isocline.symbolic.disease_free_stability import minor
from isocline.symbolic.premises import Premises, Requirement
from isocline.symbolic.tidy import tidy

_HINT = "Check the infected states, and which terms are given as new infections."


def linearised(
    rates: Iterable[sp.Expr],
    infected: Sequence[sp.Symbol],
    point: Mapping[sp.Symbol, sp.Expr],
    premises: Premises,
) -> sp.Matrix:
    slopes = [substituted(derivative(e, y), point) for e, y in product(rates, infected)]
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
                _HINT,
            )


def validated(
    F: sp.Matrix, V: sp.Matrix, infected: Sequence[sp.Symbol], premises: Premises
) -> tuple[sp.Rel, ...]:
    """What the theorem needs beside the premises. InputError if that cannot hold."""
    requirements = []
    for requirement, complaint in _requirements(F, V, infected):
        if premises.refutes(requirement):
            raise InputError(f"at the disease-free state, {complaint}", _HINT)
        requirements.append(requirement)
    conditions = premises.conditions(requirements)
    for k, condition in enumerate(conditions):
        others = premises.assuming(conditions[:k] + conditions[k + 1 :])
        if others.sign(excess(condition)) < 0:
            raise InputError(
                "at the disease-free state, F must have no negative entry and V must be an "
                f"M-matrix, which needs all of {', '.join(map(str, conditions))}: they conflict",
                _HINT,
            )
    return conditions


def _requirements(
    F: sp.Matrix, V: sp.Matrix, infected: Sequence[sp.Symbol]
) -> Iterator[tuple[Requirement, str]]:
    """Each with what to say if it fails."""
    for (i, x), (j, y) in product(enumerate(infected), repeat=2):
        if F[i, j] != 0:
            yield (
                Requirement(F[i, j], is_strict=False),
                f"F must have no negative entry, but F[{x}, {y}] = {F[i, j]}",
            )
        if i != j and V[i, j] != 0:
            yield (
                Requirement(-V[i, j], is_strict=False),
                f"V must have no positive entry off its diagonal, but V[{x}, {y}] = {V[i, j]}",
            )
    # With those signs, V is a non-singular M-matrix if and only if the leading principal minors of
    # its irreducible blocks are positive (Berman and Plemmons, chapter 6, Theorem 2.3).
    ring = Ring((), V)
    matrix = [[ring.ratio(e) for e in row] for row in V.tolist()]
    for block in blocks(matrix):
        leading = [block[:size] for size in range(2, len(block) + 1)]
        for rows in (*([i] for i in block), *leading):
            value = ring.factored(minor([[matrix[i][j] for j in rows] for i in rows]))
            names = ", ".join(infected[i].name for i in rows)
            name = f"its minor in {names}" if rows[1:] else f"V[{names}, {names}]"
            yield (
                Requirement(value),
                f"V must be a non-singular M-matrix, so that every infection ends, "
                f"but {name} = {value} is not positive",
            )


def next_generation(
    F: sp.Matrix, V: sp.Matrix, premises: Premises
) -> tuple[sp.Matrix, sp.Expr | None]:
    """F V^-1 for a valid split, and its spectral radius if that has a closed form."""
    n, ring = F.rows, Ring([sp.Dummy()], [*F, *V])
    solved = echelon([[ring.ratio(e) for e in (*V[:, j], *F[:, j])] for j in range(n)], len)
    K = [[solved[j][n + i] for j in range(n)] for i in range(n)]
    matrix = sp.Matrix([[ring.factored(entry) for entry in row] for row in K])
    return matrix, _spectral_radius(ring, K, premises)


def _spectral_radius(ring: Ring, K: list[list[Ratio]], premises: Premises) -> sp.Expr | None:
    """K has no negative entry, so this is its largest real eigenvalue (Perron and Frobenius)."""
    s, roots = Ratio.of(ring.gens[0]), []
    for block in blocks(K):
        polynomial = Ratio.of(ring.zero)
        for c in characteristic([[K[i][j] for j in block] for i in block], Ratio.of(ring.one)):
            polynomial = polynomial * s + c
        for f in factors(polynomial.num):
            if degree(f, 0) > 0 and f != ring.gens[0]:
                largest = _largest_root(ring, f, premises)
                if largest is None:
                    return None
                roots.append(largest)
    roots = [root for root in dict.fromkeys(roots) if root != 0]
    for root in list(roots):
        if any(premises.sign(other - root, strict=False) > 0 for other in roots if other != root):
            roots.remove(root)
    if len(roots) > 1:
        return sp.Max(*roots, evaluate=False)
    return sp.Add(*roots)


def _largest_root(ring: Ring, f: Poly, premises: Premises) -> sp.Expr | None:
    """Zero if it plainly has no positive root, and None if there is no closed form."""
    *lower, lead = coefficients(f, 0)
    # f = 0 reads s^n = trace s^(n-1) + ... + rest[0].
    *rest, trace = (ring.factored(Ratio.of(-c, lead)) for c in lower)
    if all(c == 0 or premises.sign(c, strict=False) < 0 for c in (*rest, trace)):
        return sp.S.Zero
    if not rest:
        return trace
    if trace == 0 and all(c == 0 for c in rest[1:]):  # a cycle of hosts and vectors
        return rest[0] ** sp.Rational(1, len(lower))
    if len(rest) > 1:
        return None
    discriminant = tidy(trace**2 + 4 * rest[0])
    if premises.sign(discriminant) < 0:
        return sp.S.Zero
    return (trace + sp.sqrt(discriminant)) / 2
