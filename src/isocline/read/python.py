"""A Python file -> the Model that it declares. Reading the file runs it."""

import runpy
import sys
import traceback
from collections.abc import Mapping
from pathlib import Path

from isocline.errors import InputError
from isocline.model import Model


def read_python(path: Path) -> Model:
    """The Model that the file names `model`, or else its only one."""
    names = _run(path)
    named = names.get("model")
    if isinstance(named, Model):
        return named
    models = [value for value in names.values() if isinstance(value, Model)]
    if len(models) != 1:
        raise InputError(
            f"the file declares {len(models)} models",
            "Assign the one to use: model = Model(...).",
            path,
        )
    return models[0]


def _run(path: Path) -> Mapping[str, object]:
    """The file's global names. Like a script, it may import the files beside it."""
    folder = str(path.parent)
    sys.path.insert(0, folder)
    try:
        return runpy.run_path(str(path))
    except (Exception, SystemExit) as error:
        raise _as_input_error(error, path) from None
    finally:
        sys.path.remove(folder)


def _as_input_error(error: BaseException, path: Path) -> InputError:
    line = _failing_line(error, path)
    if isinstance(error, InputError):
        return InputError(error.cause, error.mend, path, line)
    # A SyntaxError's `msg` is its text without the place.
    cause = f"{type(error).__name__}: {getattr(error, 'msg', error)}"
    if isinstance(error, NameError):
        return InputError(cause, "Declare it with sympy.symbols.", path, line)
    return InputError(cause, "Mend that line.", path, line)


def _failing_line(error: BaseException, path: Path) -> int | None:
    """The last line of the file that ran, or the line of a syntax error."""
    for frame in reversed(traceback.extract_tb(error.__traceback__)):
        if frame.filename == str(path):
            return frame.lineno
    return getattr(error, "lineno", None)
