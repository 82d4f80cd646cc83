"""The tokens of a formula, and how their brackets pair off."""

from collections.abc import Sequence
from dataclasses import dataclass

import sympy as sp

from isocline.display import Word
from isocline.read.formula.layout import Gap


class Kind(Word):
    """Each value is a terminal of formula.lark. Lark keeps those with an underscore to itself."""

    NUMBER = "NUMBER"
    SYMBOL = "SYMBOL"
    FUNCTION = "FUNCTION"
    SIGN = "SIGN"
    OPERATOR = "OPERATOR"
    RELATION = "RELATION"
    POWER = "_POWER"
    FRACTION = "_FRACTION"
    ROOT = "_ROOT"
    COMMA = "_COMMA"
    LEFT_PAREN = "_LPAREN"
    RIGHT_PAREN = "_RPAREN"
    LEFT_BRACKET = "_LBRACKET"
    RIGHT_BRACKET = "_RBRACKET"
    LEFT_BRACE = "_LBRACE"
    RIGHT_BRACE = "_RBRACE"
    LEFT_BAR = "_LBAR"
    RIGHT_BAR = "_RBAR"
    SEPARATOR = "SEPARATOR"
    """A `;` or an `and`. The text is cut at these, and the grammar never sees one."""


_CLOSED_BY = {
    Kind.LEFT_PAREN: Kind.RIGHT_PAREN,
    Kind.LEFT_BRACKET: Kind.RIGHT_BRACKET,
    Kind.LEFT_BRACE: Kind.RIGHT_BRACE,
    Kind.LEFT_BAR: Kind.RIGHT_BAR,
}
OPENING = frozenset(_CLOSED_BY)
CLOSING = frozenset(_CLOSED_BY.values())
ENDS_OPERAND = CLOSING | {Kind.NUMBER, Kind.SYMBOL}
_BEGINS_OPERAND = OPENING | {Kind.NUMBER, Kind.SYMBOL, Kind.FUNCTION, Kind.FRACTION, Kind.ROOT}


@dataclass(frozen=True)
class Lexeme:
    kind: Kind
    at: int
    """Where it begins in the plain text. The factors of one run of letters share their place."""
    mark: str = ""
    """The sign, or the function's name. A number or a symbol has none."""
    value: sp.Expr | None = None
    """Only a number or a symbol has one."""
    gap: Gap = Gap.NONE
    """What stood before it."""

    @property
    def ends_operand(self) -> bool:
        return self.kind in ENDS_OPERAND

    @property
    def is_spaced(self) -> bool:
        return self.gap != Gap.NONE


def is_juxtaposed(left: Lexeme, right: Lexeme) -> bool:
    """Whether the grammar would multiply two neighbours."""
    return left.ends_operand and right.kind in _BEGINS_OPERAND


def depths(lexemes: Sequence[Lexeme]) -> list[int]:
    """How many brackets are around each token. A bracket is not around itself."""
    levels = []
    depth = 0
    for lexeme in lexemes:
        if lexeme.kind in CLOSING:
            depth -= 1
        levels.append(depth)
        if lexeme.kind in OPENING:
            depth += 1
    return levels


def outermost(lexemes: Sequence[Lexeme]) -> list[Lexeme]:
    """The tokens that no bracket is around."""
    return [lexeme for lexeme, depth in zip(lexemes, depths(lexemes)) if depth == 0]


def partners(lexemes: Sequence[Lexeme]) -> dict[int, int]:
    """For each bracket that has one, the index of the other of its pair."""
    partner = {}
    unclosed = []
    for k, lexeme in enumerate(lexemes):
        if lexeme.kind in OPENING:
            unclosed.append(k)
        elif lexeme.kind in CLOSING and unclosed:
            opening = unclosed.pop()
            if _CLOSED_BY[lexemes[opening].kind] == lexeme.kind:
                partner[opening] = k
                partner[k] = opening
    return partner
