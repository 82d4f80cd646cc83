"""What code that is generic over a ring or a field asks of its elements.

Rationals, polynomials, rational functions, algebraic numbers and Arb's balls all fit. With a type
variable from here, a result has the type of the entries. If those are of two types, mypy lets the
call pass, but gives its result no more than the protocol's operations.
"""

from typing import Protocol, Self, TypeVar

from flint import fmpq


class RingElement(Protocol):
    def __neg__(self) -> Self: ...

    def __add__(self, other: Self, /) -> Self: ...

    def __sub__(self, other: Self, /) -> Self: ...

    def __mul__(self, other: Self | int, /) -> Self: ...


class FieldElement(RingElement, Protocol):
    def __truediv__(self, other: Self, /) -> Self: ...


class AlgebraElement(Protocol):
    """Of a ring that contains the rationals, so that a polynomial has a value at it."""

    def __add__(self, other: Self | fmpq, /) -> Self: ...

    def __mul__(self, other: Self | fmpq, /) -> Self: ...


Entry = TypeVar("Entry")
InRing = TypeVar("InRing", bound=RingElement)
InField = TypeVar("InField", bound=FieldElement)
InAlgebra = TypeVar("InAlgebra", bound=AlgebraElement)
