"""Document -> one HTML file that needs no network: formulas are MathML, pictures are inside.

`Markup.format` escapes every argument that is not Markup itself, so a user's text stays text.
"""

import base64
from collections.abc import Iterable, Sequence
from functools import lru_cache

import sympy as sp
from latex2mathml.converter import convert
from markupsafe import Markup, escape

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
from isocline.writeup.formats.templating import template
from isocline.writeup.formats.text import plain
from isocline.writeup.math.boxes import RELATIONS
from isocline.writeup.math.typeset import Typesetter
from isocline.writeup.plots.figures import encoded

_ROOM = 210.0  # points: a piece this wide still fits a phone
_CACHE_SIZE = 4096  # pieces, most of which recur within one report
_OPERATORS = ("+", "- ", "=", "<", ">", r"\le", r"\ge")
_FOR_THE_CONVERTER = {
    r"\\[2ex]": r"\\",
    r"\Bigl\{": r"\{",
    r"\Bigr\}": r"\}",
    r"\Bigl": r"\Big",
    r"\Bigr": r"\Big",
    # It would set these in italics, like parameters of the same names.
    r"\mathrm{e}": r"\text{e}",
    r"\mathrm{i}": r"\text{i}",
}
_CONVERTERS_ATTRIBUTES = ' xmlns="http://www.w3.org/1998/Math/MathML" display="inline"'

_BREAK = Markup("<wbr>")
_INLINE = Markup('<span class="inline" data-tex="{tex}">{mathml}</span>')
_FORMULA = Markup(
    '<div class="formula" data-tex="{tex}"><div>{mathml}</div>'
    '<button title="Copy as LaTeX">LaTeX</button></div>'
)
_FIGURE = Markup(
    '<figure><img alt="{alt}" src="data:image/png;base64,{png}">'
    "<figcaption>{caption}</figcaption></figure>"
)


def to_html(document: Document) -> str:
    writer = _Writer(document.variables)
    blocks = [writer.block(block) for block in document.blocks]
    return template("document.html.j2").render(
        title=document.title, blocks=blocks, sections=writer.sections
    )


class _Writer:
    """Writes the blocks of one document in their order, and lists the titles of its sections."""

    def __init__(self, variables: Sequence[sp.Symbol]) -> None:
        self.sections: list[str] = []
        self._variables = variables
        self._setter = Typesetter(variables)

    def block(self, block: Block) -> Markup:
        match block:
            case Heading():
                return self._heading(block)
            case Formulas(rows):
                return _joined(map(self._formula, rows))
            case Comparison():
                return self._comparison(block)
            case Table():
                return self._table(block)
            case Items(items):
                return _element("ul", _joined(_element("li", self._phrase(item)) for item in items))
            case Command(text):
                return _element("pre", text)
            case Picture(draw, caption):
                png = base64.b64encode(encoded(draw(), "png")).decode()
                return _FIGURE.format(alt=plain(caption), png=png, caption=self._phrase(caption))
            case _:
                return _element("p", self._phrase(block))

    def _heading(self, heading: Heading) -> Markup:
        """The page's own title is the h1."""
        title = self._phrase(heading.title)
        if heading.level > 1:
            return _element(f"h{heading.level + 1}", title)
        self.sections.append(plain(heading.title))
        return Markup('<h2 id="s{}">{}</h2>').format(len(self.sections), title)

    def _phrase(self, phrase: Phrase) -> Markup:
        return _joined(map(self._piece, phrase))

    def _piece(self, piece: Piece) -> Markup:
        if isinstance(piece, str):
            return escape(piece)
        if isinstance(piece, Strong):
            return Markup('<strong class="{}">{}</strong>').format(piece.tone, piece.text)
        mathml = _BREAK.join(_mathml(part.opening) for part in self._setter.parts(piece, _ROOM))
        return _INLINE.format(tex=self._setter.box(piece).tex, mathml=mathml)

    def _formula(self, row: Row) -> Markup:
        """Browsers do not break MathML, so each term is an element of its own."""
        marking = Typesetter(self._variables, row.marked)
        # A product's sign is for the start of a line, and only the browser knows where that is.
        pieces = [part.box.tex for part in marking.parts(row.right, _ROOM, split=True)]
        to_copy = self._setter.box(row.right).tex
        if row.left is not None:
            sign = RELATIONS[row.sign]
            pieces[0] = f"{sign} {pieces[0]}"
            pieces = [part.box.tex for part in marking.parts(row.left, _ROOM)] + pieces
            to_copy = f"{self._setter.box(row.left).tex} {sign} {to_copy}"
        mathml = _BREAK.join(_mathml(tex, ' displaystyle="true"') for tex in pieces)
        return _FORMULA.format(tex=to_copy, mathml=mathml)

    def _comparison(self, comparison: Comparison) -> Markup:
        sides = [
            _element("div", _element("small", label) + _joined(map(self._formula, rows)))
            for label, rows in comparison.sides().items()
        ]
        return Markup('<div class="pair">{}</div>').format(_joined(sides))

    def _table(self, table: Table) -> Markup:
        rows = [self._table_row("td", row) for row in table.rows]
        if table.has_header:
            rows.insert(0, self._table_row("th", table.header))
        return Markup('<div class="scroll"><table>{}</table></div>').format(_joined(rows))

    def _table_row(self, tag: str, cells: Sequence[Cell]) -> Markup:
        elements = [_element(tag, self._phrase(as_phrase(cell))) for cell in cells]
        return _element("tr", _joined(elements))


def _element(tag: str, content: str) -> Markup:
    return Markup("<{0}>{1}</{0}>").format(tag, content)


def _joined(parts: Iterable[Markup]) -> Markup:
    return Markup().join(parts)


@lru_cache(maxsize=_CACHE_SIZE)
def _mathml(tex: str, attributes: str = "") -> Markup:
    """Safe: the typesetter lets only letters and digits of a user's names into `tex`."""
    if tex.startswith(_OPERATORS):
        tex = "{} " + tex  # with something to its left, it is spaced as a binary operator
    for command, plainer in _FOR_THE_CONVERTER.items():
        tex = tex.replace(command, plainer)
    return Markup(convert(tex).replace(_CONVERTERS_ATTRIBUTES, attributes))
