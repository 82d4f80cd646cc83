"""An .ode file -> its statements: without comments, with lines joined and arrays written out."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import sympy as sp

from isocline.errors import InputError, located
from isocline.files import read_text
from isocline.read.xpp.formula import read_expression

# Each entry is a formula of its own to SymPy, so a mistyped range must not run to millions.
_MAX_ARRAY = 1000

_COMMENT = re.compile(
    r"""
      (?<!\{) \# (?! [^{]* \} ) .*    # within braces, as in int{k#x}, the sign is a convolution
    | ^ \# .*
    """,
    re.VERBOSE,
)
_RANGE = re.compile(r"\[\s*(?P<first>\d{1,9})\s*\.\.\s*(?P<last>\d{1,9})\s*\]")
_INDEX = re.compile(r"\[([^\]]+)\]")
_DONE = re.compile(r"d(one?|o)?(\s+[^=]*)?", re.IGNORECASE)


@dataclass(frozen=True)
class Statement:
    text: str
    line: int
    """The last of its lines."""


def statements(path: Path) -> Iterator[Statement]:
    """Those before `done`."""
    block = None  # the indices of the lines between %[1..n] and %
    for statement in _joined_lines(path):
        indices = _range_in(statement.text)
        if statement.text.startswith("%"):
            block = indices
            continue
        if _DONE.fullmatch(statement.text):
            return
        if indices is None:
            indices = block
        if indices:
            with located(path, statement.line):
                yield from _unrolled(statement, indices)
        else:
            yield statement


def _joined_lines(path: Path) -> Iterator[Statement]:
    """Without comments and empty lines. A line that ends in a backslash goes on in the next."""
    pending = ""
    # Old files come from Windows, with accents in their comments.
    for number, line in enumerate(read_text(path, fallback="cp1252").split("\n"), start=1):
        line = line.strip()
        if line.lower().startswith("#include"):
            raise InputError(
                "#include is not supported", "Paste the included file in.", path, number
            )
        if line.startswith('"'):  # a comment that XPPAUT shows in a window
            continue
        line = _COMMENT.sub("", line).strip()
        if line.endswith("\\"):
            pending += line.removesuffix("\\")
        elif line:
            yield Statement(pending + line, number)
            pending = ""


def _range_in(text: str) -> range | None:
    """The indices of [1..n], if the text has such a range."""
    span = _RANGE.search(text)
    if span is None:
        return None
    return range(int(span["first"]), int(span["last"]) + 1)


def _unrolled(statement: Statement, indices: range) -> Iterator[Statement]:
    """The statement once for each index."""
    if len(indices) > _MAX_ARRAY:
        raise InputError(f"an array is over the limit of {_MAX_ARRAY} entries")
    for j in indices:
        yield Statement(_at_index(statement.text, j), statement.line)


def _at_index(text: str, j: int) -> str:
    """With a number in place of each [1..n], [j], [j-1] and the like."""

    def as_number(index: re.Match[str]) -> str:
        if ".." in index[1]:
            return str(j)
        value = read_expression(index[1], _NoNames(), local={"j": sp.Integer(j)})
        if not value.is_real:
            raise InputError(f"the index {index[0]} has no real value at j = {j}")
        if value >= 0:
            return str(value)
        return f"({value})"

    return _INDEX.sub(as_number, text)


class _NoNames:
    """The `Names` of an index."""

    def value(self, name: str) -> sp.Expr:
        raise InputError(f"{name} cannot stand in an array index", "Use j and numbers.")

    def call(self, name: str, arguments: Sequence[sp.Expr]) -> sp.Expr:
        return self.value(name)
