r"""Plain text -> its letters, each with the accents, digits and subscripts that belong to it.

A run is a list of such letters with no space between them: `\beta_1S^*I` is a run of three.
"""

import re

from isocline.errors import InputError
from isocline.names import GREEK_NAMES
from isocline.read.formula.tex import END, GROUP

ZERO = "^0"
"""A raised zero, in the one spelling that `typography` leaves."""
ACCENT = "[\u0300-\u036f]"
"""A piece of a pattern: any of Unicode's combining accents."""
DOT = re.compile("[\u0307\u0308]")
"""The accents that mean a derivative in time."""

# Far longer than any product that is printed, and short enough to try every way of cutting it.
_MAX_RUN = 200

_GREEK = rf"\\(?:{'|'.join(sorted(GREEK_NAMES | {'ell'}))}){END}"
LETTER = re.compile(rf"{_GREEK}|[^\W\d_]")
_TRAILER = re.compile(
    rf"""
      [ ]? (?: {ACCENT}
             | \^\*
             | \^0 (?![\d.])                                # x^0.5 is a power
             | _ [ ]? (?: {GROUP} | {_GREEK} | [^\W_] )     # a subscript
           )
    | \d
    | _
    """,
    re.VERBOSE,
)
_TEX = re.compile(r"[\\{}\s]")


def run_at(text: str, at: int) -> tuple[list[str], int]:
    """The run of letters that begins at `at`, and where it ends."""
    run = []
    while letter := LETTER.match(text, at):
        at = letter.end()
        while trailer := _TRAILER.match(text, at):
            at = trailer.end()
        run.append(text[letter.start() : at])
    if len(run) > _MAX_RUN:
        raise InputError(
            f"a word is over the limit of {_MAX_RUN} letters", "Put spaces between names."
        )
    return run, at


def spelling(text: str) -> str:
    r"""A name without its TeX: `\sigma_{1}` is sigma_1."""
    return _TEX.sub("", text)
