"""`report`: a model or a result -> a file of HTML, LaTeX or PDF."""

from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import TypedDict, Unpack

from isocline import files
from isocline.display import Displayed
from isocline.model import Model
from isocline.model.declaration import Values
from isocline.writeup.destinations import DOCUMENTS, Destination, suffix_of
from isocline.writeup.document import Document
from isocline.writeup.formats.html import to_html
from isocline.writeup.formats.pdf import to_pdf, write_sources
from isocline.writeup.rendering import describe


class _Options(TypedDict, total=False):
    values: Values | None
    initial: Values | None
    scenario: str | None
    until: float | None
    vary: Mapping[str, Sequence[float | str]] | None


def report(
    source: Displayed | str | PathLike[str],
    path: Destination,
    *,
    budget: float | None = None,
    **options: Unpack[_Options],
) -> None:
    """Write a model's whole analysis, or any one result, as .html, .tex or .pdf.

    `source` is a Model, a file (whose claims are then checked too), or a result. The options are
    those of the command: values, initial, scenario, until and vary.
    """
    suffix_of(path, DOCUMENTS)
    if isinstance(source, Model | str | PathLike):
        # These load every solver, which the report of one result does not need.
        from isocline.writeup.analysing import analyse
        from isocline.writeup.describe.analysis import analysis_document

        document = analysis_document(analyse(source, budget=budget, **options))
    else:
        document = describe(source)
    write(document, path)


def write(document: Document, path: Destination) -> None:
    """In the format that the suffix names."""
    suffix = suffix_of(path, DOCUMENTS)
    if suffix == ".tex":
        write_sources(document, Path(path))
    elif suffix == ".pdf":
        files.write(Path(path), to_pdf(document))
    else:
        files.write(Path(path), to_html(document))
