"""Document -> LaTeX for pdflatex. The formulas need amsmath alone, and fit a plain article."""

import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

import jinja2
import sympy as sp

from isocline.names import GREEK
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
from isocline.writeup.math.typeset import RELATIONS, Typesetter, lines

_FORMULA, _PAGE = 340.0, 425.0  # points
_ESCAPES = (
    {c: f"\\{c}" for c in "&%$#_{}"}
    | {
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "<": "$<$",
        ">": "$>$",
        "|": "$|$",
        "[": "{[}",
        "]": "{]}",
        '"': "''",
        "`": "'",
        "–": "--",
        "—": "---",
        "−": "$-$",
        "’": "'",
        "‘": "`",
        "“": "``",
        "”": "''",
        "§": r"\S{}",
        "≤": r"$\le$",
        "≥": r"$\ge$",
        "×": r"$\times$",
        "ß": r"\ss{}",
        "ø": r"\o{}",
        "±": r"$\pm$",
    }
    | {letter: f"$\\{name}$" for letter, name in GREEK.items() if name != "omicron"}
)
_MARKS = {
    "\u0300": "`",
    "\u0301": "'",
    "\u0302": "^",
    "\u0303": "~",
    "\u0304": "=",
    "\u0308": '"',
    "\u030c": "v",
    "\u0327": "c",
}
_COLOURS = {"good": "0,0.42,0.2", "bad": "0.75,0,0", "open": "0.6,0.36,0"}


@cache
def templates() -> jinja2.Environment:
    loader = jinja2.PackageLoader("isocline.writeup.formats")
    return jinja2.Environment(
        loader=loader,
        undefined=jinja2.StrictUndefined,
        keep_trailing_newline=True,
        autoescape=jinja2.select_autoescape(["html.j2"]),
        comment_start_string="{##",
    )


def escaped(text: str) -> str:
    """Any text as ASCII that TeX prints and does not run."""
    found: list[str] = []
    for c in unicodedata.normalize("NFKD", text):
        if c in _MARKS and found and found[-1].isalpha():
            found[-1] = f"\\{_MARKS[c]}{{{found[-1]}}}"
        elif not unicodedata.combining(c):
            found.append(
                _ESCAPES.get(
                    c, " " if c.isspace() else c if c.isascii() and c.isprintable() else "?"
                )
            )
    return "".join(found)


def display(rows: Sequence[Row], variables: Sequence[sp.Symbol], room: float = _FORMULA) -> str:
    """The body of an align environment. Rows whose left side is long are set flush left."""
    setters = [Typesetter(variables, row.marked) for row in rows]
    lefts = [
        None if row.left is None else setter.box(row.left) for row, setter in zip(rows, setters)
    ]
    widest = max((left.width for left in lefts if left), default=0)
    is_aligned = all(lefts) and widest < room / 3
    found = []
    for row, setter, left in zip(rows, setters, lefts):
        sign, space = RELATIONS[row.sign], room - widest - 16 if is_aligned else room
        pieces = (
            setter.pieces(row.right, space - 26, split=True)
            if setter.box(row.right).width > space
            else [setter.box(row.right)]
        )
        if left and not is_aligned:
            pieces = [
                *setter.pieces(row.left, space - 12),
                pieces[0]._replace(tex=f"{sign} {pieces[0].tex}", width=pieces[0].width + 14),
                *pieces[1:],
            ]
        first, *rest = lines(pieces, space)
        found += [
            f"{left.tex} &{sign} {first}" if left and is_aligned else f"&{first}",
            *(rf"&\quad {line}" for line in rest),
        ]
    narrowest = all(
        setter.box(row.right).width + widest < room / 2 - 30 for row, setter in zip(rows, setters)
    )
    if is_aligned and narrowest and len(rows) > 3:  # short entries stand two to a line
        found = [" & ".join(found[k : k + 2]) for k in range(0, len(found), 2)]
    return " \\\\\n".join(f"  {line}" for line in found)


