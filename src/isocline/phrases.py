"""Sentences with formulas in them, for any medium."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import sympy as sp

Phrase = tuple[Any, ...]
"""Pieces of a sentence: plain text, SymPy expressions and numbers."""


def say(template: str, *values: Any) -> Phrase:
    """The template with each {} filled. A list is set off by commas, and a Phrase is spliced in."""
    first, *texts = template.split("{}")
    parts: list[Any] = [first]
    for value, text in zip(values, texts, strict=True):
        for k, item in enumerate(value if isinstance(value, list) else [value]):
            parts += [", "] * bool(k) + [*(item if type(item) is tuple else [item])]
        parts.append(text)
    return tuple(part for part in parts if not (isinstance(part, str) and not part))


def assignments(values: Any) -> list[sp.Eq]:
    return [
        sp.Eq(sp.Symbol(name) if isinstance(name, str) else name, value, evaluate=False)
        for name, value in values.items()
    ]


class Row(NamedTuple):
    """A displayed formula. The subexpressions in `marked` are highlighted."""

    left: Any
    right: Any
    sign: str = "="
    marked: frozenset[sp.Expr] = frozenset()


Step = Phrase | Row
"""One line of an argument."""


class Ordered(sp.Expr):
    """A sum that is printed in the order of its arguments."""

    is_commutative = True


def weighted_sum(pairs: Iterable[tuple[sp.Expr, sp.Expr]]) -> Ordered:
    """With no weight multiplied into its summand."""
    return Ordered(
        *(
            sp.Mul(a, b, evaluate=False) if a.is_Number and a != 1 and b.is_Add else a * b
            for a, b in pairs
        )
    )


class Rate(sp.Expr):
    """d(argument)/dt, or its derivative of the order given second."""

    is_commutative = True


class Coefficient(sp.Expr):
    """The coefficient of the power given, written [x^2]."""

    is_commutative = True
