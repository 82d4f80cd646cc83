"""`generate`: a model -> its module and its LaTeX, on disk."""

import re
from pathlib import Path

from isocline import files
from isocline.codegen.module import module_source
from isocline.errors import InputError
from isocline.model import Model
from isocline.symbolic.derive import Derivation, derive
from isocline.writeup.destinations import Destination

_LONGEST_STEM = 100  # characters; most file systems stop at 255 bytes
_SIGNATURE = b"change the model, not this file"
_HEAD = 400  # bytes: both kinds of file are signed in their opening lines


def generate(model: Model, folder: Destination, *, budget: float | None = None) -> Derivation:
    """Derive the model, and write <name>.py and <name>.tex into the folder."""
    code_path, latex_path = generated_paths(model, folder)
    derivation = derive(model, budget=budget)
    # Both are made before either is written, so that a failure leaves no mismatched pair.
    code = module_source(derivation)
    latex = derivation.latex()
    files.write(code_path, code)
    files.write(latex_path, latex)
    return derivation


def generated_paths(model: Model, folder: Destination) -> tuple[Path, Path]:
    """Refuses to replace a file that Isocline did not write, such as the declaration itself."""
    stem = re.sub(r"[^\w-]", "_", model.name)[:_LONGEST_STEM]
    paths = Path(folder, f"{stem}.py"), Path(folder, f"{stem}.tex")
    for path in paths:
        if not _may_replace(path):
            raise InputError(
                "this file was not written by Isocline, and would be replaced",
                "Choose another folder with --out.",
                path,
            )
    return paths


def _may_replace(path: Path) -> bool:
    if not path.is_file() or path.stat().st_size == 0:
        return True
    return _SIGNATURE in path.read_bytes()[:_HEAD]
