"""A model's right-hand side as FLINT polynomials, and the faces of the orthant that
can hold rest.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import sympy as sp

from isocline.algebra.polynomials import Poly, distinct, evident_sign
from isocline.algebra.ring import Ratio, Ring
from isocline.algebra.system import System
from isocline.budget import spend
from isocline.errors import InputError
from isocline.model import Model


@dataclass(frozen=True)
class Field:
    """The states are the first variables of the ring."""

    ring: Ring
    rates: tuple[Ratio, ...]
    poles: tuple[Poly, ...]
    """The denominators as written: where one is zero the model is undefined, whatever cancels."""
    positive: frozenset[int]

    @staticmethod
    def of(
        equations: Mapping[sp.Symbol, sp.Expr],
        positive: Collection[sp.Symbol],
        values: Mapping[sp.Symbol, Any] | None = None,
        more: Iterable[sp.Symbol] = (),
    ) -> Field:
        """With FLINT numbers for `values`. `more` are the variables that follow the states."""
        symbols = (*equations, *more)
        ring = _ring(symbols, () if values is not None else tuple(equations.values()))
        poles: list[Poly] = []
        try:
            rates = tuple(ring.ratio(e, values, poles) for e in equations.values())
        except ZeroDivisionError:
            raise InputError(
                "at these parameter values the model divides by zero",
                "Change the parameter in that denominator.",
            ) from None
        return Field(
            ring,
            rates,
            tuple(distinct(p for p in poles if not p.is_constant())),
            positive_in(ring, positive),
        )

    @property
    def size(self) -> int:
        return len(self.rates)

    def jacobian(self) -> list[list[Ratio]]:
        return [[rate.derivative(j) for j in range(self.size)] for rate in self.rates]


_ring = lru_cache(maxsize=256)(Ring)


def positive_in(ring: Ring, positive: Collection[sp.Symbol]) -> frozenset[int]:
    """The ring's variables that are positive where the symbols in `positive` are."""
    signed = (
        {
            s: sp.Dummy(positive=True) if s in positive else sp.Dummy(real=True)
            for s in ring.symbols
            if s.is_Symbol
        }
        if ring.inside()
        else {}
    )
    return frozenset(
        v
        for v, s in enumerate(ring.symbols)
        if (s in positive if s.is_Symbol else s.xreplace(signed).is_positive)
    )


def require_autonomous(model: Model) -> None:
    if not model.is_autonomous:
        raise InputError(
            no_equilibria(model), f"If {model.time} is a parameter, give it a value in the model."
        )


def no_equilibria(model: Model) -> str:
    return f"the equations depend on the time {model.time}, so the model has no equilibria to find"


def face(
    field: Field, equations: Sequence[Poly], absent: Collection[int], more: Sequence[int] = ()
) -> System | None:
    """None if the model is undefined all over the face. `more` are unknowns beside the states."""
    zeros = dict.fromkeys(absent, 0)
    system = System(
        tuple(p.subs(zeros) for p in equations),
        (*(v for v in range(field.size) if v not in absent), *more),
        field.positive,
        inside=field.ring.inside(),
    )
    return system.excluding(p.subs(zeros) for p in field.poles)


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
    undecided = field.positive.intersection(split)

    def search(
        k: int, absent: tuple[int, ...], rest: list[Poly], positive: frozenset[int]
    ) -> Iterator[tuple[int, ...]]:
        spend()
        if culprit := next((p for p in rest if evident_sign(p, positive, undecided)), None):
            if ruled_out is not None:
                ruled_out.append(culprit.subs(dict.fromkeys(split[k:], 0)))
        elif k == len(split):
            yield absent
        else:
            v = split[k]
            yield from search(k + 1, (*absent, v), [p.subs({v: 0}) for p in rest], positive)
            yield from search(k + 1, absent, rest, positive | (undecided & {v}))

    return search(0, (), list(equations), field.positive - undecided)
