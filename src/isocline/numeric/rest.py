"""An equilibrium at numbers, and how its stability is read from the Jacobian."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import mpmath
import numpy as np
import sympy as sp
from flint import arb, ctx

from isocline.algebra.inertia import Inertia
from isocline.algebra.matrices import Matrix
from isocline.display import Displayed
from isocline.model import Model


@dataclass(frozen=True)
class Equilibrium:
    point: Mapping[str, Any]
    stability: str
    """stable; unstable, if any eigenvalue has a positive real part; nonhyperbolic; or undecided."""
    eigenvalues: tuple[complex, ...]
    _exact: Any = field(default=None, repr=False, compare=False)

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

    def __getitem__(self, index: Any) -> Any:
        return self.equilibria[index]

    def __len__(self) -> int:
        return len(self.equilibria)

    def __iter__(self) -> Iterator[Equilibrium]:
        return iter(self.equilibria)


def stability(counts: Inertia | None) -> str:
    if counts is None:
        return "undecided"
    return "unstable" if counts.right else "nonhyperbolic" if counts.axis else "stable"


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
    found = np.linalg.eigvals(entries).astype(complex).tolist()
    real = sorted(abs(z.real) for z in found)[counts.axis if counts else 0 :]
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
        found = [
            convert(
                z.real, 0 if abs(z.imag) <= abs(z) * fine.mpf(10) ** -(digits or 16) else z.imag
            )
            for z in roots
        ]
    on_axis = sorted(found, key=lambda z: abs(z.real))[: counts.axis if counts else 0]
    return tuple(
        sorted((z - z.real if z in on_axis else z for z in found), key=lambda z: (-z.real, -z.imag))
    )
