"""Document -> LaTeX for pdflatex. The formulas need amsmath alone, and fit a plain article.

All widths are in points, as the typesetter estimates them.
"""

from collections.abc import Iterator, Sequence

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
from isocline.writeup.formats.escaping import tex_escaped
from isocline.writeup.formats.templating import template
from isocline.writeup.math.boxes import RELATIONS
from isocline.writeup.math.breaking import Part, lines, prefixed
from isocline.writeup.math.glyphs import Box
from isocline.writeup.math.typeset import Typesetter

_DISPLAY = 340.0  # a plain article's line is 345, and authors paste these formulas into their own
_INLINE = 200.0  # about half a line, so that TeX can still fill the paragraph around a piece
_RELATION = 14  # an equals sign with its spaces
_ALIGNED_RELATION = 16  # the same at a tab of align, with a little to spare
_INDENT = 12  # the \quad that opens a continued line
_GUTTER = 30  # on either side of the middle, where two formulas share a line
_FEWEST_PAIRED = 4  # fewer rows save too little by sharing lines

_PAGE = 425.0  # the template's line is 430
_LETTER = 5.1  # the mean in 10 pt text, on the wide side
_PADDING = 12  # of a column: \tabcolsep on either side
_CELL_MARGIN = 14  # kept free beside a piece of a formula, for its sign or its punctuation
_NARROWEST = 70  # a column is not wrapped much below this, which holds one long word
_SQUEEZE = 0.97  # a step in narrowing the columns, which wastes at most 3 % of one

_SECTIONS = {1: "section", 2: "subsection", 3: "subsubsection*"}
_COLOURS = {"good": "0,0.42,0.2", "bad": "0.75,0,0", "open": "0.6,0.36,0"}  # as in the HTML
_PICTURE_SIZE = r"width=0.9\linewidth,height=0.4\textheight,keepaspectratio"  # two to a page


def to_latex(document: Document, figure_stem: str = "figure") -> str:
    """The pictures are read from the files that `figure_file` names."""
    writer = _Writer(document.variables, figure_stem)
    body = "\n".join(filter(None, map(writer.block, document.blocks)))
    title = tex_escaped(document.title.replace("_", " "))
    return template("document.tex.j2").render(title=title, body=body)


def figure_file(stem: str, number: int) -> str:
    """Pictures are numbered from 1, as they come."""
    return f"{stem}-{number}.pdf"


def display(rows: Sequence[Row], variables: Sequence[sp.Symbol], room: float = _DISPLAY) -> str:
    """The body of an align environment.

    The rows are aligned at their signs, unless a left side is long or missing: then all are set
    flush left.
    """
    setters = {row.marked: Typesetter(variables, row.marked) for row in rows}
    lefts = [setters[row.marked].box(row.left) for row in rows if row.left is not None]
    widest_left = max((left.width for left in lefts), default=0)
    written: list[str] = []
    if len(lefts) < len(rows) or widest_left >= room / 3:
        for row in rows:
            written += _flush_left(row, setters[row.marked], room)
    else:
        for row in rows:
            written += _aligned(row, setters[row.marked], room - widest_left - _ALIGNED_RELATION)
        widest_right = max((setters[row.marked].box(row.right).width for row in rows), default=0)
        if len(rows) >= _FEWEST_PAIRED and widest_left + widest_right < room / 2 - _GUTTER:
            written = [" & ".join(written[k : k + 2]) for k in range(0, len(written), 2)]
    return " \\\\\n".join(f"  {line}" for line in written)


def _aligned(row: Row, setter: Typesetter, room: float) -> list[str]:
    """`room` is that to the right of the sign."""
    first, *rest = lines(_right_side(row, setter, room), room)
    return [f"{setter.box(row.left).tex} &{RELATIONS[row.sign]} {first}", *_continued(rest)]


def _flush_left(row: Row, setter: Typesetter, room: float) -> list[str]:
    parts = _right_side(row, setter, room)
    if row.left is not None:
        sign = Box(RELATIONS[row.sign], _RELATION)
        parts = setter.parts(row.left, room - _INDENT) + prefixed(sign, parts)
    first, *rest = lines(parts, room)
    return [f"&{first}", *_continued(rest)]


def _right_side(row: Row, setter: Typesetter, room: float) -> list[Part]:
    whole = setter.box(row.right)
    if whole.width <= room:
        return [Part(whole)]
    return setter.parts(row.right, room - _INDENT - _RELATION, split=True)


def _continued(rest: Sequence[str]) -> list[str]:
    return [rf"&\quad {line}" for line in rest]


