"""Lines of generated Python that fit the page."""

import re
import textwrap
from collections.abc import Sequence

WIDTH = 100


def wrapped(code: str, indent: int, head: str = "", tail: str = "") -> list[str]:
    """head + code + tail, in brackets over several lines if it is too long for one."""
    margin = " " * indent
    if len(margin + head + code + tail) <= WIDTH:
        return [margin + head + code + tail]
    room, lines = WIDTH - indent - 4, [""]
    for piece in re.split(r"(?= [-+&|] )|(?<=, )|(?= if | else )", code):
        for word in re.split(r"(?<=[^*])(?=[*/][^*])", piece) if len(piece) > room else [piece]:
            if len(lines[-1] + word) > room:
                lines.append("")
            lines[-1] += word
    return [
        f"{margin}{head}(",
        *(f"{margin}    {line.strip()}" for line in lines if line),
        f"{margin}){tail}",
    ]


def listed(
    items: Sequence[str], indent: int, head: str, tail: str, brackets: str = "[]"
) -> list[str]:
    """A list on one line, or with one item on each."""
    margin = " " * indent
    line = f"{margin}{head}{brackets[0]}{', '.join(items)}{brackets[1]}{tail}"
    if len(line) <= WIDTH:
        return [line]
    return [
        f"{margin}{head}{brackets[0]}",
        *(line for item in items for line in wrapped(item, indent + 4, tail=",")),
        f"{margin}{brackets[1]}{tail}",
    ]


def unpacked(pairs: Sequence[tuple[str, str]], indent: int = 4) -> list[str]:
    """a, b = p.a, p.b, over as many lines as that takes."""
    rows: list[list[tuple[str, str]]] = []
    for pair in pairs:
        if not rows or indent + sum(len(a) + len(b) + 4 for a, b in [*rows[-1], pair]) > WIDTH:
            rows.append([])
        rows[-1].append(pair)
    return [" " * indent + " = ".join(", ".join(side) for side in zip(*row)) for row in rows]


def comment(text: str) -> list[str]:
    """Any text as comment lines: it cannot end the comment, or declare an encoding."""
    printable = "".join(c if c.isprintable() else " " for c in text)
    return textwrap.wrap(printable, WIDTH, initial_indent="# ", subsequent_indent="# ")
