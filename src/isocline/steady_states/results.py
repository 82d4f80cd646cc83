"""An equilibrium at numbers, and how its stability is read from the Jacobian."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import mpmath
import numpy as np
import sympy as sp
from flint import arb, ctx

from isocline.algebra.inertia import Inertia
from isocline.algebra.matrices import Matrix
from isocline.algebra.points import Point
from isocline.algebra.ring import to_rational
from isocline.algebra.values import Value, coordinates
from isocline.display import Displayed
from isocline.model import Model


@dataclass(frozen=True)
class Equilibrium:
    point: Mapping[str, Any]
    stability: str
    """stable; unstable, if any eigenvalue has a positive real part; nonhyperbolic; or undecided."""
    eigenvalues: tuple[complex, ...]
    _exact: Any = field(default=None, repr=False, compare=False)
    """A Point in the states alone, or a list of enclosures."""
    _solution: Point | None = field(default=None, repr=False, compare=False)
    """The states, and after them any radicals of the model."""

    @cached_property
    def coordinates(self) -> list[Value]:
        if self._solution is not None:
            return coordinates(self._solution)[: len(self.point)]
        return [to_rational(x.fmpq()) if x.is_exact() else x for x in self._exact]

    @property
    def present(self) -> tuple[str, ...]:
        return tuple(name for name, value in self.point.items() if value != 0)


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
    notes: tuple[str, ...] = ()
    laws: tuple[sp.Eq, ...] = ()
    box: Mapping[str, tuple[float, float]] | None = None
    digits: int | None = None
    embedded: tuple[Equilibrium, ...] = ()
    """Equilibria that are isolated among those with the same states present, but end a
    continuum.
    """
    spread: frozenset[tuple[str, ...]] = frozenset()
    """The sets of non-negative states that are present on a continuum or on one of its edges."""
    is_exact: bool = True
    """False if `complete` was seen at the neighbours of a constant such as pi."""

    def having(self, present: Sequence[str] | None) -> list[Equilibrium]:
        """With just these states present; all of them for None."""
        return [e for e in (*self, *self.embedded) if present in (None, e.present)]

    def lists_all(self, present: Sequence[str] | None) -> bool:
        """Whether there is no such equilibrium beside those of `having`."""
        if present is None:
            return self.complete and not self.continua
        signed = {x.name for x in self.model.positive}
        return self.complete and tuple(x for x in present if x in signed) not in self.spread

    def __getitem__(self, index: Any) -> Any:
        return self.equilibria[index]

    def __len__(self) -> int:
        return len(self.equilibria)

    def __iter__(self) -> Iterator[Equilibrium]:
        return iter(self.equilibria)


def stability(counts: Inertia | None) -> str:
    if counts is None:
        return "undecided"
    if counts.right:
        return "unstable"
    return "nonhyperbolic" if counts.axis else "stable"


def bits_for(digits: int | None) -> int:
    return 60 if digits is None else int(digits * 3.33) + 16


def number(x: arb, digits: int | None) -> Any:
    """A float, or with `digits` an mpmath number that prints that many."""
    return float(x) if digits is None else _context(digits).mpf(tuple(map(int, x.mid().man_exp())))


def _context(digits: int) -> Any:
    context = mpmath.mp.clone()
    context.dps = digits
    return context


def eigenvalues(
    matrix_at: Callable[[], Matrix], counts: Inertia | None, digits: int | None
) -> tuple[Any, ...]:
    """By falling real part. `matrix_at` encloses the Jacobian at Arb's working precision."""
    entries = np.array([[float(x) for x in row] for row in matrix_at()])
    if not entries.size or not np.isfinite(entries).all():
        return ()
    spectrum = np.linalg.eigvals(entries).astype(complex).tolist()
    real = sorted(abs(z.real) for z in spectrum)[counts.axis if counts else 0 :]
    if digits is not None or (
        real and real[0] < 1e-7 * np.abs(entries).max()
    ):  # floats would lose it
        fine = _context(
            len(entries) * (digits or 16) + 60
        )  # a multiple eigenvalue keeps 1/n of the digits
        with ctx.workprec(fine.prec + 64):
            matrix = fine.matrix([[number(x, fine.dps) for x in row] for row in matrix_at()])
        convert = complex if digits is None else _context(digits).mpc
        roots = [matrix[0, 0]] if len(entries) == 1 else fine.eig(matrix, right=False)
        spectrum = [
            convert(
                z.real, 0 if abs(z.imag) <= abs(z) * fine.mpf(10) ** -(digits or 16) else z.imag
            )
            for z in roots
        ]
    on_axis = sorted(spectrum, key=lambda z: abs(z.real))[: counts.axis if counts else 0]
    return tuple(
        sorted(
            (z - z.real if z in on_axis else z for z in spectrum), key=lambda z: (-z.real, -z.imag)
        )
    )
