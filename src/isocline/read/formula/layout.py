"""What a formula's layout says: gaps, equation numbers, environments and words between formulas.

Layout cannot just be thrown away, since things that stand side by side are multiplied. Until the
text is cut into tokens, each kind of gap is held in it as a whitespace character of its own.
"""

import re
from collections.abc import Mapping
from enum import IntEnum
from typing import NamedTuple

from isocline.errors import InputError


class Gap(IntEnum):
    NONE = 0
    SPACE = 1
    LOOSE = 2
    """One medium space, or a new line of the source: found within products and between formulas."""
    WIDE = 3
    BREAK = 4


LOOSE, NEW_LINE, WIDE, BREAK = "\f", "\r", "\v", "\n"
_GAPS = {LOOSE: Gap.LOOSE, NEW_LINE: Gap.LOOSE, WIDE: Gap.WIDE, BREAK: Gap.BREAK}

_MEDIUM = r"(?:\\[;:> ]|~|\\(?:enspace|thickspace|medspace)(?![a-zA-Z]))"
_SPACING = [
    (re.compile(pattern), gap)
    for pattern, gap in (
        (r"\\\\(?:\[[-\d.]+[a-z]{2}\])?|\\(?:newline|cr)(?![a-zA-Z])", BREAK),
        (r"\\&", " and "),
        (r"\\(?:q?quad|hfill)(?![a-zA-Z])|\\hspace\*?\s*\{[^{}]*\}|(?:\{\})?&", WIDE),
        (rf"{_MEDIUM}(?: *{_MEDIUM})+", WIDE),
        (_MEDIUM, LOOSE),
    )
]

_ENVIRONMENT = re.compile(r"\\begin\s*\{(\w+)\*?\}(.*?)(?:\\end\s*\{\1\*?\}|$)", re.DOTALL)
_RELATION = r"(?:[<>=]|\\(?:[lg]eq?(?:slant)?|[lg]t|neq?|equiv)(?![a-zA-Z]))"
_OPENING = re.compile(r"(?:[(\[|]|\\[lL]?[vV]ert|\\lbrack)\s*$")

_TEXT = re.compile(r"(?<![_^])(?<![_^]\{)\\(?:text(?:rm|it|normal)?|mbox|mathrm)\s*\{([^{}]*)\}")
_PROSE = re.compile(
    r"(?:at|as|in|on|is|so|per|since|(?:day|week|month|year|hour)s?)$|[a-zA-Z]{2,} +[a-z]{2,}"
)

_LABEL = r"\(\s*(?:(?:[A-Z]\.?)?\d{1,3}(?:[.-]\d{1,3})*[a-h]?'*|i{2,3}|iv|\*+|\\ast|\\star)\s*\)"
_LAST_LABEL = re.compile(rf"{_LABEL}(?=[^\S{BREAK}]*(?:[.,;][^\S{BREAK}]*)?(?:{BREAK}|$))")
_FIRST_LABEL = re.compile(rf"(?:^|(?<={BREAK}))[^\S{BREAK}]*{_LABEL}(?=[ {LOOSE}]*[{WIDE}:]):?")
_LEADER = re.compile(r"(?:\s|[,;]|(?<!\d)\.|\.(?!\Z)|\\[lc]?dots)*\Z")
_OPERATOR_LAST = re.compile(rf"(?:[-+/^(]|(?<!\^)\*|\\(?:times|cdot|div)|{_RELATION})\Z")


class Spaced(NamedTuple):
    """Text with single spaces, and the gap that stood before each place that follows one."""

    text: str
    gaps: Mapping[int, Gap]


def spaced(text: str) -> Spaced:
    words, gaps, at = [], {}, 0
    for space, word in re.findall(r"(\s*)(\S+)", text.strip()):
        if space:
            gaps[at] = max(_GAPS.get(character, Gap.SPACE) for character in space)
        words.append(word)
        at += len(word) + 1
    return Spaced(" ".join(words), gaps)


