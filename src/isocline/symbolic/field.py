"""Equations -> a vector field in FLINT, and the faces of the orthant that can hold an equilibrium.

A face is where some states, the absent ones, are zero, and the others are not.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

import sympy as sp
from flint import fmpq

from isocline.algebra.polynomials import Poly, distinct, evident_sign
from isocline.algebra.ring import Ratio, Ring
from isocline.algebra.signs import is_positive_generator
from isocline.algebra.system import System
from isocline.budget import spend
from isocline.errors import InputError
from isocline.model import Model

Equations = Mapping[sp.Symbol, sp.Expr]
"""The rate of each state."""
Point = Mapping[sp.Symbol, sp.Expr]
"""The value of each state."""


@dataclass(frozen=True)
class Field:
    """The rates as rational functions. The states are the first variables of the ring."""

    ring: Ring
    rates: tuple[Ratio, ...]
    poles: tuple[Poly, ...]
    """The denominators as written: where one is zero the model is undefined, whatever cancels."""
    positive: frozenset[int]

    @staticmethod
    def of(
        equations: Equations,
        positive: Collection[sp.Symbol],
        values: Mapping[sp.Symbol, fmpq] | None = None,
        more: Iterable[sp.Symbol] = (),
    ) -> Field:
        """`values` are for all the parameters. `more` are the variables that follow the states."""
        symbols = (*equations, *more)
        if values is None:
            ring = _shared_ring(symbols, tuple(equations.values()))
        else:
            ring = _shared_ring(symbols, ())
        denominators: list[Poly] = []
        try:
            rates = tuple(ring.ratio(e, values, denominators) for e in equations.values())
        except ZeroDivisionError:
            raise InputError(
                "at these parameter values the model divides by zero",
                "Change the parameter in that denominator.",
            ) from None
        poles = distinct(p for p in denominators if not p.is_constant())
        return Field(ring, rates, tuple(poles), positive_in(ring, positive))

    @property
    def size(self) -> int:
        """The number of states."""
        return len(self.rates)

    def jacobian(self) -> list[list[Ratio]]:
        return [[rate.derivative(j) for j in range(self.size)] for rate in self.rates]


@lru_cache(maxsize=256)  # a sweep asks for the same ring at every point, and a model for a few
def _shared_ring(symbols: tuple[sp.Symbol, ...], expressions: tuple[sp.Expr, ...]) -> Ring:
    return Ring(symbols, expressions)


def positive_in(ring: Ring, positive: Collection[sp.Symbol]) -> frozenset[int]:
    """The ring's variables that are positive where the symbols in `positive` are."""
    return frozenset(v for v, s in enumerate(ring.symbols) if is_positive_generator(s, positive))


def require_autonomous(model: Model) -> None:
    if not model.is_autonomous:
        raise InputError(
            no_equilibria(model), f"If {model.time} is a parameter, give it a value in the model."
        )


def no_equilibria(model: Model) -> str:
    """The cause with which a model that depends on time is refused."""
    return f"the equations depend on the time {model.time}, so the model has no equilibria to find"


def at_zero(p: Poly, absent: Iterable[int]) -> Poly:
    """p with these variables zero."""
    return p.subs(dict.fromkeys(absent, 0))


def face(
    field: Field, equations: Sequence[Poly], absent: Collection[int], more: Sequence[int] = ()
) -> System | None:
    """The equations on one face; None if the model is undefined all over it.

    `more` are unknowns beside the states.
    """
    present = [v for v in range(field.size) if v not in absent]
    system = System(
        tuple(at_zero(p, absent) for p in equations),
        (*present, *more),
        field.positive,
        inside=field.ring.inside(),
    )
    return system.excluding(at_zero(p, absent) for p in field.poles)


def faces(
    field: Field,
    equations: Sequence[Poly],
    split: Sequence[int],
    ruled_out: list[Poly] | None = None,
) -> Iterator[tuple[int, ...]]:
    """The sets of absent states, among `split`, that the signs of the terms do not rule out.

    A chain of n species has 2^n faces, but this search visits only a few times n of them.
    `ruled_out` collects the sums of like-signed terms that closed a part of the search.
    """
    nonnegative = field.positive.intersection(split)

    def search(
        k: int, absent: tuple[int, ...], remaining: Sequence[Poly], positive: frozenset[int]
    ) -> Iterator[tuple[int, ...]]:
        """The first k states of `split` are decided."""
        spend()
        for p in remaining:
            if evident_sign(p, positive, nonnegative):
                if ruled_out is not None:
                    ruled_out.append(at_zero(p, split[k:]))
                return
        if k == len(split):
            yield absent
            return
        v = split[k]
        yield from search(k + 1, (*absent, v), [at_zero(p, [v]) for p in remaining], positive)
        yield from search(k + 1, absent, remaining, positive | (nonnegative & {v}))

    return search(0, (), equations, field.positive - nonnegative)
