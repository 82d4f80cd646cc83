"""The Jacobian at a family, its characteristic polynomial by blocks, and Hurwitz's conditions."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache

import sympy as sp

from isocline import budget
from isocline.algebra.matrices import blocks, determinant, hurwitz_matrix
from isocline.algebra.polynomials import coefficients
from isocline.algebra.ring import Ring, to_rational
from isocline.model.calculus import derivative
from isocline.model.expressions import substituted
from isocline.symbolic.conservation import Law, reduced
from isocline.symbolic.tidy import size, tidy

_EXPLICIT_HURWITZ = 6


@dataclass(frozen=True)
class Block:
    """A diagonal block of the Jacobian, with its factor of the characteristic polynomial."""

    states: tuple[sp.Symbol, ...]
    is_invasion: bool
    """Whether its states are all absent."""
    coefficients: tuple[sp.Expr, ...]
    """a_1 ... a_n, in the named entries; none if the block is too dense to write them out."""
    explicit: tuple[sp.Expr | None, ...]
    """The same in the model's own symbols, where that is short."""
    conditions: tuple[tuple[sp.Expr, int], ...]
    """What must be positive, in a_1 ... a_n, each with its sign if that is known and 0 if not."""


@dataclass(frozen=True)
class Stability:
    jacobian: sp.Matrix
    entries: Mapping[sp.Symbol, sp.Expr]
    """The Jacobian's entries that are not zero, by name."""
    blocks: tuple[Block, ...]

    @property
    def verdict(self) -> str | None:
        """What holds wherever the family exists; None if that depends on the parameters."""
        signs = [sign for block in self.blocks for _, sign in block.conditions or [(None, 0)]]
        return "unstable" if -1 in signs else "stable" if all(signs) else None


def jacobian(equations: Mapping[sp.Symbol, sp.Expr]) -> sp.Matrix:
    states = tuple(equations)
    return sp.Matrix(
        len(states),
        len(states),
        [_entry(rate, x, states) for rate in equations.values() for x in states],
    )


def _entry(rate: sp.Expr, x: sp.Symbol, states: tuple[sp.Symbol, ...]) -> sp.Expr:
    """Term by term, so that each functional response stays one fraction."""
    return tidy(
        sp.Add(
            *(tidy(derivative(term, x), states) for term in sp.Add.make_args(rate) if term.has(x))
        ),
        states,
    )


def at_rest(
    matrix: sp.Matrix, equations: Mapping[sp.Symbol, sp.Expr], point: Mapping[sp.Symbol, sp.Expr]
) -> sp.Matrix:
    """At `point`, with each present state's per-capita growth, which is zero, off the diagonal."""
    stars = tuple(v for v in point.values() if v != 0)
    found = matrix.applyfunc(lambda e: tidy(substituted(e, point), stars))
    for i, (x, rate) in enumerate(equations.items()):
        if point[x] != 0 and found[i, i] != 0:
            shorter = sp.Add(
                *(tidy(x * derivative(term / x, x), (x,)) for term in sp.Add.make_args(rate))
            )
            shorter = tidy(substituted(shorter, point), stars)
            # A sum of losses shows its sign, which is worth a few more symbols.
            is_evident = all(t.could_extract_minus_sign() for t in sp.Add.make_args(shorter))
            found[i, i] = (
                shorter if size(shorter) <= size(found[i, i]) + 3 * is_evident else found[i, i]
            )
    return found


def entry_name(stem: str, i: int, j: int, n: int) -> sp.Symbol:
    return sp.Symbol(f"{stem}_{i + 1}{',' * (n > 9)}{j + 1}")


def characteristic_in_entries(
    names: Sequence[Sequence[sp.Expr]], longest: int = 400
) -> tuple[sp.Expr, ...]:
    """a_1 ... a_n for a matrix of symbols and zeros; () if they have too many terms."""
    s = sp.Dummy()
    ring = Ring([s], [e for row in names for e in row])
    matrix = [
        [int(i == j) * ring.gens[0] - ring.poly(e) for j, e in enumerate(row)]
        for i, row in enumerate(names)
    ]
    with suppress(budget.OverBudget), budget.cap(2500 * longest):
        whole = determinant(matrix, ring.one)
        if len(whole) <= longest:
            return tuple(ring.expanded(c) for c in coefficients(whole, 0)[-2::-1])
    return ()


@cache
def hurwitz_determinants(a: tuple[sp.Symbol, ...]) -> tuple[sp.Expr, ...]:
    """Delta_1 ... Delta_n of s^n + a_1 s^(n-1) + ... + a_n."""
    ring = Ring(a)
    cs = [ring.one, *ring.gens]
    return tuple(
        ring.factored(determinant(hurwitz_matrix(cs, k, ring.zero), ring.one))
        for k in range(1, len(a) + 1)
    )


def coefficient_names(stem: str, n: int) -> tuple[sp.Symbol, ...]:
    return tuple(sp.Symbol(f"{stem}{k}") for k in range(1, n + 1))


def hurwitz_conditions(a: tuple[sp.Symbol, ...]) -> tuple[sp.Expr, ...]:
    """All roots lie in the left half-plane if and only if these are positive."""
    if len(a) > _EXPLICIT_HURWITZ:
        return (*coefficient_names("Delta", len(a) - 1), a[-1])
    return (*hurwitz_determinants(a)[:-1], a[-1])


@dataclass(frozen=True)
class Lineariser:
    """`sign` proves signs on the family, and `resolve` brings in its closed forms where that is
    short.
    """

    entry_stem: str
    coefficient_stem: str
    sign: Callable[[sp.Expr], int]
    resolve: Callable[[sp.Expr], sp.Expr]

    def __call__(
        self, matrix: sp.Matrix, point: Mapping[sp.Symbol, sp.Expr], laws: Sequence[Law]
    ) -> Stability:
        states = [x for i, x in enumerate(point) if all(i != law.dependent for law in laws)]
        rows = [
            [self.resolve(e) for e in row] for row in reduced(matrix.tolist(), laws, to_rational)
        ]
        n = len(rows)
        names = [
            [entry_name(self.entry_stem, i, j, n) if e != 0 else e for j, e in enumerate(row)]
            for i, row in enumerate(rows)
        ]
        entries = {name: e for both in zip(names, rows) for name, e in zip(*both) if e != 0}
        found = (
            self._block(
                tuple(states[i] for i in part),
                all(point[states[i]] == 0 for i in part),
                [[names[i][j] for j in part] for i in part],
                entries,
            )
            for part in blocks([[e != 0 for e in row] for row in rows])
        )
        return Stability(
            sp.Matrix(rows), entries, tuple(sorted(found, key=lambda block: len(block.states)))
        )

    def _block(
        self,
        states: tuple[sp.Symbol, ...],
        is_invasion: bool,
        names: list[list[sp.Expr]],
        entries: Mapping[sp.Symbol, sp.Expr],
    ) -> Block:
        cs = characteristic_in_entries(names)
        a = coefficient_names(self.coefficient_stem, len(states))
        written = [c.xreplace(entries) for c in cs]
        explicit = [self.resolve(e) if size(e) <= 40 and len(states) <= 3 else e for e in written]
        conditions = hurwitz_conditions(a)
        signs = [
            self.sign(c.xreplace(dict(zip(a, written)))) if cs and len(states) <= 4 else 0
            for c in conditions
        ]
        short = tuple(e if size(e) <= 14 or len(states) == 1 else None for e in explicit)
        return Block(states, is_invasion, cs, short, tuple(zip(conditions, signs)))
