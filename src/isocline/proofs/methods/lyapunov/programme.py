"""A scaled flow -> a Candidate: weights with D V' + sum(c_j A_j) = 0.

The columns of the programme are the D V_i' and then the atoms A_j. The identity can be scaled, so
"positive" may be taken as "at least 1": the unknown of a required summand is its weight's excess
over 1, and the right side is minus the sum of the required columns.
"""

import math
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Generic

import numpy as np
import sympy as sp

from isocline import budget
from isocline.algebra.cones import support, weights_on
from isocline.algebra.polynomials import Monomial, Poly, multiply
from isocline.algebra.ring import Ratio
from isocline.algebra.roots import Algebraic
from isocline.proofs.methods.lyapunov.atoms import Atom, Atoms, Kind, Row, Squares
from isocline.proofs.methods.lyapunov.brackets import circuits
from isocline.proofs.methods.lyapunov.ground import Ground, Scalar
from isocline.proofs.methods.lyapunov.scaled import Scaled
from isocline.proofs.methods.lyapunov.scaling import simplest_scale
from isocline.proofs.methods.lyapunov.summands import Mix, Summand, summands

_MOST_MONOMIALS = 90  # there is a mean for each pair of them, so 8,000 columns at most

# The costs choose among the identities, for one that reads well.
_COST_OF_ATOM = {Kind.SQUARE: 1.0, Kind.MONOMIAL: 1.0, Kind.MEAN: 1.3}  # a square, if one will do
_COST_OF_WEIGHT = 1e-4  # of the largest coefficient; only to keep weights from growing for nothing
_COST_OF_OPTIONAL = 11  # times that: an order more, so that a summand is added only for need
_WIDEST_SCATTER = 2  # of the logarithms of the atoms' costs; it reorders them thoroughly

_ROUNDING = 1e-12  # of the largest coefficient; what is left where floats should have cancelled
_NO_EXCESS = 1e-9  # a smaller one is the solver's rounding


@dataclass(frozen=True)
class Stage:
    """What a programme has to choose from."""

    mix: Mix
    squares: Squares


@dataclass(frozen=True)
class Bracket:
    """scale * sum(weight * (product of powers of the x/x* - 1)), whose logarithms cancel."""

    scale: sp.Expr
    weights: tuple[sp.Expr, ...]
    exponents: tuple[dict[sp.Symbol, int], ...]


@dataclass(frozen=True)
class Candidate:
    """denominator * V' = -(losses + brackets). Each summand and loss comes after its weight."""

    summands: tuple[tuple[sp.Expr, Summand], ...]
    losses: tuple[tuple[sp.Expr, Atom[Ratio] | Atom[Algebraic]], ...]
    brackets: tuple[Bracket, ...]
    denominator: sp.Expr
    conditions: tuple[sp.Rel, ...]
    """Under these, the weights are positive."""

    @property
    def is_constant(self) -> bool:
        """Whether V is a first integral."""
        return not self.losses and not self.brackets


def candidate(flow: Scaled[Scalar], stage: Stage, seed: int) -> Candidate | None:
    """With the seed 0 the atoms have their plain costs. Others scatter those, for other answers."""
    functions = summands(flow, stage.mix)
    strict = [s.keeps_positive for s in functions if s.keeps_positive is not None]
    denominator = _common_denominator(flow.ring.one, functions)
    sign = flow.sign(denominator, strict)
    if sign == 0:
        return None
    programme = _Programme(flow, functions, sign * denominator, strict, stage.squares)
    support_in_floats = programme.in_floats(seed)
    if support_in_floats is None:
        return None
    weights = programme.exactly(support_in_floats)
    if weights is None:
        return None
    return programme.written(weights)


def _common_denominator(one: Poly, functions: Sequence[Summand]) -> Poly:
    common = one
    for summand in functions:
        common = multiply(common, summand.rate.den / summand.rate.den.gcd(common))
    return common


