"""A name or a number -> its LaTeX, with its width.

Widths are in points of 10 pt Computer Modern, and on the wide side.
"""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from isocline.names import GREEK, GREEK_NAMES, STAR

SCRIPT = 0.78
"""The width of a subscript or an exponent, over that of the same on the line."""

_RAISED_DIGIT = 4.1
_FEED = "^0"  # of a chemostat
_NUMBERED = re.compile(r"([A-Za-z]+)_?(\d+(?:[_,]\w+)*)")
_SUBSCRIPTED = re.compile(r"([A-Za-z]+)_([\w,]+)")
_POWER_OF_TEN = re.compile(r"e\+?(-?)0*(\d+)")
_ACCENTS = {
    "\N{COMBINING MACRON}": "bar",
    "\N{COMBINING CIRCUMFLEX ACCENT}": "hat",
    "\N{COMBINING TILDE}": "tilde",
    "\N{COMBINING CARON}": "check",
    "\N{COMBINING BREVE}": "breve",
    "\N{COMBINING DOT ABOVE}": "dot",
}


class Box(NamedTuple):
    tex: str
    width: float
    is_tall: bool = False


def joined(boxes: Sequence[Box], glue: str = " ", gap: float = 0) -> Box:
    """`gap` is the width of the glue."""
    return Box(
        glue.join(box.tex for box in boxes),
        sum(box.width + gap for box in boxes) - gap,
        any(box.is_tall for box in boxes),
    )


def name_box(name: str, power: str = "") -> Box:
    """sigma1 as a sigma with a subscript. The digits of `power` stand above that."""
    raised = power
    if name.endswith(STAR):
        name, raised = name.removesuffix(STAR), "*" + power
    if name.endswith(_FEED):
        name, raised = name.removesuffix(_FEED), "0" + raised
    letters = unicodedata.normalize("NFKD", name)
    stem, subscript = _parts(letters)
    tex, width, _ = word_box(stem.replace("lamda", "lambda"))
    for character in letters:
        if character in _ACCENTS:
            tex = f"\\{_ACCENTS[character]}{{{tex}}}"
    scripts_width = _RAISED_DIGIT * len(raised)
    if subscript:
        lowered = joined([word_box(part, "mathrm") for part in subscript.split("_")], ",", 3)
        tex += f"_{{{lowered.tex}}}"
        scripts_width = max(scripts_width, SCRIPT * lowered.width)
    if raised:
        tex += f"^{{{raised}}}"
    return Box(tex, width + 0.5 + scripts_width)


def _parts(letters: str) -> tuple[str, str]:
    """The stem and the subscript, without accents and with Greek spelled out."""
    bare = [c for c in letters if not unicodedata.combining(c) and c not in "\\{}"]
    text = "".join(GREEK.get(c, c) for c in bare)
    match = _NUMBERED.fullmatch(text) or _SUBSCRIPTED.fullmatch(text)
    if match is None:
        return text, ""
    return match[1], match[2]


def word_box(text: str, font: str = "mathit") -> Box:
    """Letters and digits, or else their escapes: a name cannot run as TeX."""
    if text in GREEK_NAMES and text != "omicron":  # TeX has no \omicron
        return Box(f"\\{text}", 7.8 if text[0].isupper() else 6)
    safe = "".join(map(_safe, text))
    width = sum(map(_width, text))
    if sum(map(str.isalpha, text)) > 1 or safe != text:
        return Box(f"\\{font}{{{safe}}}", width)
    return Box(safe, width)


def _safe(character: str) -> str:
    if character == "_":
        return r"\_"
    if character.isascii() and (character.isalnum() or character == ","):
        return character
    return "?"


def _width(character: str) -> float:
    if character.isdigit():
        return 5
    if character in "MWm":
        return 10
    if character.isupper():
        return 8
    return 5.4


def number_box(text: str) -> Box:
    tex = _POWER_OF_TEN.sub(r" \\times 10^{\1\2}", text).replace("inf", r"\infty")
    return Box(tex, 5 * len(text) + 18 * text.count("e") + 6 * text.count(" "))
