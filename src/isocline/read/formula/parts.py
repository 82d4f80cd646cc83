"""Lexemes -> the formulas or conditions that stand side by side in one text."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from isocline.errors import InputError
from isocline.read.formula.layout import Gap
from isocline.read.formula.lexemes import Kind, Lexeme, depths, is_juxtaposed, outermost

_BACK_TO_BACK = (
    (Kind.RIGHT_PAREN, Kind.LEFT_PAREN),
    (Kind.RIGHT_BRACKET, Kind.LEFT_BRACKET),
)


def parts(lexemes: Sequence[Lexeme], text: str) -> list[list[Lexeme]]:
    """Cut at each `;`, `and` and wide gap. If there are several parts, each holds a relation."""
    pieces = _cut(lexemes, text)
    for first, second in pairwise(pieces):
        if not first or not second:
            raise InputError("a ';' or an 'and' has nothing on one side", "Remove it.")
        if not _has_relation(first) or not _has_relation(second):
            raise _side_by_side(text, second[0])
    for part in pieces:
        _refuse_run_together(part, text)
    return pieces


def _has_relation(lexemes: Sequence[Lexeme]) -> bool:
    return any(lexeme.kind == Kind.RELATION for lexeme in outermost(lexemes))


def _cut(lexemes: Sequence[Lexeme], text: str) -> list[list[Lexeme]]:
    pieces: list[list[Lexeme]] = [[]]
    for lexeme, depth in zip(lexemes, depths(lexemes)):
        part = pieces[-1]
        if lexeme.kind == Kind.SEPARATOR:
            if depth != 0:
                raise InputError(
                    f"reading stopped at {_near(text, lexeme)}, inside brackets",
                    "Close them first, and part a function's arguments with commas.",
                )
            _separate(pieces, lexeme)
        elif part and _stand_apart(part[-1], lexeme):
            if depth != 0 or _may_be_broken_product(part[-1], lexeme):
                raise _side_by_side(text, lexeme)
            pieces.append([lexeme])
        else:
            part.append(lexeme)
    return pieces


def _separate(pieces: list[list[Lexeme]], separator: Lexeme) -> None:
    """End the last piece, unless it waits for its relation, as in `a and b > 0`."""
    part = pieces[-1]
    if part and part[-1].kind == Kind.COMMA:  # a, b, and c
        part.pop()
    if separator.mark == "and" and not _has_relation(part):
        part.append(replace(separator, kind=Kind.COMMA))
    else:
        pieces.append([])


def _stand_apart(left: Lexeme, right: Lexeme) -> bool:
    return right.gap >= Gap.WIDE and is_juxtaposed(left, right)


def _may_be_broken_product(left: Lexeme, right: Lexeme) -> bool:
    """A long product is broken between its brackets, often with no sign."""
    return right.gap == Gap.BREAK and (left.kind, right.kind) in _BACK_TO_BACK


def _refuse_run_together(part: Sequence[Lexeme], text: str) -> None:
    """Refuse a > b c > d, where it may be two conditions as well as one chain."""
    levels = depths(part)
    outside = [k for k, level in enumerate(levels) if level == 0]
    stops = [k for k in outside if part[k].kind in (Kind.RELATION, Kind.COMMA)]
    for before, after in pairwise(stops):
        if Kind.COMMA in (part[before].kind, part[after].kind):
            continue
        for k in range(before + 2, after):
            if levels[k] == 0 and _may_begin_condition(part, k, before, after):
                raise InputError(
                    f"it is ambiguous whether a new condition begins at {_near(text, part[k])}",
                    "If so, put a comma before it. If not, put that side in brackets.",
                )


def _may_begin_condition(chain: Sequence[Lexeme], k: int, before: int, after: int) -> bool:
    """Whether a condition may well begin at k, between the relations at `before` and `after`."""
    left, right = chain[k - 1], chain[k]
    if right.mark == "-" and right.gap >= Gap.WIDE and left.ends_operand:
        # If the next relation is on a later line, this one only continues a sum.
        return all(lexeme.gap != Gap.BREAK for lexeme in chain[k + 1 : after + 1])
    if not right.is_spaced or not is_juxtaposed(left, right):
        return False
    if right.gap == Gap.LOOSE or right.kind == Kind.NUMBER:
        return True
    if k == before + 2 and left.value in (0, 1):  # nobody writes these as factors
        return True
    # A chain runs one way.
    return {chain[before].mark[0], chain[after].mark[0]} == {"<", ">"}


def _near(text: str, lexeme: Lexeme) -> str:
    return f"'{text[lexeme.at : lexeme.at + 20]}'"


def _side_by_side(text: str, second: Lexeme) -> InputError:
    return InputError(
        f"it is ambiguous whether {_near(text, second)} belongs to what stands before it",
        "If they are a product, put \\cdot between them. If not, give them as a list.",
    )
