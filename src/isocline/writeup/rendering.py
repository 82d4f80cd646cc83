"""A result or a fact -> its Document, and its text in a medium."""

from collections.abc import Iterable

from isocline.display import Displayed, Fact, Medium
from isocline.model import Model
from isocline.writeup.describe import (  # noqa: F401 (each registers its descriptions)
    bifurcation,
    control,
    derivation,
    model,
    proofs,
    review,
    simulation,
    steady_states,
    sweeps,
)
from isocline.writeup.describe.registry import blocks, wording
from isocline.writeup.document import Block, Document, Formulas
from isocline.writeup.formats.latex import to_latex
from isocline.writeup.formats.markdown import to_markdown
from isocline.writeup.formats.text import plain, to_text

_WRITERS = {Medium.TEXT: to_text, Medium.MARKDOWN: to_markdown, Medium.LATEX: to_latex}


def document(title: str, content: Iterable[Block], about: Model) -> Document:
    controls = list(about.control.bounds) if about.control else []
    kept = [block for block in content if not (isinstance(block, Formulas) and not block.rows)]
    return Document(title, kept, list(dict.fromkeys([*about.states, *controls])))


def describe(result: Displayed) -> Document:
    content = blocks(result)
    about = result if isinstance(result, Model) else result.model  # type: ignore[attr-defined]
    return document(about.name, content, about)


def render(shown: Displayed | Fact, medium: Medium) -> str:
    if isinstance(shown, Fact):
        return plain(wording(shown))
    return _WRITERS[medium](describe(shown))