class _Programme(Generic[Scalar]):
    """An unknown is known by the number of its column."""

    def __init__(
        self,
        flow: Scaled[Scalar],
        functions: Sequence[Summand],
        denominator: Poly,
        strict: Sequence[int],
        squares: Squares,
    ) -> None:
        self.states, self.summands = flow.states, functions
        self.ground: Ground[Scalar] = flow.ground
        self.required = [k for k, summand in enumerate(functions) if summand.is_required]
        rates = [flow.terms(s.rate.num * (denominator / s.rate.den)) for s in functions]
        self.monomials = sorted({monomial for rate in rates for monomial in rate})
        if len(self.monomials) > _MOST_MONOMIALS:
            budget.spend(math.inf)  # too large, whatever the budget
        self.stock: Atoms[Scalar] = Atoms(flow, flow.terms(denominator), strict)
        self.atoms: list[Atom[Scalar]] = self.stock.against(self.monomials, squares)
        self.columns: list[dict[Row, Scalar]] = [dict(rate.items()) for rate in rates]
        self.columns += [atom.column for atom in self.atoms]

    # Choosing the atoms

    def in_floats(self, seed: int) -> dict[int, float] | None:
        """The unknowns that are positive at a cheapest vertex."""
        if not self.atoms:
            return None
        columns = list(map(self._approximate, self.columns))
        own = columns[: len(self.summands)]
        largest = max(abs(c) for column in own for c in column.values())
        target: dict[Hashable, float] = {}
        for monomial in self.monomials:
            value = -sum(columns[k].get(monomial, 0) for k in self.required)
            target[monomial] = value if abs(value) > _ROUNDING * largest else 0
        return support(columns, target, self._costs(largest, seed))

    def _approximate(self, column: Mapping[Row, Scalar]) -> dict[Hashable, float]:
        if not column:  # a row of its own keeps its unknown at zero
            return {None: 1.0}
        return {row: self.ground.approximate(c) for row, c in column.items()}

    def _costs(self, largest: float, seed: int) -> list[float]:
        costs = []
        for summand in self.summands:
            cost = _COST_OF_WEIGHT * largest
            if not summand.is_required:
                cost *= _COST_OF_OPTIONAL
            costs.append(cost)
        random, scatter = np.random.default_rng(seed), min(seed, _WIDEST_SCATTER)
        costs += [_COST_OF_ATOM[atom.kind] * random.lognormal(0, scatter) for atom in self.atoms]
        return costs

    # Solving for the weights

    def exactly(self, vertex: Mapping[int, float]) -> dict[int, Scalar] | None:
        """The weights on the columns of that vertex, in the ground field. The first required is 1.

        None if they solve the equations at the one point only.
        """
        ground = self.ground
        at_one = [k for k in self.required if vertex.get(k, 0) < _NO_EXCESS]
        if not at_one:
            return None
        target: dict[Row, Scalar] = dict.fromkeys(self.monomials, ground.zero)
        for k in at_one:
            for monomial in self.monomials:
                if monomial in self.columns[k]:
                    target[monomial] -= self.columns[k][monomial]
        unknowns = {k: self.columns[k] for k in vertex if k not in at_one}
        solved = weights_on(unknowns, target, ground.zero, ground.cost)
        if solved is None:
            return None
        weights = dict.fromkeys(at_one, ground.one) | solved
        if not all(k in weights for k in self.required):
            return None
        return {k: weights[k] / weights[self.required[0]] for k in sorted(weights)}

    # Writing them down

    def written(self, weights: Mapping[int, Scalar]) -> Candidate | None:
        """In the model's symbols. None if a weight is negative."""
        ground, count = self.ground, len(self.summands)
        signs = {k: ground.sign(weight) for k, weight in weights.items()}
        if -1 in signs.values():
            return None
        conditions = [ground.condition(weights[k]) for k, sign in signs.items() if sign == 0]
        scale = simplest_scale(ground, [w for k, w in weights.items() if k < count])
        weights = {k: weight * scale for k, weight in weights.items()}
        # A denominator of one term is divided out altogether.
        below, unit = self.stock.denominator, ground.one
        if len(below) == 1:
            (unit,) = below.values()
        denominator = [ground.shown(c / unit) * self.stock.in_states(m) for m, c in below.items()]
        atoms = [(w / unit, self.atoms[k - count]) for k, w in weights.items() if k >= count]
        return Candidate(
            tuple((ground.shown(w), self.summands[k]) for k, w in weights.items() if k < count),
            tuple((ground.shown(w), atom) for w, atom in atoms if atom.kind is not Kind.MEAN),
            tuple(self._brackets(atoms)),
            sp.Add(*denominator),
            tuple(dict.fromkeys(conditions)),
        )

    def _brackets(self, atoms: Sequence[tuple[Scalar, Atom[Scalar]]]) -> Iterator[Bracket]:
        by_anchor: dict[Monomial, dict[Monomial, Scalar]] = {}
        for weight, atom in atoms:
            if atom.kind is Kind.MEAN:
                by_anchor.setdefault(atom.anchor, {})[atom.top] = weight
        for anchor, means in by_anchor.items():
            for factor, shares in circuits(self.ground, anchor, means):
                weights = tuple(self.ground.shown(factor) * share for share in shares.values())
                exponents = tuple(self._exponents(top, anchor) for top in shares)
                yield Bracket(self.stock.in_states(anchor), weights, exponents)

    def _exponents(self, top: Monomial, anchor: Monomial) -> dict[sp.Symbol, int]:
        """Those of u = top/anchor."""
        return {x: a - b for x, a, b in zip(self.states, top, anchor) if a != b}
