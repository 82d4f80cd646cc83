"""The kinds of file that can be written."""

import shutil
from collections.abc import Sequence
from os import PathLike
from pathlib import Path

from isocline.errors import InputError

DOCUMENTS = (".html", ".tex", ".pdf")
PICTURES = (".png", ".pdf", ".svg", ".jpg", ".eps")
Destination = str | PathLike[str]


def suffix_of(path: Destination, allowed: Sequence[str]) -> str:
    """Checked before the work begins, so that none is lost."""
    suffix = Path(path).suffix.lower()
    if suffix not in allowed:
        raise InputError(
            "cannot write a file of this kind", f"End its name with {', '.join(allowed)}.", path
        )
    if suffix == ".pdf" and ".tex" in allowed and not shutil.which("pdflatex"):
        raise InputError(
            "a PDF needs pdflatex, which is not installed",
            "Install TeX, or write .html or .tex.",
            path,
        )
    return suffix