class _Writer:
    def __init__(self, document: Document, figure_stem: str) -> None:
        self.variables, self.setter = document.variables, Typesetter(document.variables)
        self.figure_stem, self.figures = figure_stem, 0

    def part(self, part: Any, room: float) -> str:
        if isinstance(part, str):
            return escaped(part)
        if isinstance(part, Strong):
            text = rf"\textbf{{{escaped(part.text)}}}"
            return rf"\textcolor[rgb]{{{_COLOURS[part.tone]}}}{{{text}}}" if part.tone else text
        return (
            "$" + r" \allowbreak ".join(piece.tex for piece in self.setter.pieces(part, room)) + "$"
        )

    def phrase(self, parts: Phrase, room: float = 200) -> str:
        return "".join(self.part(part, room) for part in parts)

    def formulas(self, rows: Sequence[Row]) -> str:
        return (
            f"\\begin{{align*}}\n{display(rows, self.variables)}\n\\end{{align*}}" if rows else ""
        )

    def _width(self, cell: Any) -> float:
        texts = (part.text if isinstance(part, Strong) else part for part in as_phrase(cell))
        return sum(
            5.1 * len(part) if isinstance(part, str) else self.setter.box(part).width
            for part in texts
        )

    def table(self, table: Table) -> Iterator[str]:
        natural = [max(map(self._width, column)) + 1 for column in zip(table.header, *table.rows)]
        most = _PAGE
        while (
            sum(min(w, most) + 12 for w in natural) > _PAGE and most > 70
        ):  # wrap the widest columns
            most *= 0.97
        if sum(min(w, most) + 12 for w in natural) > _PAGE + 1 and len(natural) > 2:
            half = len(natural) // 2 + 1
            for columns in (range(half), [0, *range(half, len(natural))]):
                yield from self.table(
                    Table(
                        [table.header[k] for k in columns],
                        [[row[k] for k in columns] for row in table.rows],
                    )
                )
            return
        columns_spec = "".join(
            "l" if w <= most else rf">{{\raggedright\arraybackslash}}p{{{most:.0f}pt}}"
            for w in natural
        )
        header, *rows = (
            " & ".join(self.phrase(as_phrase(cell), most - 14) for cell in row) + r" \\"
            for row in (table.header, *table.rows)
        )
        yield from (
            rf"\begin{{longtable}}{{{columns_spec}}}",
            r"\hline",
            *([header, r"\hline \endhead"] if any(table.header) else []),
            *rows,
            r"\hline",
            r"\end{longtable}",
        )

    def block(self, block: Block) -> str:
        match block:
            case Heading(level, title):
                command = ("section", "subsection", "subsubsection*")[level - 1]
                return f"\n\\{command}{{\\boldmath {self.phrase(title)}}}"
            case Formulas(rows):
                return self.formulas(rows)
            case Comparison(printed, right):
                return "\n".join(
                    f"\n{label}:\n{self.formulas(rows)}"
                    for label, rows in (("Printed", printed), ("Right", right))
                    if rows
                )
            case Table():
                return "\n".join(self.table(block))
            case Items(items):
                return (
                    "\n".join(
                        [
                            r"\begin{itemize}\setlength\itemsep{0pt}",
                            *(rf"\item {self.phrase(item)}" for item in items),
                            r"\end{itemize}",
                        ]
                    )
                    if items
                    else ""
                )
            case Command(text):
                return (
                    rf"\begin{{quote}}\raggedright\ttfamily\small "
                    rf"{escaped(text).replace('-', '-{}')}\end{{quote}}"
                )
            case Picture(_, caption):
                self.figures += 1
                size = r"width=0.9\linewidth,height=0.4\textheight,keepaspectratio"
                picture = rf"\includegraphics[{size}]{{{self.figure_stem}-{self.figures}.pdf}}"
                return "\n".join(
                    [
                        r"\begin{figure}[H]\centering",
                        picture,
                        rf"\caption{{{self.phrase(caption)}}}",
                        r"\end{figure}",
                    ]
                )
        return "\n" + self.phrase(block)


def to_latex(document: Document, figure_stem: str = "figure") -> str:
    """Picture number k is read from <figure_stem>-k.pdf."""
    writer = _Writer(document, figure_stem)
    body = "\n".join(filter(None, map(writer.block, document.blocks)))
    return (
        templates()
        .get_template("document.tex.j2")
        .render(title=escaped(document.title.replace("_", " ")), body=body)
    )
