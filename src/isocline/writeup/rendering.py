"""A result or a fact -> its Document, and its text in a medium."""

from typing import Protocol, cast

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
from isocline.writeup.document import Document, document
from isocline.writeup.formats.latex import to_latex
from isocline.writeup.formats.markdown import to_markdown
from isocline.writeup.formats.text import plain, to_text

_WRITERS = {Medium.TEXT: to_text, Medium.MARKDOWN: to_markdown, Medium.LATEX: to_latex}


class _OfAModel(Protocol):
    """Every result but a Model itself."""

    model: Model


def render(shown: Displayed | Fact, medium: Medium) -> str:
    """What `isocline.display` calls. A fact is one line of plain text in every medium."""
    if isinstance(shown, Fact):
        return plain(wording(shown))
    return _WRITERS[medium](describe(shown))


def describe(result: Displayed) -> Document:
    content = blocks(result)  # first, since it refuses what is no result
    if isinstance(result, Model):
        return document(result, content)
    return document(cast(_OfAModel, result).model, content)
