"""From a result to its text, its files and its plots."""

import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from importlib import import_module
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from isocline import files
from isocline.errors import InputError
from isocline.model import Model
from isocline.writeup.document import Document, Formulas, Picture

if TYPE_CHECKING:
    from isocline.symbolic.derive import Derivation

# By name, so that printing one kind of result does not import the solvers of all the others.
_DESCRIPTIONS = {
    "Model": ("of_model", "model_blocks"),
    "Equilibria": ("of_model", "equilibria_blocks"),
    "Trajectory": ("of_model", "trajectory_blocks"),
    "Ensemble": ("of_model", "ensemble_blocks"),
    "Derivation": ("of_derivation", "derivation_blocks"),
    "Reproduction": ("of_derivation", "reproduction_blocks"),
    "Review": ("of_review", "review_blocks"),
    "Proof": ("of_review", "proof_blocks"),
    "Bifurcations": ("of_ranges", "bifurcation_blocks"),
    "Curves": ("of_ranges", "curves_blocks"),
    "Sweep": ("of_ranges", "sweep_blocks"),
    "Optimum": ("of_control", "optimum_blocks"),
}
_PLOTS = {
    "Trajectory": ("plot_flow", "time_series"),
    "Bifurcations": ("plot_ranges", "diagram"),
    "Curves": ("plot_ranges", "curves"),
    "Sweep": ("plot_ranges", "regime_map"),
    "Optimum": ("plot_control", "horizon"),
}
_FORMS = {"text": "to_text", "markdown": "to_markdown", "latex": "to_latex", "html": "to_html"}
DOCUMENTS = (".html", ".tex", ".pdf")
PICTURES = (".png", ".pdf", ".svg", ".jpg", ".eps")
Destination = str | PathLike[str]


def _function(module: str, name: str) -> Any:
    return getattr(import_module(f"isocline.writeup.{module}"), name)


def document(title: str, blocks: Any, model: Model) -> Document:
    controls = list(model.control.bounds) if model.control else []
    kept = [block for block in blocks if not (isinstance(block, Formulas) and not block.rows)]
    return Document(title, kept, list(dict.fromkeys([*model.states, *controls])))


def describe(result: Any) -> Document:
    model = getattr(result, "model", result)
    return document(model.name, _function(*_DESCRIPTIONS[type(result).__name__])(result), model)


def render(result: Any, form: str) -> str:
    return str(_function(form, _FORMS[form])(describe(result)))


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


def _write_latex(written: Document, path: Path) -> None:
    from isocline.codegen.printer import identifier
    from isocline.writeup.latex import to_latex

    stem = f"{identifier(path.stem)}-figure"
    for k, picture in enumerate(
        (block for block in written.blocks if isinstance(block, Picture)), 1
    ):
        files.write(
            path.parent / f"{stem}-{k}.pdf", _function("figures", "encoded")(picture.draw(), "pdf")
        )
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
        files.write(
            Path(path), _pdf(written) if suffix == ".pdf" else _function("html", "to_html")(written)
        )


def generate(model: Model, folder: Destination, *, budget: float | None = None) -> "Derivation":
    """Derive the model, and write <name>.py and <name>.tex into the folder."""
    from isocline.codegen.module import module_source
    from isocline.symbolic.derive import derive

    code, latex = generated_paths(model, folder)
    derivation = derive(model, budget=budget)
    contents = {code: module_source(derivation), latex: derivation.latex()}
    for path, content in contents.items():
        files.write(path, content)
    return derivation


def generated_paths(model: Model, folder: Destination) -> tuple[Path, Path]:
    """Refuses to replace a file that Isocline did not write, such as the declaration itself."""
    stem = "".join(c if c.isalnum() or c in "_-" else "_" for c in model.name)[:100]
    paths = Path(folder, f"{stem}.py"), Path(folder, f"{stem}.tex")
    for path in paths:
        if (
            path.is_file()
            and path.stat().st_size
            and b"change the model, not this file" not in path.read_bytes()[:400]
        ):
            raise InputError(
                "this file was not written by Isocline, and would be replaced",
                "Choose another folder with --out.",
                path,
            )
    return paths


def plot(
    result: Any, path: Destination | None = None, *, phase: Sequence[object] | None = None
) -> Any:
    """The Matplotlib figure of a result, saved if a path is given. `phase`: two or three states."""
    from isocline.writeup.figures import encoded

    if type(result).__name__ not in _PLOTS:
        raise InputError(
            f"there is no plot of {type(result).__name__}", f"These have one: {', '.join(_PLOTS)}."
        )
    suffix = path and suffix_of(path, PICTURES)
    figure = (
        _function("plot_flow", "phase_portrait")(result, phase)
        if phase
        else _function(*_PLOTS[type(result).__name__])(result)
    )
    if path and suffix:
        files.write(Path(path), encoded(figure, suffix[1:]))
    return figure


def report(source: Any, path: Destination, *, budget: float | None = None, **options: Any) -> None:
    """Write a model's whole analysis, or any one result, as .html, .tex or .pdf.

    `source` is a Model, a file (whose claims are then checked too), or a result. The options are
    those of the command: values, initial, scenario, until and vary.
    """
    suffix_of(path, DOCUMENTS)
    if isinstance(source, Model | str | PathLike):
        write(_function("analysis", "analysis")(source, budget=budget, **options), path)
    else:
        write(describe(source), path)
