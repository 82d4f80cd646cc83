"""A scaled flow and the monomials of D V' -> the atoms that may cancel them.

An atom cannot be negative, and is zero at the equilibrium. Its column holds its coefficient in each
equation of the programme.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, IntEnum, auto
from itertools import chain, combinations, permutations
from typing import Generic

import sympy as sp
from flint import fmpq

from isocline.algebra.polynomials import Monomial
from isocline.algebra.ring import Ratio, to_rational
from isocline.proofs.methods.lyapunov.ground import Scalar
from isocline.proofs.methods.lyapunov.scaled import Scaled

# The r in (u + r v)^2, where no formula suggests one. A definite form is a sum of such squares
# unless it is nearly singular, or its scales differ by more than this grid spans.
_GRID = [sign * fmpq(2) ** k for k in range(-6, 7) for sign in (1, -1)]


class Squares(IntEnum):
    """Which squares there are. Each choice includes those before it."""

    SINGLE = auto()
    """Of one deviation."""
    PAIRS = auto()
    """Of two, in the ratio in which they enter one equation; and of plain sums."""
    GRID = auto()
    """Of two, in each ratio of a grid."""


class Kind(Enum):
    SQUARE = auto()
    MEAN = auto()
    MONOMIAL = auto()


@dataclass(frozen=True)
class Logarithm:
    """anchor * log X_k. Its equation says that these cancel."""

    anchor: Monomial
    k: int


Row = Monomial | Logarithm


@dataclass(frozen=True)
class Atom(Generic[Scalar]):
    kind: Kind
    column: dict[Row, Scalar]
    anchor: Monomial
    """The m that multiplies it."""
    shape: sp.Expr
    """In the states: the whole atom; but of a mean, only m u."""
    root: sp.Expr | None = None
    """Of a square: what is squared."""
    top: Monomial = ()
    """Of a mean: m u."""


@dataclass(frozen=True)
class _Root:
    """What may be squared: in the X, and in the states."""

    scaled: Ratio
    shown: sp.Expr

    def __add__(self, other: "_Root") -> "_Root":
        return _Root(self.scaled + other.scaled, self.shown + other.shown)

    def times(self, scaled: Ratio | fmpq, shown: sp.Expr) -> "_Root":
        return _Root(self.scaled * scaled, shown * self.shown)


class Atoms(Generic[Scalar]):
    """For a function that keeps the states in `strict` positive, with D given by its terms."""

    def __init__(
        self, flow: Scaled[Scalar], denominator: dict[Monomial, Scalar], strict: Sequence[int]
    ) -> None:
        self.flow: Scaled[Scalar] = flow
        self.denominator: dict[Monomial, Scalar] = denominator
        self.strict = strict
        self._common = [min(powers) for powers in zip(*denominator)]

    def in_states(self, monomial: Monomial) -> sp.Expr:
        """Divided by the monomial that D's terms share, so that D is 1 where it can be."""
        return self.flow.in_states(n - common for n, common in zip(monomial, self._common))

    def against(self, monomials: Sequence[Monomial], squares: Squares) -> list[Atom[Scalar]]:
        """All of them, for a D V' that has these monomials."""
        atoms = list(chain(self._squares(squares), self._means(monomials)))
        # A square may bring in a monomial that V' lacks.
        reached = {row for atom in atoms for row in atom.column if isinstance(row, tuple)}
        return atoms + list(self._monomials(sorted(reached.union(monomials))))

    def _monomials(self, monomials: Iterable[Monomial]) -> Iterator[Atom[Scalar]]:
        flow = self.flow
        centred_at_zero = [k for k in range(flow.n) if k not in flow.present]
        for m in monomials:
            if flow.is_nonnegative(m) and any(m[k] for k in centred_at_zero):
                yield Atom(Kind.MONOMIAL, {m: flow.ground.one}, m, self.in_states(m))

    def _means(self, monomials: Sequence[Monomial]) -> Iterator[Atom[Scalar]]:
        """m (u - 1 - log u), for each two monomials m and m u of D V'.

        log u must be defined, so u may hold only the X that V keeps positive.
        """
        flow, one = self.flow, self.flow.ground.one
        weak = [k for k in range(flow.n) if k not in self.strict]
        for anchor, top in permutations(monomials, 2):
            if not flow.is_nonnegative(top) or any(top[k] != anchor[k] for k in weak):
                continue
            column: dict[Row, Scalar] = {top: one, anchor: -one}
            for k in range(flow.n):
                if top[k] != anchor[k]:
                    column[Logarithm(anchor, k)] = one * (anchor[k] - top[k])
            yield Atom(Kind.MEAN, column, anchor, self.in_states(top), top=top)

    def _squares(self, squares: Squares) -> Iterator[Atom[Scalar]]:
        """Each square times each monomial of D, so that a square in V' itself is among them."""
        flow = self.flow
        anchors = list(filter(flow.is_nonnegative, self.denominator))
        for root in _roots(flow, squares):
            scale = flow.at_centre(Ratio.of(root.scaled.den**2))  # it holds no X
            square = {m: c / scale for m, c in flow.terms(root.scaled.num**2).items()}
            for anchor in anchors:
                column: dict[Row, Scalar] = {_product(m, anchor): c for m, c in square.items()}
                shape = root.shown**2 * self.in_states(anchor)
                yield Atom(Kind.SQUARE, column, anchor, shape, root.shown)


def _product(first: Monomial, second: Monomial) -> Monomial:
    return tuple(a + b for a, b in zip(first, second))


def _roots(flow: Scaled[Scalar], squares: Squares) -> Iterator[_Root]:
    deviations = [_Root(flow.deviation(k), x - flow.point[x]) for k, x in enumerate(flow.states)]
    yield from deviations
    if squares is Squares.SINGLE:
        return
    for i, j in permutations(range(flow.n), 2):
        r = _ratio_in_equation(flow, i, j)
        if r is not None:
            yield deviations[i] + deviations[j].times(r, flow.ground.shown(flow.at_centre(r)))
    for u, v in combinations(deviations, 2):
        for ratio in _plain_ratios(flow.n, squares):
            yield u + v.times(ratio, to_rational(ratio))
    if flow.n > 2:
        yield sum(deviations[1:], deviations[0])


def _ratio_in_equation(flow: Scaled[Scalar], i: int, j: int) -> Ratio | None:
    """J_ij/J_ii, for the Jacobian J at the equilibrium. None if either is zero.

    With u and v the deviations of the states i and j, (u + r v)^2 then completes the square of the
    terms J_ii u^2 + J_ij u v that the summands of the two bring into V'.
    """
    own, other = (flow.rates[i].derivative(k) / flow.scale(k) for k in (i, j))
    if not flow.at_centre(own) or not flow.at_centre(other):
        return None
    return flow.centred(other / own)


def _plain_ratios(n: int, squares: Squares) -> list[fmpq]:
    if squares is Squares.GRID:
        return _GRID
    if n > 2:  # the square of a total leaves those of its parts
        return [fmpq(1)]
    return []
