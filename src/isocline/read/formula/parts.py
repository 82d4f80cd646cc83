"""Tokens -> the formulas or conditions that stand side by side in one text."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from isocline.errors import InputError
from isocline.read.formula.layout import Gap
from isocline.read.formula.tokens import Lexeme, depths, is_juxtaposed

_MEND = "If they are a product, put \\cdot between them. If not, give them as a list."


def _near(text: str, lexeme: Lexeme) -> str:
    return f"'{text[lexeme.at : lexeme.at + 20]}'"


def _relations(lexemes: Sequence[Lexeme]) -> list[str]:
    """Those outside all brackets."""
    return [x.value for x, d in zip(lexemes, depths(lexemes)) if x.kind == "RELATION" and not d]


def _split(lexemes: Sequence[Lexeme], text: str) -> Iterator[list[Lexeme]]:
    part: list[Lexeme] = []
    for lexeme, depth in zip(lexemes, depths(lexemes)):
        if lexeme.kind == "SEPARATOR":
            if depth:
                raise InputError(
                    f"reading stopped at {_near(text, lexeme)}, inside brackets",
                    "Close them first, and part a function's arguments with commas.",
                )
            if part and part[-1].kind == "_COMMA":
                part.pop()
            if lexeme.value == "and" and not _relations(part):  # a and b > 0
                part.append(lexeme._replace(kind="_COMMA"))
            else:
                yield part
                part = []
            continue
        if part and lexeme.gap >= Gap.WIDE and is_juxtaposed(part[-1], lexeme):
            is_broken_product = lexeme.gap == Gap.BREAK and (part[-1].kind, lexeme.kind) in (
                ("_RPAREN", "_LPAREN"),
                ("_RBRACKET", "_LBRACKET"),
            )
            if depth or is_broken_product:
                raise _side_by_side(text, lexeme)
            yield part
            part = []
        part.append(lexeme)
    yield part


def _side_by_side(text: str, second: Lexeme) -> InputError:
    return InputError(
        f"it is ambiguous whether {_near(text, second)} belongs to what stands before it", _MEND
    )


def _may_begin_a_condition(chain: Sequence[Lexeme], k: int, before: int, after: int) -> bool:
    """Whether a > b c > d is likely to be two conditions, parted before chain[k]. The relations
    around it are at `before` and `after`.
    """
    left, right = chain[k - 1], chain[k]
    if right.value == "-" and right.gap >= Gap.WIDE and left.ends_operand:
        # If the next relation is on a later line, this one only continues a sum.
        return all(x.gap != Gap.BREAK for x in chain[k + 1 : after + 1])
    if not right.gap or not is_juxtaposed(left, right):
        return False
    turns = {chain[before].value[0], chain[after].value[0]} == {"<", ">"}
    is_no_factor = left.value in (0, 1) and before == k - 2
    return right.gap == Gap.LOOSE or turns or is_no_factor or right.kind == "NUMBER"


def _refuse_run_together(part: Sequence[Lexeme], text: str) -> None:
    levels = depths(part)
    stops = [k for k, x in enumerate(part) if x.kind in ("RELATION", "_COMMA") and not levels[k]]
    for before, after in pairwise(stops):
        if "_COMMA" in (part[before].kind, part[after].kind):
            continue
        for k in range(before + 2, after):
            if not levels[k] and _may_begin_a_condition(part, k, before, after):
                raise InputError(
                    f"it is ambiguous whether a new condition begins at {_near(text, part[k])}",
                    "If so, put a comma before it. If not, put that side in brackets.",
                )


def parts(lexemes: Sequence[Lexeme], text: str) -> list[list[Lexeme]]:
    """Cut at each `;`, `and` and wide gap. If there are several, each holds a relation."""
    pieces = list(_split(lexemes, text))
    for first, second in pairwise(pieces):
        if not first or not second:
            raise InputError("a ';' or an 'and' has nothing on one side", "Remove it.")
        if not _relations(first) or not _relations(second):
            raise _side_by_side(text, second[0])
    for part in pieces:
        _refuse_run_together(part, text)
    return pieces
