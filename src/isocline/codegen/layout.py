"""Pieces of generated Python -> lines that fit the page."""

import re
import textwrap
from collections.abc import Sequence

WIDTH = 100
_INDENT = 4
_BETWEEN_TERMS = re.compile(r"(?= [-+&|] )|(?<=, )|(?= if | else )")
_BETWEEN_FACTORS = re.compile(r"(?<=[^*])(?=[*/][^*])")  # but not within a power's **


def _filled(code: str, room: int) -> list[str]:
    """Broken between terms, and within a term only if that is too long for a line."""
    words = []
    for term in _BETWEEN_TERMS.split(code):
        if len(term) > room:
            words += _BETWEEN_FACTORS.split(term)
        else:
            words.append(term)
    lines = [""]
    for word in words:
        if len(lines[-1] + word) > room:
            lines.append("")
        lines[-1] += word
    return [line.strip() for line in lines if line]


def wrapped(code: str, indent: int, head: str = "", tail: str = "") -> list[str]:
    """head + code + tail, in brackets over several lines if it is too long for one."""
    margin = " " * indent
    line = margin + head + code + tail
    if len(line) <= WIDTH:
        return [line]
    inner = " " * (indent + _INDENT)
    body = [inner + line for line in _filled(code, WIDTH - len(inner))]
    return [f"{margin}{head}(", *body, f"{margin}){tail}"]


def listed(
    items: Sequence[str], indent: int, head: str, tail: str, brackets: str = "[]"
) -> list[str]:
    """A list on one line, or with one item on each."""
    margin = " " * indent
    opening, closing = head + brackets[0], brackets[1] + tail
    line = margin + opening + ", ".join(items) + closing
    if len(line) <= WIDTH:
        return [line]
    lines = [margin + opening]
    for item in items:
        lines += wrapped(item, indent + _INDENT, tail=",")
    return [*lines, margin + closing]


def tupled(items: Sequence[str]) -> str:
    """A tuple without its brackets."""
    if not items:
        return "()"
    if len(items) == 1:
        return f"{items[0]},"
    return ", ".join(items)


def unpacked(pairs: Sequence[tuple[str, str]], indent: int = _INDENT) -> list[str]:
    """a, b = p.a, p.b, over as many lines as that takes."""
    rows: list[list[tuple[str, str]]] = []
    used = WIDTH
    for name, value in pairs:
        length = len(f"{name}, {value}, ")
        if used + length > WIDTH:
            rows.append([])
            used = indent
        rows[-1].append((name, value))
        used += length
    lines = []
    for row in rows:
        names, values = zip(*row)
        lines.append(f"{' ' * indent}{', '.join(names)} = {', '.join(values)}")
    return lines


def comment(text: str) -> list[str]:
    """Any text as comment lines: it cannot end the comment, or declare an encoding."""
    printable = "".join(c if c.isprintable() else " " for c in text)
    return textwrap.wrap(printable, WIDTH, initial_indent="# ", subsequent_indent="# ")
