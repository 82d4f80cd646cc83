"""A vector field -> its linear conservation laws; its equations and Jacobian at fixed totals."""

import random
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple, Protocol, Self, TypeVar

import sympy as sp
from flint import fmpq, fmpq_mat

from isocline.algebra.matrices import echelon
from isocline.algebra.polynomials import Poly
from isocline.algebra.ring import Ratio, to_rational
from isocline.symbolic.field import Field

_SAMPLE_BITS = 30  # so many that a random point is all but never a pole, or special


class Law(NamedTuple):
    """That the sum of weight * state is constant.

    The dependent state has the weight 1 in this law, and 0 in the others.
    """

    dependent: int
    weights: tuple[fmpq, ...]

    def total(self, states: Sequence[sp.Expr]) -> sp.Expr:
        return sp.Add(*(to_rational(w) * x for w, x in zip(self.weights, states)))


def laws(field: Field) -> list[Law]:
    """Candidates come from the rates at random points; each is then verified as an identity."""
    basis = _candidates(field)
    if not basis:
        return []
    # Of the choices of dependent states, prefer one whose totals are plain sums.
    n = field.size
    choices = []
    for start in reversed(range(n)):
        choices.append(solved_for(basis, [(start - k) % n for k in range(n)]))
    plainest = min(choices, key=_negative_weights)
    return [law for law in plainest if _is_conserved(law, field)]


def _candidates(field: Field) -> list[list[fmpq]]:
    """A basis of the weights for which the sum of the rates is zero at n + 1 random points."""
    n, draw = field.size, random.Random(0)
    rows = []
    for _ in range(n + 1):
        point = [fmpq(draw.getrandbits(_SAMPLE_BITS) + 1) for _ in field.ring.gens]
        rows.append([rate.num(*point) / rate.den(*point) for rate in field.rates])
    samples = fmpq_mat(rows)
    if samples.rank() == n:
        return []
    whole_numbers, _ = samples.numer_denom()
    kernel, dimension = whole_numbers.nullspace()
    return [[fmpq(kernel[i, k]) for i in range(n)] for k in range(dimension)]


def solved_for(basis: Sequence[Sequence[fmpq]], order: Sequence[int]) -> list[Law]:
    """Laws that span these weights. Their dependent states are the first possible in `order`."""
    permuted = [[weights[j] for j in order] for weights in basis]
    places = [order.index(j) for j in range(len(order))]
    solved = []
    for pivot, row in echelon(permuted).items():
        solved.append(Law(order[pivot], tuple(row[place] for place in places)))
    return sorted(solved)


def _negative_weights(conserved: Sequence[Law]) -> int:
    return sum(weight < 0 for law in conserved for weight in law.weights)


def _is_conserved(law: Law, field: Field) -> bool:
    change = Ratio.of(field.ring.zero)
    for weight, rate in zip(law.weights, field.rates):
        if weight:
            change += Ratio(weight * rate.num, rate.den)
    return not change


_Equation = TypeVar("_Equation")


def on_level_set(rates: Sequence[_Equation], totals: Mapping[Law, _Equation]) -> list[_Equation]:
    """The equilibrium equations: each law's equation takes the place of its dependent state's."""
    replaced = {law.dependent: equation for law, equation in totals.items()}
    return [replaced.get(i, rate) for i, rate in enumerate(rates)]


def level_equations(field: Field, totals: Mapping[Law, sp.Expr]) -> list[Poly]:
    """The equilibrium equations as polynomials, where each law has the given total."""
    ring = field.ring
    levels = {}
    for law, total in totals.items():
        weighted = sum((w * x for w, x in zip(law.weights, ring.gens)), ring.zero)
        levels[law] = (Ratio.of(weighted) - ring.ratio(total)).num
    return on_level_set([rate.num for rate in field.rates], levels)


class _Scalable(Protocol):
    """A formula, a rational function, a ball or an algebraic number."""

    def __sub__(self, other: Self, /) -> Self: ...

    def __mul__(self, weight: fmpq, /) -> Self: ...


_Entry = TypeVar("_Entry", bound=_Scalable)


def independent_states(count: int, conserved: Sequence[Law]) -> list[int]:
    dependent = {law.dependent for law in conserved}
    return [i for i in range(count) if i not in dependent]


def reduced(
    jacobian: Sequence[Sequence[_Entry]],
    conserved: Sequence[Law],
    convert: Callable[[fmpq], sp.Rational] = fmpq,
) -> list[list[_Entry]]:
    """The Jacobian in the independent states, by the chain rule.

    `convert` turns a weight into a number that the entries can be multiplied by.
    """

    def entry(i: int, j: int) -> _Entry:
        slope = jacobian[i][j]
        for law in conserved:
            if law.weights[j]:
                slope = slope - jacobian[i][law.dependent] * convert(law.weights[j])
        return slope

    independent = independent_states(len(jacobian), conserved)
    return [[entry(i, j) for j in independent] for i in independent]
