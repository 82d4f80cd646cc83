"""Sentences with formulas in them, and displayed formulas, before `writeup` gives them a medium."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import sympy as sp

Phrase = tuple[object, ...]
"""Pieces of a sentence: plain text, SymPy expressions and numbers."""


def say(template: str, *values: object) -> Phrase:
    """The template with each {} filled. A list is set off by commas, and a Phrase is spliced in."""
    first, *texts = template.split("{}")
    pieces: list[object] = [first]
    for value, text in zip(values, texts, strict=True):
        if isinstance(value, list):
            pieces += _with_commas(value)
        else:
            pieces += _spliced(value)
        pieces.append(text)
    return tuple(piece for piece in pieces if not _is_empty_text(piece))


def _with_commas(items: Iterable[object]) -> list[object]:
    pieces: list[object] = []
    for item in items:
        pieces += [", ", *_spliced(item)]
    return pieces[1:]


def _spliced(value: object) -> Phrase:
    if type(value) is tuple:  # a named tuple is one piece, not a Phrase
        return value
    return (value,)


def _is_empty_text(piece: object) -> bool:
    return isinstance(piece, str) and not piece


def assignments(values: Mapping[sp.Symbol, object]) -> list[sp.Eq]:
    """name = value for each, unevaluated. A name may be given as text."""
    equations = []
    for name, value in values.items():
        if isinstance(name, str):
            name = sp.Symbol(name)
        equations.append(sp.Eq(name, value, evaluate=False))
    return equations


class Row(NamedTuple):
    """A displayed formula. The subexpressions in `marked` are highlighted."""

    left: sp.Basic
    right: sp.Basic
    sign: str = "="
    marked: frozenset[sp.Expr] = frozenset()


Step = Phrase | Row
"""One line of an argument."""


class Ordered(sp.Expr):
    """A sum that is printed in the order of its arguments."""

    is_commutative = True


def weighted_sum(pairs: Iterable[tuple[sp.Expr, sp.Expr]]) -> Ordered:
    """With no weight multiplied into its summand."""
    terms = []
    for weight, summand in pairs:
        if weight.is_Number and weight != 1 and summand.is_Add:  # SymPy would multiply it out
            terms.append(sp.Mul(weight, summand, evaluate=False))
        else:
            terms.append(weight * summand)
    return Ordered(*terms)


class Rate(sp.Expr):
    """d(argument)/dt, or its derivative of the order given second."""

    is_commutative = True


class Coefficient(sp.Expr):
    """The coefficient of the power given, written [x^2]."""

    is_commutative = True
