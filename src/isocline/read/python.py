"""A model declared in a Python file. Opening one runs it."""

import runpy
import sys
import traceback
from pathlib import Path

from isocline.errors import InputError
from isocline.model import Model


def read_python(path: Path) -> Model:
    sys.path.insert(0, str(path.parent))
    try:
        names = runpy.run_path(str(path))
    except (Exception, SystemExit) as error:
        lines = [
            frame.lineno
            for frame in traceback.extract_tb(error.__traceback__)
            if frame.filename == str(path)
        ]
        line = lines[-1] if lines else getattr(error, "lineno", None)
        if isinstance(error, InputError):
            raise InputError(error.cause, error.mend, path, line) from None
        cause = f"{type(error).__name__}: {getattr(error, 'msg', error)}"
        mend = (
            "Declare it with sympy.symbols." if isinstance(error, NameError) else "Mend that line."
        )
        raise InputError(cause, mend, path, line) from None
    finally:
        sys.path.remove(str(path.parent))
    models = [value for value in names.values() if isinstance(value, Model)]
    if isinstance(names.get("model"), Model):
        models = [names["model"]]
    if len(models) != 1:
        raise InputError(
            f"the file declares {len(models)} models",
            "Assign the one to use: model = Model(...).",
            path,
        )
    return models[0]
