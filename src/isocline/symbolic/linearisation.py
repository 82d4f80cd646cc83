"""The Jacobian at a family -> its diagonal blocks, each with its conditions of stability."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import sympy as sp

from isocline.algebra.inertia import Stability
from isocline.algebra.matrices import blocks
from isocline.algebra.ring import to_rational
from isocline.symbolic.conservation import Law, independent_states, reduced
from isocline.symbolic.field import Point
from isocline.symbolic.stability import (
    characteristic_in_entries,
    coefficient_names,
    entry_names,
    hurwitz_conditions,
)
from isocline.symbolic.tidy import shortest, size

# The determinants of larger blocks are too long for their signs to show, or for anything to cancel.
_LARGEST_SIGNED_BLOCK = 4
_LARGEST_SHORTENED_BLOCK = 3
_LONGEST_TO_SHORTEN = 40  # symbols; a longer coefficient will not come down to the size below
_LONGEST_EXPLICIT = 14  # symbols; a longer coefficient reads better in the named entries


class Condition(NamedTuple):
    """That `quantity`, a formula in a_1 ... a_n, is positive."""

    quantity: sp.Expr
    sign: int
    """+1 or -1 if it has that sign all over the family, and 0 if that is not known."""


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
    conditions: tuple[Condition, ...]
    """Hurwitz's: Delta_1 ... Delta_(n-1), and a_n."""


@dataclass(frozen=True)
class Linearisation:
    jacobian: sp.Matrix
    """In the independent states."""
    entries: Mapping[sp.Symbol, sp.Expr]
    """The Jacobian's entries that are not zero, by name."""
    blocks: tuple[Block, ...]
    """The smallest first."""

    @property
    def verdict(self) -> Stability | None:
        """What holds wherever the family exists; None if that may depend on the parameters."""
        signs = {condition.sign for block in self.blocks for condition in block.conditions}
        if -1 in signs:
            return Stability.UNSTABLE
        if 0 in signs:
            return None
        return Stability.STABLE


@dataclass(frozen=True)
class Lineariser:
    """Linearises at the equilibria of one family."""

    entry_stem: str
    coefficient_stem: str
    sign: Callable[[sp.Expr], int]
    """Of a formula on the family, or 0."""
    resolve: Callable[[sp.Expr], sp.Expr]
    """Brings in the family's closed forms, where that is short."""

    def linearisation(self, matrix: sp.Matrix, point: Point, laws: Sequence[Law]) -> Linearisation:
        """From the whole Jacobian at `point`. The totals of the laws are held fixed."""
        every_state = list(point)
        states = [every_state[i] for i in independent_states(len(point), laws)]
        unnamed = reduced(matrix.tolist(), laws, to_rational)
        rows = [list(map(self.resolve, row)) for row in unnamed]
        jacobian = sp.Matrix(rows)
        names = entry_names(jacobian, self.entry_stem)
        entries = {name: e for name, e in zip(names, jacobian) if e != 0}
        plain = dict(zip(names, sp.Matrix(unnamed)))
        diagonal = []
        for part in blocks([[e != 0 for e in row] for row in rows]):
            own = tuple(states[i] for i in part)
            diagonal.append(self._block(own, point, names.extract(part, part), entries, plain))
        diagonal.sort(key=lambda block: len(block.states))
        return Linearisation(jacobian, entries, tuple(diagonal))

    def _block(
        self,
        states: tuple[sp.Symbol, ...],
        point: Point,
        names: sp.Matrix,
        entries: Mapping[sp.Symbol, sp.Expr],
        plain: Mapping[sp.Symbol, sp.Expr],
    ) -> Block:
        """`plain` has the entries before they were resolved."""
        in_entries = characteristic_in_entries(names.tolist())
        written_out = [c.xreplace(entries) for c in in_entries]
        return Block(
            states,
            is_invasion=all(point[x] == 0 for x in states),
            coefficients=in_entries,
            explicit=tuple(
                self._explicit(c.xreplace(entries), c.xreplace(plain), len(states))
                for c in in_entries
            ),
            conditions=self._conditions(written_out, len(states)),
        )

    def _explicit(self, coefficient: sp.Expr, plain: sp.Expr, order: int) -> sp.Expr | None:
        if order <= _LARGEST_SHORTENED_BLOCK and size(coefficient) <= _LONGEST_TO_SHORTEN:
            # A name can hide a term that would cancel, so the plain form is tried too.
            coefficient = shortest(*map(self.resolve, dict.fromkeys([coefficient, plain])))
        if order == 1 or size(coefficient) <= _LONGEST_EXPLICIT:
            return coefficient
        return None

    def _conditions(self, coefficients: Sequence[sp.Expr], order: int) -> tuple[Condition, ...]:
        a = coefficient_names(self.coefficient_stem, order)
        quantities = hurwitz_conditions(a)
        if not coefficients or order > _LARGEST_SIGNED_BLOCK:
            return tuple(Condition(quantity, 0) for quantity in quantities)
        values = dict(zip(a, coefficients))
        return tuple(Condition(q, self.sign(q.xreplace(values))) for q in quantities)
