"""A path that the user gave -> the kind of file to write there, or a refusal.

A command asks before its work begins, so that none is lost to a slip in a name.
"""

import os
import shutil
import tempfile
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
    require_writable(path)
    return suffix


def require_writable(path: Destination) -> None:
    """It writes nothing. Folders that are missing will be made, in the nearest that exists."""
    target = Path(path).absolute()
    if os.path.isdir(target):
        raise InputError("cannot write it (it is a folder)", "Choose another path.", path)
    if os.path.exists(target) and not os.path.isfile(target):  # a stream is written in place
        return
    folder = next(parent for parent in target.parents if os.path.lexists(parent))
    if not os.path.isdir(folder):
        raise InputError(f"cannot write it ({folder} is no folder)", "Choose another path.", path)
    try:
        # Permissions do not tell of every file system that refuses, so a nameless file is tried.
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        cause = f"cannot write it ({error.strerror})"
        raise InputError(cause, "Choose another path.", path) from None
