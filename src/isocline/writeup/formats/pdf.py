"""Document -> its LaTeX and its pictures on disk, and the PDF that pdflatex makes of them."""

import subprocess
import tempfile
from pathlib import Path

from isocline import files
from isocline.codegen.printer import identifier
from isocline.errors import InputError
from isocline.writeup.document import Document, Picture
from isocline.writeup.formats.latex import figure_file, to_latex
from isocline.writeup.plots.figures import encoded

_PDFLATEX = ("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape")
_RUNS = 2  # long tables settle their widths in the second


def write_sources(document: Document, path: Path) -> None:
    """The LaTeX at `path`, and each picture as a PDF beside it."""
    stem = f"{identifier(path.stem)}-figure"  # TeX must be able to read the name
    pictures = [block for block in document.blocks if isinstance(block, Picture)]
    for number, picture in enumerate(pictures, 1):
        files.write(path.parent / figure_file(stem, number), encoded(picture.draw(), "pdf"))
    files.write(path, to_latex(document, stem))


def to_pdf(document: Document) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "document.tex")
        write_sources(document, source)
        for _ in range(_RUNS):
            _compile(source)
        return source.with_suffix(".pdf").read_bytes()


def _compile(source: Path) -> None:
    done = subprocess.run(
        [*_PDFLATEX, source.name],
        cwd=source.parent,
        capture_output=True,
        text=True,
        errors="replace",
        stdin=subprocess.DEVNULL,
    )
    if done.returncode != 0:
        raise InputError(
            f"pdflatex failed: {_first_error(done.stdout)}", "Write a .tex file and compile that."
        )


def _first_error(log: str) -> str:
    for line in log.split("\n"):
        if line.startswith("!"):
            return line.strip("! .")
    return "no message"
