"""`generate`: a model -> its module and its LaTeX, on disk."""

from pathlib import Path

from isocline import files
from isocline.codegen.module import module_source
from isocline.errors import InputError
from isocline.model import Model
from isocline.symbolic.derive import Derivation, derive
from isocline.writeup.destinations import Destination


def generate(model: Model, folder: Destination, *, budget: float | None = None) -> Derivation:
    """Derive the model, and write <name>.py and <name>.tex into the folder."""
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
