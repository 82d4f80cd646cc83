"""The layout tree -> text as one would type it: a space for a product, x* for an equilibrium.

A line may break at any ordinary space, since a break there changes nothing but the space.
"""

from collections.abc import Iterable, Sequence
from typing import assert_never

import sympy as sp

from isocline.names import STAR
from isocline.phrases import Phrase, Row
from isocline.writeup.document import Piece, Strong
from isocline.writeup.math import layout
from isocline.writeup.math.arranging import Arranger
from isocline.writeup.math.layout import Binding, Node

GLUE = "\u00a0"
"""The space between factors, at which a line does not break. A format replaces it at the end."""


class Plain:
    """`variables` are written after the parameters in a product."""

    def __init__(self, variables: Sequence[sp.Symbol] = ()) -> None:
        self._arranger = Arranger(variables)

    def row(self, row: Row) -> str:
        if row.left is None:
            return self.phrase((row.right,))
        return self.phrase((row.left, f" {row.sign} ", row.right))

    def phrase(self, phrase: Phrase) -> str:
        """On one line."""
        text = "".join(map(self.formula, phrase))
        return "".join(map(_harmless, text))

    def formula(self, piece: Piece) -> str:
        if isinstance(piece, str):
            return piece
        if isinstance(piece, Strong):
            return piece.text
        return _typed(self._arranger.tree(piece))


def _typed(node: Node) -> str:
    match node:
        case layout.Name(name):
            return name.replace(STAR, "*")
        case layout.Number() | layout.Fixed():
            return node.text
        case layout.Marked(inner):
            return _typed(inner)
        case layout.Sum(terms):
            return _sum(terms)
        case layout.Product(factors):
            return _joined(GLUE, factors)
        case layout.Fraction(above, below):
            return _typed(layout.quotient(above, below))
        case layout.Stack(numerator, denominator):
            return _typed(layout.Brackets(layout.quotient([numerator], [denominator])))
        case layout.Quotient(numerator, denominator):
            return _joined("/", [numerator, denominator])
        case layout.Power(base, exponent):  # nothing is raised here, so nothing else groups it
            return _joined("^", [base, layout.bound(exponent, Binding.ATOM)])
        case layout.Call("log", argument):
            return f"ln({_typed(argument)})"
        case layout.Call(function, argument):
            return f"{function.lower()}({_typed(argument)})"
        case layout.Derivative(of, order):
            return _typed(of) + "'" * order
        case layout.Brackets(layout.Chain("and" | "or") as logic, "()"):
            return _typed(logic)
        case layout.Brackets(inner, pair):
            return pair[0] + _typed(inner) + pair[1]
        case layout.Chain("and" | "or" as word, items):  # or it would run into its sentence
            return f"({_joined(f' {word} ', items)})"
        case layout.Chain(",", items):
            return _joined(", ", items)
        case layout.Chain(link, items):
            return _joined(f" {link} ", items)
        case layout.Matrix(rows):
            return f"[{'; '.join(_joined(', ', row) for row in rows)}]"
        case layout.Cases(cases):
            return f"piecewise({', '.join(map(_case, cases))})"
        case _:
            assert_never(node)


def _joined(separator: str, nodes: Iterable[Node]) -> str:
    return separator.join(map(_typed, nodes))


def _sum(terms: Sequence[layout.Term]) -> str:
    words = []
    for is_negative, magnitude in terms:
        words += ["-" if is_negative else "+", _typed(magnitude)]
    first_sign, *rest = words
    return first_sign.removeprefix("+") + " ".join(rest)


def _case(case: layout.Case) -> str:
    if case.condition is None:
        return f"({_typed(case.value)}, True)"
    return f"({_typed(case.value)}, {_typed(case.condition)})"


def _harmless(character: str) -> str:
    """A control character in a user's text could command the terminal."""
    if character.isprintable() or character == GLUE:
        return character
    return " "
