"""The one structure that every medium is drawn from: a Document is a sequence of blocks.

`describe` makes the blocks, and `formats` writes them. A paragraph is a bare Phrase.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, NamedTuple, TypeAlias

import sympy as sp

from isocline.model import Model
from isocline.phrases import Phrase, Row

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Tone = Literal["good", "bad", "open", ""]
"""What colours a word. These are also classes in the HTML template."""


class Tex(NamedTuple):
    """A fixed piece of mathematics that is no SymPy expression. Never made from a user's text."""

    latex: str
    text: str


@dataclass(frozen=True)
class Strong:
    text: str
    tone: Tone = ""


Piece: TypeAlias = str | complex | Strong | Tex | sp.Basic | sp.MatrixBase
"""One element of a Phrase."""

Cell: TypeAlias = Phrase | Piece


@dataclass(frozen=True)
class Heading:
    level: int
    """1, 2 or 3."""
    title: Phrase


@dataclass(frozen=True)
class Formulas:
    rows: Sequence[Row]
    introduced_by: Phrase = ()
    """If given, the rows define names. A section may so define all that it uses: the document
    leaves out those that the reader already has, and with the last of them these words.
    """


@dataclass(frozen=True)
class Comparison:
    """What is printed, beside what is right."""

    printed: Sequence[Row]
    right: Sequence[Row]

    def sides(self) -> dict[str, Sequence[Row]]:
        """Those that have a formula, by their labels."""
        both = {"Printed": self.printed, "Right": self.right}
        return {label: rows for label, rows in both.items() if rows}


@dataclass(frozen=True)
class Table:
    header: Sequence[Cell]
    rows: Sequence[Sequence[Cell]]

    @property
    def has_header(self) -> bool:
        return any(cell != "" for cell in self.header)


@dataclass(frozen=True)
class Items:
    items: Sequence[Phrase]


@dataclass(frozen=True)
class Command:
    """A line for the reader's shell."""

    text: str


@dataclass(frozen=True)
class Picture:
    draw: Callable[[], "Figure"]
    """Called only by a medium that shows pictures."""
    caption: Phrase


Block = Phrase | Heading | Formulas | Comparison | Table | Items | Command | Picture


@dataclass(frozen=True)
class Document:
    title: str
    blocks: Sequence[Block]
    variables: Sequence[sp.Symbol] = ()
    """Written after the parameters in a product."""


def as_phrase(cell: Cell) -> Phrase:
    if type(cell) is tuple:  # a Tex is a tuple too, but one piece
        return cell
    return (cell,)


def gathered(steps: Iterable[Block | Row]) -> list[Block]:
    """Phrases and rows as blocks, with rows that follow one another displayed together."""
    blocks: list[Block] = []
    for step in steps:
        if not isinstance(step, Row):
            blocks.append(step)
        elif blocks and isinstance(blocks[-1], Formulas):
            blocks[-1] = Formulas([*blocks[-1].rows, step])
        else:
            blocks.append(Formulas([step]))
    return blocks


def document(about: Model, content: Iterable[Block]) -> Document:
    """Under the model's name, with its states and controls as the variables of the formulas."""
    variables = list(about.states)
    if about.control:
        variables += [u for u in about.control.bounds if u not in about.states]
    return Document(
        about.name, [block for block in _defined_once(content) if not _is_empty(block)], variables
    )


def _defined_once(content: Iterable[Block]) -> Iterator[Block]:
    meanings: dict[sp.Symbol, object] = {}
    for block in content:
        if not isinstance(block, Formulas):
            yield block
            continue
        rows = block.rows
        if block.introduced_by:
            rows = [row for row in rows if meanings.get(row.left) != row.right]
            if rows:
                yield block.introduced_by
        yield Formulas(rows)
        meanings |= {row.left: row.right for row in rows if isinstance(row.left, sp.Symbol)}


def _is_empty(block: Block) -> bool:
    return isinstance(block, Formulas) and not block.rows
