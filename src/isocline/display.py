"""How results show themselves, without knowing who words them.

Every stage has results, and none may depend on `writeup`, which is above them all. So the package's
`__init__` hands this module a renderer, and `writeup.describe` registers a description by type.
"""

from collections.abc import Callable
from enum import StrEnum
from typing import Protocol


class Medium(StrEnum):
    TEXT = "text"
    MARKDOWN = "markdown"
    LATEX = "latex"


class Word(StrEnum):
    """One of a few words that users compare with strings, and see as strings in a list."""

    __repr__ = str.__repr__


class _Printer(Protocol):
    """IPython's."""

    def text(self, text: str) -> None: ...


class Displayed:
    """A result that prints as text, and shows as mathematics in Jupyter."""

    def __str__(self) -> str:
        return _renderer(self, Medium.TEXT)

    def _repr_pretty_(self, printer: _Printer, cycle: bool) -> None:
        printer.text(str(self))

    def _repr_markdown_(self) -> str:
        return _renderer(self, Medium.MARKDOWN)

    def latex(self) -> str:
        """The result as a LaTeX document."""
        return _renderer(self, Medium.LATEX)


class Fact:
    """Something that a stage has to tell the reader, as a frozen dataclass. `str` words it."""

    def __str__(self) -> str:
        return _renderer(self, Medium.TEXT)


Renderer = Callable[[Displayed | Fact, Medium], str]
_renderer: Renderer


def render_with(renderer: Renderer) -> None:
    global _renderer
    _renderer = renderer
