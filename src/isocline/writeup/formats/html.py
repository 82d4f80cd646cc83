"""Document -> one HTML file that needs no network: formulas are MathML, pictures are inside."""

import base64
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from latex2mathml.converter import convert
from markupsafe import Markup, escape

from isocline.phrases import Phrase, Row
from isocline.writeup.document import (
    Block,
    Command,
    Comparison,
    Document,
    Formulas,
    Heading,
    Items,
    Picture,
    Strong,
    Table,
    as_phrase,
)
from isocline.writeup.formats.latex import templates
from isocline.writeup.formats.text import plain
from isocline.writeup.math.typeset import RELATIONS, Typesetter
from isocline.writeup.plots.figures import encoded

_ROOM = 210.0  # points: a piece this wide still fits a phone


@lru_cache(maxsize=4096)
def _mathml(tex: str, is_display: bool) -> Markup:
    """Safe: the typesetter lets only letters and digits of a user's names into `tex`."""
    tex = (
        "{} " if tex[0] in "+=<>" or tex.startswith(("- ", r"\le", r"\ge")) else ""
    ) + tex.replace(r"\\[2ex]", r"\\")
    found = convert(tex.replace(r"\Bigl", r"\Big").replace(r"\Bigr", r"\Big"))
    return Markup(
        found.replace(
            ' xmlns="http://www.w3.org/1998/Math/MathML" display="inline"',
            ' displaystyle="true"' if is_display else "",
        )
    )


class _Writer:
    def __init__(self, document: Document) -> None:
        self.variables, self.setter = document.variables, Typesetter(document.variables)
        self.sections: list[Markup] = []

    def part(self, part: Any) -> Markup:
        if isinstance(part, str):
            return escape(part)
        if isinstance(part, Strong):
            return Markup('<strong class="{}">{}</strong>').format(part.tone, part.text)
        pieces = Markup("<wbr>").join(
            _mathml(piece.tex, False) for piece in self.setter.pieces(part, _ROOM)
        )
        return Markup('<span class="inline" data-tex="{}">{}</span>').format(
            self.setter.box(part).tex, pieces
        )

    def phrase(self, parts: Phrase) -> Markup:
        return Markup().join(map(self.part, parts))

    def row(self, row: Row) -> Markup:
        setter = Typesetter(self.variables, row.marked)
        first, *rest = (piece.tex for piece in setter.pieces(row.right, _ROOM, split=True))
        source, left = self.setter.box(row.right).tex, []
        if row.left is not None:
            left = [piece.tex for piece in setter.pieces(row.left, _ROOM)]
            first, source = (
                f"{RELATIONS[row.sign]} {first}",
                f"{self.setter.box(row.left).tex} {RELATIONS[row.sign]} {source}",
            )
        pieces = Markup("<wbr>").join(
            _mathml(tex.removeprefix(r"\times "), True) for tex in (*left, first, *rest)
        )
        return Markup(
            '<div class="formula" data-tex="{}"><div>{}</div><button title="Copy as '
            'LaTeX">LaTeX</button></div>'
        ).format(source, pieces)

    def rows(self, rows: Sequence[Row]) -> Markup:
        return Markup().join(map(self.row, rows))

    def cells(self, tag: str, cells: Sequence[Any]) -> Markup:
        return Markup("<tr>{}</tr>").format(
            Markup().join(
                Markup("<{0}>{1}</{0}>").format(tag, self.phrase(as_phrase(c))) for c in cells
            )
        )

    def block(self, block: Block) -> Markup:
        match block:
            case Heading(1, title):
                self.sections.append(escape(plain(title)))
                return Markup('<h2 id="s{}">{}</h2>').format(len(self.sections), self.phrase(title))
            case Heading(level, title):
                return Markup("<h{0}>{1}</h{0}>").format(level + 1, self.phrase(title))
            case Formulas(rows):
                return self.rows(rows)
            case Comparison(printed, right):
                sides = (
                    Markup("<div><small>{}</small>{}</div>").format(label, self.rows(rows))
                    for label, rows in (("Printed", printed), ("Right", right))
                    if rows
                )
                return Markup('<div class="pair">{}</div>').format(Markup().join(sides))
            case Table(header, rows):
                lines = [
                    *([self.cells("th", header)] if any(header) else []),
                    *(self.cells("td", row) for row in rows),
                ]
                return Markup('<div class="scroll"><table>{}</table></div>').format(
                    Markup().join(lines)
                )
            case Items(items):
                return Markup("<ul>{}</ul>").format(
                    Markup().join(Markup("<li>{}</li>").format(self.phrase(item)) for item in items)
                )
            case Command(text):
                return Markup("<pre>{}</pre>").format(text)
            case Picture(draw, caption):
                data = base64.b64encode(encoded(draw(), "png")).decode()
                return Markup(
                    '<figure><img alt="{}" '
                    'src="data:image/png;base64,{}"><figcaption>{}</figcaption></figure>'
                ).format(plain(caption), data, self.phrase(caption))
        return Markup("<p>{}</p>").format(self.phrase(block))


def to_html(document: Document) -> str:
    writer = _Writer(document)
    blocks = [writer.block(block) for block in document.blocks]
    return (
        templates()
        .get_template("document.html.j2")
        .render(title=document.title, blocks=blocks, sections=writer.sections)
    )
