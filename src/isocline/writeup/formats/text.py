"""Document -> text for a terminal. Pictures are left out."""

import textwrap
from collections.abc import Iterator

from isocline.phrases import Phrase
from isocline.writeup.document import (
    Block,
    Command,
    Comparison,
    Document,
    Formulas,
    Heading,
    Items,
    Picture,
    Table,
    as_phrase,
)
from isocline.writeup.math.plain import GLUE, Plain

_WIDTH = 100  # characters; fixed, so that the output is the same in every terminal and in a file
_UNDERLINES = {1: "=", 2: "-"}


def to_text(document: Document) -> str:
    printer = Plain(document.variables)
    texts = ["\n".join(_lines(block, printer)) for block in document.blocks]
    return "\n".join(filter(None, texts)).replace(GLUE, " ").strip("\n")


def plain(phrase: Phrase) -> str:
    """One phrase on one line, as for JSON or a caption."""
    return Plain().phrase(phrase).replace(GLUE, " ")


def _lines(block: Block, printer: Plain) -> Iterator[str]:
    match block:
        case Heading():
            yield from _heading(block, printer)
        case Formulas(rows):
            for row in rows:
                yield _filled(printer.row(row), "    ", "        ")
        case Comparison():
            yield from _comparison(block, printer)
        case Table():
            yield from _table(block, printer)
        case Items(items):
            for item in items:
                yield _filled(printer.phrase(item), "  - ", "    ")
        case Command(text):
            yield f"    {printer.phrase((text,))}"  # unbroken, so that it can be pasted
        case Picture():
            return
        case _:
            yield _filled(printer.phrase(block))


def _heading(heading: Heading, printer: Plain) -> Iterator[str]:
    title = printer.phrase(heading.title)
    yield ""
    yield title
    if heading.level in _UNDERLINES:
        yield _UNDERLINES[heading.level] * min(len(title), _WIDTH)


def _comparison(comparison: Comparison, printer: Plain) -> Iterator[str]:
    for label, rows in comparison.sides().items():
        margin = f"    {label.lower():<9}"
        for row in rows:
            yield _filled(printer.row(row), margin, " " * len(margin) + "  ")


def _table(table: Table, printer: Plain) -> Iterator[str]:
    rows = list(table.rows)
    if table.has_header:
        rows.insert(0, table.header)
    texts = [[printer.phrase(as_phrase(cell)) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*texts)]
    for row in texts:
        padded = [text.ljust(width) for text, width in zip(row, widths)]
        yield f"  {'  '.join(padded)}".rstrip()


def _filled(text: str, first_indent: str = "", later_indent: str = "") -> str:
    # A hyphen may be a minus, and a long word a product.
    return textwrap.fill(
        text,
        _WIDTH,
        initial_indent=first_indent,
        subsequent_indent=later_indent,
        break_long_words=False,
        break_on_hyphens=False,
    )