def with_gaps(text: str) -> str:
    """LaTeX's spacing as the characters above."""
    for pattern, gap in _SPACING:
        text = pattern.sub(gap, text)
    return text


def prose_error(words: str) -> InputError:
    return InputError(
        f"the formula holds the text '{words.strip()[:30]}'",
        "Give the formula alone, with any condition on it under `given`.",
    )


def refuse_prose(text: str) -> None:
    """Once its font is gone, a word would be read as a product of its letters."""
    for words in _TEXT.findall(text):
        if _PROSE.match(words.strip()):
            raise prose_error(words)


def _has_columns(row: str) -> bool:
    """Whether an & parts two entries, and does not just align a relation."""
    row = re.sub(rf"[\s&]*({_RELATION})[\s&]*", r"\1", row)
    return sum(bool(re.search(r"\w", re.sub(r"\\q?quad", "", c))) for c in row.split("&")) > 1


def _is_matrix(name: str, body: str, before: str) -> bool:
    if name.endswith("matrix"):
        return True
    if name not in ("array", "tabular"):
        return False
    columns, _, body = body.partition("}")
    rows = [row for row in body.split("\\\\") if row.strip()]
    if all(re.search(_RELATION, row) for row in rows):
        return False
    # An array may also hold one long formula, but then it is neither bracketed nor centred.
    is_vector = len(rows) > 1 and (_OPENING.search(before) or columns.strip("{ ") == "c")
    return bool(is_vector) or any(map(_has_columns, rows))


def without_environments(text: str) -> str:
    """Refuse matrices and formulas by cases. Cases that are conditions alone are a list."""
    for start in re.finditer(r"\\begin(?![a-zA-Z])", text):
        environment = _ENVIRONMENT.match(text, start.start())
        if environment is None:
            continue
        name, body = environment.groups()
        before = text[: environment.start()]
        if _is_matrix(name, body, before):
            raise InputError(
                "a matrix or a table is not one formula",
                "Give each entry as a claim of its own, or write out the determinant.",
            )
        is_braced = name == "array" and re.search(r"\\(?:\{|lbrace)\s*$", before)
        if name.endswith("cases") or is_braced:
            rows = [row for row in body.split("\\\\") if row.strip()]
            is_alone = not re.sub(r"\\left|\\lbrace|\\\W|[\s$]", "", before)
            if not is_alone or not all(re.search(_RELATION, row) for row in rows):
                raise _cases_error()
            if any(map(_has_columns, rows)):
                raise _cases_error()
    text = re.sub(r"\\left\s*\\(?:\{|lbrace)\s*(?=\\begin\s*\{array)", " ", text)
    text = re.sub(r"\\begin\s*\{(?:array|alignat\*?|alignedat)\}\s*\{[^{}]*\}", " ", text)
    return re.sub(r"\\(?:begin|end)\s*\{[^{}]*\}", " ", text)


def _cases_error() -> InputError:
    return InputError(
        "a formula by cases is not read",
        "Write if(x < 1, a, b), or make a claim for each case, with its condition under `given`.",
    )


def without_equation_numbers(text: str) -> str:
    """Drop each (2) or (3.1a) that is set apart at the start or the end of a line."""
    text = re.sub(rf"\\l?eqno(?![a-zA-Z])[^{BREAK}]*", " ", text)
    text = _FIRST_LABEL.sub(" ", text)
    for label in reversed(list(_LAST_LABEL.finditer(text))):
        before = text[: label.start()]
        leader = _LEADER.search(before[-200:])
        assert leader  # it may be empty
        formula = before[: len(before) - len(leader[0])]
        if not formula or _OPERATOR_LAST.search(formula[-20:]):
            continue
        if leader[0].strip(f" {LOOSE}{NEW_LINE}"):
            text = formula + text[label.end() :]
        elif leader[0].strip(" "):
            raise number_or_factor(label[0])
    return text


def number_or_factor(label: str) -> InputError:
    return InputError(
        f"the {label} is ambiguous: it can be an equation's number or a factor",
        "Remove it, or put * before it.",
    )
