"""The one structure that every medium is drawn from."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import sympy as sp

from isocline.phrases import Phrase, Row


class Tex(NamedTuple):
    """A fixed piece of mathematics that is no SymPy expression. Never made from a user's text."""

    latex: str
    text: str


@dataclass(frozen=True)
class Strong:
    text: str
    tone: str = ""
    """good, bad or open."""


@dataclass(frozen=True)
class Heading:
    level: int
    title: Phrase


@dataclass(frozen=True)
class Formulas:
    rows: Sequence[Row]


@dataclass(frozen=True)
class Comparison:
    """What is printed, beside what is right."""

    printed: Sequence[Row]
    right: Sequence[Row]


@dataclass(frozen=True)
class Table:
    header: Sequence[Any]
    rows: Sequence[Sequence[Any]]
    """A cell is a Phrase, or one piece of one."""


@dataclass(frozen=True)
class Items:
    items: Sequence[Phrase]


@dataclass(frozen=True)
class Command:
    text: str


@dataclass(frozen=True)
class Picture:
    draw: Callable[[], Any]
    """Returns a Matplotlib figure."""
    caption: Phrase


Block = Phrase | Heading | Formulas | Comparison | Table | Items | Command | Picture


@dataclass(frozen=True)
class Document:
    title: str
    blocks: Sequence[Block]
    variables: Sequence[sp.Symbol] = ()
    """Written after the parameters in a product."""


def as_phrase(cell: Any) -> Phrase:
    return cell if type(cell) is tuple else (cell,)


def gathered(items: Sequence[Any]) -> list[Block]:
    """Phrases and rows as blocks, with rows that follow one another displayed together."""
    blocks: list[Block] = []
    for item in items:
        if isinstance(item, Row):
            earlier = blocks.pop().rows if blocks and isinstance(blocks[-1], Formulas) else []  # type: ignore[union-attr]
            item = Formulas([*earlier, item])
        blocks.append(item)
    return blocks
