"""A printed matrix or tuple -> the text of each entry, which is then read as any formula is."""

import re

from isocline.errors import InputError

_OPENING = r"(?:\\(?:left|[bB]igg?l?)\s*)?[(\[]"
_CLOSING = r"(?:\\(?:right|[bB]igg?r?)\s*)?[)\]]"
_NOTHING = r"(?:[\s$.,;]|\\[,;! ])*"  # spacing and punctuation
_MATRIX = re.compile(
    rf"""
    (?: [^&]* = )? {_NOTHING} (?:{_OPENING})? \s*           # a name, and a bracket
    \\begin \s* \{{ (?P<kind> (?:[pbB]|small)?matrix | array ) \}}
    (?P<body> .* )
    \\end \s* \{{ (?P=kind) \}}
    \s* (?:{_CLOSING})? {_NOTHING}
    """,
    re.VERBOSE | re.DOTALL,
)
_COLUMNS = re.compile(r"\s*\{(?:[^{}]|\{[^{}]*\})*\}")  # the {ccc} of an array
_ROW_END = re.compile(r"\\\\(?:\s*\[[-\d.]+\s*[a-z]{2}\])?|\\cr\b")
_TUPLE = re.compile(
    rf"{_NOTHING}{_OPENING}(?P<body>.*?){_CLOSING}(?:\^\{{?(?:T|\\top)\}}?)?{_NOTHING}", re.DOTALL
)


def rows(text: str) -> list[list[str]]:
    """Anything else beside the matrix, such as a factor, is refused, lest it be lost."""
    matrix = _MATRIX.fullmatch(text)
    if matrix is None or "\\begin" in matrix["body"]:
        raise InputError(
            "this is not one matrix alone",
            r"Write \begin{pmatrix} a & b \\ c & d \end{pmatrix}, with any factor multiplied in.",
        )
    body = matrix["body"]
    columns = _COLUMNS.match(body)
    if matrix["kind"] == "array" and columns is not None:
        body = body[columns.end() :]
    lines = _ROW_END.split(body.replace(r"\hline", ""))
    return [line.split("&") for line in lines if line.strip()]


def coordinates(text: str) -> list[str]:
    """Of the last tuple in a chain such as E = (x, y) = (K, 0), whose others only name it."""
    point = _TUPLE.fullmatch(_outside_brackets(text, "=")[-1])
    if point is None:
        raise InputError("this is not a tuple", "Write it like (K, 0), or give `state`.")
    return _outside_brackets(point["body"], ",")


def _outside_brackets(text: str, separator: str) -> list[str]:
    r"""The pieces between the separators that no bracket holds. LaTeX's \, is a space."""
    pieces, depth = [""], 0
    for character in text:
        if character in "([{":
            depth += 1
        elif character in ")]}":
            depth -= 1
        if depth < 0:
            raise InputError("a bracket closes that was not opened", "Give one tuple alone.")
        if character == separator and depth == 0 and not pieces[-1].endswith("\\"):
            pieces.append("")
        else:
            pieces[-1] += character
    return pieces
