"""The means that share a monomial m -> brackets such as a + b + c - 3, as a paper prints them.

The means sum(c (u - 1 - log u)) have logarithms that cancel: the exponents of the u, weighted by
the c, add up to zero. A least set of them that can do so is a circuit, and its weights are whole
numbers up to a factor. Circuits are taken out one by one, each with the greatest weight that leaves
no other negative.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations

import sympy as sp
from flint import fmpq, fmpz_mat

from isocline.algebra.polynomials import Monomial
from isocline.proofs.methods.lyapunov.ground import Ground, Scalar

# Subsets are tried one by one, so few and small ones. Whatever is left is one long bracket.
_LARGEST_CIRCUIT = 6
_MOST_MEANS = 10


def circuits(
    ground: Ground[Scalar], anchor: Monomial, means: dict[Monomial, Scalar]
) -> Iterator[tuple[Scalar, dict[Monomial, sp.Expr]]]:
    """Each bracket's factor, and the share of each m u in it. `means` has the weights of those."""
    for size in range(2, _LARGEST_CIRCUIT + 1):
        for subset in combinations(list(means)[:_MOST_MEANS], size):
            if not all(m in means for m in subset):  # an earlier circuit has used one up
                continue
            shares = _shares(anchor, subset)
            if shares is None:
                continue
            weight = _greatest_weight(ground, means, shares)
            if weight is None:
                continue
            yield weight, {m: sp.Integer(share) for m, share in shares.items()}
            means = _without(means, weight, shares)
    if means:
        first = next(iter(means.values()))
        yield first, {m: ground.shown(w / first) for m, w in means.items()}


def _greatest_weight(
    ground: Ground[Scalar], means: dict[Monomial, Scalar], shares: dict[Monomial, int]
) -> Scalar | None:
    """The one that uses a mean up. None unless the others then stay positive for all parameters."""
    limits = [means[m] * fmpq(1, share) for m, share in shares.items()]
    weight = min(limits, key=ground.approximate)
    left = _without({m: means[m] for m in shares}, weight, shares)
    if all(ground.sign(w) > 0 for w in left.values()):
        return weight
    return None


def _without(
    means: dict[Monomial, Scalar], weight: Scalar, shares: dict[Monomial, int]
) -> dict[Monomial, Scalar]:
    left = means | {m: means[m] - weight * share for m, share in shares.items()}
    return {m: w for m, w in left.items() if w}


def _shares(anchor: Monomial, subset: Sequence[Monomial]) -> dict[Monomial, int] | None:
    """The least positive whole weights with which their logarithms cancel, if it is a circuit."""
    exponents = fmpz_mat([[m[k] - own for m in subset] for k, own in enumerate(anchor)])
    basis, nullity = exponents.nullspace()
    kernel = [int(basis[row, 0]) for row in range(len(subset))]
    if nullity != 1 or not all(c * kernel[0] > 0 for c in kernel):
        return None
    return {m: abs(c) // math.gcd(*kernel) for m, c in zip(subset, kernel)}
