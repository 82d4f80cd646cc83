"""Document -> Markdown with LaTeX, for Jupyter. Pictures are left out."""

import html
import re
from collections.abc import Sequence

import sympy as sp

from isocline.phrases import Phrase, Row
from isocline.writeup.document import (
    Block,
    Cell,
    Command,
    Comparison,
    Document,
    Formulas,
    Heading,
    Items,
    Picture,
    Piece,
    Strong,
    Table,
    as_phrase,
)
from isocline.writeup.formats.latex import display
from isocline.writeup.math.typeset import Typesetter

_DISPLAY = 450.0  # points: a notebook's cell is wider than a page
_OWN_LEVELS = 2  # of headings, which are left to the notebook's author
_MARKUP = re.compile(r"[\\`*_\[\]|$~]")


def to_markdown(document: Document) -> str:
    writer = _Writer(document.variables)
    return "\n\n".join(filter(None, map(writer.block, document.blocks)))


class _Writer:
    def __init__(self, variables: Sequence[sp.Symbol]) -> None:
        self._variables = variables
        self._setter = Typesetter(variables)

    def block(self, block: Block) -> str:
        match block:
            case Heading(level, title):
                return f"{'#' * (_OWN_LEVELS + level)} {self._phrase(title)}"
            case Formulas(rows):
                return self._formulas(rows)
            case Comparison():
                sides = block.sides().items()
                return "\n\n".join(f"{label}:\n\n{self._formulas(rows)}" for label, rows in sides)
            case Table(header, rows):
                rule = "|" + " --- |" * len(header)
                return "\n".join([self._table_row(header), rule, *map(self._table_row, rows)])
            case Items(items):
                return "\n".join(f"- {self._phrase(item)}" for item in items)
            case Command(text):
                return "    " + " ".join(text.split())  # a second line would leave the code block
            case Picture():
                return ""
            case _:
                return self._phrase(block)

    def _phrase(self, phrase: Phrase) -> str:
        return "".join(map(self._piece, phrase))

    def _piece(self, piece: Piece) -> str:
        if isinstance(piece, str):
            return _escaped(piece)
        if isinstance(piece, Strong):
            return f"**{_escaped(piece.text)}**"
        return f"${self._setter.box(piece).tex}$"

    def _formulas(self, rows: Sequence[Row]) -> str:
        body = display(rows, self._variables, _DISPLAY)
        return f"$$\\begin{{aligned}}\n{body}\n\\end{{aligned}}$$"

    def _table_row(self, cells: Sequence[Cell]) -> str:
        texts = [self._phrase(as_phrase(cell)) for cell in cells]
        return f"| {' | '.join(texts)} |"


def _escaped(text: str) -> str:
    """On one line, with an entity for each character that Markdown or HTML would act on."""
    inert = html.escape(text.replace("\n", " "), quote=False)
    return _MARKUP.sub(lambda match: f"&#{ord(match[0])};", inert)
