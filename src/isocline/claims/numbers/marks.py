"""Printed digits -> whether a point or a comma is their decimal mark."""

import re
from collections.abc import Iterable
from enum import Enum


class Mark(Enum):
    """What parts the whole from the fraction. The other mark then parts the thousands."""

    POINT = "."
    COMMA = ","

    @property
    def other(self) -> "Mark":
        if self is Mark.POINT:
            return Mark.COMMA
        return Mark.POINT

    def fits(self, digits: str) -> bool:
        mark, separator = re.escape(self.value), re.escape(self.other.value)
        whole = rf"(?:[1-9]\d{{0,2}}(?:{separator}\d{{3}})+|\d*)"
        if self is Mark.COMMA:  # with no digit on one side, a comma is punctuation
            return bool(re.fullmatch(rf"(?=\d){whole}(?:{mark}\d+)?", digits))
        return bool(re.fullmatch(rf"{whole}(?:{mark}\d*)?", digits))


def with_plain_commas(text: str) -> str:
    """LaTeX's own {,} is a comma without the space after it."""
    return text.replace("{,}", ",")


def possible_marks(digits: str, has_exponent: bool = False) -> list[Mark]:
    marks = [mark for mark in Mark if mark.fits(digits)]
    if len(marks) < 2 or not has_exponent:
        return marks
    # A mantissa has no thousands.
    if "," in digits:
        return [Mark.COMMA]
    return [Mark.POINT]


def mark_of(texts: Iterable[str]) -> Mark | None:
    """That of a paper's printed numbers, if those that leave no doubt agree."""
    seen = set()
    for text in texts:
        for digits in re.findall(r"\d[\d.,]*\d", with_plain_commas(text)):
            marks = possible_marks(digits)
            if len(marks) == 1:
                seen.add(marks[0])
    if len(seen) != 1:
        return None
    return seen.pop()
