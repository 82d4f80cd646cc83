"""LaTeX's spacing and line breaks -> text with single spaces, and the width of each gap.

Layout cannot just be thrown away, since things that stand side by side are multiplied. Until the
text is cut into tokens, each kind of gap is held in it as a whitespace character of its own.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from enum import IntEnum

from isocline.errors import InputError
from isocline.read.formula.tex import END, GROUP


class Gap(IntEnum):
    """What stands between two tokens, from the narrowest to the widest."""

    NONE = 0
    SPACE = 1
    LOOSE = 2
    """One medium space, or a new line of the source: seen within products and between formulas."""
    WIDE = 3
    """A quad, or a new column."""
    BREAK = 4
    """A new line on the page."""


@dataclass(frozen=True)
class Spaced:
    """Text with single spaces."""

    text: str
    gaps: Mapping[int, Gap]
    """For each place that follows a space, the gap that stood there."""


LOOSE = "\f"
NEW_LINE = "\r"
WIDE = "\v"
BREAK = "\n"
_GAPS = {LOOSE: Gap.LOOSE, NEW_LINE: Gap.LOOSE, WIDE: Gap.WIDE, BREAK: Gap.BREAK}

RELATION = rf"(?:[<>=]|\\(?:[lg]eq?(?:slant)?|[lg]t|neq?|equiv){END})"
"""A piece of a pattern: the sign of a relation, in LaTeX."""

_TYPED_SPACES = re.compile(r"(?<!\\)[ \t]{2,}|\t")
_LINE_BREAK = re.compile(
    rf"""
      \\\\ (?: \[ [-\d.]+ [a-z]{{2}} \] )?    # perhaps with a height, such as [2mm]
    | \\ (?:newline|cr) {END}
    """,
    re.VERBOSE,
)
_AMPERSAND = re.compile(r"\\&")
_WIDE_SPACE = re.compile(
    rf"""
      \\ (?:q?quad|hfill) {END}
    | \\hspace \*? \s* {GROUP}
    | (?:\{{\}})? &    # a new column
    """,
    re.VERBOSE,
)
_MEDIUM = rf"(?:\\[;:> ]|~|\\(?:enspace|thickspace|medspace){END})"
_MEDIUM_SPACES = re.compile(rf"{_MEDIUM}(?: *{_MEDIUM})+")
_MEDIUM_SPACE = re.compile(_MEDIUM)
_MINUS_AROUND_BREAK = re.compile(rf"-\s*[{BREAK}{NEW_LINE}]\s*-")
_SPACE_AND_WORD = re.compile(r"(\s*)(\S+)")


def with_typed_gaps(text: str) -> str:
    """The source's own new lines, tabs and runs of spaces, as gaps."""
    return _TYPED_SPACES.sub(LOOSE, text.replace("\n", NEW_LINE))


def with_gaps(text: str) -> str:
    """LaTeX's commands for spacing, as gaps."""
    text = _LINE_BREAK.sub(BREAK, text)
    text = _AMPERSAND.sub(" and ", text)
    text = _WIDE_SPACE.sub(WIDE, text)
    text = _MEDIUM_SPACES.sub(WIDE, text)
    return _MEDIUM_SPACE.sub(LOOSE, text)


def refuse_repeated_minus(text: str) -> None:
    """Some journals repeat the sign at which a line is broken, and do not mean a plus by it."""
    if _MINUS_AROUND_BREAK.search(text):
        raise InputError(
            "a minus sign stands on both sides of a line break, which is ambiguous",
            "Keep one of them.",
        )


def spaced(text: str) -> Spaced:
    """Each run of whitespace becomes one space, and counts as the widest gap in it."""
    words = []
    gaps = {}
    at = 0
    for space, word in _SPACE_AND_WORD.findall(text.strip()):
        if space:
            gaps[at] = max(_GAPS.get(character, Gap.SPACE) for character in space)
        words.append(word)
        at += len(word) + 1
    return Spaced(" ".join(words), gaps)
