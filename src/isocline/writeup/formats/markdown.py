"""Document -> Markdown with LaTeX, for Jupyter."""

import html
import re
from typing import Any

from isocline.phrases import Phrase
from isocline.writeup.document import (
    Block,
    Command,
    Comparison,
    Document,
    Formulas,
    Heading,
    Items,
    Strong,
    Table,
    as_phrase,
)
from isocline.writeup.formats.latex import display
from isocline.writeup.math.typeset import Typesetter


def _escaped(text: str) -> str:
    return re.sub(
        r"[\\`*_\[\]|$~]",
        lambda c: f"&#{ord(c[0])};",
        html.escape(" ".join(text.split("\n")), quote=False),
    )


def to_markdown(document: Document) -> str:
    setter = Typesetter(document.variables)

    def part(piece: Any) -> str:
        if isinstance(piece, str | Strong):
            return _escaped(piece) if isinstance(piece, str) else f"**{_escaped(piece.text)}**"
        return f"${setter.box(piece).tex}$"

    def phrase(parts: Phrase) -> str:
        return "".join(map(part, parts))

    def text(block: Block) -> str:
        match block:
            case Heading(level, title):
                return f"{'#' * (level + 2)} {phrase(title)}"
            case Formulas(rows):
                body = display(rows, document.variables, 450)
                return f"$$\\begin{{aligned}}\n{body}\n\\end{{aligned}}$$"
            case Comparison(printed, right):
                return "\n\n".join(
                    f"{label}:\n\n{text(Formulas(rows))}"
                    for label, rows in (("Printed", printed), ("Right", right))
                    if rows
                )
            case Table(header, rows):
                first, *rest = (
                    "| " + " | ".join(phrase(as_phrase(cell)) for cell in row) + " |"
                    for row in (header, *rows)
                )
                return "\n".join([first, "|" + " --- |" * len(header), *rest])
            case Items(items):
                return "\n".join(f"- {phrase(item)}" for item in items)
            case Command(command):
                return "    " + " ".join(command.split())
        return phrase(block) if isinstance(block, tuple) else ""

    return "\n\n".join(filter(None, map(text, document.blocks)))
