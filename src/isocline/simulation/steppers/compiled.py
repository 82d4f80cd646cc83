"""One kernel source, loaded as plain Python or through Numba, with a cache on disk."""

import hashlib
import importlib.util
import os
import shutil
import sys
import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any

from isocline import files
from isocline.errors import InputError

_OPTIONS = {"nogil": True, "error_model": "numpy", "fastmath": {"contract", "arcp", "nsz"}}
_lock = threading.Lock()


def cache_folder() -> Path:
    if chosen := os.environ.get("ISOCLINE_CACHE"):
        return Path(chosen)
    base = (
        os.environ.get("XDG_CACHE_HOME")
        or os.environ.get("LOCALAPPDATA")
        or os.path.expanduser("~/.cache")
    )
    return Path(base) / "isocline"


def interpreted(
    source: str, jit: Callable[..., Any] = lambda f: f, inlined: Callable[..., Any] = lambda f: f
) -> ModuleType:
    module = ModuleType("isocline_kernel")
    vars(module).update(jit=jit, inlined=inlined)
    exec(compile(source, "<isocline kernel>", "exec"), vars(module))
    return module


def _from_disk(source: str, folder: Path, inlined: Callable[..., Any]) -> ModuleType:
    """Numba writes its own files atomically, beside a source that is named by its content."""
    import numba

    files.write(folder / "kernel.py", source)
    spec = importlib.util.spec_from_file_location(
        f"isocline_kernel_{folder.name}", folder / "kernel.py"
    )
    assert spec is not None
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    vars(module).update(jit=numba.njit(cache=True, **_OPTIONS), inlined=inlined)
    exec(compile(source, str(folder / "kernel.py"), "exec"), vars(module))
    return module


@cache
def _compiled(source: str, name: str, signature: tuple[Any, ...]) -> Callable[..., Any]:
    import numba

    inlined = numba.njit(
        forceinline=True, no_cpython_wrapper=True, no_cfunc_wrapper=True, **_OPTIONS
    )
    folder = cache_folder() / hashlib.sha256(source.encode()).hexdigest()[:24]
    for _ in range(2):
        try:
            function = getattr(_from_disk(source, folder, inlined), name)
            function.compile(signature)
            return function
        except (InputError, PermissionError):  # the cache cannot be written
            break
        except Exception:  # a damaged cache file can raise anything while it is unpickled
            shutil.rmtree(folder, ignore_errors=True)
    return getattr(interpreted(source, numba.njit(**_OPTIONS), inlined), name)


def compiled(source: str, name: str, *example: Any) -> Callable[..., Any]:
    """The function of that name, compiled for arguments like those of the example."""
    import numba

    with _lock:
        return _compiled(source, name, tuple(map(numba.typeof, example)))