class _Writer:
    """Writes the blocks of one document, in their order."""

    def __init__(self, variables: Sequence[sp.Symbol], figure_stem: str) -> None:
        self._variables = variables
        self._setter = Typesetter(variables)
        self._figure_stem = figure_stem
        self._figures = 0

    def block(self, block: Block) -> str:
        match block:
            case Heading(level, title):
                return f"\n\\{_SECTIONS[level]}{{\\boldmath {self._phrase(title)}}}"
            case Formulas(rows):
                return self._formulas(rows)
            case Comparison():
                sides = block.sides().items()
                return "\n".join(f"\n{label}:\n{self._formulas(rows)}" for label, rows in sides)
            case Table():
                return "\n".join(self._table(block))
            case Items(items):
                return "\n".join(self._items(items))
            case Command(text):
                return _command(text)
            case Picture(_, caption):
                return "\n".join(self._figure(caption))
            case _:
                return "\n" + self._phrase(block)

    def _phrase(self, phrase: Phrase, room: float = _INLINE) -> str:
        return "".join(self._piece(piece, room) for piece in phrase)

    def _piece(self, piece: Piece, room: float) -> str:
        if isinstance(piece, str):
            return tex_escaped(piece)
        if isinstance(piece, Strong):
            return _strong(piece)
        formula = r" \allowbreak ".join(part.opening for part in self._setter.parts(piece, room))
        return f"${formula}$"

    def _formulas(self, rows: Sequence[Row]) -> str:
        if not rows:
            return ""
        return f"\\begin{{align*}}\n{display(rows, self._variables)}\n\\end{{align*}}"

    def _items(self, items: Sequence[Phrase]) -> Iterator[str]:
        if not items:  # an empty list is an error in LaTeX
            return
        yield r"\begin{itemize}\setlength\itemsep{0pt}"
        for item in items:
            yield rf"\item {self._phrase(item)}"
        yield r"\end{itemize}"

    def _figure(self, caption: Phrase) -> Iterator[str]:
        self._figures += 1
        file = figure_file(self._figure_stem, self._figures)
        yield r"\begin{figure}[H]\centering"
        yield rf"\includegraphics[{_PICTURE_SIZE}]{{{file}}}"
        yield rf"\caption{{{self._phrase(caption)}}}"
        yield r"\end{figure}"

    def _table(self, table: Table) -> Iterator[str]:
        """The widest columns are wrapped. If that is not enough, the table is cut in two."""
        widths = [max(map(self._width, column)) + 1 for column in zip(table.header, *table.rows)]
        cap = _PAGE
        while _table_width(widths, cap) > _PAGE and cap > _NARROWEST:
            cap *= _SQUEEZE
        if _table_width(widths, cap) > _PAGE + 1 and len(widths) > 2:
            for half in _halves(table):
                yield from self._table(half)
            return
        columns = "".join(_column_type(width, cap) for width in widths)
        yield rf"\begin{{longtable}}{{{columns}}}"
        yield r"\hline"
        if table.has_header:
            yield self._table_row(table.header, cap)
            yield r"\hline \endhead"
        for row in table.rows:
            yield self._table_row(row, cap)
        yield r"\hline"
        yield r"\end{longtable}"

    def _table_row(self, cells: Sequence[Cell], cap: float) -> str:
        texts = [self._phrase(as_phrase(cell), cap - _CELL_MARGIN) for cell in cells]
        return " & ".join(texts) + r" \\"

    def _width(self, cell: Cell) -> float:
        width = 0.0
        for piece in as_phrase(cell):
            if isinstance(piece, str):
                width += _LETTER * len(piece)
            elif isinstance(piece, Strong):
                width += _LETTER * len(piece.text)
            else:
                width += self._setter.box(piece).width
        return width


def _strong(word: Strong) -> str:
    bold = rf"\textbf{{{tex_escaped(word.text)}}}"
    if not word.tone:
        return bold
    return rf"\textcolor[rgb]{{{_COLOURS[word.tone]}}}{{{bold}}}"


def _command(text: str) -> str:
    command = tex_escaped(text).replace("-", "-{}")  # or the -- of an option becomes a dash
    return rf"\begin{{quote}}\raggedright\ttfamily\small {command}\end{{quote}}"


def _table_width(widths: Sequence[float], cap: float) -> float:
    return sum(min(width, cap) + _PADDING for width in widths)


def _column_type(width: float, cap: float) -> str:
    if width <= cap:
        return "l"
    return rf">{{\raggedright\arraybackslash}}p{{{cap:.0f}pt}}"


def _halves(table: Table) -> tuple[Table, Table]:
    """Each with the first column, which names the rows."""
    cut = len(table.header) // 2 + 1
    lefts = [row[:cut] for row in (table.header, *table.rows)]
    rights = [[row[0], *row[cut:]] for row in (table.header, *table.rows)]
    return Table(lefts[0], lefts[1:]), Table(rights[0], rights[1:])
