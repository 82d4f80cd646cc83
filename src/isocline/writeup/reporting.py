"""`report`: a model or a result -> a file of HTML, LaTeX or PDF."""

import subprocess
import tempfile
from os import PathLike
from pathlib import Path
from typing import Any

from isocline import files
from isocline.codegen.printer import identifier
from isocline.errors import InputError
from isocline.model import Model
from isocline.writeup.destinations import DOCUMENTS, Destination, suffix_of
from isocline.writeup.document import Document, Picture
from isocline.writeup.formats.html import to_html
from isocline.writeup.formats.latex import to_latex
from isocline.writeup.plots.figures import encoded
from isocline.writeup.rendering import describe


def _write_latex(written: Document, path: Path) -> None:
    stem = f"{identifier(path.stem)}-figure"
    for k, picture in enumerate(
        (block for block in written.blocks if isinstance(block, Picture)), 1
    ):
        files.write(path.parent / f"{stem}-{k}.pdf", encoded(picture.draw(), "pdf"))
    files.write(path, to_latex(written, stem))


def _pdf(written: Document) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        _write_latex(written, Path(folder, "document.tex"))
        command = [
            "pdflatex",
            "-interaction=nonstopmode",
            "-halt-on-error",
            "-no-shell-escape",
            "document.tex",
        ]
        for _ in range(2):  # long tables settle their widths in the second run
            done = subprocess.run(
                command,
                cwd=folder,
                capture_output=True,
                text=True,
                errors="replace",
                stdin=subprocess.DEVNULL,
            )
            if done.returncode:
                cause = next(
                    (line for line in done.stdout.split("\n") if line.startswith("!")), "no message"
                )
                raise InputError(
                    f"pdflatex failed: {cause.strip('! .')}", "Write a .tex file and compile that."
                )
        return Path(folder, "document.pdf").read_bytes()


def write(written: Document, path: Destination) -> None:
    suffix = suffix_of(path, DOCUMENTS)
    if suffix == ".tex":
        _write_latex(written, Path(path))
    else:
        files.write(Path(path), _pdf(written) if suffix == ".pdf" else to_html(written))


def report(source: Any, path: Destination, *, budget: float | None = None, **options: Any) -> None:
    """Write a model's whole analysis, or any one result, as .html, .tex or .pdf.

    `source` is a Model, a file (whose claims are then checked too), or a result. The options are
    those of the command: values, initial, scenario, until and vary.
    """
    suffix_of(path, DOCUMENTS)
    if isinstance(source, Model | str | PathLike):
        from isocline.writeup.describe.analysis import analysis  # it runs every solver

        write(analysis(source, budget=budget, **options), path)
    else:
        write(describe(source), path)
