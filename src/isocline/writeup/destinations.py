"""A path that the user gave -> the kind of file to write there, or a refusal.

A command asks before its work begins, so that none is lost to a slip in a name.
"""

import shutil
from collections.abc import Sequence
from os import PathLike
from pathlib import Path

from isocline.errors import InputError

DOCUMENTS = (".html", ".tex", ".pdf")
PICTURES = (".png", ".pdf", ".svg", ".jpg", ".eps")
Destination = str | PathLike[str]


def suffix_of(path: Destination, allowed: Sequence[str]) -> str:
    """In lower case, with its dot. `allowed` is DOCUMENTS or PICTURES."""
    suffix = Path(path).suffix.lower()
    if suffix not in allowed:
        raise InputError(
            "cannot write a file of this kind", f"End its name with {', '.join(allowed)}.", path
        )
    # Matplotlib writes the PDF of a picture by itself.
    needs_tex = suffix == ".pdf" and ".tex" in allowed
    if needs_tex and not shutil.which("pdflatex"):
        raise InputError(
            "a PDF needs pdflatex, which is not installed",
            "Install TeX, or write .html or .tex.",
            path,
        )
    return suffix
