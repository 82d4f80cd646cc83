"""What the solvers give: equilibria, continua, and how far the list of them can be trusted."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import overload

import sympy as sp
from flint import arb

from isocline import budget
from isocline.algebra.inertia import Inertia, Stability
from isocline.algebra.points import Point
from isocline.algebra.ring import to_rational
from isocline.algebra.values import Value, coordinates
from isocline.display import Displayed, Fact
from isocline.model import Model
from isocline.steady_states.digits import Number


@dataclass(frozen=True)
class Equilibrium:
    """The public fields are its JSON."""

    point: Mapping[str, Number]
    stability: Stability
    eigenvalues: tuple[complex, ...]
    """By falling real part, within the level set of any totals."""
    _exact: Point | list[arb] = field(default_factory=list, repr=False, compare=False)
    """A Point in the states alone, or an enclosure of each."""
    _solution: Point | None = field(default=None, repr=False, compare=False)
    """From the exact solver: the states, and after them any radicals of the model."""

    @property
    def coordinates(self) -> list[Value]:
        """Each as a rational where that is known, and else as an enclosure."""
        if self._solution is not None:
            return _coordinates(self._solution)[: len(self.point)]
        if isinstance(self._exact, Point):
            return list(_coordinates(self._exact))
        return [_rational_if_exact(x) for x in self._exact]

    @property
    def present(self) -> tuple[str, ...]:
        """The states that are not zero."""
        return tuple(name for name, value in self.point.items() if value != 0)


@budget.cached
def _coordinates(solution: Point) -> list[Value]:
    return coordinates(solution)


def _rational_if_exact(x: arb) -> Value:
    if x.is_exact():
        return to_rational(x.fmpq())
    return x


@dataclass(frozen=True)
class Continuum:
    """The feasible points, infinitely many, at which all of `equations` are zero."""

    equations: tuple[sp.Expr, ...]
    dimension: int
    sample: Mapping[str, float]


@dataclass(frozen=True)
class Equilibria(Displayed, Sequence[Equilibrium]):
    """The isolated feasible equilibria. If `complete`, there are no others beside the continua."""

    model: Model
    equilibria: tuple[Equilibrium, ...]
    continua: tuple[Continuum, ...] = ()
    complete: bool = True
    remarks: tuple[Fact, ...] = ()
    laws: tuple[sp.Eq, ...] = ()
    """The totals that fix the level set."""
    box: Mapping[str, tuple[float, float]] | None = None
    """Where interval methods searched, if they did."""
    digits: int | None = None
    embedded: tuple[Equilibrium, ...] = ()
    """The ends of continua that are isolated among the equilibria with the same states present."""
    spread: frozenset[tuple[str, ...]] = frozenset()
    """The sets of non-negative states that are present on a continuum or on one of its edges."""
    is_exact: bool = True
    """False if `complete` was seen at the neighbours of a constant such as pi."""

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(map(str, self.remarks))

    def having(self, present: Sequence[str] | None) -> list[Equilibrium]:
        """With just these states present; all of them for None."""
        listed = [*self.equilibria, *self.embedded]
        if present is None:
            return listed
        return [e for e in listed if e.present == present]

    def lists_all(self, present: Sequence[str] | None) -> bool:
        """Whether there is no such equilibrium beside those of `having`."""
        if not self.complete:
            return False
        if present is None:
            return not self.continua
        signed = {x.name for x in self.model.positive}
        return tuple(x for x in present if x in signed) not in self.spread

    @overload
    def __getitem__(self, index: int) -> Equilibrium: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Equilibrium]: ...
    def __getitem__(self, index: int | slice) -> Equilibrium | Sequence[Equilibrium]:
        return self.equilibria[index]

    def __len__(self) -> int:
        return len(self.equilibria)

    def __iter__(self) -> Iterator[Equilibrium]:
        return iter(self.equilibria)


def stability(counts: Inertia | None) -> Stability:
    """By Lyapunov's first method. `counts` is None if the eigenvalues could not be placed."""
    if counts is None:
        return Stability.UNDECIDED
    if counts.right:
        return Stability.UNSTABLE
    if counts.axis:
        return Stability.NONHYPERBOLIC
    return Stability.STABLE


def all_decided(points: Sequence[Equilibrium]) -> bool:
    return all(e.stability is not Stability.UNDECIDED for e in points)
